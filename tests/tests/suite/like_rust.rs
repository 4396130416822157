//! The macro does what a struct and the arms of a `match` would.
#![deny(warnings)]

use std::fmt::Display;

use lexgen_macro::lexgen;
use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

fn all<T, E>(lexer: impl Iterator<Item = Result<T, E>>) -> Vec<T> {
    lexer.flatten().collect()
}

#[test]
fn cfg_leaves_out_rules_definitions_modes_and_options() {
    lexgen! {
        /// Its own words.
        #[derive(Clone, std::fmt::Debug)]
        #[cfg_attr(test, lexgen(caseless))]
        #[cfg_attr(not(test), lexgen(bytes))]
        #[cfg(test)]
        struct Lexer -> u8;

        #[cfg(test)] let NAME = "a";
        #[cfg(not(test))] let NAME = "b";
        #[cfg(any())] use missing::Thing;
        #[cfg(any())] before => missing(),
        #[cfg(any())] mode * { _ => missing() }
        #[cfg(all(test, target_os = "none"))] "a" => missing(),
        #[cfg(test)] #[cfg(true)] NAME => 1,
        #[cfg_attr(test, cfg(false))] "b" => 2,
        _ => 3,
    }
    lexgen! { #[cfg(not(test))] struct Lexer -> Missing; "a" => Missing, }
    assert_eq!(all(Lexer::new("Ab").clone()), [1, 3]);
}

#[test]
fn cfg_works_under_another_name_for_the_macro() {
    use lexgen_macro::lexgen as scanner;
    scanner! { struct Lexer -> u8; #[cfg(test)] "a" => 1, }
    assert_eq!(all(Lexer::new("a")), [1]);
}

#[test]
fn allow_takes_findings_and_lints_on_a_rule_a_mode_and_the_struct() {
    lexgen! {
        #[allow(unused_mut, missing_raw)]
        struct Lexer -> u8;

        "[0-9]+" => { let mut one = 1; one }
        #[allow(unused_variables, reason = "a test")]
        r"[a-z]" => { let spare = 0; 2 }
        #[expect(unused_parens)]
        "." => { let three = (3); three }
        /// It is never entered.
        #[allow(dead_rule, unused_variables)]
        mode Other { _ => (), "a" => { let spare = 0; } }
    }
    assert_eq!(all(Lexer::new("[0-9]+a.")), [1, 2, 3]);
}

#[test]
fn ranges_are_patterns() {
    lexgen! { struct Text -> u8; ('a'..='c' | 'α'..'γ')+ => 1, caseless('x'..='y') => 2, _ => 0, }
    lexgen! { #[lexgen(bytes)] struct Bytes -> u8; b'\x80'..=b'\xff' b'0'..b'9'? => 1, _ => 0, }
    assert_eq!(all(Text::new("acβγXd")), [1, 0, 2, 0]);
    assert_eq!(all(Bytes::new(b"\xff8\x809")), [1, 1, 0]);
}

#[test]
fn a_value_takes_its_type_from_the_token() {
    lexgen! {
        struct Words -> String;
        "a" => lex.text().into(),
        "b" => if lex.span().start > 0 { lex.text().parse()? } else { return Default::default() },
        "cd" => lex.text().chars().rev().collect(),
        "e" => Ok(lex.text().into()),
        "f" => Some(lex.text().into()),
        "g" => lex.text().parse::<String>(),
        "h" => std::process::exit(1),
        "i" => todo!(),
    }
    assert_eq!(all(Words::new("babcdefg")), ["", "a", "b", "dc", "e", "f", "g"]);

    lexgen! { struct Boxes -> Box<dyn Display>; "a" => Box::new(1), "b" => Box::new('b'), " " => None, }
    assert_eq!(Vec::from_iter(Boxes::new("a b").flatten().map(|b| b.to_string())), ["1", "b"]);

    lexgen! { struct Signs -> fn(i8) -> i8; "-" => |n| -n, "|" => i8::abs, }
    assert_eq!(Vec::from_iter(Signs::new("-|").flatten().map(|sign| sign(2))), [-2, 2]);
}

#[test]
fn a_token_can_outlive_the_input() {
    lexgen! {
        #[lexgen(stream, extra = &'pool [String], error = &'pool str)]
        struct Declared<'pool, 'src> -> &'pool str;
        r"[01]" => { let pool = lex.extra; &pool[usize::from(lex.text() == "1")] }
    }
    lexgen! {
        #[lexgen(extra = &'pool str)]
        struct Inferred -> (&'pool str, &str);
        _ => (lex.extra, lex.text()),
    }
    let pool = ["zero".to_string(), "one".to_string()];
    let (first, second, third);
    {
        let input = String::from("10");
        first = all(Declared::with_extra(&input, &pool));
        second = all(Declared::from_reader_with_extra(input.as_bytes(), &pool));
        third = Inferred::with_extra(&input, &pool[0]).next().unwrap().unwrap().0;
    }
    assert_eq!((first, second, third), (vec!["one", "zero"], vec!["one", "zero"], "zero"));
}

#[test]
fn the_inputs_lifetime_can_have_any_name_and_bounds() {
    struct Word<'a>(&'a str);
    lexgen! { struct Named<'a> -> Word<'a>; _ => { let text: &'a str = lex.text(); Word(text) } }
    lexgen! { #[lexgen(stream)] struct Unnamed -> Word<'a>; _ => Word(lex.text()), }
    lexgen! {
        #[lexgen(extra = &'long str)]
        struct Bounded<'src, 'long: 'src> -> Word<'src>;
        _ => Word(lex.extra),
    }
    let words = [Named::new("a").next(), None].into_iter().flatten().flatten();
    let words =
        words.chain(Unnamed::new("b").flatten()).chain(Bounded::with_extra("-", "c").flatten());
    assert_eq!(String::from_iter(words.map(|word| word.0)), "abc");
}

#[test]
fn fragments_keep_their_grouping() {
    macro_rules! scanner {
        ($n:expr, $minus:literal, $ty:ty, $low:literal, $count:literal, $($own:tt)*) => {
            lexgen! {
                struct Lexer -> $ty;
                before => lex.begin(Mode::INITIAL),
                "a" => $n * 10,
                "b" => -$n + lex.text().len() as $ty,
                "c" => [$n * 2].iter().map(|n| n + $n * 2).sum::<$ty>(),
                "d" => format!("{}", $n * 10).parse()?,
                "e" => $minus.pow(2),
                $low..='z'{$count} => $n,
                $($own)*
            }
        };
    }
    scanner!(1 + 2, -3_i32, i32, 'x', 2, r"[0-9]+" => lex.text().parse()?,);
    assert_eq!(all(Lexer::new("abcdexy77")), [30, -2, 12, 30, 9, 3, 77]);
}

#[test]
fn a_block_like_fragment_needs_no_comma() {
    macro_rules! scanner {
        ($block:block, $branch:expr, $next:literal) => {
            lexgen! {
                struct Lexer -> u8;
                before => $block
                "a" => { $block 1 }
                "b" => $branch
                ("c" | "C") => $branch
                $next => $block
                ^"e" => if lex.text().is_empty() $block else $block
                "f" => $branch * 10,
                "g" => { $branch * 20 }
                "h" => $block
                mode Unused { _ => $block }
            }
        };
    }
    scanner!({}, if true { 2 } else { 3 }, "d");
    assert_eq!(all(Lexer::new("eabcdfgh")), [1, 2, 2, 20, 40]);
}

#[test]
fn a_block_fragment_goes_wherever_a_block_does() {
    macro_rules! scanner {
        ($value:block, $test:expr, $body:block) => {
            lexgen! {
                struct Lexer -> u8;
                "a" => $value
                "b" => if $test $value else { 0 }
                "c" => { fn inner() -> u8 $value inner() + 1 }
                "d" => const $value
                "e" => $value.pow(2),
                "f" => 1 + $value,
                "g" => { while !$test $body for _ in 0..$value $body 6 }
                "h" => match 0 { 1 => $value _ => $value }
                "i" => { $value }
            }
        };
    }
    scanner!({ 3_u8 }, size_of::<u8>() == 1 && size_of::<u16>() == 2, {});
    assert_eq!(all(Lexer::new("abcdefghi")), [3, 3, 4, 3, 9, 4, 6, 3, 3]);
}

#[test]
#[allow(clippy::match_single_binding, reason = "the odd form is what is tested")]
fn an_expression_fragment_is_an_action_like_any_other() {
    macro_rules! scanner {
        ($($pattern:literal => $action:expr,)*) => {
            lexgen! { struct Lexer -> String; $($pattern => $action,)* mode Other { _ => lex.pop() } }
        };
    }
    scanner! {
        "a" => lex.text().into(),
        "b" => Ok(lex.text().into()),
        "c" => None,
        "d" => (),
        "e" => return "E".into(),
        "f" => if lex.span().start > 0 { lex.text().parse()? } else { Default::default() },
        "g" => match 0 { _ => String::from("G") } + "!",
        "h" => { lex.text() }.into(),
        "i" => lex.push(Mode::Other),
        "j" => todo!(),
    }
    assert_eq!(all(Lexer::new("abcdefghi?a")), ["a", "b", "E", "f", "G!", "h", "a"]);
}

#[test]
#[allow(clippy::nonminimal_bool, reason = "the odd form is what is tested")]
fn an_expression_fragment_can_be_a_condition_or_a_bound() {
    struct Point {
        x: i8,
    }
    macro_rules! scanner {
        ($point:expr, $field:expr, $both:expr, $low:literal, $high:expr, $bits:expr) => {
            lexgen! {
                struct Lexer -> i8;
                "a" => match $point { Point { x } => x }
                "b" => if $field == 2 { 2 } else { 0 }
                "c" => if let true = $both { 0 } else { 3 }
                "d" => match lex.text().len() as i8 - 4 { $low..=$high => 4, _ => 0 }
                "e" => 7&$bits,
            }
        };
    }
    scanner!(Point { x: 1 }, Point { x: 2 }.x, true && false, -5, -1, &13);
    assert_eq!(all(Lexer::new("abcde")), [1, 2, 3, 4, 5]);
}

#[test]
#[allow(clippy::deref_addrof, reason = "the odd form is what is tested")]
fn statement_and_item_fragments_need_no_semicolon() {
    macro_rules! scanner {
        ($n:ident, $definition:stmt, $import:item $item:item $($statement:stmt),*) => {
            lexgen! {
                struct Lexer -> u8;
                $definition
                $import
                DIGIT => { $($statement)* $n }
                "b" => { $($statement;)* $n + 1 }
                "c" => { $item max(double(2), 1) }
            }
        };
    }
    scanner!(
        n,
        let DIGIT = '0'..='9',
        use std::cmp::max;
        fn double(n: u8) -> u8 { n * 2 }
        let mut n: u8 = 1, n += 2, *(&mut n) *= 3, assert!(n > 0),
        if n > 9 { n = 0 }, lex.begin(Mode::INITIAL)
    );
    assert_eq!(all(Lexer::new("0bc")), [9, 10, 4]);
}

#[test]
fn type_path_and_lifetime_fragments_keep_their_meaning() {
    macro_rules! scanner {
        ($life:lifetime, $object:ty, $number:ty, $list:ty, $new:path, $module:path) => {
            lexgen! {
                #[lexgen(extra = &$life $object, error = $list)]
                struct Lexer<'src, $life> -> (&$life $object, $number);
                use $module::*;
                "a" => (lex.extra, $new().len() as $number),
                "b" => (lex.extra, <$list>::from("ab").len() as $number),
                "c" => { let shown: &$life $object = lex.extra; (shown, (1 as $number < 2).into()) }
                "d" => (lex.extra, $life: { break $life max(2, 3) }),
            }
        };
    }
    scanner!('pool, dyn Display + Sync, u8, String, Vec<Option<u8>>::new, std::cmp);
    let tokens = all(Lexer::with_extra("abcd", &'x'));
    assert_eq!(
        Vec::from_iter(tokens.iter().map(|(x, n)| format!("{x}{n}"))),
        ["x0", "x2", "x1", "x3"]
    );
}

#[test]
fn fragments_can_write_the_header_and_its_attributes() {
    macro_rules! scanner {
        ($(#[$attribute:meta])* $vis:vis $name:ident -> $token:ty, $value:expr) => {
            lexgen! { $(#[$attribute])* $vis struct $name -> $token; "a" => $value, }
        };
        ($header:item $option:meta, $limit:expr, $goal:literal, $derive:path, $doc:expr) => {
            lexgen! {
                #[doc = $doc]
                #[derive($derive)]
                #[lexgen($option, max_dfa_states = $limit, optimize = $goal, token = u8)]
                $header
                "a" => 3,
            }
        };
    }
    scanner!(#[lexgen(caseless)] #[derive(Clone)] pub(crate) First -> u8, 1);
    scanner!(#[cfg(test)] #[doc = "Documented."] Second -> Option<u8>, Some(Some(2)));
    scanner! { struct Third; caseless, 100, "size", std::clone::Clone, concat!("A ", "lexer.") }
    assert_eq!(all(First::new("A")), [1]);
    assert_eq!(all(Second::new("a")), [Some(2)]);
    assert_eq!(all(Third::new("A")), [3]);
}

#[test]
fn fragments_can_write_the_attributes_of_a_rule() {
    macro_rules! scanner {
        ($yes:meta, $no:meta, $os:literal, $finding:path, $lint:path, $level:meta, $doc:literal) => {
            lexgen! {
                #[cfg_attr($yes, allow($finding))]
                struct Lexer -> u8;
                #[cfg($no)] "a" => missing(),
                #[cfg(any($no, target_os = $os))] "a" => missing(),
                #[cfg($yes)] #[allow($lint)] "a" => { let spare = 0; 1 }
                #[cfg_attr($yes, $level)] "b" => { let mut two = 2; two }
                #[$level] "a" => { let mut never = 3; never }
                #[doc = $doc] mode Other { _ => () }
            }
        };
    }
    scanner!(
        all(test),
        not(test),
        "none",
        dead_rule,
        unused_variables,
        allow(unused_mut),
        "Unused."
    );
    assert_eq!(all(Lexer::new("ab")), [1, 2]);
}

#[test]
fn fragments_can_be_patterns_and_names() {
    macro_rules! scanner {
        (
            $name:ident, $mode:ident, $choice:pat, $range:expr, $bound:pat,
            $any:pat, $end:expr, $count:expr, $some:pat
        ) => {
            lexgen! {
                struct Lexer -> usize;
                let $name = $range;
                "<" $choice+ => lex.text().len(),
                $name{$count} => { lex.push(Mode::$mode); 10 }
                $bound "!" => match Some(&1) { whole @ $some => 20 + whole.unwrap(), _ => 0 },
                mode $mode {
                    $any => 30,
                    $end => 40,
                }
            }
        };
    }
    scanner!(DIGIT, Rest, "a" | "b", '0'..='9', _letter @ ('x' | 'y'), _, eof, 1 , Some(&0) | Some(&1));
    assert_eq!(all(Lexer::new("<abay!7?")), [4, 21, 10, 30, 40]);
}

#[test]
fn a_fragment_reaches_another_macro_as_it_was_written() {
    macro_rules! name {
        ($ty:ty) => {
            stringify!($ty)
        };
    }
    macro_rules! scanner {
        ($ty:ty) => {
            lexgen! { struct Lexer -> String; "a" => name!($ty).replace(' ', ""), }
        };
    }
    scanner!(Vec<u8>);
    assert_eq!(all(Lexer::new("a")), ["Vec<u8>"]);
}

#[test]
fn a_branch_fragment_can_start_a_longer_statement() {
    macro_rules! scanner {
        ($function:expr, $test:expr) => {
            lexgen! {
                struct Lexer -> usize;
                "a" => { let mut list = vec![1]; $function(&mut list); list.len() }
                #[allow(unused_must_use, clippy::all)]
                "b" => { $test || return 3; 2 }
            }
        };
    }
    scanner!(
        if lex.text() == "a" { Vec::<u8>::clear } else { Vec::shrink_to_fit },
        if lex.text() == "b" { lex.span().start == 0 } else { lex.span().end == 0 }
    );
    assert_eq!(all(Lexer::new("bab")), [2, 0, 3]);
}

#[test]
fn one_action_can_hold_lex_from_two_macros() {
    macro_rules! plus_length {
        ($value:expr) => {
            lexgen! { struct Lexer -> usize; r"a+" => $value + lex.text().len(), " " => (), }
        };
    }
    plus_length!(lex.span().start * 10);
    assert_eq!(all(Lexer::new(" aa")), [12]);
}

/// Holds each regex to the `regex` crate's own engine, on every start of a text.
macro_rules! agrees_with_regex {
    ($unicode:literal, $option:ident, $text:expr, $($regex:literal)*) => {$({
        lexgen! { #[lexgen($option)] struct Lexer -> usize; $regex => lex.span().end, }
        let syntax = syntax::Config::new().utf8(false).unicode($unicode);
        let regex = Regex::builder().syntax(syntax).build($regex).unwrap();
        for text in (0..$text.len()).filter_map(|start| $text.get(start..)) {
            let expected = regex.find(Input::new(text).anchored(Anchored::Yes)).map(|found| found.end());
            assert_eq!(Lexer::new(text).next().unwrap().ok(), expected, "{} on {text:?}", $regex);
        }
    })*};
}

#[test]
fn the_flags_of_the_regex_crate_do_what_they_do_there() {
    agrees_with_regex!(true, safe, "aÉé\r\n\rA ٣3_\n",
        r"(?R).+" r"(?sR).+" r"(?R:.)." r"(?R)(?-R).+" r"(?i)é+" r"(?i-u)a|é" r"(?-u)\w+" r"(?x) a \  | \d+ # c"
        r"(?m)(?i)^a" r"(?-U)a+");
    agrees_with_regex!(false, bytes, b"a\xC3\x89\xC3\xA9\xFF\r\n\xF0\x9F\xA6\x80\xD9\xA3\xED\xA0\x80_\xC3",
        r"(?u)\w+" r"(?u)." r"(?su:.)." r"(?u)[^a]+" r"(?iu)é+" r"(?u)[é-ü\d]" r"(?u)\P{L}" r"(?u)\xE9" r"(?R).+"
        r"\w+" r"(?u:\d)(?-u:\xED)");
}
