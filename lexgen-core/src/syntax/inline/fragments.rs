//! Rewrites the fragments of a `macro_rules!`, such as `$value:expr`, as ordinary Rust.
//!
//! A fragment arrives as a group with invisible delimiters, which does not say what kind of
//! fragment it was. syn takes any such group for an expression or a type, and rustc ignores the
//! delimiters once they have passed through a procedural macro. So this pass tells the kind from
//! the contents, and writes out what the delimiters meant:
//!
//! | written          | with the fragment | becomes            |
//! |------------------|-------------------|--------------------|
//! | `$value * 10`    | `1 + 2`           | `(1 + 2) * 10`     |
//! | `{ $setup n }`   | `let n = 1`       | `{ let n = 1; n }` |
//! | `$make()`        | `Vec<u8>::new`    | `Vec::<u8>::new()` |
//! | `"a" => $action` | `{ 1 }`           | `"a" => { 1 }`     |
//!
//! The input of another macro need not be Rust, and that macro can see how it is spelled. So
//! there a fragment gets the parentheses that keep its grouping, and no other change.

use proc_macro2::{Delimiter, Group, Punct, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{BinOp, Expr, Lit};

use crate::syntax::tokens::{
    is_group, is_punctuation, is_word, punctuation, to_stream, to_vec, with_contents,
};

/// Rewrites every fragment in the input of the macro.
pub(crate) fn make_explicit(input: TokenStream) -> TokenStream {
    to_stream(&rewrite_all(&to_vec(input), EnclosingGroup::Arms))
}

/// What a list of tokens is the inside of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum EnclosingGroup {
    /// Braces around statements.
    Block,
    /// The macro's own input, or the braces of a `mode` or a `match`.
    Arms,
    /// An attribute, at any depth.
    Attribute,
    Other,
}

/// What a fragment holds, as far as that decides how it has to be written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FragmentKind {
    /// It means the same without its delimiters: a name, a literal, an item, most types.
    SelfContained,
    /// A path such as `Vec<u8>::new`, which in an expression needs `::` before each `<`.
    GenericPath,
    /// A `let` statement, which a fragment holds without its `;`.
    Let,
    /// An expression that ends a statement or an arm by itself, and is not a `Branch`.
    BlockLike,
    /// A `match`, or an `if` with an `else`. It is block-like, and often has a value.
    MatchOrIfElse,
    /// An expression that no operator can take apart, such as a call.
    Postfix,
    /// `-x`, `&x` and the like, which only an operator after them can take apart.
    Prefix,
    /// An expression, a pattern or a type that an operator on either side can take apart.
    Infix,
    /// `a = b` or `a += b`. It has no value, so it is never the start of a longer expression.
    Assignment,
}

/// The tokens on both sides of a fragment. Those `before` it have been rewritten already.
#[derive(Clone, Copy)]
struct Surroundings<'a> {
    before: &'a [TokenTree],
    after: &'a [TokenTree],
    context: EnclosingGroup,
}

fn rewrite_all(tokens: &[TokenTree], context: EnclosingGroup) -> Vec<TokenTree> {
    let mut output = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else {
            output.push(token.clone());
            continue;
        };
        let around = Surroundings { before: &output, after: &tokens[index + 1..], context };
        if group.delimiter() == Delimiter::None {
            let mut rewritten = rewrite_fragment(group, around);
            // No operator may be glued together across the edge of a fragment, as in `a&$b`.
            unjoin_last_punctuation(&mut output);
            output.append(&mut rewritten);
            unjoin_last_punctuation(&mut output);
        } else if around.is_macro_input() {
            output.push(with_contents(group, &rewrite_macro_input(group)));
        } else {
            let contents = to_vec(group.stream());
            let inner_context = around.context_inside(group.delimiter(), &contents);
            output.push(with_contents(group, &rewrite_all(&contents, inner_context)));
        }
    }
    output
}

/// Returns the contents of a group within another macro's input.
fn rewrite_macro_input(group: &Group) -> Vec<TokenTree> {
    let tokens = to_vec(group.stream());
    let mut output = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let TokenTree::Group(inner) = token else {
            output.push(token.clone());
            continue;
        };
        let contents = rewrite_macro_input(inner);
        let after = &tokens[index + 1..];
        let around = Surroundings { before: &output, after, context: EnclosingGroup::Other };
        if inner.delimiter() == Delimiter::None
            && around.may_be_operand_in_macro()
            && syn::parse2(to_stream(&contents)).is_ok_and(|parsed| can_come_apart(&parsed))
        {
            output.push(Group::new(Delimiter::Parenthesis, to_stream(&contents)).into());
        } else {
            output.push(with_contents(inner, &contents));
        }
    }
    output
}

/// Whether an operator beside the expression could take only a part of it as its operand.
fn can_come_apart(expression: &Expr) -> bool {
    use FragmentKind::{Assignment, Infix, Prefix};
    match expression {
        Expr::Group(group) => can_come_apart(&group.expr),
        Expr::If(_) | Expr::Match(_) | Expr::Struct(_) => true,
        _ => matches!(classify_expression(expression), Prefix | Infix | Assignment),
    }
}

fn rewrite_fragment(fragment: &Group, around: Surroundings) -> Vec<TokenTree> {
    let contents = to_vec(fragment.stream());
    if let [TokenTree::Group(inner)] = &contents[..]
        && inner.delimiter() == Delimiter::None
    {
        return rewrite_fragment(inner, around);
    }
    let is_in_attribute = around.context == EnclosingGroup::Attribute;
    let inner_context =
        if is_in_attribute { EnclosingGroup::Attribute } else { EnclosingGroup::Other };
    let mut tokens = rewrite_all(&contents, inner_context);
    let kind = classify(&tokens);

    if kind == FragmentKind::GenericPath && !is_in_attribute {
        tokens = with_turbofish(&tokens);
    }
    if let [TokenTree::Group(block)] = &mut tokens[..]
        && kind == FragmentKind::BlockLike
    {
        // rustc calls the inner braces of `{ $block }` unnecessary, unless a macro put them there.
        block.set_span(block.span().resolved_at(fragment.span()));
    }
    if needs_parentheses(kind, &tokens, around) {
        tokens = vec![Group::new(Delimiter::Parenthesis, to_stream(&tokens)).into()];
    } else if matches!(kind, FragmentKind::Postfix | FragmentKind::Prefix | FragmentKind::Infix)
        && tokens.len() > 1
        && !is_in_attribute
    {
        // This may be part of a rule's pattern, where the invisible delimiters still group.
        tokens = vec![with_contents(fragment, &tokens)];
    }
    if lacks_semicolon(kind, around) {
        tokens.push(Punct::new(';', Spacing::Alone).into());
    }
    tokens
}

fn classify(tokens: &[TokenTree]) -> FragmentKind {
    if skip_attributes(tokens).first().is_some_and(|first| is_word(first, "let")) {
        return FragmentKind::Let;
    }
    if let Ok(expression) = syn::parse2(to_stream(tokens)) {
        return classify_expression(&expression);
    }
    if syn::parse2::<syn::Path>(to_stream(tokens)).is_ok() {
        return FragmentKind::GenericPath;
    }
    // What is left is an item, a type, a pattern, a visibility or a lifetime.
    let [first, .., last] = tokens else { return FragmentKind::SelfContained };
    let has = |operator| tokens.iter().any(|token| is_punctuation(token, operator));
    let is_infix_pattern = (has('|') || has('@')) && !is_punctuation(last, ';');
    let is_type_with_bounds = (is_word(first, "dyn") || is_word(first, "impl"))
        && has('+')
        && !is_group(last, Delimiter::Brace);
    if is_infix_pattern || is_type_with_bounds {
        FragmentKind::Infix
    } else {
        FragmentKind::SelfContained
    }
}

fn classify_expression(expression: &Expr) -> FragmentKind {
    match expression {
        Expr::Lit(literal) if is_negative(&literal.lit) => FragmentKind::Prefix,
        Expr::Lit(_) | Expr::Path(_) | Expr::Infer(_) => FragmentKind::SelfContained,

        Expr::Match(_) => FragmentKind::MatchOrIfElse,
        Expr::If(branch) if branch.else_branch.is_some() => FragmentKind::MatchOrIfElse,
        Expr::If(_) | Expr::Block(_) | Expr::Unsafe(_) | Expr::Const(_) => FragmentKind::BlockLike,
        Expr::Loop(_) | Expr::While(_) | Expr::ForLoop(_) => FragmentKind::BlockLike,
        Expr::Macro(call) if matches!(call.mac.delimiter, syn::MacroDelimiter::Brace(_)) => {
            FragmentKind::BlockLike
        }

        Expr::Unary(_) | Expr::Reference(_) | Expr::RawAddr(_) => FragmentKind::Prefix,
        Expr::Assign(_) => FragmentKind::Assignment,
        Expr::Binary(binary) if is_compound_assignment(&binary.op) => FragmentKind::Assignment,
        Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_) => FragmentKind::Infix,
        Expr::Closure(_) | Expr::Return(_) | Expr::Break(_) => FragmentKind::Infix,
        // Followed by arguments, a field would become the name of a method.
        Expr::Field(_) => FragmentKind::Infix,
        _ => FragmentKind::Postfix,
    }
}

fn is_negative(literal: &Lit) -> bool {
    match literal {
        Lit::Int(number) => number.base10_digits().starts_with('-'),
        Lit::Float(number) => number.base10_digits().starts_with('-'),
        _ => false,
    }
}

fn is_compound_assignment(operator: &BinOp) -> bool {
    use BinOp::*;
    matches!(operator, AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_))
        || matches!(operator, BitAndAssign(_) | BitOrAssign(_) | BitXorAssign(_))
        || matches!(operator, ShlAssign(_) | ShrAssign(_))
}

/// Whether the fragment is a statement that the next one follows with no `;` between them.
fn lacks_semicolon(kind: FragmentKind, around: Surroundings) -> bool {
    if around.next_punctuation() == Some(';') {
        return false;
    }
    match kind {
        // Among rules, a `let` is a definition.
        FragmentKind::Let => matches!(around.context, EnclosingGroup::Block | EnclosingGroup::Arms),
        FragmentKind::Assignment => around.is_at_statement_start() && !around.after.is_empty(),
        FragmentKind::Postfix | FragmentKind::Prefix | FragmentKind::Infix => {
            around.is_at_statement_start() && around.is_before_statement()
        }
        _ => false,
    }
}

fn needs_parentheses(kind: FragmentKind, tokens: &[TokenTree], around: Surroundings) -> bool {
    // In `n as $type < limit`, the `<` would open a list of generic arguments.
    if around.is_after_word("as") && around.next_punctuation() == Some('<') {
        return true;
    }
    let is_operand = around.is_after_operator() || around.is_before_operator();
    match kind {
        FragmentKind::SelfContained | FragmentKind::GenericPath | FragmentKind::Let => false,
        FragmentKind::BlockLike | FragmentKind::MatchOrIfElse => {
            block_needs_parentheses(kind, around)
        }
        // At the start of a statement, `match a {..} + 1` would end after its braces.
        _ if starts_with_block(tokens) => true,
        // Rust allows no bare struct literal in the condition of an `if`.
        _ if has_braces(tokens) && (is_operand || around.is_before_block()) => true,
        FragmentKind::Postfix => false,
        // `-1..=1` may be a pattern, and `&str` in `Vec<&str>` or `let a: &str = b` is a type.
        FragmentKind::Prefix => {
            around.is_before_operator()
                && !around.is_before_range()
                && !matches!(around.next_punctuation(), Some('>' | '='))
        }
        FragmentKind::Infix => is_operand || around.is_before_block(),
        FragmentKind::Assignment => is_operand && !around.is_at_statement_start(),
    }
}

/// A block-like expression ends an arm or a statement that it starts, whatever follows it. It gets
/// parentheses only where the tokens after it look like the rest of a larger expression.
fn block_needs_parentheses(kind: FragmentKind, around: Surroundings) -> bool {
    if around.is_after_arrow() {
        around.is_before_infix_only()
            || (around.is_before_operator() && !starts_with_arm(around.after))
    } else if around.is_at_statement_start() {
        around.is_before_infix_only()
            || (kind == FragmentKind::MatchOrIfElse && around.is_before_operator())
    } else {
        // In `for n in 0..$end {`, braces would be taken for the body of the loop.
        around.punctuation_before(0) == Some('.')
    }
}

impl Surroundings<'_> {
    /// Returns the character of the token that has `distance` others between it and the fragment.
    fn punctuation_before(self, distance: usize) -> Option<char> {
        let index = self.before.len().checked_sub(distance + 1)?;
        punctuation(&self.before[index])
    }

    fn next_punctuation(self) -> Option<char> {
        punctuation(self.after.first()?)
    }

    fn is_after_word(self, word: &str) -> bool {
        matches!(self.before, [.., last] if is_word(last, word))
    }

    /// Whether a group here follows `name!` or `macro_rules! name`.
    fn is_macro_input(self) -> bool {
        match self.before {
            // These are negations: `break 'label !(..)`, and `if !(..)` with any keyword.
            [.., quote, _, _] if is_punctuation(quote, '\'') => false,
            [.., name, bang] if is_punctuation(bang, '!') => {
                syn::parse2::<syn::Ident>(name.clone().into()).is_ok()
            }
            [.., word, bang, _] => is_word(word, "macro_rules") && is_punctuation(bang, '!'),
            _ => false,
        }
    }

    /// Whether the fragment may be an operand, in input whose grammar is not known.
    fn may_be_operand_in_macro(self) -> bool {
        let is_after_sign = self.punctuation_before(0).is_some() && self.is_after_operator();
        is_after_sign
            || self.is_after_word("mut")
            || self.is_before_operator()
            || matches!(self.next_punctuation(), Some('=' | '\''))
    }

    fn is_after_arrow(self) -> bool {
        matches!(self.before, [.., first, second] if is_arrow(first, second))
    }

    /// Whether an operator comes before the fragment, and not a separator or a keyword.
    fn is_after_operator(self) -> bool {
        match (self.punctuation_before(1), self.punctuation_before(0)) {
            // These are the ends of `&'a`, `&mut` and `*const`.
            (Some('\''), None) => true,
            (_, None) => self.is_after_word("mut") || self.is_after_word("const"),
            (Some('=' | '!' | '<' | '>' | '.'), Some('=')) => true,
            (Some('=' | '-'), Some('>')) => false,
            (_, Some(',' | ';' | ':' | '=')) => false,
            _ => true,
        }
    }

    /// Whether what follows the fragment can continue an expression.
    fn is_before_operator(self) -> bool {
        match self.after {
            [first, second, ..] if is_arrow(first, second) => false,
            [TokenTree::Punct(next), ..] => !matches!(next.as_char(), ',' | ';' | ':' | '#' | '\''),
            [TokenTree::Group(next), ..] => {
                matches!(next.delimiter(), Delimiter::Parenthesis | Delimiter::Bracket)
            }
            [next, ..] => is_word(next, "as"),
            [] => false,
        }
    }

    /// Whether an operator follows with which no statement and no pattern can start.
    fn is_before_infix_only(self) -> bool {
        let [first, second, ..] = self.after else { return false };
        match punctuation(first) {
            Some('+' | '/' | '%' | '>') => true,
            Some('=' | '!' | '<') => is_punctuation(second, '='),
            _ => is_word(first, "as"),
        }
    }

    fn is_before_range(self) -> bool {
        let [first, second, ..] = self.after else { return false };
        is_punctuation(first, '.') && is_punctuation(second, '.')
    }

    /// Whether braces follow the fragment, or another fragment that may be a block.
    fn is_before_block(self) -> bool {
        let Some(next) = self.after.first() else { return false };
        is_group(next, Delimiter::Brace) || is_group(next, Delimiter::None)
    }

    /// Whether what follows the fragment can only start another statement.
    fn is_before_statement(self) -> bool {
        let is_before_separator = self.next_punctuation() == Some(',');
        !self.after.is_empty() && !self.is_before_operator() && !is_before_separator
    }

    fn is_at_statement_start(self) -> bool {
        let is_after_statement = match self.before {
            [] => true,
            [.., first, second] if is_attribute(first, second) => true,
            [.., last] => is_punctuation(last, ';') || is_group(last, Delimiter::Brace),
        };
        self.context == EnclosingGroup::Block && is_after_statement
    }

    /// Returns the context within a visible group that stands here.
    fn context_inside(self, delimiter: Delimiter, contents: &[TokenTree]) -> EnclosingGroup {
        let is_after_bang = self.punctuation_before(0) == Some('!');
        let is_after_hash = self.punctuation_before(usize::from(is_after_bang)) == Some('#');
        if self.context == EnclosingGroup::Attribute
            || (delimiter == Delimiter::Bracket && is_after_hash)
        {
            EnclosingGroup::Attribute
        } else if delimiter != Delimiter::Brace {
            EnclosingGroup::Other
        } else if contents.windows(2).any(|pair| is_arrow(&pair[0], &pair[1])) {
            EnclosingGroup::Arms
        } else {
            EnclosingGroup::Block
        }
    }
}

/// Whether the two tokens are `=>`.
fn is_arrow(first: &TokenTree, second: &TokenTree) -> bool {
    is_punctuation(first, '=') && is_punctuation(second, '>')
}

/// Whether the two tokens are `#[..]`.
fn is_attribute(first: &TokenTree, second: &TokenTree) -> bool {
    is_punctuation(first, '#') && is_group(second, Delimiter::Bracket)
}

fn skip_attributes(mut tokens: &[TokenTree]) -> &[TokenTree] {
    while let [first, second, rest @ ..] = tokens
        && is_attribute(first, second)
    {
        tokens = rest;
    }
    tokens
}

/// Whether the tokens start with the pattern of an arm: a `=>` comes before any comma.
fn starts_with_arm(mut tokens: &[TokenTree]) -> bool {
    while let [first, second, ..] = tokens
        && !is_punctuation(first, ',')
    {
        if is_arrow(first, second) {
            return true;
        }
        tokens = &tokens[1..];
    }
    false
}

fn has_braces(tokens: &[TokenTree]) -> bool {
    tokens.iter().any(|token| is_group(token, Delimiter::Brace))
}

/// Whether an expression starts with a block-like one, which may have a label.
fn starts_with_block(tokens: &[TokenTree]) -> bool {
    let Some(first) = tokens.first() else { return false };
    let keywords = ["if", "match", "unsafe", "const", "loop", "while", "for"];
    is_group(first, Delimiter::Brace)
        || is_punctuation(first, '\'')
        || keywords.iter().any(|keyword| is_word(first, keyword))
}

/// Puts `::` before each list of generic arguments in a path. That is valid in a type too.
fn with_turbofish(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let Ok(mut path) = syn::parse2::<syn::Path>(to_stream(tokens)) else { return tokens.to_vec() };
    for segment in &mut path.segments {
        if let syn::PathArguments::AngleBracketed(arguments) = &mut segment.arguments {
            arguments.colon2_token.get_or_insert_default();
        }
    }
    to_vec(path.into_token_stream())
}

/// Keeps the last token, if it is punctuation, from joining with punctuation that comes after it.
fn unjoin_last_punctuation(tokens: &mut [TokenTree]) {
    if let [.., TokenTree::Punct(last)] = tokens {
        let mut alone = Punct::new(last.as_char(), Spacing::Alone);
        alone.set_span(last.span());
        *last = alone;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Puts `fragment`, in invisible delimiters, in place of each `X`.
    fn substitute(template: TokenStream, fragment: &TokenStream) -> Vec<TokenTree> {
        let substitute_token = |token| match token {
            TokenTree::Group(group) => with_contents(&group, &substitute(group.stream(), fragment)),
            _ if is_word(&token, "X") => Group::new(Delimiter::None, fragment.clone()).into(),
            _ => token,
        };
        template.into_iter().map(substitute_token).collect()
    }

    #[track_caller]
    fn check(template: &str, fragment: &str, expected: &str) {
        let input = substitute(template.parse().unwrap(), &fragment.parse().unwrap());
        let output = make_explicit(to_stream(&input)).to_string();
        assert_eq!(output.replace(' ', ""), expected.replace(' ', ""));
    }

    #[test]
    fn an_expression_gets_parentheses_only_as_an_operand() {
        check("f(X, X * 10, -X)", "1 + 2", "f(1 + 2, (1 + 2) * 10, -(1 + 2))");
        check("[X.abs(), X..=X]", "-1", "[(-1).abs(), -1..=-1]");
        check("match X {}", "S { a }", "match (S { a }) {}");
    }

    #[test]
    fn a_block_ends_its_arm_unless_the_expression_goes_on() {
        check("a => X (b) => X * 2,", "{ 1 }", "a => { 1 } (b) => ({ 1 }) * 2,");
        check("a => X,", "{ 1 } + 2", "a => ({ 1 } + 2),");
    }

    #[test]
    fn a_statement_gets_the_semicolon_that_it_lacks() {
        check("{ X X; m! { X } }", "let a = 1", "{ let a = 1; let a = 1; m! { let a = 1 } }");
        check("{ X X }", "f()", "{ f(); f() }");
        check("{ X *b }", "a += 1", "{ a += 1; *b }");
    }

    #[test]
    fn a_path_or_a_type_keeps_its_meaning() {
        check(
            "(X(), stringify!(X))",
            "Vec<u8>::new",
            "(Vec::<u8>::new(), stringify!(Vec<u8>::new))",
        );
        check("&'a X", "dyn A + B", "&'a (dyn A + B)");
        check("a as X < b", "u8", "a as (u8) < b");
    }

    #[test]
    fn in_a_macros_input_a_fragment_only_keeps_its_grouping() {
        check("m!(X, [X], { X })", "Vec<u8>", "m!(Vec<u8>, [Vec<u8>], { Vec<u8> })");
        check("m!({ X X })", "f()", "m!({ f() f() })");
        check("m!(X, X * 2)", "1 + 2", "m!(1 + 2, (1 + 2) * 2)");
        check("macro_rules! m { () => { X } }", "A<B>", "macro_rules! m { () => { A<B> } }");
        check("if !(X()) {}", "f<u8>", "if !(f::<u8>()) {}");
    }

    #[test]
    fn a_branch_before_an_operator_is_an_operand_in_any_statement() {
        check("{ X(1); 2 }", "if a { f } else { g }", "{ (if a { f } else { g })(1); 2 }");
        check("{ X || return; 2 }", "match a {}", "{ (match a {}) || return; 2 }");
        check("{ X *b = 1; X + 1 }", "{ a }", "{ { a } *b = 1; ({ a }) + 1 }");
    }
}
