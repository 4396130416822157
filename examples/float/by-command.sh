#!/usr/bin/env bash
# Generates the scanner with the `lexgen` command, and builds it with nothing but rustc.
#     examples/float/by-command.sh 'x = -1.5E3 /* note */'
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

lexgen=(cargo run -q --manifest-path "$here/../../Cargo.toml" --bin lexgen --)
[ -z "${LEXGEN:-}" ] || lexgen=("$LEXGEN")
"${lexgen[@]}" "$here/float.l" -o "$work/lexer.rs"

cat > "$work/main.rs" <<'RUST'
mod lexer;

fn main() {
    let text = std::env::args().nth(1).unwrap();
    println!("{:?}", Vec::from_iter(lexer::Lexer::new(&text)));
}
RUST
rustc --edition 2024 "$work/main.rs" -o "$work/float"
"$work/float" "${1:-x = -1.5E3 /* note */}"
