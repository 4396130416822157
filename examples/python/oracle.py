"""Prints what `tokenize` makes of every n-th file of the standard library, as main.rs lists it."""

import io
import sys
import sysconfig
import tokenize
from pathlib import Path


def line(token: tokenize.TokenInfo) -> str:
    kind = tokenize.tok_name[token.type]
    return f"{kind} {token.start[0]}:{token.start[1]} {len(token.string)}" if token.string else kind


def main(step: int) -> None:
    files = Path(sysconfig.get_path("stdlib")).glob("**/*.py")
    for path in sorted(path for path in files if "site-packages" not in path.parts)[::step]:
        try:
            source = io.StringIO(path.read_bytes().decode("utf-8-sig"), newline="\n")
        except UnicodeDecodeError:
            continue
        print(path, *map(line, tokenize.generate_tokens(source.readline)), sep="\n", end="\n\n")


main(int(sys.argv[1]))
