"""The zip archive that holds a modern workbook's parts."""

from __future__ import annotations

import io
import posixpath
import zipfile
from typing import NamedTuple
from urllib.parse import unquote

from mssm import limits
from mssm.files.findings import refusal
from mssm.files.formats.workbooks.builder import COPY_OUT
from mssm.files.formats.workbooks.markup import MAX_BYTES_HELD, parsed

_STREAMED = ("xl/worksheets/", "content.xml")


class Link(NamedTuple):
    kind: str
    """The last word of its type, which Strict Open XML shares with the usual kind."""
    part: str


class Package:
    """Parts are found whatever the case and the slashes of their names, as Excel finds them."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._parts = {_normal(part.filename): part for part in self._archive.infolist()}
        self._unpacked = 0

    def __contains__(self, part: str) -> bool:
        return part in self._parts

    @property
    def encrypted(self) -> bool:
        return any(part.flag_bits & 1 for part in self._parts.values())

    def check_size(self) -> None:
        sizes = {name: part.file_size for name, part in self._parts.items()}
        self._check(sum(sizes.values()), limits.MAX_UNPACKED_BYTES, "it unpacks")
        held = sum(size for name, size in sizes.items() if not name.startswith(_STREAMED))
        self._check(held, MAX_BYTES_HELD, "its text, styles and pictures unpack")

    def read(self, part: str) -> bytes:
        entry = self._parts[part]
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("Only these unpack a measured amount at a time, and Excel knows no others.")
        self._unpacked += entry.file_size  # Many sheets could name one part.
        self._check(self._unpacked, limits.MAX_UNPACKED_BYTES, "it unpacks")
        with self._archive.open(entry) as stream:
            return stream.read(entry.file_size)  # and no more, should it have lied about its size

    def links(self, part: str = "") -> dict[str, Link]:
        """What a part, or else the package, refers to, by id."""
        folder, file = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{file}.rels")
        return {
            link.get("Id"): Link(link.get("Type", "").rpartition("/")[2], _target(folder, link.get("Target")))
            for link in (parsed(self.read(listing)) if listing in self else ())
        }

    def linked(self, part: str, kind: str, usual: str) -> str | None:
        """The part of this kind that another refers to, or else the one of the usual name."""
        named = [link.part for link in self.links(part).values() if link.kind == kind]
        return next((found for found in (*named, usual) if found in self), None)

    def _check(self, size: int, most: int, what: str) -> None:
        if size > most:
            fault = f"{what} to {size >> 20:,} MB, and the limit is {most >> 20} MB."
            raise refusal(self.name, fault, COPY_OUT)


def _target(folder: str, target: str | None) -> str:
    return _normal(posixpath.join(folder, (target or "").replace("\\", "/")))


def _normal(name: str) -> str:
    return posixpath.normpath(unquote(name).replace("\\", "/")).lstrip("/").lower()
