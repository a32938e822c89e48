import tomllib
from importlib.metadata import version

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from launcher.start import PYTHONS
from mssm import installation
from mssm.resources import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


@pytest.mark.parametrize(
    ("platform", "error", "remedy"),
    [
        ("win32", ImportError("DLL load failed while importing _pywraplp"), "vc_redist.x64.exe"),
        ("win32", FileNotFoundError("Could not find module 'abseil_dll.dll'"), "vc_redist.x64.exe"),
        ("win32", ModuleNotFoundError("No module named 'ortools'"), "Install MSSM again"),
        ("linux", ImportError("libortools.so.9: cannot open shared object file"), "Install MSSM again"),
    ],
)
def test_a_solver_that_does_not_load_has_its_remedy(platform, error, remedy, monkeypatch):
    def fail(_name):
        raise error

    with monkeypatch.context() as patch:
        patch.setattr(installation, "import_module", fail)
        patch.setattr(installation.sys, "platform", platform)
        problem = installation.solver_problem.__wrapped__()
    assert str(error) in problem.fault
    assert remedy in problem.remedy


def test_the_only_streamlit_allowed_is_the_one_that_these_tests_run_on():
    [allowed] = (r.specifier for r in map(Requirement, PROJECT["dependencies"]) if r.name == "streamlit")
    major, minor, *_ = version("streamlit").split(".")
    nearby = [f"{major}.{int(minor) + step}.{patch}" for step in (-1, 0, 1) for patch in (0, 9)]
    assert list(allowed.filter(nearby)) == [f"{major}.{minor}.0", f"{major}.{minor}.9"]


def test_the_same_pythons_are_promised_everywhere():
    allowed = SpecifierSet(PROJECT["requires-python"]).filter(f"3.{minor}" for minor in range(30))
    assert tuple(allowed) == PYTHONS
    for name in ("README.md", "docs/install.md", "Start MSSM.bat"):
        assert f"Python {PYTHONS[0]} to {PYTHONS[-1]}" in (ROOT / name).read_text(encoding="utf-8"), name
