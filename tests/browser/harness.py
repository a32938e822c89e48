"""A real dashboard and a real browser, for the browser tests and the browser benchmark."""

import os
import shutil
import socket
import subprocess
import sys
import time
import weakref
from contextlib import suppress
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Page, Playwright

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 180  # seconds; a first page can take over a minute on a machine that is busy with other work

_UNWANTED = (
    # The address bar's pop-ups are web pages, which cost each tab a seventh of its first load.
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "PreloadTopChromeWebUI"),
    # This list replaces Playwright's own, which keeps the browser predictable and off the network.
    *("AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose", "PaintHolding"),
    *("SuppressFullscreenFromUnfocusedView", "HttpsUpgrades", "HttpsFirstBalancedModeAutoEnable"),
    *("LensOverlay", "MediaRouter", "OptimizationHints", "NetworkTimeServiceQuerying", "AimEnabled"),
    *("PreconnectToSearch", "msForceBrowserSignIn", "msEdgeUpdateLaunchServicesPreferredVersion"),
)


class Server:
    """`streamlit run app.py` on a free loopback port, started away from the checkout, with its own data."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.data_dir = folder / "data"
        self.log = folder / "server.log"
        # Linux lets the server listen on a port that is held like this, and gives it to no other test, even
        # during a restart. Elsewhere it can only be chosen and let go.
        held = socket.socket()
        held.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        held.bind(("127.0.0.1", 0))
        self.port = held.getsockname()[1]
        weakref.finalize(self, held.close)
        if sys.platform != "linux":
            held.close()
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self, installed: Path | None = None) -> None:
        """Given a folder that pip has installed MSSM into, run its `mssm` command instead."""
        environment = {**os.environ, "MSSM_DATA_DIR": str(self.data_dir)}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # Else every server compiles all of MSSM again.
        if installed:
            command = [str(installed / "bin" / "mssm"), "--no-browser", "--port", str(self.port)]
            environment["PYTHONPATH"] = str(installed)
        else:
            command = [sys.executable, "-m", "streamlit", "run", str(ROOT / "app.py")]
            command += ["--server.headless=true", f"--server.port={self.port}"]
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(command, cwd=self.folder, env=environment, stdout=log, stderr=log)
        deadline = time.monotonic() + PATIENCE
        while not self._listens():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(f"The dashboard did not start:\n{self.log.read_text()}")
            time.sleep(0.05)

    def kill(self) -> None:
        """With no chance to tidy up, as in a power cut. The study's workers go with it."""
        if self.process.poll() is None:
            workers = psutil.Process(self.process.pid).children(recursive=True)
            self.process.kill()
            self.process.wait()
            for worker in workers:
                with suppress(psutil.NoSuchProcess):
                    worker.kill()

    def logged(self) -> str:
        """What it printed, and the failures that it turned into plain messages."""
        files = (self.log, self.data_dir / "mssm.log")
        return "".join(file.read_text("utf-8", "replace") for file in files if file.exists())

    def _listens(self) -> bool:
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", self.port)) == 0


def find_chromium() -> str | None:
    names = [os.environ.get("MSSM_CHROMIUM"), "chromium", "chromium-browser", "google-chrome", "chrome"]
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


def launch(playwright: Playwright, chromium: str, *flags: str) -> Browser:
    usual = ["--disable-gpu", "--disable-quic", f"--disable-features={','.join(_UNWANTED)}"]
    return playwright.chromium.launch(executable_path=chromium, args=[*usual, *flags])


def settle(page: Page) -> None:
    """Wait until the page is drawn and no script or background work is running.

    Just after a click the script may not have begun, so first wait for what the click should show.
    """
    page.wait_for_function(
        """() => document.querySelector('[data-test-script-state="notRunning"] .stElementContainer')
            && !document.querySelector('.mssm-progress, [data-stale="true"], [data-testid="stSkeleton"]')""",
        timeout=PATIENCE * 1000,
        polling=50,  # milliseconds; by default the browser would draw sixty frames a second for it
    )
