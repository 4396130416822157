//! Refuses Rust that is nested so deeply that syn or rustc would overflow its stack.
//!
//! The option `max-nesting` is not enough for that. syn is a recursive-descent parser, and in a
//! macro it runs unoptimised, on rustc's stack of 8 MB. One level costs it anything from 4 kB for
//! a `!` to 65 kB for a `Vec<`. A macro cannot move to a larger stack, because its tokens belong to
//! rustc's thread. So this module estimates the stack from the tokens, before syn sees them.
//!
//! The estimate has two parts. The parser needs frames for each construct that is open at some
//! token. A chain such as `a + b + c` is parsed in a loop, but makes a deep tree, and every walk
//! over that tree needs frames for each link. Where tokens alone cannot tell two constructs
//! apart, the more costly one is assumed.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

use super::tokens::{is_group, is_punctuation, is_word};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The stack that each construct takes, in kB. These were measured with syn 3 in a debug build for
/// x86-64, as the depth at which a macro overflows, and then raised by about a tenth.
mod cost {
    pub(crate) const PARENTHESES: usize = 15;
    /// The arguments of a call, an index or an array.
    pub(crate) const ARGUMENT_LIST: usize = 17;
    pub(crate) const BLOCK: usize = 25;
    /// A block that belongs to `if`, `loop`, `let` or the like.
    pub(crate) const BLOCK_AFTER_KEYWORD: usize = 30;
    pub(crate) const FUNCTION_OR_MODULE: usize = 18;
    pub(crate) const OTHER_ITEM: usize = 24;
    pub(crate) const CONDITION: usize = 19;
    /// `break`, `let` in a condition, `dyn`, or a `..` with no start.
    pub(crate) const KEYWORD: usize = 14;
    /// `return`, with the call that `actions::values` wraps around its value.
    pub(crate) const RETURN: usize = 30;
    pub(crate) const CLOSURE: usize = 11;
    /// A unary operator, `@` or `::`.
    pub(crate) const PREFIX: usize = 5;
    /// A binary operator or an assignment.
    pub(crate) const OPERATOR: usize = 9;
    /// A reference, a tuple, a slice or a function's type.
    pub(crate) const TYPE: usize = 42;
    pub(crate) const GENERICS: usize = 65;

    // Each link of a chain costs this much in a walk over the tree. rustc's walks cost the most.
    pub(crate) const CHAIN_LINK: usize = 2;
    pub(crate) const DOT_LINK: usize = 1;
    pub(crate) const CLOSURE_LINK: usize = 8;
}

/// How much of rustc's stack the estimate may reach, in kB.
const RUSTC_STACK_KB: usize = 8000;

/// Outside a macro, the passes run on a stack that is at least this many times as large.
const OWN_STACK_FACTOR: usize = 7;

/// Binary operators nest only as their precedence rises, and Rust has this many levels of it.
const PRECEDENCE_LEVELS: usize = 10;

/// The operators of several characters whose meaning is not that of their characters one by one.
const COMPOUND_OPERATORS: [&str; 12] =
    ["..=", ">>=", "..", "::", "->", "=>", "==", "!=", "<=", ">=", "||", "<<"];

/// What some tokens are parsed as. A bracket or a `&` costs much more in a type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ExpectedSyntax {
    Expression,
    /// A type that an expression can follow, as in `let x: T = 1`.
    TypeAnnotation,
    /// Types only, as in an option, an attribute or the declaration of a struct.
    Types,
}

/// Returns the token at which `tokens` become too deep, if they do.
///
/// This recurses into brackets, so the caller has to have limited their depth.
pub(crate) fn find_overflow(
    tokens: &TokenStream,
    syntax: ExpectedSyntax,
) -> Option<proc_macro2::Span> {
    extern crate proc_macro;
    let stack_factor = if proc_macro::is_available() { 1 } else { OWN_STACK_FACTOR };
    Estimator::new(syntax, stack_factor).estimate(tokens.clone()).err()
}

pub(crate) fn overflow_error(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this code is nested too deeply for the compiler's stack")
        .help("split it into functions, `let` statements or type aliases")
        .help("the option `max-nesting` cannot raise this limit")
}

/// A kind of construct that the parser is in the middle of, told apart by what ends it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum OpenConstruct {
    /// A unary operator or a part of a type, which ends at the next binary operator.
    Prefix,
    /// A `<` that may start generic arguments. It ends at `>`, or at what no type can contain.
    Angle,
    /// The second `<` of a `<<`. Unlike with generic arguments, a comma can end both.
    Shift,
    Operator,
    /// The head of `if`, `while`, `for` or `match`, which ends with its body.
    Condition,
    /// A closure, a `return` or the like, which takes in all the rest of the expression.
    RestOfExpression,
}

/// Estimates the stack for the contents of one pair of brackets.
///
/// Those are a series of independent parts: statements, items, arms or the elements of a list.
struct Estimator {
    /// How many times larger the parser's stack is than rustc's. The links of a chain count that
    /// many times over, since rustc has to walk the same tree.
    stack_factor: usize,
    /// The syntax at the start of each part.
    initial_syntax: ExpectedSyntax,
    /// The most that any part needs so far.
    peak_cost: usize,
    part: StatementOrElement,
}

/// What is known of the current part, up to the current token.
struct StatementOrElement {
    syntax: ExpectedSyntax,
    /// The open constructs, the innermost last, each with the total cost up to and including it.
    open: Vec<(OpenConstruct, usize)>,
    /// The most that the parser has needed at any token.
    parser_peak: usize,
    chain_cost: usize,
    /// What `chain_cost` was at the start of the last condition.
    chain_before_condition: usize,
    is_empty: bool,
    /// Whether the last token ended an operand, which makes an operator after it a binary one.
    after_operand: bool,
    in_closure_parameters: bool,
    /// Whether the part is a `let` statement whose `=` is still to come.
    in_let_pattern: bool,
    /// Whether braces in the part hold the variants of an enum, which can be tuples of types.
    is_enum: bool,
    /// Whether the part may declare an item, whose name generic parameters can follow.
    may_be_item: bool,
    in_where_clause: bool,
}

impl StatementOrElement {
    fn new(syntax: ExpectedSyntax) -> StatementOrElement {
        StatementOrElement {
            syntax,
            open: Vec::new(),
            parser_peak: 0,
            chain_cost: 0,
            chain_before_condition: 0,
            is_empty: true,
            after_operand: false,
            in_closure_parameters: false,
            in_let_pattern: false,
            is_enum: false,
            may_be_item: false,
            in_where_clause: false,
        }
    }

    fn open_cost(&self) -> usize {
        self.open.last().map_or(0, |&(_, cost)| cost)
    }

    fn push(&mut self, kind: OpenConstruct, cost: usize) {
        self.open.push((kind, self.open_cost() + cost));
        self.parser_peak = self.parser_peak.max(self.open_cost());
    }

    /// Ends the innermost constructs for as long as they are of these kinds.
    fn close_all(&mut self, kinds: &[OpenConstruct]) {
        while self.open.last().is_some_and(|(kind, _)| kinds.contains(kind)) {
            self.open.pop();
        }
    }

    /// Returns the index of the `<` or the `<<` that the current token is directly inside.
    fn innermost_angle(&self) -> Option<usize> {
        let index = self.open.iter().rposition(|&(kind, _)| kind != OpenConstruct::Prefix)?;
        if matches!(self.open[index].0, OpenConstruct::Angle | OpenConstruct::Shift) {
            Some(index)
        } else {
            None
        }
    }

    fn innermost_condition(&self) -> Option<usize> {
        self.open.iter().rposition(|&(kind, _)| kind == OpenConstruct::Condition)
    }

    fn start_annotation(&mut self) {
        if self.syntax == ExpectedSyntax::Expression {
            self.syntax = ExpectedSyntax::TypeAnnotation;
        }
    }

    fn add_word(&mut self, word: &str) {
        self.after_operand = false;
        self.may_be_item |= matches!(word, "fn" | "union" | "const");
        self.in_where_clause |= word == "where";
        match word {
            "let" if self.is_empty => self.in_let_pattern = true,
            "for" if self.syntax != ExpectedSyntax::Expression => {
                self.push(OpenConstruct::Prefix, cost::CONDITION)
            }
            "if" | "while" | "for" | "match" => {
                self.chain_before_condition = self.chain_cost;
                self.push(OpenConstruct::Condition, cost::CONDITION);
            }
            "return" => self.push(OpenConstruct::RestOfExpression, cost::RETURN),
            "let" | "break" | "yield" | "become" | "box" => {
                self.push(OpenConstruct::RestOfExpression, cost::KEYWORD);
            }
            "dyn" => self.push(OpenConstruct::Prefix, cost::KEYWORD),
            // In a type these start no item, and the brackets or the `->` after them cost the most.
            "fn" | "impl" if self.syntax == ExpectedSyntax::TypeAnnotation => {
                self.push(OpenConstruct::Prefix, cost::PREFIX);
            }
            "fn" | "mod" => self.push(OpenConstruct::Prefix, cost::FUNCTION_OR_MODULE),
            "const" | "static" | "extern" => self.push(OpenConstruct::Prefix, cost::OTHER_ITEM),
            "type" | "struct" | "enum" | "trait" | "impl" | "where" => {
                self.push(OpenConstruct::Prefix, cost::OTHER_ITEM);
                self.syntax = ExpectedSyntax::Types;
                self.is_enum |= word == "enum";
            }
            "as" => {
                self.chain_cost += cost::CHAIN_LINK;
                self.start_annotation();
            }
            "else" => self.chain_cost += cost::CHAIN_LINK,
            "in" | "mut" | "ref" | "move" | "async" | "unsafe" | "loop" => {}
            _ => self.after_operand = true,
        }
    }

    /// Adds any punctuation that does not end the part.
    fn add_operator(&mut self, operator: &str) {
        let is_binary = std::mem::take(&mut self.after_operand);
        match operator {
            "|" if self.in_closure_parameters => self.in_closure_parameters = false,
            "|" | "||" if !is_binary => {
                self.push(OpenConstruct::RestOfExpression, cost::CLOSURE);
                self.chain_cost += cost::CLOSURE_LINK;
                self.in_closure_parameters = operator == "|";
            }
            "<" => {
                self.push(OpenConstruct::Angle, cost::GENERICS);
                self.start_annotation();
            }
            "<<" => {
                self.add_operator("<");
                self.push(OpenConstruct::Shift, cost::GENERICS);
            }
            ">" if self.innermost_angle().is_some() => {
                self.close_all(&[OpenConstruct::Prefix]);
                self.open.pop();
                self.chain_cost += cost::DOT_LINK;
                self.after_operand = true;
            }
            "=" | ">>=" => self.add_assignment(),
            ":" => self.start_annotation(),
            "->" => {
                self.push(OpenConstruct::Prefix, cost::TYPE);
                self.start_annotation();
            }
            "::" | "@" => self.push(OpenConstruct::Prefix, cost::PREFIX),
            "." => self.chain_cost += cost::DOT_LINK,
            "?" => {
                self.chain_cost += cost::CHAIN_LINK;
                self.after_operand = is_binary;
            }
            // This comma is among generic arguments or a closure's parameters.
            "," => self.close_all(&[OpenConstruct::Prefix]),
            "#" | "$" | "'" => {}
            "+" if self.innermost_angle().is_some() => self.chain_cost += cost::CHAIN_LINK,
            _ if is_binary => self.add_binary_operator(),
            ".." | "..=" => self.push(OpenConstruct::RestOfExpression, cost::KEYWORD),
            "&" | "*" if self.syntax != ExpectedSyntax::Expression => {
                self.push(OpenConstruct::Prefix, cost::TYPE)
            }
            _ => self.push(OpenConstruct::Prefix, cost::PREFIX),
        }
    }

    fn add_assignment(&mut self) {
        if self.innermost_angle().is_some() {
            // This binds an associated type, as in `Iterator<Item = u8>`.
            return self.push(OpenConstruct::Prefix, cost::OPERATOR);
        }
        if self.syntax == ExpectedSyntax::TypeAnnotation {
            self.syntax = ExpectedSyntax::Expression;
        }
        if !std::mem::take(&mut self.in_let_pattern) {
            self.push(OpenConstruct::RestOfExpression, cost::OPERATOR);
        }
    }

    fn add_binary_operator(&mut self) {
        self.close_all(&[OpenConstruct::Prefix, OpenConstruct::Angle, OpenConstruct::Shift]);
        self.chain_cost += cost::CHAIN_LINK;
        let innermost = &self.open[self.open.len().saturating_sub(PRECEDENCE_LEVELS)..];
        let operators =
            innermost.iter().filter(|(kind, _)| *kind == OpenConstruct::Operator).count();
        if operators < PRECEDENCE_LEVELS {
            self.push(OpenConstruct::Operator, cost::OPERATOR);
        }
    }

    /// Whether a `<` at the current token compares, given whether some `>` could close it.
    fn is_comparison(&self, has_closer: bool) -> bool {
        if !self.after_operand || self.may_be_item || self.innermost_angle().is_some() {
            return false;
        }
        match self.syntax {
            ExpectedSyntax::Expression => true,
            // The annotation may have ended, and a `:` may have been that of a struct's field.
            ExpectedSyntax::TypeAnnotation => !has_closer && !self.in_let_pattern,
            ExpectedSyntax::Types => false,
        }
    }

    fn is_ended_by_comma(&self) -> bool {
        let in_generics =
            self.innermost_angle().is_some_and(|at| self.open[at].0 == OpenConstruct::Angle);
        !in_generics && !self.in_closure_parameters && !self.in_where_clause
    }

    /// Returns the cost of a pair of brackets at the current token, and the syntax inside them.
    fn bracket_cost(&self, delimiter: Delimiter) -> (usize, ExpectedSyntax) {
        match delimiter {
            Delimiter::Brace if self.is_enum => (cost::BLOCK_AFTER_KEYWORD, ExpectedSyntax::Types),
            Delimiter::Brace if self.is_empty => (cost::BLOCK, ExpectedSyntax::Expression),
            Delimiter::Brace => (cost::BLOCK_AFTER_KEYWORD, ExpectedSyntax::Expression),
            _ if self.syntax != ExpectedSyntax::Expression => (cost::TYPE, self.syntax),
            Delimiter::Parenthesis if !self.after_operand => (cost::PARENTHESES, self.syntax),
            _ => (cost::ARGUMENT_LIST, self.syntax),
        }
    }
}

/// The stack that some tokens need, in kB, or else the token at which they need too much.
type Estimate<T = usize> = Result<T, proc_macro2::Span>;

impl Estimator {
    fn new(syntax: ExpectedSyntax, stack_factor: usize) -> Estimator {
        Estimator {
            stack_factor,
            initial_syntax: syntax,
            peak_cost: 0,
            part: StatementOrElement::new(syntax),
        }
    }

    fn estimate(mut self, tokens: TokenStream) -> Estimate {
        let tokens = Vec::from_iter(tokens);
        let has_closer = find_closed_angles(&tokens);
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            index += self.add_token(&tokens[..index], &tokens[index..], has_closer[index])?;
            self.peak_cost = self
                .peak_cost
                .max(self.part.parser_peak + self.part.chain_cost * self.stack_factor);
            if self.peak_cost > RUSTC_STACK_KB * self.stack_factor {
                return Err(token.span());
            }
        }
        Ok(self.peak_cost)
    }

    /// Adds the first token of `rest`, and returns how many tokens that took.
    fn add_token(
        &mut self,
        before: &[TokenTree],
        rest: &[TokenTree],
        has_closer: bool,
    ) -> Estimate<usize> {
        if starts_part(before, &rest[0]) && self.part.innermost_condition().is_none() {
            self.part = StatementOrElement::new(self.initial_syntax);
        }
        let mut length = 1;
        match &rest[0] {
            TokenTree::Literal(_) => self.part.after_operand = true,
            // The name of a lifetime or a label is no operand.
            TokenTree::Ident(_) if ends_with(before, '\'') => {}
            TokenTree::Ident(word) => self.part.add_word(&word.to_string()),
            TokenTree::Group(group) => self.add_group(group, before, rest.get(1))?,
            // The `!` of an inner attribute is not an operator.
            bang if is_punctuation(bang, '!') && ends_with(before, '#') => {}
            TokenTree::Punct(_) if self.part.after_operand && starts_macro_input(before, rest) => {
                // syn does not look into a macro's input, though rustc may.
                length = if matches!(rest[1], TokenTree::Group(_)) { 2 } else { 3 };
            }
            TokenTree::Punct(_) => {
                let operator = leading_operator(rest);
                length = operator.len();
                match operator.as_str() {
                    "," if !self.part.is_ended_by_comma() => self.part.add_operator(","),
                    "," | ";" | "=>" => {
                        self.part = StatementOrElement::new(self.initial_syntax);
                        return Ok(length);
                    }
                    "<" | "<<" if self.part.is_comparison(has_closer) => {
                        self.part.after_operand = false;
                        self.part.add_binary_operator();
                    }
                    // These join the alternatives of a pattern, which are a flat list of any length.
                    "|" | "..=" if is_text_literal(before.last()) => {
                        self.part.after_operand = false
                    }
                    _ => self.part.add_operator(&operator),
                }
            }
        }
        self.part.is_empty = false;
        Ok(length)
    }

    fn add_group(
        &mut self,
        group: &Group,
        before: &[TokenTree],
        next: Option<&TokenTree>,
    ) -> Estimate<()> {
        let part = &mut self.part;
        let is_attribute = match before {
            [.., hash, bang] if is_punctuation(bang, '!') => is_punctuation(hash, '#'),
            _ => ends_with(before, '#'),
        };
        let (cost, mut syntax) = part.bracket_cost(group.delimiter());
        if is_attribute {
            syntax = ExpectedSyntax::Types;
        }
        if part.after_operand && group.delimiter() != Delimiter::Brace {
            part.chain_cost += cost::CHAIN_LINK;
        }
        // Braces after a condition are its body, unless they are a pattern, as in `if let S {} = x`.
        let is_pattern = next.is_some_and(|next| is_punctuation(next, '=') || is_word(next, "in"));
        if part.after_operand
            && group.delimiter() == Delimiter::Brace
            && !is_pattern
            && let Some(condition) = part.innermost_condition()
        {
            part.open.truncate(condition);
            // A condition hangs beside a chain of `else if`, and makes it no longer.
            part.chain_cost = part.chain_before_condition;
            part.syntax = self.initial_syntax;
        }
        let inside = Estimator::new(syntax, self.stack_factor).estimate(group.stream())?;
        part.parser_peak = part.parser_peak.max(part.open_cost() + cost + inside);
        part.after_operand = !is_attribute;
        Ok(())
    }
}

/// Returns, for each token, whether it is a `<` that pairs with a `>` in the same statement.
fn find_closed_angles(tokens: &[TokenTree]) -> Vec<bool> {
    let mut has_closer = vec![false; tokens.len()];
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if is_punctuation(token, '<') {
            open.push(index);
        } else if is_punctuation(token, ';') {
            open.clear();
        } else if is_punctuation(token, '>')
            && !ends_with(&tokens[..index], '-')
            && !ends_with(&tokens[..index], '=')
            && let Some(opener) = open.pop()
        {
            has_closer[opener] = true;
        }
    }
    has_closer
}

/// Whether `token` follows a block and cannot continue its expression, as a new statement or item.
fn starts_part(before: &[TokenTree], token: &TokenTree) -> bool {
    if !before.last().is_some_and(|last| is_group(last, Delimiter::Brace)) {
        return false;
    }
    match token {
        TokenTree::Ident(word) => word != "else" && word != "as" && word != "in",
        TokenTree::Punct(punct) => matches!(punct.as_char(), '#' | '\''),
        TokenTree::Group(_) => is_group(token, Delimiter::Brace),
        TokenTree::Literal(_) => true,
    }
}

/// Whether `rest` starts at the `!` of `name!(..)` or of `macro_rules! name {..}`.
fn starts_macro_input(before: &[TokenTree], rest: &[TokenTree]) -> bool {
    let Some(TokenTree::Ident(name)) = before.last() else { return false };
    match rest {
        [bang, TokenTree::Group(_), ..] => is_punctuation(bang, '!'),
        [bang, _, TokenTree::Group(_), ..] => is_punctuation(bang, '!') && name == "macro_rules",
        _ => false,
    }
}

/// Returns the operator that `tokens` start with. Each of its characters is one token.
fn leading_operator(tokens: &[TokenTree]) -> String {
    let mut text = String::new();
    for token in tokens.iter().take(3) {
        let TokenTree::Punct(punct) = token else { break };
        text.push(punct.as_char());
        if punct.spacing() == Spacing::Alone {
            break;
        }
    }
    let compound = COMPOUND_OPERATORS.iter().find(|operator| text.starts_with(**operator));
    text.truncate(compound.map_or(1, |operator| operator.len()));
    text
}

fn ends_with(tokens: &[TokenTree], punctuation: char) -> bool {
    tokens.last().is_some_and(|last| is_punctuation(last, punctuation))
}

fn is_text_literal(token: Option<&TokenTree>) -> bool {
    let Some(TokenTree::Literal(literal)) = token else { return false };
    !matches!(syn::Lit::new(literal.clone()), syn::Lit::Int(_) | syn::Lit::Float(_))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the estimate for a macro, or `None` if that is too much.
    fn kilobytes(code: &str) -> Option<usize> {
        Estimator::new(ExpectedSyntax::Expression, 1).estimate(code.parse().unwrap()).ok()
    }

    #[test]
    fn nested_constructs_add_up_and_statements_do_not() {
        assert_eq!(kilobytes("{ (1) }"), Some(40));
        assert_eq!(kilobytes("{ (1); (2); {} (3) }"), Some(52));
    }

    #[test]
    fn brackets_cost_more_in_a_type() {
        assert_eq!(kilobytes("let x = ((1));"), Some(30));
        assert_eq!(kilobytes("let x: ((u8));"), Some(84));
    }

    #[test]
    fn a_comma_does_not_end_generics_or_a_closure() {
        let unclosed = "Result<u8, ".repeat(200);
        let closed = format!("{unclosed} u8 {}", ">".repeat(200));
        for start in ["let x: ", "type T = ", "f::<", "fn f<T = ", "fn f() where A: B, "] {
            assert_eq!(kilobytes(&format!("{start}{unclosed}")), None, "{start}");
        }
        for start in ["x as ", "|a: ", "a: x < f::<"] {
            assert_eq!(kilobytes(&format!("{start}{closed}")), None, "{start}");
        }
        assert_eq!(kilobytes(&"|a, b| ".repeat(500)), None);
    }

    #[test]
    fn a_long_chain_is_cheap_but_not_free() {
        assert_eq!(kilobytes(&("1".to_string() + &" + 1".repeat(1000))), Some(2090));
        assert_eq!(kilobytes(&("x".to_string() + &"?".repeat(5000))), None);
    }

    #[test]
    fn long_code_that_is_flat_fits() {
        for (piece, count) in [
            ("if a < b && c < d { 1 } else ", 1000),
            ("A << 1, ", 10_000),
            ("#![doc = \"a line\"] ", 10_000),
            ("x < 1, ", 10_000),
            ("field: x < y, ", 10_000),
            ("f::<u8>() < 1, ", 10_000),
            ("|x: u8| x < 1, ", 10_000),
            ("'a'..='z' | ", 10_000),
            ("impl<T> A for B<T> {} ", 10_000),
            ("m!(<a <b <c) + ", 1000),
        ] {
            assert!(kilobytes(&piece.repeat(count)).is_some(), "{piece}");
        }
    }

    #[test]
    fn comparisons_in_a_list_do_not_pair_up() {
        assert_eq!(kilobytes(&("x < 1, ".repeat(200) + &"x > 1, ".repeat(200))), Some(11));
    }
}
