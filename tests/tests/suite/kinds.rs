//! The generated enum of kinds, compiled.

use lexgen_tests::compile::{Scratch, generate, printed};

mod sql {
    lexgen_macro::lexgen! {
        #[lexgen(bytes, caseless)]
        pub struct Lexer -> (Kind, &'src [u8]);

        /// The kinds.
        #[derive(Debug, Default)]
        pub enum Kind {
            #[cfg(any())]
            NEVER,
            ..,
            #[default]
            #[name = "the \"end\"\n*/"]
            END_OF_INPUT,
        }

        "all" => (Kind::ALL, lex.text()),
        #[cfg(any())]
        "none" => (Kind::NONE, lex.text()),
        "<>" | "!=" => (Kind::NOT_EQUAL, lex.text()),
        "\"\\" => (Kind::ODD_ONE, lex.text()),
        b"\xFF" => (crate::kinds::sql::Kind::HIGH_BYTE, lex.text()),
        r"[a-z]+" => (self::Kind::NAME, lex.text()),
    }
}

#[test]
fn every_method_agrees_with_the_rules_and_is_const() {
    use sql::Kind::{self, *};
    const FIRST: Option<Kind> = Kind::from_u16(0);
    const FOUND: [Option<Kind>; 3] =
        [Kind::from_literal("aLL"), Kind::from_literal("!="), Kind::from_literal("al")];
    const ABOUT_ALL: (Option<&str>, bool) = (ALL.literal(), ALL.is_keyword());
    assert_eq!(
        (FIRST, FOUND, ABOUT_ALL),
        (Some(ALL), [Some(ALL), Some(NOT_EQUAL), None], (Some("all"), true))
    );

    assert_eq!(Kind::ALL_KINDS, [ALL, NOT_EQUAL, ODD_ONE, HIGH_BYTE, NAME, Kind::default()]);
    for (number, kind) in (0..).zip(Kind::ALL_KINDS) {
        assert_eq!((kind as u16, Kind::from_u16(number)), (number, Some(kind)));
        if let Some(text) = kind.literal() {
            assert_eq!(sql::Lexer::new(text.as_bytes()).next(), Some(Ok((kind, text.as_bytes()))));
            assert_eq!(Kind::from_literal(text), Some(kind));
        }
    }
    assert_eq!(Kind::from_u16(6), None);
    let shown = Kind::ALL_KINDS.map(|kind| kind.to_string());
    assert_eq!(shown, ["`all`", "not equal", "`\"\\`", "high byte", "name", "the \"end\"\n*/"]);
    assert_eq!(format!("{NAME:>6}"), "  name");
}

macro_rules! keywords {
    ($name:ident: $($text:literal $variant:ident)*) => {
        lexgen_macro::lexgen! {
            struct Lexer;
            enum $name { .. }
            use $name::*;
            $($text => $name::$variant,)*
            r"[a-z]+" => Word,
        }
    };
}

#[test]
fn another_macro_can_write_the_enum_and_its_rules() {
    keywords!(Keyword: "if" If "do" Do);
    assert_eq!(Keyword::ALL.map(Keyword::is_keyword), [true, true, false]);
    assert_eq!(Lexer::new("do").next(), Some(Ok(Keyword::Do)));
}

#[test]
fn a_spec_file_gives_the_same_enum_without_std() {
    let spec = "%option no_std\n%enum /// Kinds.\n  Kind { /** A (root). */ #[deprecated] Root, .. }\n%%\nif Kind::If\n[a-z]+ Kind::Name\n";
    let scratch = Scratch::default();
    scratch.write("lexer.rs", format!("#![no_std]\n{}", generate(spec)));
    scratch.tool("rustc", &["lexer.rs", "--crate-type=rlib", "--edition=2021", "-Dwarnings"]);
    scratch.write("main.rs", r#"fn main() { print!("{:?} {}", lexer::Kind::ALL, lexer::Lexer::new("if").next().unwrap().unwrap()) }"#);
    scratch.tool("rustc", &["main.rs", "--edition=2021", "--extern=lexer=liblexer.rlib"]);
    assert_eq!(printed(&scratch.path("main"), b""), "[Root, If, Name] `if`");
}
