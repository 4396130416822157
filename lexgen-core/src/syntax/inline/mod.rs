//! Reads the rules written inside `lexgen! { .. }`.
//!
//! `reader` holds the tree so far. `items` and `attributes` add the methods that read each part,
//! and `pattern` and `regex` parse one pattern. Before all that, `fragments` prepares a call that
//! a `macro_rules!` has written.

mod attributes;
mod cfg;
mod extended_regex;
mod fragments;
mod hygiene;
mod includes;
mod items;
mod pattern;
mod reader;
pub(crate) mod regex;
mod rust_parts;
mod spans;

use lexgen_automata::limits::{Limit, Limits};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};

use super::SyntaxTree;
use super::stack::{self, ExpectedSyntax};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use reader::MacroReader;
use rust_parts::without_patterns;

pub(crate) use cfg::with_cfg_answer;
pub(crate) use includes::add_included_definitions;
pub(crate) use reader::CallContext;
pub(crate) use spans::SpanTable;

/// A macro call, as far as it could be read.
pub(crate) struct ParsedCall {
    pub(crate) spec: SyntaxTree,
    pub(crate) spans: SpanTable,
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The condition of a `cfg` that only rustc can decide. Until it has, the other fields are
    /// not to be trusted.
    pub(crate) undecided_cfg: Option<TokenStream>,
}

/// Reads as much of a call as it can, so that one build finds all of its mistakes.
pub(crate) fn parse(input: TokenStream) -> ParsedCall {
    parse_in_context(input, CallContext::default())
}

pub(crate) fn parse_in_context(mut input: TokenStream, context: CallContext) -> ParsedCall {
    let mut reader = MacroReader::new(context);
    let groups = survey_groups(&input);
    if let Err(error) = check_depth(groups.max_depth, "this call") {
        reader.diagnostics.push(error);
    } else if let Some(token) =
        stack::find_overflow(&without_patterns(&input), ExpectedSyntax::Expression)
    {
        let span = reader.spans.add(token);
        reader.diagnostics.push(stack::overflow_error(span));
    } else {
        if groups.has_fragments {
            input = fragments::make_explicit(input);
        }
        read_call(&mut reader, input.clone());
        if let Some(second) = reader.for_second_reading() {
            reader = second;
            read_call(&mut reader, input);
        }
    }
    let MacroReader { tree, spans, diagnostics, cfg, .. } = reader;
    ParsedCall { spec: tree, spans, diagnostics, undecided_cfg: cfg.undecided }
}

fn read_call(reader: &mut MacroReader, input: TokenStream) {
    let outcome = (|input: ParseStream| reader.whole_call(input)).parse2(input);
    // After an earlier mistake, syn would only complain of the tokens that it left unread.
    if let Err(error) = outcome
        && reader.diagnostics.is_empty()
    {
        reader.report(&error);
    }
}

/// Refuses a call whose brackets are so deep that syn, which recurses, could overflow the stack.
/// The limit is a fixed one, since the call's own options have not been read yet.
pub(crate) fn check_depth(depth: usize, subject: &str) -> Result<(), Diagnostic> {
    let mut limits = Limits::default();
    limits.set(Limit::Nesting, "500").expect("500 is a valid nesting limit");
    let within_limit = limits.check(Limit::Nesting, depth);
    within_limit.map_err(|exceeded| Diagnostic::past_limit(exceeded, Span::default(), subject))
}

pub(crate) struct GroupSurvey {
    pub(crate) max_depth: usize,
    /// Whether there is an invisible group, which is how a `macro_rules!` passes a fragment.
    has_fragments: bool,
}

/// Visits every group without recursing, since the depth is not known yet.
pub(crate) fn survey_groups(tokens: &TokenStream) -> GroupSurvey {
    let mut survey = GroupSurvey { max_depth: 1, has_fragments: false };
    let mut open_groups = vec![tokens.clone().into_iter()];
    while let Some(innermost) = open_groups.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) => {
                open_groups.push(group.stream().into_iter());
                survey.max_depth = survey.max_depth.max(open_groups.len());
                survey.has_fragments |= group.delimiter() == Delimiter::None;
            }
            Some(_) => {}
            None => {
                open_groups.pop();
            }
        }
    }
    survey
}

#[cfg(test)]
mod tests {
    use quote::quote;

    use super::*;

    fn messages(call: &ParsedCall) -> Vec<&str> {
        call.diagnostics.iter().map(|diagnostic| diagnostic.message.as_str()).collect()
    }

    fn heads(call: &ParsedCall) -> Vec<String> {
        let patterns = call.spec.rules.iter().flat_map(|rule| &rule.pattern);
        patterns.map(|pattern| pattern.head.to_s_expression()).collect()
    }

    #[test]
    fn the_header_and_its_attribute_become_options() {
        let call = parse(quote!(#[lexgen(bytes, extra = u32)] pub struct Words -> u8;));
        let options = call.spec.options;
        let texts = [options.visibility, options.lexer, options.token, options.extra];
        assert_eq!(texts.map(|code| code.unwrap().text), ["pub", "Words", "u8", "u32"]);
        assert!(options.bytes);
    }

    #[test]
    fn operators_bind_as_documented() {
        let call = parse(quote! {
            struct Lexer;
            'a' n @ 'b'+ - N | '0'..'9'{2,} => (),
        });
        let expected = "(choice (difference (sequence a (@n (1.. b))) {N}) (2.. 0-8))";
        assert_eq!(heads(&call), [expected]);
    }

    #[test]
    fn only_a_raw_string_is_a_regex() {
        let call = parse(quote!(struct Lexer; "a+" => (), r"a+" => (), r"(?<n>a)|(?<n>b)" => ()));
        assert_eq!(heads(&call), ["(quoted a +)", "(1.. a)", "(choice (@n a) (@n b))"]);
    }

    #[test]
    fn a_rule_has_the_modes_around_it() {
        let call = parse(quote!(struct Lexer; mode A { inclusive mode B { eof => {} } }));
        let modes = call.spec.modes.iter().map(|mode| (mode.name.text.as_str(), mode.inclusive));
        assert_eq!(Vec::from_iter(modes), [("A", false), ("B", true)]);
        let rule = &call.spec.rules[0];
        assert_eq!(Vec::from_iter(rule.modes.iter().map(|mode| &mode.text)), ["A", "B"]);
        assert!(rule.pattern.is_none());
    }

    #[test]
    fn one_mistake_is_one_error() {
        let call = parse(quote!(struct Lexer; 'a' 1, [b] => 2, 'c' => 3));
        let expected =
            ["expected `=>` and an action after the pattern", "a class belongs inside a regex"];
        assert_eq!(messages(&call), expected);
        assert_eq!(heads(&call), ["c"]);
    }

    #[test]
    fn a_cfg_is_undecided_until_the_call_has_its_answer() {
        let input = quote!(struct Lexer; #[cfg(unix)] 'a' => 1, 'b' => 2);
        let condition = parse(input.clone()).undecided_cfg.unwrap();
        assert_eq!(condition.to_string(), "unix");
        assert_eq!(heads(&parse(with_cfg_answer(&input, &condition, true))), ["a", "b"]);
        assert_eq!(heads(&parse(with_cfg_answer(&input, &condition, false))), ["b"]);
    }

    #[test]
    fn a_pattern_can_have_any_number_of_branches() {
        let choice = "K | ".repeat(5000) + "K";
        let call = format!("struct L; let A = {choice}; {choice} => 1, mode M {{ {choice} => 2 }}");
        let call = parse(call.parse().unwrap());
        assert_eq!(messages(&call), [""; 0]);
        assert_eq!(call.spec.rules.len(), 2);
    }
}
