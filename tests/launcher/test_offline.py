import os

import pytest

from launcher import offline
from tests.launcher.wheels import wheel


@pytest.fixture
def index(tmp_path, monkeypatch):
    """All that pip can reach."""
    folder = tmp_path / "index"
    for name, value in {"CONFIG_FILE": os.devnull, "NO_INDEX": "1", "FIND_LINKS": folder.as_uri()}.items():
        monkeypatch.setenv(f"PIP_{name}", value)
    monkeypatch.setattr(offline, "_own_wheel", lambda wheels: wheel(wheels, "mssm", "solver"))
    needs = "colours; os_name == 'nt'", "loop; sys_platform != 'win32'", "newer; python_version >= '3.14'"
    for tag in ("cp314-cp314-win_amd64", "cp314-cp314-win32", "cp313-cp313-win_amd64", "py3-none-any"):
        wheel(folder, "solver", *needs, tag=tag)
    wheel(folder, "newer")
    return folder


def test_the_folder_has_what_windows_needs_and_not_what_this_system_does(index, tmp_path):
    wheel(index, "colours")
    assert offline.main([str(out := tmp_path / "For the line"), "--python", "3.14"]) == 0
    assert sorted(path.name for path in (out / "wheels").iterdir()) == [
        "colours-1.0-py3-none-any.whl",
        "mssm-1.0-py3-none-any.whl",
        "newer-1.0-py3-none-any.whl",
        "pythons.txt",
        "solver-1.0-cp314-cp314-win_amd64.whl",
    ]
    assert b"Install Python 3.14," in (out / "Read me.txt").read_bytes()
    for name in ("Start MSSM.bat", "launcher/start.py", "docs/install.md"):
        assert (out / name).read_bytes() == (offline.CHECKOUT / name).read_bytes()


def test_a_wheel_that_only_windows_lacks_stops_the_build(index, tmp_path, capfd):
    assert offline.main([str(tmp_path / "out"), "--python", "3.14"]) == 1
    assert "colours" in capfd.readouterr().err
    assert list(tmp_path.iterdir()) == [index]


def test_an_existing_folder_is_left_alone(tmp_path, capsys):
    with pytest.raises(SystemExit):
        offline.main([str(tmp_path)])
    assert "Name a new folder" in capsys.readouterr().err
