"""`windows_pip.py 3.13 download …` is pip, choosing as it would on 64-bit Windows with that Python.

Pip's --platform picks the right wheels, but judges markers such as `sys_platform == "win32"` by the computer
it runs on. So it would leave out what only Windows needs, and ask for what Windows has no wheel of.
"""

from __future__ import annotations

import runpy
import sys
from importlib import import_module
from typing import Any


def main(version: str, arguments: list[str]) -> None:
    markers: Any = import_module("pip._vendor.packaging.markers")
    windows = {
        "implementation_name": "cpython",
        "implementation_version": f"{version}.0",
        "os_name": "nt",
        "platform_machine": "AMD64",
        "platform_python_implementation": "CPython",
        "platform_release": "10",
        "platform_system": "Windows",
        "platform_version": "10.0",
        "python_full_version": f"{version}.0",
        "python_version": version,
        "sys_platform": "win32",
    }
    markers.default_environment = windows.copy
    if not markers.Marker(f"os_name == 'nt' and python_version == '{version}'").evaluate():
        sys.exit("This version of pip cannot be made to choose for Windows. Try an earlier one.")
    target = ["--platform=win_amd64", f"--python-version={version}", "--implementation=cp"]
    sys.argv = ["pip", *arguments, *target, "--only-binary=:all:"]
    runpy.run_module("pip", run_name="__main__")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
