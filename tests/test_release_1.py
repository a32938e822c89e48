"""The promise that a program written against release 1 keeps working."""

import subprocess
import sys
from pathlib import Path

from mssm import cli
from mssm.resources import ROOT
from mssm.ui.shell import PAGES


def test_a_program_that_uses_every_name_in_its_reference(tmp_path):
    program = Path(__file__).with_name("release_1_program.py")
    command = [sys.executable, program, ROOT / "sample_data", tmp_path]
    ran = subprocess.run(command, capture_output=True, text=True, check=False)
    assert ran.stdout == "All of release 1 works.\n", ran.stderr


def test_the_dashboards_flags_and_addresses(monkeypatch):
    served = []
    monkeypatch.setattr(cli, "serve", lambda port, open_browser: served.append((port, open_browser)))
    assert (cli.main([]), cli.main(["--port", "8600", "--no-browser"])) == (0, 0)
    assert served == [(None, True), (8600, False)]
    for address in ("Plan", "Inputs", "Compare", "What-if", "Briefing", "Study"):
        assert (ROOT / PAGES[address]).name.endswith(f"_{address}.py")
