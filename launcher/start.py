"""Set MSSM up on first use, and run it: in a checkout, or in the folder that `launcher.offline` builds.

This runs on whichever Python the computer has, so it keeps to the standard library of 3.8.
"""

from __future__ import annotations

import hashlib
import os
import signal
import sqlite3
import subprocess
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

PYTHONS = ("3.11", "3.12", "3.13", "3.14")
"""Those for which OR-Tools has wheels."""
WHEELS = "wheels"
WHEELS_ARE_FOR = "pythons.txt"

_ENVIRONMENT = ".environment"  # not .venv, which is a developer's to keep
_SECONDS_TO_SET_UP = 3_600
_INTERRUPTED = 130
_DESCRIBE = (
    "import sys, sysconfig as c; "
    "print('%d.%d%s' % (*sys.version_info[:2], 't' * bool(c.get_config_var('Py_GIL_DISABLED'))), "
    "c.get_platform())"
)


class SetUpError(Exception):
    """With what the user should do."""


def main(folder: Path, arguments: Sequence[str]) -> int:
    try:
        python = set_up(folder)
        # The checkout is named afresh each time, so that it can be moved with no need of a network.
        variables = {**os.environ, "PYTHONPATH": "" if is_offline(folder) else str(folder)}
        if not arguments:
            print("Opening MSSM in your browser. Keep this window open while you use it.", flush=True)
        return _run_to_its_end([python, "-m", "mssm", *arguments], variables)
    except SetUpError as error:
        print(f"\n{error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED


def _run_to_its_end(command: Sequence[str], variables: dict[str, str]) -> int:
    """Return the command's exit status. Ctrl-C reaches it too, and it is left to tidy up and to answer."""
    before = signal.signal(signal.SIGINT, lambda *_: None)  # The command would inherit SIG_IGN.
    try:
        return subprocess.run(command, env=variables, check=False).returncode
    finally:
        signal.signal(signal.SIGINT, before)


def set_up(folder: Path) -> str:
    """The Python that has MSSM installed. It is installed now if it is missing, outdated or broken."""
    environment = folder / _ENVIRONMENT
    python = str(environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
    stamp, wanted = environment / "installed", _fingerprint(folder)

    def is_ready() -> bool:
        return stamp.is_file() and stamp.read_bytes() == wanted and _fits([python], _pythons(folder))

    try:
        if not is_ready():
            print("Setting MSSM up. This takes a few minutes, the first time only.", file=sys.stderr)
            with closing(
                sqlite3.connect(folder / f"{_ENVIRONMENT}.lock", timeout=_SECONDS_TO_SET_UP)
            ) as lock:
                lock.execute("BEGIN EXCLUSIVE")  # A second double click waits here.
                if not is_ready():
                    stamp.unlink(missing_ok=True)
                    _install(folder, python)
                    stamp.write_bytes(wanted)  # Last, so that a set-up that fails or is closed is redone.
    except (OSError, sqlite3.Error) as error:
        raise SetUpError(
            f"MSSM cannot be set up in {folder} ({error}). "
            "Copy the folder to this computer's own disk, where you may write, and start it there."
        ) from error
    return python


def is_offline(folder: Path) -> bool:
    return not (folder / "pyproject.toml").exists()


def _install(folder: Path, python: str) -> None:
    offline, pythons = is_offline(folder), _pythons(folder)
    # A checkout keeps what it has downloaded. Wheels are at hand, and a newer MSSM may bear the same number.
    if offline or not _fits([python], pythons) or _output([python, "-m", "pip", "--version"]) is None:
        remedy = "Close MSSM if it is running, and check that you may write and run programs in this folder."
        _step([*_base_python(pythons), "-m", "venv", "--clear", str(folder / _ENVIRONMENT)], remedy)
    if offline:
        source = ["--no-index", "--find-links", (folder / WHEELS).as_uri(), "mssm"]
        remedy = "Check that the whole folder was copied, and that the disk has room."
    else:
        source = ["--editable", str(folder)]
        remedy = "It needs a network this once. For a computer that has none, see docs/install.md."
    remedy += " If a path is too long, move the folder to a short one, such as C:\\MSSM."
    options = ["--disable-pip-version-check", "--only-binary=:all:"]
    _step([python, "-m", "pip", "install", *options, *source], remedy)


def _base_python(pythons: Sequence[str]) -> list[str]:
    """This one if it will do, or else another that Windows' own launcher knows."""
    for command in [[sys.executable], *(["py", f"-{version}"] for version in reversed(pythons))]:
        if _fits(command, pythons):
            return command
    raise SetUpError(
        f"MSSM needs Python {' or '.join(pythons)}, and on Windows the 64-bit (x64) kind, even on an ARM "
        f"computer. This is Python {_output([sys.executable, '-c', _DESCRIBE])}. "
        "Install one beside it from python.org, and start MSSM again."
    )


def _fits(python: Sequence[str], pythons: Sequence[str]) -> bool:
    version, _, platform = (_output([*python, "-c", _DESCRIBE]) or "").partition(" ")
    return version in pythons and (platform == "win-amd64" or not platform.startswith("win"))


def _pythons(folder: Path) -> Sequence[str]:
    return (folder / WHEELS / WHEELS_ARE_FOR).read_text().split() if is_offline(folder) else PYTHONS


def _fingerprint(folder: Path) -> bytes:
    """Of what decides the libraries to install."""
    if not is_offline(folder):
        files = [folder / "pyproject.toml"]
    elif (listing := folder / WHEELS / WHEELS_ARE_FOR).exists():
        files = [listing, *sorted((folder / WHEELS).glob("mssm-*.whl"))]
    else:
        raise SetUpError(f"Some of MSSM's files are missing from {folder}. Copy the whole folder again.")
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest().encode()


def _step(command: Sequence[str], remedy: str) -> None:
    # Standard output is kept for the result of MSSM's command, which may be going to a file.
    if subprocess.run(command, stdout=sys.__stderr__, check=False).returncode:
        raise SetUpError(f"The set-up failed, for the reason above. {remedy} Then start MSSM again.")


def _output(command: Sequence[str]) -> str | None:
    """None if it cannot be run, or fails."""
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return done.stdout.decode(errors="replace").strip()


if __name__ == "__main__":
    sys.exit(main(Path(__file__).absolute().parents[1], sys.argv[1:]))
