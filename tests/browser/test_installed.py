"""The `mssm` command, installed away from the checkout."""

import os
import shutil
import subprocess
import sys

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser import user
from tests.browser.harness import ROOT, Server


def pip(*arguments):
    """With the libraries that are here already, so that no network is needed."""
    offline = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([sys.executable, "-m", "pip", *map(str, arguments), *offline], check=True)


def install(source, folder):
    """Return the folder that it is in, once MSSM has been seen to use the files that came with it."""
    site = folder / "site"
    pip("install", source, "--target", site)
    found = run_there(site, "-c", "from mssm.resources import ROOT; print(ROOT)")
    assert found.strip() == str(site.resolve() / "mssm" / "_bundled")
    return site


def run_there(site, *arguments):
    environment = {**os.environ, "PYTHONPATH": str(site)}
    return subprocess.check_output([sys.executable, *arguments], cwd=site.parent, env=environment, text=True)


@pytest.fixture
def installed(browser, tmp_path):
    pip("wheel", ROOT, "--wheel-dir", tmp_path)
    server = Server(tmp_path)
    server.start(installed=install(next(tmp_path.glob("*.whl")), tmp_path))
    yield server
    server.kill()
    assert "Traceback" not in server.log.read_text(errors="replace")


def test_an_install_from_git_has_every_file_that_is_served(tmp_path):
    """It is built as the wheel is, so that the browser need only try one of the two."""
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("This is not a git checkout.")
    site = install(f"git+{ROOT.as_uri()}", tmp_path)
    listing = [
        "git",
        "ls-tree",
        "-r",
        "--name-only",
        "HEAD",
        "mssm",
        "app.py",
        "pages",
        ".streamlit",
        "sample_data",
    ]
    names = subprocess.check_output(listing, cwd=ROOT, text=True).splitlines()
    bundled = site / "mssm" / "_bundled"
    assert len(names) > 100
    assert [name for name in names if not (site / name).exists() and not (bundled / name).exists()] == []
    assert "7,134" in run_there(
        site, site / "bin" / "mssm", "solve", bundled / "sample_data" / "report-example"
    )


def test_it_serves_every_page_with_the_samples_and_the_theme(installed, page):
    page.goto(f"{installed.url}/Briefing")
    expect(page.get_by_role("heading", name="11 of 24 missions are ready within a day")).to_be_visible()
    user.visit(page, f"{installed.url}/What-if")
    user.sees_twct(page, "7,134")
    for title in ("Inputs", "Compare", "Study"):
        user.go_to(page, title)
    page.mouse.move(0, 0)
    expect(user.button(page, "Run the study")).to_have_css("background-color", "rgb(31, 78, 121)")
    user.go_to(page, "Plan")
    for sample, twct in (("Tiny case", "132"), ("Wing", "3,364")):
        user.start_from(page, sample)
        user.sees_twct(page, twct)

    server = psutil.Process(installed.process.pid)
    sockets = [s for process in (server, *server.children(recursive=True)) for s in process.net_connections()]
    assert {address.ip for s in sockets for address in (s.laddr, s.raddr) if address} == {"127.0.0.1"}
