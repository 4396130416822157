//! What the emitter has to know of the blocks of items that stand before and after a spec's rules.

use lexgen_automata::limits::Limits;
use syn::Item;

use crate::actions;
use crate::syntax::code::{self, TokenKind, token_texts};
use crate::syntax::{Code, Dialect};

/// Returns the items of a block. It has none if it is not valid Rust, which rustc will report.
pub(crate) fn parse(code: &Code, limits: &Limits) -> Vec<Item> {
    let tokens = actions::parse::tokens(code, limits).unwrap_or_default();
    syn::parse2::<syn::File>(tokens).map_or(Vec::new(), |file| file.items)
}

/// Whether a block may bring a macro into scope, which only the code below it can then use.
pub(crate) fn may_define_macros(code: &Code, limits: &Limits) -> bool {
    let tokens = token_texts(&code.text, Dialect::Lexgen);
    tokens.contains(&"macro_use")
        || tokens.contains(&"macro_rules")
        || parse(code, limits).iter().any(|item| matches!(item, Item::Macro(_)))
}

/// Whether other items can stand both before a block and after it. They cannot if it has inner
/// attributes, or ends in the first half of an item.
pub(crate) fn is_self_contained(code: &Code) -> bool {
    let mut is_within_item = false;
    let mut last_two = ["", ""];
    for token in code::tokens(&code.text, 0, Dialect::Lexgen) {
        match token.kind {
            TokenKind::Newline => {}
            TokenKind::Comment => match token.text.as_bytes() {
                [b'/', _, b'!', ..] => return false,
                // A row of slashes or stars is not a doc comment, and nor is `/**/`.
                [b'/', b'/', b'/', b'/', ..] | [b'/', b'*', b'*', b'*' | b'/', ..] => {}
                [b'/', b'/', b'/', ..] | [b'/', b'*', b'*', ..] => is_within_item = true,
                _ => {}
            },
            _ if last_two == ["#", "!"] && token.text == "[" => return false,
            _ => {
                is_within_item = !matches!(token.text, ";" | "}");
                last_two = [last_two[1], token.text];
            }
        }
    }
    !is_within_item
}

#[cfg(test)]
mod tests {
    use super::*;

    fn code(text: &str) -> Code {
        Code { text: text.into(), ..Code::default() }
    }

    #[test]
    fn only_code_can_define_a_macro() {
        let may_define = |text| may_define_macros(&code(text), &Limits::default());
        assert!(may_define("macro_rules! one { () => { 1 } }"));
        assert!(may_define("#[macro_use] mod macros;"));
        assert!(may_define("include!(\"macros.rs\");"));
        assert!(!may_define("// macro_rules!\nconst NAME: &str = concat!(\"macro_use\");"));
    }

    #[test]
    fn inner_attributes_and_half_items_keep_other_items_away() {
        for text in ["# ! [no_std]", "//! About.", "#[derive(Debug)]", "/// About."] {
            assert!(!is_self_contained(&code(text)), "{text}");
        }
        for text in ["struct A;", "// #![no_std]", "fn f() {}\n////////", "/***/"] {
            assert!(is_self_contained(&code(text)), "{text}");
        }
    }
}
