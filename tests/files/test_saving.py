import errno
import os
from dataclasses import replace
from itertools import count
from pathlib import Path

import pytest

from mssm import InputError, files
from mssm.clock import computer_time_zone
from mssm.files import writing
from mssm.files.samples import load_sample
from mssm.files.writing import scenario_files
from mssm.resources import ROOT
from tests.files.inputs import SMALL, WRITE_UPS


def contents(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize("name", ["Monday", "new/deeper/v1.2", "Monday.xlsx", "new/Monday.XLSX"])
def test_a_save_replaces_the_one_before(tmp_path, name):
    files.save(load_sample("tiny"), tmp_path / name)
    files.save(SMALL, str(tmp_path / name))
    assert files.load(tmp_path / name) == SMALL
    assert not list(tmp_path.rglob(".*"))


def test_a_saved_folder_has_the_plain_layout(tmp_path):
    example = ROOT / "sample_data" / "report-example"
    files.save(files.load(example), tmp_path)
    saved, plain = ({p.name: p.read_text().splitlines() for p in f.iterdir()} for f in (tmp_path, example))
    plain["settings.csv"] += ["Name,report-example", f"Time zone,{computer_time_zone()}", "Rules,Report"]
    plain["settings.csv"] += ["Ready before take-off,2", "Format version,3"]
    assert saved == plain


def test_a_rival_table_stops_the_save_and_is_left_alone(tmp_path):
    (tmp_path / "writeups.csv").write_text(WRITE_UPS)
    files.save(SMALL, tmp_path / "Monday.xlsx")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="would clash") as raised:
        files.save(SMALL, tmp_path)
    assert {Path(problem.place).name for problem in raised.value.problems} == {"writeups.csv", "Monday.xlsx"}
    assert contents(tmp_path) == before


def test_a_save_leaves_no_table_of_the_one_before(tmp_path, monkeypatch):
    detailed = replace(SMALL, write_ups=[("0412", "Gun", 1, 0, "Jams")], shops=[("Gun", "Weapons")])
    for scenario in (SMALL, detailed, SMALL, detailed):
        files.save(scenario, tmp_path)
        assert files.load(tmp_path) == scenario
        assert {path.name for path in tmp_path.iterdir()} == scenario_files(scenario).keys()
    before, rename = contents(tmp_path), Path.replace

    def locked(source, target):
        if source.name == "shops.csv":
            raise PermissionError(13, "open in another program")
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError):
        files.save(SMALL, tmp_path)
    assert contents(tmp_path) == before


def test_other_files_in_the_folder_stay(tmp_path):
    (tmp_path / "phone list.csv").write_text("Supply,555")
    files.save(SMALL, tmp_path)
    assert (files.load(tmp_path), (tmp_path / "phone list.csv").read_text()) == (SMALL, "Supply,555")


@pytest.mark.parametrize("name", ["file", "file/inside", "out.csv", "out.xls", "folder.xlsx", "nul\0"])
def test_an_unusable_path_is_refused(tmp_path, name):
    (tmp_path / "file").write_text("mine")
    (tmp_path / "folder.xlsx").mkdir()
    before = contents(tmp_path)
    with pytest.raises(InputError):
        files.save(SMALL, tmp_path / name)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("code", "remedy"),
    [
        (errno.EACCES, "Close it if another program has it open"),
        (errno.EINVAL, "plainer name"),
        (errno.ENOENT, "a folder that exists"),
        (errno.ENOSPC, "Make room"),
        (errno.EROFS, "Choose another place"),
    ],
)
def test_the_remedy_fits_the_cause(tmp_path, monkeypatch, code, remedy):
    def fail(_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(InputError, match=remedy):
        files.save(SMALL, tmp_path / "Monday.xlsx")


@pytest.mark.parametrize(("name", "sign"), [("what?.xlsx", "?"), ("Mon 07:00/day", ":")])
def test_a_sign_that_windows_forbids_is_named(tmp_path, monkeypatch, name, sign):
    if os.name != "nt":
        monkeypatch.setattr(writing, "_NOT_IN_NAMES", ":?")
    with pytest.raises(InputError) as raised:
        files.save(SMALL, tmp_path / name)
    assert f"cannot have '{sign}' in it. Choose a name without it." in str(raised.value)
    assert not contents(tmp_path)


def test_a_missing_drive_is_named(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Path, "exists", lambda _: False)
        with pytest.raises(InputError, match="no such drive"):
            files.save(SMALL, tmp_path / "Monday.xlsx")


@pytest.mark.parametrize(
    ("name", "failing"),
    [(name, at) for name, renames in [("old", 10), ("old.xlsx", 1), ("new/new", 5)] for at in range(renames)],
)
def test_a_failure_at_any_step_leaves_everything_as_it_was(tmp_path, monkeypatch, name, failing):
    for old in ("old", "old.xlsx"):
        files.save(load_sample("tiny"), tmp_path / old)
    before, steps, rename = contents(tmp_path), count(), Path.replace

    def locked_once(source, target):
        if next(steps) == failing:
            raise PermissionError(13, "open in another program")
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", locked_once)
    with pytest.raises(InputError, match="open in another program"):
        files.save(SMALL, tmp_path / name)
    assert contents(tmp_path) == before
