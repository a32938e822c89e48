"""Who gets in, and launching twice. Every request here goes to a server that the test started on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import closing
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import psutil
import pytest

from mssm.server import running
from tests.browser.harness import PATIENCE, ROOT

# Loaded by each dashboard as it starts. Nothing that it looks up or dials gets past this.
MOCKS = """
import os, socket, sys, webbrowser

def note(name, line):
    with open(os.path.join(os.environ["MSSM_DATA_DIR"], "..", name), "a") as file:
        print(line, file=file)

def refuse(event, arguments):
    if event in ("socket.connect", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname"):
        where = arguments[1][0] if isinstance(arguments[0], socket.socket) else arguments[0]
        if where != "127.0.0.1":
            note("looked-up", where)
            raise OSError("mocked")

sys.addaudithook(refuse)
webbrowser.open = lambda url: note("opened", url)
"""
NO_RUNTIME = """
import sys

class NoRuntime:
    def find_spec(name, path=None, target=None):
        if name == "ortools":
            raise FileNotFoundError("Could not find module 'ortools.dll' (or one of its dependencies).")

sys.meta_path.insert(0, NoRuntime)
"""


class Launches:
    def __init__(self, folder):
        self.folder, self.processes = folder, []
        (folder / "sitecustomize.py").write_text(MOCKS)
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self, how, **settings):
        command = {
            "mssm": ["mssm", "--port", str(self.port)],
            "streamlit": ["streamlit", "run", str(ROOT / "app.py"), f"--server.port={self.port}"],
        }[how]
        variables = {name: value for name, value in os.environ.items() if "proxy" not in name.lower()}
        variables |= {"PYTHONPATH": os.pathsep.join(map(str, (self.folder, ROOT))), **settings}
        variables |= {"MSSM_DATA_DIR": str(self.folder / "data"), "STREAMLIT_SERVER_HEADLESS": "false"}
        (self.folder / "data").mkdir(exist_ok=True)
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        process = subprocess.Popen(
            [sys.executable, "-m", *command], cwd=self.folder, env=variables, **options
        )
        self.processes.append(process)
        return process

    def noted(self, name):
        return (self.folder / name).read_text().split() if (self.folder / name).exists() else []

    def wait_for_browser(self, times=1):
        deadline = time.monotonic() + PATIENCE
        while len(self.noted("opened")) < times:
            assert time.monotonic() < deadline
            time.sleep(0.05)

    def get(self, path, **headers):
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as connection:
            connection.request("GET", path, headers=headers)
            response = connection.getresponse()
            return response.status, response.read().decode()

    def handshake(self, host, origin=None):
        upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
        upgrade["Sec-WebSocket-Key"] = "AAAAAAAAAAAAAAAAAAAAAA=="
        return self.get("/_stcore/stream", Host=host, Origin=origin or f"http://{host}", **upgrade)[0]


@pytest.fixture
def launches(tmp_path):
    launches = Launches(tmp_path)
    yield launches
    for process in launches.processes:
        with process:
            process.kill()


@pytest.mark.parametrize(
    ("how", "setting"),
    [("mssm", "STREAMLIT_SERVER_ALLOWED_HOSTS"), ("streamlit", "STREAMLIT_BROWSER_SERVER_ADDRESS")],
)
def test_only_loopback_and_a_chosen_name_get_in_and_nothing_is_looked_up(launches, how, setting):
    process = launches.start(how, **{setting: "board.test"})
    launches.wait_for_browser()
    assert listens_on(process) == {"127.0.0.1"}
    for name in ("127.0.0.1", "localhost", "LocalHost.", "[::1]", "board.test"):
        host = f"{name}:{launches.port}"
        assert (launches.get("/Plan", Host=host)[0], launches.handshake(host)) == (200, 101), name
    for name in ("rebound.test", "localhost.rebound.test", "a.board.test", "localhost@rebound.test", ""):
        host = f"{name}:{launches.port}"
        paths = "/", "/Plan", "/_stcore/health", "/media/plan.xlsx", running.TOKEN_PATH
        assert {launches.get(path, Host=host)[0] for path in paths} | {launches.handshake(host)} == {403}, (
            name
        )
    for origin in ("http://elsewhere.test", "http://localhost:1", "null"):
        assert launches.handshake(f"127.0.0.1:{launches.port}", origin) == 403
    assert launches.noted("looked-up") == []


def test_on_every_address_nothing_is_looked_up_either(launches):
    """Streamlit would ask for the public address in order to print it. No server is started."""
    code = (
        "from streamlit import config; from streamlit.web import bootstrap; import app;"
        "config.set_option('server.address', '0.0.0.0'); config.set_option('server.headless', True);"
        "config.set_option('logger.hideWelcomeMessage', False); bootstrap._print_url(False)"
    )
    (data := launches.folder / "data").mkdir()
    variables = {"PYTHONPATH": os.pathsep.join(map(str, (launches.folder, ROOT))), "MSSM_DATA_DIR": str(data)}
    printed = subprocess.check_output([sys.executable, "-c", code], env=variables, cwd=data, text=True)
    assert "Local URL" in printed
    assert launches.noted("looked-up") == []


def test_two_launches_at_once_make_one_dashboard_and_open_it_twice(launches):
    both = launches.start("mssm"), launches.start("mssm")
    launches.wait_for_browser(times=2)
    assert launches.noted("opened") == [launches.url] * 2
    second, first = sorted(both, key=lambda process: len(listens_on(process)))
    assert second.communicate(timeout=PATIENCE)[0] == f"MSSM is already running at {launches.url}\n"
    assert (second.returncode, launches.get("/")[0]) == (0, 200)

    first.send_signal(signal.SIGINT)
    said = first.communicate(timeout=PATIENCE)[0]
    assert said.strip() == f"MSSM is running at {launches.url}\nPress Ctrl-C to stop it."
    assert (first.returncode, list(launches.folder.glob("data/running/*.json"))) == (0, [])


def listens_on(process):
    try:
        sockets = psutil.Process(process.pid).net_connections()
    except psutil.NoSuchProcess:
        return set()
    return {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN}


def test_another_program_on_the_port_is_not_taken_for_the_dashboard(tmp_path, monkeypatch):
    class Stranger(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(answer.encode())

    started = []
    monkeypatch.setenv("MSSM_DATA_DIR", str(tmp_path))
    monkeypatch.setattr(running, "_run", lambda *options: started.append(options))
    with HTTPServer(("127.0.0.1", 0), Stranger) as stranger:
        Thread(target=stranger.serve_forever, args=[0.01], daemon=True).start()
        with running.announced(url := f"http://127.0.0.1:{stranger.server_port}"):
            answer = running.TOKEN
            assert (running.find(None), running.find(stranger.server_port + 1)) == (url, None)
            answer = "ok"
            (tmp_path / "running" / "1.json").write_text(json.dumps(["spoilt"]))
            running.serve(None, open_browser=False)
        stranger.shutdown()
    assert started == [(None, False)]


def test_without_the_solver_the_command_and_the_dashboard_say_what_to_do(launches):
    (launches.folder / "sitecustomize.py").write_text(MOCKS + NO_RUNTIME)
    command = launches.start("mssm")
    [said] = command.communicate(timeout=PATIENCE)[0].splitlines()
    assert command.returncode == 1
    assert said.startswith("MSSM cannot start: its solver, OR-Tools, does not load (Could not find module")
    launches.start("streamlit")
    launches.wait_for_browser()
    assert launches.get("/") == launches.get("/Briefing") == (503, said)
