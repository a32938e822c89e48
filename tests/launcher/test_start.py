import ast
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from launcher import start
from launcher.offline import CHECKOUT
from tests.launcher.wheels import wheel


def test_an_offline_folder_sets_itself_up_once_and_can_be_moved(tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / "Flight line (4 FS) & co"
    wheel(folder / "wheels", "mssm", main="import sys; print('ran with', sys.argv[1:]); sys.exit(7)")
    (folder / "wheels" / "pythons.txt").write_text(" ".join(start.PYTHONS))
    assert start.main(folder, ["solve", "a b"]) == 7
    out, err = capfd.readouterr()
    assert (out.splitlines(), "Setting MSSM up" in err) == (["ran with ['solve', 'a b']"], True)
    assert start.main(folder.rename(tmp_path / "Moved here"), ["again"]) == 7
    assert [text.splitlines() for text in capfd.readouterr()] == [["ran with ['again']"], []]


class Computer:
    """Stands in for the programs that the launcher runs, on a checkout."""

    def __init__(self, folder):
        self.folder, self.online, self.ran = folder, True, []
        self.pythons = {sys.executable: "3.13 win-amd64"}
        self.installed = self.ctrl_c_in = None
        (folder / "pyproject.toml").write_text("first")

    def run(self, command, check, env=None, **_options):
        cut = next(at for at, word in enumerate(command) if word in ("-c", "-m"))
        program, action = " ".join(command[:cut]), command[cut + 1]
        if not (python := self.installed if str(self.folder) in program else self.pythons.get(program)):
            raise FileNotFoundError(program)
        if action == self.ctrl_c_in:
            signal.raise_signal(signal.SIGINT)
            return subprocess.CompletedProcess(command, self.answer)
        if action == "venv":
            self.installed = python
            Path(command[-1]).mkdir(exist_ok=True)
        if command[cut] == "-m" and "--version" not in command:
            self.ran.append(action)
        if action == "mssm":
            assert env["PYTHONPATH"] == str(self.folder)
        return subprocess.CompletedProcess(
            command, int("install" in command and not self.online), python.encode()
        )

    def double_click(self):
        self.ran = []
        return start.main(self.folder, []), self.ran


@pytest.fixture
def computer(tmp_path, monkeypatch):
    (tmp_path / "checkout").mkdir()
    computer = Computer(tmp_path / "checkout")
    monkeypatch.setattr(subprocess, "run", computer.run)
    return computer


def test_only_what_has_changed_is_set_up_again(computer, tmp_path):
    assert computer.double_click() == (0, ["venv", "pip", "mssm"])
    assert computer.double_click() == (0, ["mssm"])
    computer.folder = computer.folder.rename(tmp_path / "moved")
    assert computer.double_click() == (0, ["mssm"])
    (computer.folder / "pyproject.toml").write_text("second")
    assert computer.double_click() == (0, ["pip", "mssm"])
    computer.installed = None  # Its Python was removed, or the folder came from another computer.
    assert computer.double_click() == (0, ["venv", "pip", "mssm"])


def test_a_failed_set_up_says_why_and_is_tried_again(computer, capsys):
    computer.online = False
    assert computer.double_click() == (1, ["venv", "pip"])
    assert "It needs a network this once" in capsys.readouterr().err
    computer.online = True
    assert computer.double_click() == (0, ["pip", "mssm"])


@pytest.mark.parametrize(
    ("during", "answer", "status"), [("venv", 1, 130), ("mssm", 130, 130), ("mssm", 0, 0)]
)
def test_ctrl_c_is_answered_by_mssm_once_that_runs(computer, during, answer, status):
    computer.ctrl_c_in, computer.answer = during, answer
    assert computer.double_click()[0] == status
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize(
    "python", ["3.15 win-amd64", "3.10 win-amd64", "3.13 win-arm64", "3.13 win32", "3.14t win-amd64"]
)
def test_a_python_with_no_wheels_is_named_and_another_is_found(computer, python, capsys):
    computer.pythons = {sys.executable: python}
    assert computer.double_click() == (1, [])
    assert f"This is Python {python}. Install one beside it" in capsys.readouterr().err
    computer.pythons["py -3.12"] = "3.12 win-amd64"
    assert (computer.double_click()[0], computer.installed) == (0, "3.12 win-amd64")


def test_a_folder_that_cannot_be_written_or_is_incomplete(computer, capsys):
    (computer.folder / ".environment.lock").mkdir()
    assert computer.double_click() == (1, [])
    assert "Copy the folder to this computer's own disk" in capsys.readouterr().err
    (computer.folder / "pyproject.toml").unlink()
    assert computer.double_click() == (1, [])
    assert "Copy the whole folder again" in capsys.readouterr().err


def test_an_old_python_can_parse_the_launcher_and_so_be_told_that_it_is_old():
    assert ast.parse(Path(start.__file__).read_text(encoding="utf-8"), feature_version=(3, 8)).body


def test_the_batch_file_is_as_windows_needs_it():
    text = (CHECKOUT / "Start MSSM.bat").read_bytes().decode("ascii")
    assert text.count("\r\n") == text.count("\n") > 0
    assert "*.bat -text" in (CHECKOUT / ".gitattributes").read_text()
    assert set(re.findall(r"goto (\w+)", text)) == set(re.findall(r"^:(\w+)", text, re.MULTILINE))
    assert set(re.findall(r"\S*%~dp0\S*", text)) == {r'"%~dp0launcher\start.py"'}
    # Only a double click waits for a key, and every way out has the command's own status.
    assert re.findall(r"^.*\b(?:pause|exit)\b.*(?=\r)", text, re.MULTILINE) == [
        'if not "%STATUS%"=="0" if "%~1"=="" pause',
        "exit /b %STATUS%",
    ]
