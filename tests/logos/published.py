#!/usr/bin/env python3
"""Moves published crates from logos to lexgen-logos, and checks that nothing changes.

    tests/logos/published.py [CRATE@VERSION...]

Each crate is fetched and tested as it is, and again with its dependency on logos changed. Every test
that passed has to pass again, with no new warning. For logos itself, the examples have to print the same.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
USUAL_CRATES = ["protox-parse@0.10.0", "wasm-wave@0.264.0", "cedar-policy-formatter@4.15.0", "logos@0.16.2"]

EXAMPLE_ARGUMENTS = {
    "array_language": ["examples/array_program.txt"],
    "brainfuck": ["examples/hello_world.bf"],
    "calculator": ["1 + 7 * (3 - 4) / 2"],
    "custom_error": [],
    "extras": ["README.md"],
    "json": ["examples/example.json"],
    "json_borrowed": ["examples/example.json"],
    "json_reader": ["examples/example.json"],
    "string-interpolation": [],
}
EXAMPLES_MANIFEST = """\
[package]
name = "examples"
edition = "2021"

[dependencies]
ariadne = { version = "0.4", features = ["auto-color"] }
chumsky = "0.10"

[dependencies.logos]
version = "=VERSION"
"""


class CannotRun(Exception):
    """There is nothing to compare."""


@dataclass
class Outcome:
    passed: set[str]
    warnings: set[str]


def cargo(folder: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["cargo", *arguments], cwd=folder, capture_output=True, text=True, check=False)


def fetch(crate: str, scratch: Path) -> Path:
    cargo(scratch, "info", crate).check_returncode()
    home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    source = next(home.glob(f"registry/src/*/{crate.replace('@', '-')}"))
    # With their old times, Cargo would take the files for those of an earlier run.
    return Path(shutil.copytree(source, scratch / source.name, copy_function=shutil.copy))


def move_to_lexgen(folder: Path) -> None:
    """In a published manifest a dependency is a table, whose `version` is the line to change."""
    manifest = folder / "Cargo.toml"
    new_line = f'package = "lexgen-logos"\npath = "{ROOT / "lexgen-logos"}"'
    moved, count = re.subn(r"(?<=dependencies\.logos]\n)version = .*", new_line, manifest.read_text())
    if count == 0:
        raise CannotRun(f"{folder.name} does not depend on logos")
    manifest.write_text(moved)


def warnings_in(messages: str) -> set[str]:
    return set(re.findall(r"^warning: (?!.*generated \d+ warning).*", messages, re.MULTILINE))


def run_tests(folder: Path) -> Outcome:
    run = cargo(folder, "test", "--no-fail-fast")
    passed = set(re.findall(r"^test (.*) \.\.\. ok$", run.stdout, re.MULTILINE))
    if not passed:
        raise CannotRun(f"no test of {folder.name} passed:\n{run.stderr[-2000:]}")
    return Outcome(passed, warnings_in(run.stderr))


def run_examples(folder: Path) -> Outcome:
    outcome = Outcome(set(), warnings_in(cargo(folder, "build", "--examples").stderr))
    for name, arguments in EXAMPLE_ARGUMENTS.items():
        run = cargo(folder, "run", "--example", name, "--", *arguments)
        if run.returncode != 0:
            raise CannotRun(f"the example {name} failed:\n{run.stderr[-2000:]}")
        # Some print a hash map, whose order varies, and with it which line gets a comma.
        lines = sorted(line.rstrip(",") for line in run.stdout.splitlines())
        outcome.passed.add(f"{name}: {lines}")
    return outcome


def is_unchanged(crate: str, scratch: Path) -> bool:
    folder = fetch(crate, scratch)
    name, version = crate.split("@")
    run: Callable[[Path], Outcome] = run_tests
    if name == "logos":
        shutil.rmtree(folder / "src")
        (folder / "Cargo.toml").write_text(EXAMPLES_MANIFEST.replace("VERSION", version))
        run = run_examples

    # Packages often lack their snapshots, so those that logos gives are recorded first.
    os.environ.update(INSTA_UPDATE="always", INSTA_FORCE_PASS="1")
    before = run(folder)
    move_to_lexgen(folder)
    os.environ.update(INSTA_UPDATE="no", INSTA_FORCE_PASS="0")
    after = run(folder)

    print(f"{crate}: {len(before.passed & after.passed)} of the {len(before.passed)} that pass with logos", flush=True)
    problems = [f"fails: {test}" for test in before.passed - after.passed] + list(after.warnings - before.warnings)
    for problem in sorted(problems):
        print(f"    {problem}")
    return not problems


def main() -> None:
    os.environ["CARGO_TARGET_DIR"] = str(ROOT / "target/published")
    os.environ["CARGO_PROFILE_DEV_DEBUG"] = "false"
    all_unchanged = True
    for crate in sys.argv[1:] or USUAL_CRATES:
        with tempfile.TemporaryDirectory() as scratch:
            try:
                all_unchanged &= is_unchanged(crate, Path(scratch))
            except CannotRun as reason:
                print(reason, flush=True)
                all_unchanged = False
    sys.exit(not all_unchanged)


if __name__ == "__main__":
    main()
