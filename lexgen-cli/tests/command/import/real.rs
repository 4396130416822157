//! Other people's specs, from Debian's source packages. They are fetched once, into `target`.
//!
//! `cargo test -p lexgen-cli --test command real_ -- --ignored --nocapture`

use std::path::{Path, PathBuf};

use lexgen_core::internal::{Dialect, Job, Settings, Source};

use super::flex::{build, compare};
use crate::{Folder, in_repository};

const PACKAGES: &str = "at bc binutils bison cflow cproto cscope filters flex gnucobol3 graphviz \
    iproute2 iverilog kbd libconfig libnl3 libpcap splint thrift unbound verilator \
    wireshark";

/// flex's own tests are left out: they are of its options.
const FETCH: &str = r#"set -e
mkdir -p lists/partial cache/archives/partial parts specs
for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
  [ ! -f "$list" ] || sed 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$list" > "parts/${list##*/}"
done
apt="apt-get -qq -o Dir::Etc::sourcelist=/nonexistent -o Dir::Etc::sourceparts=$PWD/parts
     -o Dir::State::lists=$PWD/lists -o Dir::Cache=$PWD/cache"
$apt update
for package in $PACKAGES; do
  mkdir "$package"
  # Only the authors' own archive is needed, and a mirror may lack the others.
  (cd "$package" && $apt source --download-only "$package") || true
  for archive in "$package"/*.tar.{gz,xz,bz2}; do
    tar -xf "$archive" -C "$package" --wildcards '*.l' '*.ll' '*.lex' 2> /dev/null || true
  done
  find "$package" -regex '.*\.\(l\|ll\|lex\)' -not -path '*/test*' | while read -r spec; do
    ! grep -q '^%%' "$spec" || cp "$spec" "specs/$package-$(basename "$(dirname "$spec")")-${spec##*/}"
  done
done
cp -r specs "$SPECS""#;

/// What `-lfl` has for a program with no `main` or `yywrap` of its own.
const LIBRARY_MAINS: [&str; 2] = [
    "int main(void) { while (yylex()) {} }",
    r#"fn main() {
        let mut input = Vec::new();
        std::io::Read::read_to_end(&mut std::io::stdin(), &mut input).unwrap();
        Lexer::new(&input).take_while(|token| format!("{token:?}") != "Ok(End)").for_each(drop);
    }"#,
];

fn specs() -> Vec<PathBuf> {
    let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join("flex-specs");
    if !kept.exists() {
        Folder::empty()
            .shell(&format!("PACKAGES='{PACKAGES}' SPECS='{}'\n{FETCH}", kept.display()))
            .printed();
    }
    let mut specs = Vec::from_iter(kept.read_dir().unwrap().map(|entry| entry.unwrap().path()));
    specs.sort();
    for package in ["filters-", "flex-"] {
        assert!(
            specs.iter().any(|path| path
                .file_name()
                .unwrap()
                .to_string_lossy()
                .starts_with(package))
        );
    }
    specs
}

#[test]
#[ignore = "it downloads source packages"]
fn real_specs_compile_leave_little_and_behave_as_in_flex() {
    let prose = ["README.md", "LICENSE-APACHE", "examples/wc/wc.l"]
        .map(|name| std::fs::read(in_repository(name)).unwrap());
    let dates = b"short\n1989:12:23\nlong\nMonday the 3rd of May 1990\n\"a\\n\" UNIX %HOME yy\n";
    let [mut count, mut actions, mut todos, mut tasks, mut whole, mut compared] = [0; 6];
    for path in specs() {
        let spec = std::fs::read(&path).unwrap();
        let folder = Folder::with(&[("scan.l", &spec)]);
        let imported = folder.lexgen(&["import", "scan.l", "-o", "ported.l"]);
        if imported.status != 0 {
            assert_ne!(folder.shell("flex -t scan.l").status, 0, "{path:?}\n{}", imported.err);
            continue;
        }
        let port = folder.read("ported.l");
        let is_program = port.contains("\nfn main()");
        let kind = if is_program { "bin" } else { "lib" };
        let rustc = format!("rustc --edition 2024 -D warnings --crate-type {kind} --emit metadata");
        let compile = format!("lexgen ported.l -O optimize=size -o ours.rs && {rustc} ours.rs");
        let compiled = folder.shell(&compile);
        assert_eq!(compiled.status, 0, "{path:?}\n{}", compiled.err);

        let settings = Settings { dialect: Some(Dialect::Flex), options: Vec::new() };
        let own_actions = Job::read(&Source::new("", &spec), &settings).spec.actions.len();
        let own_todos = port.matches("todo!(").count();
        if own_todos >= 20 {
            println!(
                "{own_todos} todo!s for {own_actions} actions in {:?}",
                path.file_name().unwrap()
            );
        }
        count += 1;
        actions += own_actions;
        todos += own_todos;
        tasks += imported.err.matches("left to port").count();
        if imported.err.contains("left to port") {
            continue;
        }
        whole += 1;
        let mains = if is_program { ["", ""] } else { LIBRARY_MAINS };
        folder.write("main.c", mains[0]);
        let compiler = "cc -std=gnu99 -Wl,--no-as-needed -lfl -x c";
        let flex = format!("flex -t scan.l | cat - main.c | {compiler} -w - -o theirs");
        if folder.shell(&flex).status == 0 {
            let folder = build(&spec, compiler, mains);
            prose
                .iter()
                .map(Vec::as_slice)
                .chain([&dates[..]])
                .for_each(|input| drop(compare(&folder, input)));
            compared += 1;
        }
    }
    println!("{count} specs, {actions} actions, {todos} todo!s, {tasks} items left to port");
    println!("{whole} import whole, and {compared} of those are programs that print as flex's do");
    assert!(4 * todos <= actions && compared >= 10);
}
