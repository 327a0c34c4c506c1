"""What the pipeline is measured against. Each is a process, which prints the seconds it took."""

import sqlite3
import sys
import time
from pathlib import Path
from typing import Any

import pandas as pd
from sqlalchemy import create_engine

from relstore.store.database import file_of, resolve


def _connect(location: str) -> Any:
    """pandas is faster on SQLite's own driver than through SQLAlchemy."""
    url = resolve(location)
    return sqlite3.connect(path) if (path := file_of(url)) else create_engine(url)


def load(location: str, file: str) -> float:
    connection, start = _connect(location), time.perf_counter()
    pd.read_csv(file).to_sql("bare", connection, index=False)
    return time.perf_counter() - start


def read(location: str) -> float:
    connection, start = _connect(location), time.perf_counter()
    frames = [pd.read_sql(f"SELECT * FROM {x}", connection) for x in ("events", "readings")]
    assert all(map(len, frames))
    return time.perf_counter() - start


def demo(location: str, folder: str) -> float:
    """The demo's store, analysed, with no report yet."""
    from relstore.etl.demo import loading
    from relstore.etl.demo.folder import Folder

    start = time.perf_counter()
    loading.load(Folder(Path(folder)), location, lambda _: None)
    return time.perf_counter() - start


if __name__ == "__main__":
    print({"load": load, "read": read, "demo": demo}[sys.argv[1]](*sys.argv[2:]))
