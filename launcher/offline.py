"""Build a folder that sets MSSM up on a 64-bit Windows computer with no network. Runs on any system."""

from __future__ import annotations

import argparse
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from launcher.start import PYTHONS, WHEELS, WHEELS_ARE_FOR

CHECKOUT = Path(__file__).resolve().parents[1]

_QUIETLY = ("--quiet", "--disable-pip-version-check")
_READ_ME = """MSSM for a 64-bit Windows computer with no network

1. Install Python {pythons}, 64-bit, from its installer at python.org.
2. Install the Microsoft Visual C++ Redistributable for x64 (vc_redist.x64.exe), unless it is there already.
3. Copy this whole folder to the computer's own disk, for example to C:\\MSSM.
4. Double-click "Start MSSM.bat". The first start takes a few minutes.

The two installers are not in this folder: carry them over with it. The manual is in docs.
"""


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m launcher.offline", description=__doc__)
    parser.add_argument("out", type=Path, metavar="FOLDER", help="a new folder")
    parser.add_argument("--python", nargs="+", choices=PYTHONS, default=PYTHONS, help="default: all")
    chosen = parser.parse_args(arguments)
    if chosen.out.exists():
        parser.error(f"{chosen.out} exists. Name a new folder.")
    try:
        build(chosen.out.resolve(), chosen.python)
    except (subprocess.CalledProcessError, OSError) as error:
        reason = error if isinstance(error, OSError) else "pip failed, for the reason above"
        print(f"No folder was built: {reason}.", file=sys.stderr)
        return 1
    print(f"Wrote {chosen.out}. Its wheels resolve for 64-bit Windows, Python {', '.join(chosen.python)}.")
    return 0


def build(out: Path, pythons: Sequence[str]) -> None:
    """Nothing is left behind if a download fails."""
    out.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=out.parent) as scratch:
        folder = Path(scratch) / "folder"
        wheels = folder / WHEELS
        own = _own_wheel(wheels)
        for version in pythons:
            print(f"Fetching the wheels for Python {version}", flush=True)
            _download(version, own, wheels)
            # Then again from the folder alone, as the computer with no network will.
            _download(version, own, wheels, "--isolated", "--no-index", "--find-links", wheels.as_uri())
        (wheels / WHEELS_ARE_FOR).write_text(" ".join(pythons) + "\n")
        (folder / "launcher").mkdir()
        for name in ("Start MSSM.bat", "launcher/start.py"):
            shutil.copyfile(CHECKOUT / name, folder / name)
        shutil.copytree(CHECKOUT / "docs", folder / "docs")
        read_me = _READ_ME.format(pythons=" or ".join(pythons))
        (folder / "Read me.txt").write_bytes(read_me.replace("\n", "\r\n").encode())
        # A copy, since on Windows a temporary folder's contents would stay closed to other users.
        shutil.copytree(folder, out, copy_function=shutil.copyfile)


def _own_wheel(wheels: Path) -> Path:
    options = ["--no-deps", "--ignore-requires-python", "--wheel-dir", str(wheels)]
    subprocess.run([sys.executable, "-m", "pip", "wheel", *_QUIETLY, *options, str(CHECKOUT)], check=True)
    return next(wheels.glob("mssm-*.whl"))


def _download(version: str, wheel: Path, into: Path, *options: str) -> None:
    pip = [sys.executable, str(Path(__file__).with_name("windows_pip.py")), version]
    subprocess.run([*pip, "download", *_QUIETLY, *options, "--dest", str(into), str(wheel)], check=True)


if __name__ == "__main__":
    sys.exit(main())
