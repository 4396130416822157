//! The user's names never clash with those in the derive's output. logos has some such clashes.

/// Declares each name as one kind of item, beside an enum that needs every part of the output.
macro_rules! test_with_items {
    ($test:ident, $declare:ident) => {
        test_with_items!(@names $test, $declare,
            accept at back_up bytes class direct end first isolated last _last lex lexer result rule
            run start start_number text wide_length __lexgen_bytes __lexgen_lexer __lexgen_result
            __lexgen_rule __lexgen_start __lexgen_text engine u8 u32 u64 usize str bool
            ByteSet Compiled COMPILED From Lexer Logos Match None Numbers Option RuleId Simd Some
            TABLES Tables Vector matches unreachable debug_assert
        );
    };
    (@names $test:ident, $declare:ident, $($name:ident)*) => {
        // The names are only there to get in the way.
        #[allow(nonstandard_style, unused, clippy::upper_case_acronyms)]
        mod $test {
            $declare!($($name)*);
            test_with_items!(@test by_the_usual_path);
            test_with_items!(@test by_an_alias_in_a_function, crate = alias);
        }
    };
    (@test $test:ident $(, $($option:tt)*)?) => {
        #[test]
        fn $test() {
            use ::logos as alias;
            #[derive(::logos::Logos, Debug, PartialEq)]
            #[logos(skip " +", error(i8, |_| 7), $($($option)*)?)]
            enum Token<'a> {
                #[regex(r"[a-zé]+|[0-9]+(\.[0-9]+)?")]
                Text(&'a ::core::primitive::str),
                #[token("+", |_| true)]
                #[regex("[-*/%(),;]")]
                Sign,
            }
            let items = Vec::from_iter(::logos::Lexer::new("aé 1.5+?"));
            assert_eq!(items, [Ok(Token::Text("aé")), Ok(Token::Text("1.5")), Ok(Token::Sign), Err(7)]);
        }
    };
}

macro_rules! constants {
    ($($name:ident)*) => { $(const $name: () = ();)* };
}
macro_rules! statics {
    ($($name:ident)*) => { $(static $name: () = ();)* };
}
macro_rules! unit_structs {
    ($($name:ident)*) => { $(struct $name;)* };
}
macro_rules! imported_variants {
    ($($name:ident)*) => { enum Names { $($name),* } use Names::*; };
}
macro_rules! modules_and_macros {
    ($($name:ident)*) => { $(mod $name {} macro_rules! $name { (never) => {} })* };
}

test_with_items!(beside_constants, constants);
test_with_items!(beside_statics, statics);
test_with_items!(beside_unit_structs, unit_structs);
test_with_items!(beside_imported_variants, imported_variants);
test_with_items!(beside_modules_and_macros, modules_and_macros);

#[test]
#[allow(non_upper_case_globals)]
fn a_callback_sees_the_users_items() {
    const lex: u8 = 1;
    static rule: u8 = 2;
    struct Logos;
    impl Logos {
        const THREE: u8 = 3;
    }
    fn result(_: &mut logos::Lexer<Token>) -> u8 {
        4
    }

    #[derive(logos::Logos, Debug, PartialEq)]
    enum Token {
        #[token("a", |_| lex)]
        #[token("b", |_| rule)]
        #[token("c", |_| Logos::THREE)]
        #[token("d", result)]
        Number(u8),
    }
    assert_eq!(Vec::from_iter(logos::Lexer::new("abcd")), [1, 2, 3, 4].map(Token::Number).map(Ok));
}
