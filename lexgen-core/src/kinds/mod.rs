//! The enum of kinds, which `%enum` or an `enum` in the macro asks for.
//!
//! `declaration` parses what the user wrote. This module adds the variants that `..` stands for, and
//! `literals` works out the text of each. `emit/kinds` writes the enum.

pub(crate) mod declaration;
pub(crate) mod literals;
pub(crate) mod mentions;

use proc_macro2::Ident;
use rustc_hash::FxHashSet;

use crate::actions::record::{ActionToken, Actions};
use crate::diagnostic::Diagnostic;
use crate::source::printable;
use declaration::{Attributes, KindEnum};
use literals::Literal;

/// The name of the constant that lists the variants.
pub(crate) const ALL: &str = "ALL";

const MAX_VARIANTS: usize = 1 << u16::BITS;

/// A variant of the enum.
pub(crate) struct Kind {
    pub(crate) name: Ident,
    pub(crate) attributes: Attributes,
    /// The text of its `#[name = ".."]`.
    pub(crate) given_name: Option<String>,
    /// All the texts that its tokens can have. It is empty unless all its rules are literals.
    pub(crate) literals: Vec<Literal>,
}

impl Kind {
    pub(crate) fn new(name: Ident) -> Kind {
        Kind { name, attributes: Attributes::default(), given_name: None, literals: Vec::new() }
    }

    /// Returns the text that every token of this kind has.
    pub(crate) fn only_literal(&self) -> Option<&str> {
        match &self.literals[..] {
            [only] => Some(&only.text),
            _ => None,
        }
    }

    pub(crate) fn is_keyword(&self) -> bool {
        !self.literals.is_empty() && self.literals.iter().all(|literal| literal.is_keyword)
    }

    /// Returns what `Display` writes.
    pub(crate) fn display_text(&self) -> String {
        match (&self.given_name, self.only_literal()) {
            (Some(name), _) => name.clone(),
            (None, Some(text)) => format!("`{}`", printable(text)),
            (None, None) => in_words(&self.name.to_string()),
        }
    }
}

/// Puts the variants that the actions name in the place of the enum's `..`, and checks their number.
pub(crate) fn add_named_variants(
    kinds: &mut KindEnum,
    actions: &Actions,
) -> Result<(), Diagnostic> {
    if let Some(index) = kinds.rest_index {
        let unlisted = unlisted_variants(kinds, actions);
        kinds.variants.splice(index..index, unlisted);
    }
    match kinds.variants.len() {
        0 => {
            let name = &kinds.name;
            let help = format!(
                "list them, or write `..` and name them in the rules, as in `{name}::Plus`"
            );
            Err(Diagnostic::error(kinds.span, format!("`{name}` has no variants")).help(help))
        }
        1..=MAX_VARIANTS => Ok(()),
        _ => Err(Diagnostic::error(
            kinds.span,
            format!("an enum has at most {MAX_VARIANTS} variants"),
        )),
    }
}

fn unlisted_variants(kinds: &KindEnum, actions: &Actions) -> Vec<Kind> {
    let mut known = FxHashSet::default();
    for kind in &kinds.variants {
        known.insert(kind.name.to_string());
    }
    // `Kind::ALL` is the list of variants, unless a rule yields it as a token, as one for SQL may.
    let all_as_token = ActionToken::Named(ALL.into());
    if !actions.by_index.iter().any(|action| action.token == all_as_token) {
        known.insert(ALL.into());
    }
    let mut unlisted = Vec::new();
    for action in actions.by_index.iter().chain(actions.around_actions()) {
        for name in &action.kinds.named {
            // A helper of that name is a constant that the spec adds to the enum.
            if !actions.helpers.contains_key(&name.to_string()) && known.insert(name.to_string()) {
                unlisted.push(Kind::new(name.clone()));
            }
        }
    }
    unlisted
}

/// Turns `WholeNumber` and `WHOLE_NUMBER` into `whole number`, and `HTMLTag` into `html tag`.
fn in_words(name: &str) -> String {
    let letters = Vec::from_iter(name.trim_start_matches("r#").chars());
    let mut words = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let follows_lower_case = letters[..index].last().is_some_and(|last| last.is_lowercase());
        let precedes_lower_case = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
        let starts_word = letter.is_uppercase() && (follows_lower_case || precedes_lower_case);
        if (starts_word || letter == '_') && !words.is_empty() && !words.ends_with(' ') {
            words.push(' ');
        }
        if letter != '_' {
            words.extend(letter.to_lowercase());
        }
    }
    words.trim_end().into()
}

#[cfg(test)]
pub(crate) mod tests {
    use lexgen_automata::finite::determinize::KeepStates;

    use super::*;
    use crate::driver::Job;
    use crate::source::Source;

    /// Returns the variants of a spec file's enum.
    pub(crate) fn kinds(spec: &str) -> Vec<Kind> {
        let source = Source::new("a.l", spec.as_bytes());
        let mut job = Job::read(&source, &Default::default());
        job.check_rust();
        job.determinize(KeepStates::Important).expect("the spec has no errors");
        job.signature.kinds.unwrap().variants
    }

    fn names(spec: &str) -> String {
        Vec::from_iter(kinds(spec).iter().map(|kind| kind.name.to_string())).join(" ")
    }

    #[test]
    fn the_dots_stand_for_the_other_variants_in_the_order_of_the_rules() {
        let rules = "%%\nb K::B\na { lex.emit(K::Open); m!(K::A, K::ALL, K::from_u16) }\nc K::C\n";
        assert_eq!(names(&format!("%enum K {{ C, .., Last }}\n{rules}")), "C B Open A Last");
        assert_eq!(names(&format!("%enum K {{ C }}\n{rules}")), "C");
        assert_eq!(names("%enum K { .. }\n%%\nall K::ALL\n"), "ALL");
        for action in ["Ok(K::ALL[0])", "println!(\"{:?}\", K::ALL)", "K::ALL.len()"] {
            assert_eq!(names(&format!("%enum K {{ A, .. }}\n%%\na {action}\n")), "A");
        }
    }

    #[test]
    fn a_bare_name_is_a_variant_after_a_glob_import() {
        assert_eq!(
            names("%enum K { .. }\n%%\n  use K::*;\na A\nb if x { Ok(B) } else { Err(e) }\n"),
            "A B"
        );
        assert_eq!(names("%enum K { C, .. }\n%%\na A\n"), "C");
    }

    #[test]
    fn a_name_becomes_words() {
        let names = ["WholeNumber", "L_PAREN", "HTMLTag", "Utf8Text", "r#type", "_A__B_"];
        assert_eq!(
            names.map(in_words),
            ["whole number", "l paren", "html tag", "utf8 text", "type", "a b"]
        );
    }
}
