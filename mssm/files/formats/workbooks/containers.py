"""Which kind of workbook some bytes are, or what they are instead."""

from __future__ import annotations

import re

from mssm.errors import InputError
from mssm.files.findings import Findings, refusal
from mssm.files.formats.opening import SAVE_AGAIN
from mssm.files.formats.sheet import Sheet
from mssm.files.formats.workbooks.ods import read_ods
from mssm.files.formats.workbooks.package import Package
from mssm.files.formats.workbooks.web_page import read_web_archive, read_web_page
from mssm.files.formats.workbooks.xls import read_xls
from mssm.files.formats.workbooks.xlsb import read_xlsb
from mssm.files.formats.workbooks.xlsx import read_xlsx
from mssm.files.formats.workbooks.xml_2003 import read_xml_2003

_COPY_IN = "Copy its table into Excel, and save that as an Excel Workbook (.xlsx)."
_LOCKED = "the file is protected by a password or a sensitivity label."
_UNLOCK = "Open it, and save a copy without the protection, if your rules allow."
_ZIP_END, _SECTOR = b"PK\x05\x06", 512
_BY_PART = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "index/document.iwa": "an Apple Numbers, Pages or Keynote file",
    "content.xml": "an OpenDocument text or presentation",
}
_BY_STREAM = {
    "WordDocument": "a Word document",
    "PowerPoint Document": "a PowerPoint presentation",
    "__properties_version1.0": "an Outlook message",
}


def read_workbook(name: str, data: bytes, kind: str, findings: Findings) -> list[Sheet]:
    """`kind` is what the first bytes say: "zip", "ole", "mime" or "markup"."""
    try:
        match kind:
            case "zip":
                return _zipped(name, data)
            case "ole":
                return _compound(name, data)
            case "mime":
                return read_web_archive(name, data, findings)
            case _:
                return _marked_up(name, data, findings)
    except InputError:
        raise
    except Exception as error:  # On a damaged file, the parsers raise nearly every kind there is.
        if _ZIP_END not in data[-(2**16) - 22 :] if kind == "zip" else kind == "ole" and len(data) % _SECTOR:
            fault = "the file is damaged: it is cut short, as by a download or a copy that did not finish."
            raise refusal(name, fault, "Fetch it again.") from error
        raise refusal(name, "the file is damaged.", f"Try another copy. {SAVE_AGAIN}") from error


def _zipped(name: str, data: bytes) -> list[Sheet]:
    package = Package(name, data)
    package.check_size()
    manifest = "meta-inf/manifest.xml"
    if package.encrypted or (manifest in package and b":encryption-data" in package.read(manifest)):
        raise refusal(name, _LOCKED, _UNLOCK)
    if "mimetype" in package and b"opendocument.spreadsheet" in package.read("mimetype"):
        styles = package.read("styles.xml") if "styles.xml" in package else b""
        return read_ods(name, package.read("content.xml"), styles)
    for part, what in _BY_PART.items():
        if part in package:
            raise refusal(name, f"this is {what}, not a workbook.", _COPY_IN)
    if workbook := package.linked("", "officeDocument", "xl/workbook.xml"):
        return read_xlsb(package, workbook) if workbook.endswith(".bin") else read_xlsx(package, workbook)
    raise refusal(name, "this is a zipped folder, not a workbook.", "Unzip it, and choose the files in it.")


def _compound(name: str, data: bytes) -> list[Sheet]:
    def has(stream: str) -> bool:
        return f"{stream}\0".encode("utf-16-le") in data

    try:
        return read_xls(name, data)
    except InputError:
        raise
    except Exception as error:
        if has("EncryptedPackage") or has("DRMContent") or "encrypted" in str(error):
            raise refusal(name, _LOCKED, _UNLOCK) from error
        for stream, what in _BY_STREAM.items():
            if has(stream):
                raise refusal(name, f"this is {what}, not a workbook.", _COPY_IN) from error
        raise


def _marked_up(name: str, data: bytes, findings: Findings) -> list[Sheet]:
    first = re.search(rb"<(?:\w+:)?(\w+)", data[:16_384].replace(b"\0", b""))
    root = first[1].lower() if first else b""
    if root == b"workbook":
        return read_xml_2003(name, data)
    if root == b"document" and b"opendocument.spreadsheet" in data:
        return read_ods(name, data)
    if b"<?xml" in data[:16] and root not in (b"html", b"table"):
        raise refusal(name, "this is XML data, not a workbook.", SAVE_AGAIN)
    return read_web_page(name, data, findings)
