//! Included definitions, through the macro and the library.

use lexgen_core::{ParseOptions, Spec};
use lexgen_tests::compile::Scratch;

use crate::listing;

#[test]
fn a_call_and_a_file_use_each_others_definitions() {
    lexgen_macro::lexgen! {
        struct Lexer -> i32;
        include "programs/common.l";
        let SIGN = "-";
        let include = "i";
        NUMBER => lex.text().parse()?,
        include "x" => 0,
    }
    assert_eq!(listing(Lexer::new("-12ix3").spanned()), "0..3:-12 3..5:0 5..6:3");
}

#[test]
fn rustc_names_the_included_file_in_errors_and_among_its_inputs() {
    let scratch = Scratch::default();
    scratch.write("spec.l", "%option token=u8\n%include \"a.l\"\n%%\n{A} 1\n");
    scratch.write("a.l", "%include \"b.l\"\n");
    scratch.write("b.l", "\nA {NOPE}\nANCHORED ^a\n");
    for call in ["\"spec.l\"", "struct Lexer -> u8; include \"a.l\"; A => 1, ANCHORED => 2"] {
        scratch.write("lib.rs", format!("lexgen_macro::lexgen!({call});"));
        let said =
            scratch.messages("rustc", &["lib.rs", "--crate-type=lib", "--emit=metadata,dep-info"]);
        assert!(
            said.contains("b.l:2:3: `NOPE` is not defined") && said.contains("| A {NOPE}"),
            "{said}"
        );
        assert_eq!(
            said.contains("b.l:3:10: `lexgen!` cannot use"),
            call.contains("ANCHORED"),
            "{said}"
        );
        let inputs = std::fs::read_to_string(scratch.path("lib.d")).unwrap();
        assert!(inputs.contains("/a.l") && inputs.contains("/b.l"), "{inputs}");
    }
}

#[test]
fn a_place_in_an_included_file_is_in_the_bytes_that_were_read() {
    let options = ParseOptions::new().includes(|_| Ok(b"\xEF\xBB\xBF\r\nA [A-z]".to_vec()));
    let spec = Spec::parse_with("src/a.l", "%include \"b.l\"\n%%\n{A} ;", &options).unwrap();
    let place = spec.check().remove(0).place;
    assert_eq!((place.included_file, place.span, place.line), (Some("src/b.l".into()), 8..11, 2));
}
