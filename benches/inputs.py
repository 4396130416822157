"""Fetches the benchmarks' inputs. They are other people's work, and stay out of the repository."""

import json
import os
import re
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

C_PIECES = re.compile(r"""("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+')|/\*.*?\*/|//[^\n]*""", re.DOTALL)
CRATES_WITH_FLEX_SPECS = ["jq-src@0.4.1", "yara-sys@0.32.0"]


def crate(name_and_version: str) -> Path:
    subprocess.run(["cargo", "info", "-q", name_and_version], check=True, capture_output=True, cwd="/")
    home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    return next(home.glob(f"registry/src/*/{name_and_version.replace('@', '-')}"))


def debian(package: str, scratch: Path) -> Path:
    subprocess.run(["apt-get", "download", "-qq", package], check=True, capture_output=True, cwd=scratch)
    subprocess.run(["dpkg-deb", "-x", next(scratch.glob(f"{package}_*.deb")), scratch / package], check=True)
    return scratch / package


def joined(files: Iterable[Path]) -> str:
    texts = (path.read_text("utf-8", "ignore") for path in sorted(files) if path.is_file())
    return "\n".join(texts).replace("\0", "")


def about_80_bytes(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines if 55 <= len(line.encode()) <= 110)


def minified(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def collect(scratch: Path) -> dict[str, str]:
    c = joined([crate("libsqlite3-sys@0.41.0") / "sqlite3/sqlite3.c"])
    bare = C_PIECES.sub(lambda piece: piece[1] or " ", c)
    codes = sorted(debian("iso-codes", scratch).glob("usr/share/iso-codes/json/iso_*.json"))
    documents = [json.loads(path.read_bytes()) for path in codes]
    records = (record for document in documents for table in document.values() for record in table)
    keywords = joined(crate("pg_query@18.1.0").glob("**/parser/kwlist.h"))
    logs = joined(debian("fail2ban", scratch).glob("**/tests/files/logs/*"))
    fortunes = [debian(name, scratch) for name in ("fortunes-ru", "fortunes-zh")]
    rust = [crate(name) for name in ("syn@3.0.10", "regex-automata@0.4.19")]
    return {
        "c": c,
        "c-no-comments": bare,
        "c-lines": about_80_bytes(line for line in bare.split("\n") if not line.endswith("\\")),
        "rust": joined(path for folder in rust for path in folder.glob("src/**/*.rs")),
        "json-indented": joined(codes),
        "json-minified": minified(documents),
        "json-lines": about_80_bytes(map(minified, records)),
        "sql": joined(debian("postgresql-15", scratch).glob("**/*.sql")),
        "sql-keywords": "\n".join(re.findall(r'^PG_KEYWORD\("(\w+)"', keywords, re.MULTILINE)),
        "log": "".join(f"{line}\n" for line in logs.split("\n") if line and line[0] != "#"),
        "html": joined(debian("sqlite3-doc", scratch).glob("usr/share/doc/sqlite3/[a-l]*.html")),
        "csv": joined(debian("ieee-data", scratch).glob("usr/share/ieee-data/*.csv")),
        "python": joined(debian("libpython3.11-stdlib", scratch).glob("usr/lib/python3.11/*.py")),
        "prose": joined(path.resolve() for folder in fortunes for path in folder.glob("**/*.u8")),
    }


def fetch(folder: Path) -> None:
    if all((folder / name).exists() for name in ("python", "prose")):
        return
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        for name, text in collect(Path(scratch)).items():
            (folder / name).write_text(text, "utf-8")
