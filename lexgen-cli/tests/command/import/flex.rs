//! Ports and flex's own scanners, compiled and run side by side.

use super::random::{self, pointers};
use super::seeds;
use crate::installed::is_installed;
use crate::shared_runtime::{RUSTC_ARGUMENTS, with_shared_runtime};
use crate::{Folder, Outcome, in_repository};

const INPUTS: [&[u8]; 4] = [
    b"int main() { /* she sells\n   sea shells */ return (level[0x1F] + 17) * -2.5e1; } // noon\n\
      if x   \n  while \"a \\\"b\\n\" -> y\n    else\n\nkayak\n  bob@example.org 10.0.0.255 1.2.3.400\n\
      MCMXCIV XLII\n3 4 + 2.5 * 7 -\n  9lives_ 97 99999999999\n",
    b"caf\xE9 \xC3\xA9t\xC3\xA9\t{[(x]} \"x\" /* open 12",
    b"name_1\n110\n111\n",
    b"",
];

fn has_tools() -> bool {
    is_installed("flex") && is_installed("cc") && is_installed("c++")
}

/// Writes the port's scanner and `main` to `ours.rs`, and returns the command that compiles that.
fn rustc_command(folder: &Folder, main: &str) -> String {
    let scanner = folder.lexgen(&["ported.l", "-O", "optimize=size", "--allow", "all"]).printed();
    folder.write("ours.rs", with_shared_runtime(&(scanner + main)));
    format!("rustc '{}' ours.rs", RUSTC_ARGUMENTS.join("' '"))
}

/// Builds both programs from a spec, which has to import with nothing left. The mains are added to them.
pub fn build(spec: &[u8], compiler: &str, [c_main, rust_main]: [&str; 2]) -> Folder {
    let folder = Folder::with(&[("scan.l", spec), ("main.c", c_main.as_bytes())]);
    let imported = folder.lexgen(&["import", "scan.l", "-o", "ported.l"]);
    let spec = String::from_utf8_lossy(spec);
    assert!(
        imported.status == 0 && !imported.err.contains("left to port"),
        "{spec}\n{}",
        imported.err
    );
    // A whole program needs no more than a bare `rustc`.
    let edition = if rust_main.is_empty() { "" } else { "--edition 2024" };
    let rustc = rustc_command(&folder, rust_main);
    let built = folder.shell(&format!(
        "flex -w -t scan.l | cat - main.c | {compiler} -w -fwrapv -fsigned-char - -o theirs &&
         {rustc} {edition} -D warnings -C codegen-units=1 -C strip=symbols"
    ));
    assert_eq!(built.status, 0, "{spec}\n{}\n{}", folder.read("ported.l"), built.err);
    folder
}

/// What both print, once that has been found to be the same.
pub fn compare(folder: &Folder, input: &[u8]) -> Outcome {
    folder.write("input", input);
    let [theirs, ours] = ["theirs", "ours"].map(|program| {
        folder.shell(&format!("timeout 20 bash -c 'exec -a scan ./{program}' < input | cat -v"))
    });
    let [spec, port] = ["scan.l", "ported.l"].map(|name| folder.shell(&format!("cat {name}")).out);
    let same = theirs.out.bytes().zip(ours.out.bytes()).take_while(|(a, b)| a == b).count();
    let [theirs_from, ours_from] = [&theirs, &ours]
        .map(|outcome| (outcome.status, &outcome.err, &outcome.out[same.saturating_sub(40)..]));
    assert!(
        theirs == ours,
        "{spec}\n{port}\non {}\nflex: {theirs_from:?}\nport: {ours_from:?}",
        input.escape_ascii()
    );
    ours
}

#[test]
fn classroom_programs_import_whole_and_print_what_flex_s_do() {
    if !has_tools() {
        return;
    }
    let programs = std::fs::read_dir(in_repository("lexgen-cli/tests/classroom")).unwrap();
    let programs = Vec::from_iter(programs.map(|entry| entry.unwrap().path()));
    assert!(programs.len() >= 20);
    for path in programs {
        let compiler =
            if path.extension().unwrap() == "ll" { "c++ -x c++" } else { "cc -std=gnu99 -x c" };
        let folder = build(&std::fs::read(&path).unwrap(), compiler, ["", ""]);
        let outcomes = INPUTS.map(|input| compare(&folder, input));
        assert!(outcomes.iter().any(|outcome| outcome.out != outcomes[0].out), "{path:?}");
    }
}

/// Takes the lines that the import lists out of a random spec. Only those with a mark may be listed.
fn without_what_is_listed(mut spec: String) -> String {
    let folder = Folder::empty();
    loop {
        folder.write("scan.l", &spec);
        let notes = folder.lexgen(&["import", "scan.l"]).err;
        let Some(note) = notes.strip_prefix("note: scan.l:") else { return spec };
        let number: usize = note.split(':').next().unwrap().parse().unwrap();
        let line = spec.lines().nth(number - 1).unwrap();
        assert!(line.ends_with(pointers::MARK), "{spec}\n{notes}");
        spec = pointers::without_line(&spec, line);
    }
}

#[test]
fn random_programs_give_the_same_tokens_values_and_output() {
    if !has_tools() {
        return;
    }
    let pointer_blocks = |spec: &str| {
        spec.lines().filter(|line| line.starts_with("{ ") && line.ends_with(pointers::MARK)).count()
    };
    let [mut written, mut translated] = [0; 2];
    for seed in seeds(0..8) {
        println!("seed {seed}");
        let program = random::Program::new(seed);
        written += pointer_blocks(&program.spec);
        let spec = without_what_is_listed(program.spec);
        translated += pointer_blocks(&spec);
        let folder = build(spec.as_bytes(), "cc -std=gnu99 -x c", program.mains);
        for input in &program.inputs {
            assert_eq!(compare(&folder, input).status, 0, "{spec}");
        }
    }
    println!("{translated} of {written} blocks with pointers were translated");
    assert!(5 * translated >= written);
}

#[test]
fn a_ported_filter_ends_quietly_at_a_closed_pipe() {
    let spec = "%option main\n%%\n[a-z]+ printf(\"%d\\n\", yyleng);\n";
    let folder = Folder::with(&[("scan.l", spec)]);
    folder
        .shell("lexgen import scan.l | lexgen - -O optimize=size -o ours.rs && rustc ours.rs")
        .printed();
    for line in ["abc", "123"] {
        let outcome = folder.shell(&format!("yes {line} | timeout 20 ./ours | head -c 1"));
        assert_eq!((outcome.status, outcome.out.len(), &*outcome.err), (141, 1, ""));
    }
}

#[test]
fn corners_behave_as_in_flex_or_are_listed() {
    const START: &str = "%option noyywrap\n%top{\n#include <ctype.h>\n}\n";
    const MAIN: &str = "%%\nint main(void) {
        for (int ends = 0, token; ends < 9;) if ((token = yylex())) printf(\"<%d>\", token); else ends++;
    }";
    let corners = std::fs::read_to_string(in_repository("lexgen-cli/tests/corners.txt")).unwrap();
    for corner in corners.split("\n== ").skip(1) {
        let (title, spec) = corner.split_once('\n').unwrap();
        let has_code = spec.lines().filter(|line| *line == "%%").count() == 2;
        let spec = format!("{START}{spec}\n{}", if has_code { "" } else { MAIN });
        println!("corner {title}");
        if let Some((_, listed)) = title.split_once(": ") {
            let folder = Folder::with(&[("scan.l", &spec)]);
            folder.lexgen(&["import", "scan.l", "-o", "ported.l"]).says(0, &["left to port"]);
            let port = folder.read("ported.l");
            assert!(port.split_once("// Left to port").unwrap().1.contains(listed), "{port}");
            folder.shell(&format!("{} --emit metadata", rustc_command(&folder, ""))).printed();
        } else if has_tools() {
            let folder = build(spec.as_bytes(), "cc -std=gnu99 -x c", ["", ""]);
            assert!(!compare(&folder, b"aba\nb1 2ab\nc\n3 \xE9a\"a\n.").out.is_empty());
        }
    }
}
