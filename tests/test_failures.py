"""What the command does when something goes wrong that is not the input's fault."""

import errno
import io
import sys
import tempfile

import pytest

from mssm import cli, log
from mssm.resources import ROOT

pytestmark = pytest.mark.unforeseen
TINY = str(ROOT / "sample_data" / "tiny")


@pytest.fixture
def log_file(monkeypatch, tmp_path):
    monkeypatch.setenv("MSSM_DATA_DIR", str(tmp_path / "data"))
    return tmp_path / "data" / "mssm.log"


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize("error", [KeyError("the cause"), OSError(errno.EINVAL, "the cause")])
def test_an_unforeseen_failure_gets_a_plain_message_and_a_log(monkeypatch, capsys, log_file, error):
    monkeypatch.setattr(cli, "solve", raising(error))
    assert cli.main(["solve", TINY]) == 1
    said = capsys.readouterr().err
    assert str(log_file) in said
    assert "Traceback" not in said
    assert all(part in log_file.read_text() for part in ("Traceback", "the cause", "Python 3."))


@pytest.mark.parametrize("number", [errno.EPIPE, errno.EINVAL], ids=["posix", "windows"])
def test_a_closed_pipe_ends_the_command_quietly(monkeypatch, capsys, log_file, number):
    class Closed(io.StringIO):
        write = raising(OSError(number, "closed"))

    monkeypatch.setattr(sys, "stdout", Closed())
    assert cli.main(["solve", TINY]) == 0
    assert (capsys.readouterr().err, log_file.exists()) == ("", False)


def test_the_log_never_grows_past_three_files(log_file):
    for number in range(9):
        log.record(ValueError(f"failure {number} " + "x" * 400_000))
    assert sorted(file.name for file in log_file.parent.iterdir()) == ["mssm.log", "mssm.log.1", "mssm.log.2"]
    assert "failure 8" in log_file.read_text()


def test_the_log_goes_elsewhere_if_the_data_folder_is_unwritable(monkeypatch, tmp_path, log_file):
    log_file.parent.write_text("a file where the folder should be")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert str(tmp_path / "mssm.log") in log.record(ValueError("the cause"))
    assert "the cause" in (tmp_path / "mssm.log").read_text()
    monkeypatch.setattr(tempfile, "tempdir", str(log_file.parent))
    assert "No log could be written" in log.record(ValueError("the cause"))
