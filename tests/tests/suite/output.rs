//! What a generated file looks like. `SNAPSHOTS=overwrite` puts the real output in the snapshots.

use lexgen_tests::compile::{assert_snapshot, generate};

/// What depends on the spec. The rest is a copy of the runtime's source.
fn without_runtime(code: &str) -> String {
    let (before, rest) = code.split_once("\n    mod engine {").unwrap();
    let (_, after) = rest.split_once("\n    mod compiled {").unwrap();
    format!("{before}\n    mod compiled {{{after}").replace(env!("CARGO_PKG_VERSION"), "VERSION")
}

#[test]
fn the_output_is_as_in_the_snapshots() {
    for name in ["words", "comments"] {
        let path = format!("{}/snapshots/{name}", env!("CARGO_MANIFEST_DIR"));
        let spec = std::fs::read_to_string(format!("{path}.l")).unwrap();
        assert_snapshot(&format!("{path}.snapshot"), &without_runtime(&generate(&spec)));
    }
}

const FLOAT: &str = include_str!("../../../examples/float/float.l");

#[test]
fn the_output_has_short_lines() {
    for code in [generate(FLOAT), generate(include_str!("../../../examples/rust/rust.l"))] {
        let longest = code.lines().max_by_key(|line| line.len()).unwrap();
        assert!(longest.len() <= 200, "{longest:.300}");
    }
}

#[test]
fn the_runtime_is_copied_as_it_is_written_and_only_where_it_is_used() {
    let trimmed = |text: &str| Vec::from_iter(text.lines().map(str::trim_start)).join("\n");
    let code = trimmed(&generate(FLOAT));
    let has = |source: &str| code.contains(&trimmed(source));
    assert!(has(include_str!("../../../lexgen-runtime/src/layers/engine/memo.rs")));
    assert!(has(include_str!("../../../lexgen-runtime/src/layers/cursor/stack.rs")));
    assert!(!has(include_str!("../../../lexgen-runtime/src/layers/engine/captures.rs")));
    assert!(!has(include_str!("../../../lexgen-runtime/src/layers/cursor/stream.rs")));
}

/// Returns the function `direct` of a spec's scanner.
fn direct_code(spec: &str) -> String {
    let code = generate(spec);
    let (_, from_direct) = code.split_once("fn direct(&self, bytes").unwrap();
    from_direct.split_once("\n            }\n").unwrap().0.to_owned()
}

#[test]
fn each_accept_in_direct_code_names_its_pattern() {
    let code = generate(FLOAT);
    let (_, direct) = code.split_once("fn direct(&self, bytes").unwrap();
    let accepts = direct.lines().filter(|line| line.contains(" accept("));
    let mut named = Vec::from_iter(accepts.map(|line| line.split_once(" // ").unwrap().1));
    named.sort_unstable();
    named.dedup();
    let name = r"\p{XID_Start}\p{XID_Continue}*";
    assert_eq!(named, [r#""*/""#, r#""/*""#, r#""=""#, r".|\n", name, r"\s+", "{FLOAT}"]);
}

#[test]
fn rules_with_one_number_are_told_apart_in_direct_code() {
    let spec = "%option token=u8\n%%\nab+ ;\ncd|ce+ ;\nx |\nyz 1\n";
    let lines = |code: String, part: &str| {
        let with_part = code.lines().filter(|line| line.contains(part));
        Vec::from_iter(with_part.map(|line| line.split_once(" // ").unwrap().1.to_owned()))
    };
    let mut skipped = lines(direct_code(spec), " accept(1, ");
    skipped.dedup();
    assert_eq!(skipped, ["ab+", "cd|ce+"]);
    assert_eq!(lines(direct_code(spec), " accept(2, "), ["x", "yz"]);
    assert_eq!(lines(generate(spec), "2 => $action"), ["x or yz"]);
}

/// The tokens of a generated file, without its comments.
fn tokens(spec: &str) -> String {
    generate(spec).parse::<proc_macro2::TokenStream>().unwrap().to_string()
}

#[test]
fn no_comment_or_string_changes_the_code_around_it() {
    let spec = "%{\nconst A: u8 = 1; HERE\n%}\n%top{ const B: u8 = 2; HERE\n}\n%option token=u8 MAIN\n\
                %%\na A + B HERE\n%%\nHERE\n";
    for main in ["", "main"] {
        let spec = spec.replace("MAIN", main);
        let plain = tokens(&spec.replace("HERE", ""));
        for comment in ["// extern crate core;", "/* macro_rules */", "// #![no_std]", "////"] {
            assert!(tokens(&spec.replace("HERE", comment)) == plain, "{comment} {main}");
        }
    }
    let with_epilogue = |code: &str| generate(&format!("%option token=u8\n%%\na 1\n%%\n{code}"));
    assert!(!with_epilogue("const A: &str = \"extern crate core;\";").contains("macro_export"));
    assert!(with_epilogue("extern  crate  core ;").contains("macro_export"));
}

#[test]
fn changing_a_rule_changes_little_outside_the_tables() {
    let spec = include_str!("../../../examples/c/c.l");
    let [old, new] = [spec, &spec.replacen("while", "whilst", 1)].map(generate);
    let outside_tables = |code: &str| code.split_once("\n    mod compiled {").unwrap().0.to_owned();
    assert!(
        old != new && outside_tables(&old) == outside_tables(&new).replacen("whilst", "while", 1)
    );
}

#[test]
fn optimizing_for_size_leaves_the_tables_alone() {
    let spec = include_str!("../snapshots/words.l");
    let has_shortcuts =
        |code: String| ["fn direct(&self, bytes", "mod batch"].map(|part| code.contains(part));
    assert_eq!(has_shortcuts(generate(spec)), [true, true]);
    assert_eq!(has_shortcuts(generate(&format!("%option optimize=size\n{spec}"))), [false, false]);
}

#[test]
fn a_block_comment_is_a_loop_of_direct_code_even_if_its_opener_is_a_rule() {
    let direct = direct_code("%option token=u8\n%%\n\"/*\"(?until:\"*/\") 1\n\"/*\" 2");
    assert!(direct.contains("continue 'loop") && !direct.contains("') => return None"));
}

#[test]
fn a_long_rule_is_direct_code_that_does_not_nest() {
    let direct = direct_code("%option token=u8\n%%\n([a-z]+,){30} 1\nX[^x]{2000} 2\nY{2000} 3");
    assert!(direct.contains("accept(2, start, at)") && !direct.contains(&"    ".repeat(15)));
}
