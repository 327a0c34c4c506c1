"""What differs on Windows and macOS, as far as it can be staged on any system."""

import io
import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest

from relstore.cli.app import main
from relstore.shell import quoted
from relstore.store.database import sqlite_uri

EXAMPLES = Path(__file__).parents[1] / "examples"
# Runs commands under two rules of Windows: a file that is open can be neither moved nor removed,
# and text has no default encoding to rely on.
STRICTLY = """
import glob, json, os, sys, warnings
from relstore.cli.app import main

def forbid_open_files(event, arguments):
    count = {"os.rename": 2, "os.remove": 1, "shutil.rmtree": 1}.get(event, 0)
    for path in (os.path.abspath(os.fsdecode(x)) for x in arguments[:count]):
        for held in map(os.path.realpath, glob.glob("/proc/self/fd/*")):
            if held == path or held.startswith(path + os.sep):
                os.write(2, os.fsencode(f"{event} while {held} is open"))
                os._exit(3)

sys.addaudithook(forbid_open_files)
warnings.filterwarnings("error", category=EncodingWarning, module="relstore")
for words in json.load(sys.stdin):
    try:
        main(words)
    except SystemExit as stop:
        assert not stop.code, words
"""
TOUR = [
    ["init", "--timezone", "Europe/Kyiv", "--template", "bunkering"],
    ["import", "old.csv", "--kind", "equipment"],
    ["import", "jobs.csv", "--kind", "events", "--skip-bad"],
    ["log", "failure", "АВ:1/2", "--at", "1969-07-20", "--ref", "Ж1", "--description", "λ × 2"],
    ["log", "show", "Ж1"],
    ["analyze", "--as-of", "1969-12-31"],
    ["report", "fleet", "--lang", "uk"],
    ["report", "equipment", "--equipment", "АВ:1/2", "--format", "html,xlsx"],
    ["export", "events", "--out", "events.xlsx"],
    ["export", "events", "--out", "events.xlsx", "--force"],
    ["template", "events", "--out", "form.xlsx"],
    ["backup", "a #1.zip"],
    ["backup", "a #1.zip"],
    ["restore", "a #1.zip", "--db", "new 100%25 #2.db"],
    ["check", "--db", "new 100%25 #2.db"],
    ["prune", "--compact"],
    ["evaluate", "bridge.toml", "--cuts", "--plot", "bridge.svg"],
    ["sql", "select description, occurred_at from v_failures where ref = 'Ж1'", "--csv"],
]


@pytest.mark.parametrize(
    "setting",
    [
        {"PYTHONIOENCODING": "cp1252"},
        {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
    ],
    ids=["cp1252", "ascii"],
)
def test_a_tour_without_utf8_or_system_zones_in_an_awkward_folder(tmp_path, setting):
    folder = tmp_path / "Депо №1 (50% & #2)"
    folder.mkdir()
    shutil.copy(EXAMPLES / "models" / "bridge.toml", folder)
    (folder / "old.csv").write_text("equipment,type,in_service\nАВ:1/2,Тягач,1965-01-01\n", "utf-8")
    jobs = "equipment,occurred_at\r\nАВ:1/2,1967-03-01\r\nАВ:1/2,ніколи\r\n"
    (folder / "jobs.csv").write_bytes(jobs.encode())
    done = subprocess.run(
        [sys.executable, "-X", "warn_default_encoding", "-c", STRICTLY],
        input=json.dumps(TOUR).encode(),
        capture_output=True,
        cwd=folder,
        env=os.environ | setting | {"PYTHONTZPATH": "", "RELSTORE_DB": ""},
    )
    assert done.returncode == 0, done.stderr.decode()[-3000:]
    # Kyiv kept Moscow's time, three hours ahead of UTC.
    assert done.stdout.decode().endswith("λ × 2,1969-07-19 21:00:00\r\n")
    names = [file.name for file in (folder / "out").iterdir()]
    assert len(names) >= 4
    assert not set("".join(names)) & set('<>:"/\\|?*')


@pytest.mark.parametrize(
    ("code_page", "shown"), [("cp866", r"Ж\u03bb\xd7"), ("cp1252", r"\u0416\u03bb×")]
)
def test_a_terminal_keeps_its_encoding_and_escapes_what_it_lacks(
    site, monkeypatch, code_page, shown
):
    screen = io.BytesIO()
    terminal = io.TextIOWrapper(screen, code_page)
    monkeypatch.setattr(terminal, "isatty", lambda: True)
    monkeypatch.setattr(sys, "stdout", terminal)
    with pytest.raises(SystemExit, match="0"):
        main(["sql", "select 'Жλ×' as a"])
    assert screen.getvalue().decode(code_page).split()[-1] == shown


@pytest.mark.parametrize(
    "command", ["export parts", "sql --csv select(1)", "model show --type Bus"]
)
def test_windows_doubles_no_line_end(site, monkeypatch, command):
    site.load("equipment", "equipment,type\nB1,Bus\n")
    model = 'top = "a"\r\ncomponents.a.life = { distribution = "exponential", mean = 9 }\r\n'
    Path("a.toml").write_bytes(model.encode())
    site.run("model attach a.toml --type Bus")
    pipe = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(pipe, "cp1252", newline="\r\n"))
    with pytest.raises(SystemExit, match="0"):
        main(command.split())
    assert b"\n" in pipe.getvalue()
    assert b"\r\r" not in pipe.getvalue()


@pytest.mark.parametrize(
    ("path", "uri"),
    [
        (PureWindowsPath(r"C:\My data\a#1.db"), "file:///C:/My%20data/a%231.db"),
        (PureWindowsPath(r"\\server\share\a.db"), "file:////server/share/a.db"),
        (PurePosixPath("/srv/50%?.db"), "file:///srv/50%25%3F.db"),
    ],
)
def test_a_path_as_sqlite_takes_it(path, uri):
    assert sqlite_uri(path, "ro") == f"{uri}?mode=ro"


def test_sqlite_takes_a_share_for_a_path_and_not_for_a_host():
    uri = sqlite_uri(PureWindowsPath(r"\\server\share\a.db"), "memory")
    with closing(sqlite3.connect(uri, uri=True)) as connection:
        assert connection.execute("select 1").fetchone() == (1,)


@pytest.mark.parametrize(
    ("word", "on_windows"),
    [
        (r"C:\data\журнал.csv", r"C:\data\журнал.csv"),
        ("Bunkering line", '"Bunkering line"'),
        ("R&D", '"R&D"'),
        ('2" hose', '"2"" hose"'),
        ("my folder\\", '"my folder\\\\"'),
        ("", '""'),
    ],
)
def test_suggested_commands_are_quoted_for_windows(monkeypatch, word, on_windows):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        found = quoted(word)
    assert found == on_windows
