import http.client
import io
import re
import socket
import subprocess
import sys

import pytest

from relstore.store import users
from relstore.store.database import Store


@pytest.fixture
def piped(site, monkeypatch):
    def run(command, text, status=0):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        return site.run(command, status=status)

    return run


def test_an_account_from_start_to_end(site, piped):
    piped("user add Олена", "перший пароль\r\n")
    assert site.run("user list --json").json == [{"name": "Олена", "role": "technician"}]
    site.run("user role олена Engineer")
    with Store() as store:
        assert users.verified(store, "ОЛЕНА", "перший пароль").role == "engineer"
        piped("user password олена", "другий пароль")
        assert not users.verified(store, "Олена", "перший пароль")
        assert users.verified(store, "Олена", "другии\u0306 пароль")
    assert "exists already" in piped("user add ОЛЕНА", "long enough", 2).err
    assert site.run("user remove олена --json").json == {"name": "Олена", "role": "engineer"}
    assert site.run("user list --json").json == []


@pytest.mark.parametrize(
    ("command", "text", "said"),
    [
        ("user add ann", "short\n", "8 to 1000 characters"),
        ("user add ann", "", "No password"),
        ("user add ' '", "long enough", "cannot be a user's name"),
        ("user add ann --role boss", "long enough", "viewer, technician, engineer"),
        ("user password ann", "long enough", "no user 'ann'"),
        ("user role ann viewer", "", "no user 'ann'"),
        ("user remove ann", "", "no user 'ann'"),
        ("serve --port 0 --host 0.0.0.0", "", "relstore user add"),
        ("serve --port 0 --public-url https://example.org", "", "relstore user add"),
        ("serve --port 0 --public-url https://example.org/app", "", "with no path"),
        ("serve --port 0 --trusted-proxy 127.0.0.1", "", "needs --public-url"),
        ("serve --port 0 --definitions missing", "", "no folder missing"),
    ],
)
def test_refusals(site, piped, command, text, said):
    assert said in piped(command, text, 2).err
    assert site.rows("select name from users") == []


def test_sql_shows_no_secret(site):
    with Store() as store:
        users.add(store, "ann", "viewer", "long enough")
        users.secret_key(store)
    row = site.row('select * from main."USERS" join web_secret using (id)')
    assert row["name"] == "ann"
    assert row["password_hash"] is row["session_token"] is row["secret"] is None
    assert site.rows("select name from users where Password_Hash like 'scrypt%'") == []


def test_a_port_in_use(site):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is already in use" in site.run("serve --port", port, status=2).err


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM to catch")
def test_it_serves_limits_and_stops_cleanly(site):
    command = [sys.executable, "-c", "from relstore.cli.app import main; main()", "serve"]
    with subprocess.Popen([*command, "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            port = int(re.search(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1])
            for headers, status in [
                ({}, 200),
                ({"X-Forwarded-For": "192.0.2.1"}, 403),
                ({"Content-Length": str(1 << 30)}, 413),
            ]:
                connection = http.client.HTTPConnection("127.0.0.1", port)
                connection.request("GET", "/", headers=headers)
                assert connection.getresponse().status == status
                connection.close()
        finally:
            server.terminate()
    assert server.returncode == 0
