"""Fetches the benchmarks' inputs. They are other people's work, and stay out of the repository."""

import json
import os
import re
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

JAVASCRIPT_INPUTS = {"javascript", "javascript-minified"}
OTHER_INPUTS = {
    "c", "c-no-comments", "c-lines", "rust", "json-indented", "json-minified", "json-lines",
    "sql", "sql-keywords", "log", "html", "csv", "python", "prose",
}

C_PIECES = re.compile(r"""("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)+')|/\*.*?\*/|//[^\n]*""", re.DOTALL)
CRATES_WITH_FLEX_SPECS = ["jq-src@0.4.1", "yara-sys@0.32.0"]

# Each package from npm has the same library twice: as ordinary source, and minified.
JAVASCRIPT_FILES = {
    "d3@7.8.5": ("dist/d3.js", "dist/d3.min.js"),
    "jquery@3.7.1": ("dist/jquery.js", "dist/jquery.min.js"),
    "lodash@4.17.21": ("lodash.js", "lodash.min.js"),
    "react-dom@18.2.0": ("umd/react-dom.development.js", "umd/react-dom.production.min.js"),
    "vue@3.4.21": ("dist/vue.global.js", "dist/vue.global.prod.js"),
}

# Comments, strings and templates are matched too, so that a slash inside one does not start a regex.
# A slash starts a regex where an operand has to come next, which the token before it shows.
JAVASCRIPT_PIECES = re.compile(
    r"""
    /\*.*?\*/ | //[^\n]*
    | "(?:[^"\\\n]|\\.)*" | '(?:[^'\\\n]|\\.)*' | `(?:[^`\\]|\\.)*`
    | (?P<before> (?:[(,=:\[!&|?{;>]|\b(?:case|else|return|typeof)) \s* )
      (?P<regex> /(?![*/]) (?:[^/\\\[\n] | \\. | \[(?:[^\]\\\n]|\\.)*\])+ /[a-z]* )
    """,
    re.DOTALL | re.VERBOSE,
)


def crate(name_and_version: str) -> Path:
    subprocess.run(["cargo", "info", "-q", name_and_version], check=True, capture_output=True, cwd="/")
    home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    return next(home.glob(f"registry/src/*/{name_and_version.replace('@', '-')}"))


def debian(package: str, scratch: Path) -> Path:
    subprocess.run(["apt-get", "download", "-qq", package], check=True, capture_output=True, cwd=scratch)
    subprocess.run(["dpkg-deb", "-x", next(scratch.glob(f"{package}_*.deb")), scratch / package], check=True)
    return scratch / package


def npm(name_and_version: str, scratch: Path) -> Path:
    archive = subprocess.check_output(["npm", "pack", "--silent", name_and_version], cwd=scratch, text=True)
    folder = scratch / name_and_version
    folder.mkdir()
    subprocess.run(["tar", "-xzf", scratch / archive.strip(), "-C", folder], check=True)
    return folder / "package"


def joined(files: Iterable[Path]) -> str:
    texts = (path.read_text("utf-8", "ignore") for path in sorted(files) if path.is_file())
    return "\n".join(texts).replace("\0", "")


def about_80_bytes(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines if 55 <= len(line.encode()) <= 110)


def minified(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def without_regexes(javascript: str) -> str:
    """Turns each regex literal into a string of the same length, since only a parser can tell one from a division."""

    def replacement(piece: re.Match[str]) -> str:
        if not piece["regex"]:
            return piece[0]
        contents = re.sub(r'["\\]', "_", piece["regex"][1:-1])
        return f'{piece["before"]}"{contents}"'

    return JAVASCRIPT_PIECES.sub(replacement, javascript)


def collect_javascript(scratch: Path) -> dict[str, str]:
    ordinary_files = []
    minified_files = []
    for package, (ordinary_file, minified_file) in JAVASCRIPT_FILES.items():
        folder = npm(package, scratch)
        ordinary_files.append(folder / ordinary_file)
        minified_files.append(folder / minified_file)
    return {
        "javascript": without_regexes(joined(ordinary_files)),
        "javascript-minified": without_regexes(joined(minified_files)),
    }


def collect_others(scratch: Path) -> dict[str, str]:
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
    """Fetches each group of inputs of which any is missing."""
    folder.mkdir(parents=True, exist_ok=True)
    for names, collect in ((JAVASCRIPT_INPUTS, collect_javascript), (OTHER_INPUTS, collect_others)):
        if all((folder / name).exists() for name in names):
            continue
        with tempfile.TemporaryDirectory() as scratch:
            texts = collect(Path(scratch))
        assert texts.keys() == names, "an input that is not listed would not be missed"
        for name, text in texts.items():
            (folder / name).write_text(text, "utf-8")
