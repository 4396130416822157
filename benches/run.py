#!/usr/bin/env python3
"""Measures lexgen beside logos, re2c and flex.

    benches/run.py [PART...] [--only WORKLOAD...] [--baseline COMMIT] [--specs FOLDER]

It needs cargo, a C compiler, flex and re2c 4 on the PATH, and apt-get and npm to fetch inputs with.
"""

import argparse
import filecmp
import os
import random
import shutil
import string
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import inputs

HERE = Path(__file__).resolve().parent
DATA = HERE / "target/data"
LEXGEN = HERE.parent / "target/release/lexgen"
Command = list[str | Path]

# The tools whose times to build are compared. The peer is last.
BUILT_TOOLS = ("lexgen", "lexgen-logos", "logos")

SCANNING_MAIN = """
fn main() {
    let mut digest = Default::default();
    scan::<false>(&std::env::args().collect::<String>(), &mut digest);
    println!("{digest:?}");
}
"""

CALL_COUNT = 200

REPLACEMENTS = {"color": "colour", "master": "primary", "slave": "replica", "whitelist": "allowlist", "TODO": "LATER"}
FILTERED_BYTES = 50_000_000

# Each function adds its own number to the kind, so that the compiler cannot merge any two.
CALLING_FUNCTION = string.Template("""
#[inline(never)]
fn step_$number(lexer: &mut Lexer, digest: &mut Digest) -> Option<()> {
    let kind = lexer.next()?.map_or(ERROR, |token| token as u32);
    let span = lexer.span();
    digest.add::<false>(kind + $number, span.start, span.end);
    Some(())
}
""")

# The input chooses the next function, so all of them are reachable.
CALLING_MAIN = string.Template("""
use workloads::consumer::{Digest, ERROR};

static STEPS: &[fn(&mut Lexer, &mut Digest) -> Option<()>] = &[$steps];

fn main() {
    let input = std::env::args().collect::<String>();
    let mut lexer = Lexer::new(&input);
    let mut digest = Digest::default();
    while STEPS[digest.hash as usize % STEPS.len()](&mut lexer, &mut digest).is_some() {}
    println!("{digest:?}");
}
""")


def bench(*arguments: str, safe: bool = False, program: str = "lexgen-bench") -> Command:
    choice = ["--features", "safe", "--target-dir", str(HERE / "target/safe")] if safe else []
    return ["cargo", "run", "-q", "--release", "--manifest-path", HERE / "Cargo.toml", *choice, "--bin", program, "--", *arguments]


def build_baseline(revision: str) -> Path:
    """Compiles the macro of an earlier commit, and returns its folder, which `baseline/build.rs` needs."""
    commit = subprocess.check_output(["git", "rev-parse", "--short=7", f"{revision}^{{commit}}"], cwd=HERE, text=True).strip()
    folder = HERE / "target/baseline" / commit
    folder.mkdir(parents=True, exist_ok=True)
    # The files get the commit's date each time, so Cargo compiles them only once.
    archive = subprocess.check_output(["git", "archive", commit], cwd=HERE.parent)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    subprocess.run(["cargo", "build", "-q", "-p", "lexgen-macro", "--target-dir", "target"], cwd=folder, check=True)
    return folder


def measure(command: Command, folder: Path) -> tuple[float, float]:
    """The seconds that a command takes, and the megabytes that its largest process does."""
    start = time.perf_counter()
    child = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise subprocess.CalledProcessError(status, command)
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def best_times(commands: list[Command], folder: Path, rounds: int = 5) -> list[float]:
    times = [[measure(command, folder)[0] for command in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*times)]


def user_crate(tool: str, language: str, folder: Path, main: str = SCANNING_MAIN) -> Path:
    """A program with one scanner, which `main` uses. With no tool, it is the same program without the scanner."""
    dependency = {
        "lexgen": f'lexgen-macro = {{ path = "{HERE.parent}/lexgen-macro" }}',
        "lexgen-logos": f'logos = {{ package = "lexgen-logos", path = "{HERE.parent}/lexgen-logos" }}',
        "logos": 'logos = "0.16"',
    }
    empty = "fn scan<const B: bool>(text: &str, out: &mut workloads::consumer::Digest) { out.add::<B>(0, 0, text.len()) }"
    scanner = subprocess.check_output(bench("source", tool, language), text=True) if tool else empty
    crate = folder / f"{tool}-{language}"
    (crate / "src").mkdir(parents=True)
    (crate / "Cargo.toml").write_text(
        f'[package]\nname = "user"\nedition = "2024"\n[dependencies]\n{dependency.get(tool, "")}\n[profile.release]\nstrip = true\n'
    )
    consumer = (HERE / "workloads/src/consumer.rs").read_text()
    (crate / "src/main.rs").write_text(f"mod workloads {{ pub mod consumer {{ {consumer} }} }}\n{scanner}\n{main}")
    subprocess.run(["cargo", "fetch", "-q"], cwd=crate, check=True)
    return crate


def row(what: str, figures: list[float], unit: str) -> None:
    """The last figure is the peer's, and each of the others is compared with it."""
    *ours, theirs = figures
    cells = "".join(f" {own:.3g} {unit} ({theirs / own:.2f}×) |" for own in ours)
    print(f"| {what} |{cells} {theirs:.4g} {unit} |", flush=True)


def build(folder: Path) -> None:
    os.environ["CARGO_INCREMENTAL"] = "0"
    print(f"\n| building | {' | '.join(BUILT_TOOLS)} |\n|---|--:|--:|--:|")
    large = [user_crate(tool, "sql", folder) for tool in BUILT_TOOLS]
    small = [user_crate(tool, "json", folder) for tool in BUILT_TOOLS]
    for profile, flags in (("debug", []), ("release", ["--release"])):
        command: Command = ["cargo", "build", "--offline", *flags]
        clean: list[list[float]] = [[] for _ in BUILT_TOOLS]
        for _ in range(3):
            for crate, times in zip(small, clean):
                shutil.rmtree(crate / "target", ignore_errors=True)
                times.append(measure(command, crate)[0])
        row(f"clean build with a JSON lexer, {profile}", [min(times) for times in clean], "s")
        rebuilt = []
        for crate in large:
            measure(command, crate)
            (crate / "src/main.rs").touch()
            rebuilt.append(measure(command, crate))
        row(f"rebuilding the SQL lexer, {profile}: time", [seconds for seconds, _ in rebuilt], "s")
        row(f"rebuilding the SQL lexer, {profile}: memory", [megabytes for _, megabytes in rebuilt], "MB")
    bare = user_crate("", "none", folder)
    measure(["cargo", "build", "--release"], bare)
    base, *sizes = ((crate / "target/release/user").stat().st_size / 1000 for crate in (bare, *large))
    row("what the SQL lexer adds to a stripped program", [size - base for size in sizes], "kB")
    calls(folder)


def release_rebuild_time(crate: Path) -> float:
    (crate / "src/main.rs").touch()
    return measure(["cargo", "build", "--offline", "--release"], crate)[0]


def calls(folder: Path) -> None:
    """Times the build of a program that calls `next` in many places, as a parser written by hand does."""
    os.environ["CARGO_INCREMENTAL"] = "0"
    functions = "".join(CALLING_FUNCTION.substitute(number=number) for number in range(CALL_COUNT))
    steps = ", ".join(f"step_{number}" for number in range(CALL_COUNT))
    main = functions + CALLING_MAIN.substitute(steps=steps)
    print(f"\n| building {CALL_COUNT} calls of `next`, release | {' | '.join(BUILT_TOOLS)} |\n|---|--:|--:|--:|")
    for title, language in (("the C lexer", "c"), ("the JSON lexer", "json")):
        crates = [user_crate(tool, language, folder / "calls", main) for tool in BUILT_TOOLS]
        # The first build also compiles the dependencies, so its time does not count.
        for crate in crates:
            release_rebuild_time(crate)
        rounds = [[release_rebuild_time(crate) for crate in crates] for _ in range(3)]
        row(title, [min(times) for times in zip(*rounds)], "s")


def generate(folder: Path, more_specs: Path | None) -> None:
    subprocess.run(["cargo", "build", "-q", "--release", "-p", "lexgen-cli"], cwd=HERE.parent, check=True)
    specs = [spec for name in inputs.CRATES_WITH_FLEX_SPECS for spec in inputs.crate(name).glob("**/*.l")]
    for language in ("rust", "sql", "prose"):
        specs.append(folder / f"{language}.l")
        specs[-1].write_bytes(subprocess.check_output(bench("source", "flex", language)))
    print("\n| generating | lexgen | flex |\n|---|--:|--:|")
    for spec in specs + sorted(more_specs.iterdir() if more_specs else []):
        flex: Command = ["flex", "-t", spec]
        if subprocess.run(flex, cwd=folder, capture_output=True, check=False).returncode or best_times([flex], folder)[0] < 0.05:
            continue
        measure([LEXGEN, "import", spec, "-o", "imported.l"], folder)
        times = best_times([[LEXGEN, "imported.l"], flex], folder)
        row(spec.name, [1000 * seconds for seconds in times], "ms")

    dice = random.Random(1)
    for count in (1000, 10_000):
        words = {"".join(dice.choices(string.ascii_lowercase, k=dice.randint(3, 10))) for _ in range(count)}
        rules = "".join(f"{word} Token::K{number}\n" for number, word in enumerate(sorted(words)))
        (folder / f"{count}.l").write_text(f"%option caseless\n%%\n{rules}[a-z_]+ Token::Name\n\\s+ ;\n")
    few, many = best_times([[LEXGEN, "1000.l"], [LEXGEN, "10000.l"]], folder)
    print(f"\nten times the keywords: {many / few:.1f} times the time ({1000 * few:.0f} ms, {1000 * many:.0f} ms)")


def filter_programs(folder: Path) -> list[str]:
    """Builds a filter with lexgen, the same with a default rule, and the same with flex. Returns their names."""
    subprocess.run(["cargo", "build", "-q", "--release", "-p", "lexgen-cli"], cwd=HERE.parent, check=True)
    rust_rules = "".join(f'{old} print!("{new}")\n' for old, new in REPLACEMENTS.items())
    c_rules = "".join(f'{old} fputs("{new}", yyout);\n' for old, new in REPLACEMENTS.items())
    specs = {"main": f"%option main\n%%\n{rust_rules}", "default": f"%option main unmatched=run\n%%\n{rust_rules}<<DEFAULT>> lex.echo()\n"}
    for name, spec in specs.items():
        (folder / f"{name}.l").write_text(spec)
        measure([LEXGEN, f"{name}.l", "-o", f"{name}.rs"], folder)
        measure(["rustc", "-O", f"{name}.rs"], folder)
    (folder / "by-flex.l").write_text(f"%option main 8bit\n%%\n{c_rules}")
    measure(["flex", "-CF", "-o", "by-flex.c", "by-flex.l"], folder)
    measure(["cc", "-O3", "by-flex.c", "-o", "by-flex"], folder)
    return [*specs, "by-flex"]


def filters(folder: Path) -> None:
    """Times whole programs that replace a few words, from one file to another."""
    programs = filter_programs(folder)
    print("\n| filtering | `%option main` | `<<DEFAULT>>` | flex `-CF` |\n|---|--:|--:|--:|")
    for name in ("c", "html", "log", "prose"):
        text = (DATA / name).read_bytes()
        (folder / "input").write_bytes(text * (FILTERED_BYTES // len(text) + 1))
        commands: list[Command] = [["sh", "-c", f"./{program} <input >{program}.out"] for program in programs]
        times = best_times(commands, folder)
        outputs = [folder / f"{program}.out" for program in programs]
        assert all(filecmp.cmp(output, outputs[0], shallow=False) for output in outputs), "the filters disagree"
        row(name, [1000 * seconds for seconds in times], "ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", help="scan, safe, usage, parser, captures, library, search, filter, buffers, cold, rustc, stream, resp, scale, build, calls (the last table of build), generate; all by default")
    parser.add_argument("--only", nargs="+", default=[], help="the workloads of scan, safe or usage to run")
    parser.add_argument("--baseline", metavar="COMMIT", help="an earlier commit of lexgen, as one more column in scan, safe, usage and cold")
    parser.add_argument("--specs", type=Path, help="a folder of more flex specs to generate from")
    args = parser.parse_args()
    os.environ["LEXGEN_BENCH_DATA"] = str(DATA)
    inputs.fetch(DATA)
    if args.baseline:
        os.environ["LEXGEN_BENCH_BASELINE"] = str(build_baseline(args.baseline))
    with tempfile.TemporaryDirectory() as scratch:
        parts: dict[str, Callable[[], object]] = {
            "scan": lambda: subprocess.run(bench("scan", *args.only), check=True),
            "safe": lambda: subprocess.run(bench("scan", *args.only, safe=True), check=True),
            "usage": lambda: subprocess.run(bench(*args.only, program="usage"), check=True),
            "parser": lambda: subprocess.run(bench(program="parser"), check=True),
            "captures": lambda: subprocess.run(bench(program="captures"), check=True),
            "library": lambda: subprocess.run(bench(program="library"), check=True),
            "search": lambda: subprocess.run(bench(program="search"), check=True),
            "filter": lambda: filters(Path(scratch)),
            "buffers": lambda: subprocess.run(bench(program="buffers"), check=True),
            "cold": lambda: subprocess.run(bench("cold"), check=True),
            "rustc": lambda: subprocess.run(bench(program="rustc"), check=True),
            "stream": lambda: subprocess.run(bench(program="stream"), check=True),
            "resp": lambda: subprocess.run(bench(program="resp"), check=True),
            "scale": lambda: subprocess.run(bench("scale"), check=True),
            "build": lambda: build(Path(scratch)),
            "calls": lambda: calls(Path(scratch)),
            "generate": lambda: generate(Path(scratch), args.specs and args.specs.resolve()),
        }
        # `build` ends with `calls`, which would otherwise run twice.
        default_parts = [part for part in parts if part != "calls"]
        for part in args.parts or default_parts:
            print(f"\n## {part}", flush=True)
            parts[part]()


if __name__ == "__main__":
    main()
