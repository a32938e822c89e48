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


def wheel(folder):
    pip("wheel", ROOT, "--wheel-dir", folder)
    return next(folder.glob("*.whl"))


def git_url(folder):
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("This is not a git checkout.")
    return f"git+{ROOT.as_uri()}"


@pytest.fixture(params=[wheel, git_url])
def installed(request, browser, tmp_path):
    site, server = tmp_path / "site", Server(tmp_path)
    pip("install", request.param(tmp_path), "--target", site)
    found = subprocess.check_output(
        [sys.executable, "-c", "from mssm.resources import ROOT; print(ROOT)"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(site)},
        text=True,
    )
    assert found.strip() == str(site.resolve() / "mssm" / "_bundled")
    server.start(installed=site)
    yield server
    server.kill()
    assert "Traceback" not in server.log.read_text(errors="replace")


def test_it_serves_every_page_with_the_samples_and_the_theme(installed, page):
    page.goto(f"{installed.url}/Briefing")
    expect(page.get_by_role("heading", name="11 of 24 missions are ready within a day")).to_be_visible()
    user.visit(page, installed.url)
    user.sees_twct(page, "7,134")
    for title in ("Inputs", "Compare", "What-if", "Study"):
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
