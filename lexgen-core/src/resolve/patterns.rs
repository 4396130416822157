//! From the tree of a pattern to its meaning: definitions, flags and classes are worked out here.

use lexgen_automata::charset::{CharSet, InputUnit};
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_automata::limits::Limit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{captures, classes, utf8};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{
    Ast, AstKind, CharOrByte, Definition, Dialect, Ending, Flags, RulePattern, SyntaxTree,
};

/// The flags in force, and the place within the rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Scope {
    caseless: bool,
    dot_all: bool,
    crlf: bool,
    unicode: bool,
    is_first: bool,
    is_last: bool,
}

impl Scope {
    fn with(self, flags: Flags) -> Scope {
        Scope {
            caseless: flags.caseless.unwrap_or(self.caseless),
            dot_all: flags.dot_all.unwrap_or(self.dot_all),
            crlf: flags.crlf.unwrap_or(self.crlf),
            unicode: flags.unicode.unwrap_or(self.unicode),
            ..self
        }
    }

    fn inside(self) -> Scope {
        Scope { is_first: false, is_last: false, ..self }
    }
}

/// Whether a pattern holds a `^` and a `$` among its items.
type Anchors = [bool; 2];

/// Each method gives `None` after it has noted an error.
pub struct Resolver<'a> {
    spec: &'a SyntaxTree,
    unit: InputUnit,
    definitions: FxHashMap<&'a str, &'a Definition>,
    resolved: FxHashMap<(&'a str, Scope), Option<(Pattern, Anchors)>>,
    properties: FxHashMap<(&'a str, bool, Scope), CharSet>,
    /// The definitions being resolved, the outermost first.
    open: Vec<&'a str>,
    depth: usize,
    /// Of the rule or the definition so far.
    anchors: Anchors,
    /// Ranges in the sets made so far. A Unicode class is a few bytes to write and kilobytes to hold.
    ranges: usize,
    reported: FxHashSet<Span>,
    pub errors: Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    pub fn new(spec: &'a SyntaxTree) -> Resolver<'a> {
        Resolver {
            spec,
            unit: spec.unit(),
            definitions: spec.definitions.iter().map(|d| (d.name.text.as_str(), d)).collect(),
            resolved: FxHashMap::default(),
            properties: FxHashMap::default(),
            open: Vec::new(),
            depth: 0,
            anchors: [false; 2],
            ranges: 0,
            reported: FxHashSet::default(),
            errors: Vec::new(),
        }
    }

    /// Whether the rule starts a line, what it matches, and what has to follow.
    pub fn rule(&mut self, rule: &'a RulePattern) -> Option<(bool, Pattern, Ending<Pattern>)> {
        self.anchors = [rule.line_start, matches!(rule.ending, Ending::LineEnd)];
        let is_last = matches!(rule.ending, Ending::Anything);
        let head = self.pattern(&rule.head, Scope { is_first: true, is_last, ..self.outermost() });
        let ending = match &rule.ending {
            Ending::Context(tail) => Ending::Context(self.pattern_without_captures(
                tail,
                "in trailing context, which is no part of the match",
            )?),
            Ending::NotBefore(tree) => {
                let class = self.pattern_without_captures(tree, "in look-ahead")?;
                if class.as_set().is_none() {
                    let message = "negative look-ahead takes a class of single characters";
                    return self.fail(Diagnostic::error(tree.span, message).help(
                        "to forbid a longer text, give that case its own rule with trailing context",
                    ));
                }
                Ending::NotBefore(class)
            }
            _ if !self.anchors[1] => Ending::Anything,
            _ if self.spec.dialect == Dialect::Flex => {
                Ending::Context(CharSet::single('\n').into())
            }
            _ => Ending::LineEnd,
        };
        Some((self.anchors[0], head?, ending))
    }

    /// A pattern that is not the head of a rule.
    pub fn standalone_pattern(&mut self, tree: &'a Ast) -> Option<Pattern> {
        self.pattern(tree, self.outermost())
    }

    /// The same, in a `place` where it cannot capture.
    pub fn pattern_without_captures(&mut self, tree: &'a Ast, place: &str) -> Option<Pattern> {
        let pattern = self.standalone_pattern(tree)?;
        captures::without_meaning(tree, &pattern, place)
            .map_or(Some(pattern), |error| self.fail(error))
    }

    fn outermost(&self) -> Scope {
        let (caseless, unicode) = (self.spec.options.caseless, self.unit == InputUnit::Char);
        Scope { caseless, dot_all: false, crlf: false, unicode, is_first: false, is_last: false }
    }

    fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        if self.errors.len() < 200 && self.reported.insert(error.span) {
            self.errors.push(error);
        }
        None
    }

    fn check(&mut self, limit: Limit, amount: usize, span: Span) -> Option<()> {
        match self.spec.options.limits.check(limit, amount) {
            Ok(()) => Some(()),
            Err(exceeded) => self.fail(Diagnostic::past_limit(exceeded, span, "this pattern")),
        }
    }

    fn pattern(&mut self, tree: &'a Ast, scope: Scope) -> Option<Pattern> {
        // One pair of parentheses can hold a choice of sequences of repeated, flagged items.
        const NODES_PER_LEVEL: usize = 4;
        self.check(Limit::Nesting, self.depth / NODES_PER_LEVEL, tree.span)?;
        self.depth += 1;
        let pattern = match &tree.kind {
            AstKind::Reference(name) => self.reference(name, tree.span, scope),
            AstKind::Flagged { flags, inner }
                if flags.unicode == Some(true) && self.unit == InputUnit::Byte =>
            {
                self.characters_in_bytes(inner, scope.with(*flags))
            }
            AstKind::Flagged { flags, inner } => self.pattern(inner, scope.with(*flags)),
            AstKind::Class { items, negated } => self.class(items, *negated, scope),
            _ if tree.children().is_empty() => self.leaf(tree, scope),
            _ => self.operands(tree, scope).and_then(|operands| self.combine(tree, operands)),
        };
        self.depth -= 1;
        let pattern = pattern?;
        if let PatternKind::Set(set) = pattern.kind() {
            self.ranges += set.ranges().len();
        }
        self.count_captures(&pattern, tree.span)?;
        self.check(Limit::Nesting, pattern.depth() / NODES_PER_LEVEL, tree.span)?;
        self.check(Limit::Expansion, pattern.size().max(self.ranges / 8), tree.span)?;
        Some(pattern)
    }

    /// Each node holds a list of its captures, so those count as ranges do.
    #[inline(never)] // As for `combine`.
    fn count_captures(&mut self, pattern: &Pattern, span: Span) -> Option<()> {
        self.ranges += size_of_val(pattern.captures()) / size_of::<(u32, u32)>();
        if pattern.captures().len() <= captures::MOST_IN_A_PATTERN {
            return Some(());
        }
        let message =
            format!("a pattern can have at most {} captures", captures::MOST_IN_A_PATTERN);
        self.fail(Diagnostic::error(span, message))
    }

    /// The flag `u` is only ever on a single character or class.
    fn characters_in_bytes(&mut self, class: &'a Ast, scope: Scope) -> Option<Pattern> {
        self.unit = InputUnit::Char;
        let characters = self.pattern(class, scope);
        self.unit = InputUnit::Byte;
        let characters = characters?;
        Some(characters.as_set().map_or(characters, |set| utf8::as_utf8(&set)))
    }

    fn operands(&mut self, tree: &'a Ast, scope: Scope) -> Option<Vec<Pattern>> {
        let (children, in_order) =
            (tree.children(), matches!(tree.kind, AstKind::Sequence(_) | AstKind::Capture { .. }));
        let mut operands = Vec::with_capacity(children.len());
        for (at, child) in children.iter().enumerate() {
            let is_first = in_order && scope.is_first && at == 0;
            let is_last = in_order && scope.is_last && at + 1 == children.len();
            operands.extend(self.pattern(child, Scope { is_first, is_last, ..scope }));
        }
        (operands.len() == children.len()).then_some(operands)
    }

    #[inline(never)] // Keeps its locals off the frames of the recursion.
    fn combine(&mut self, tree: &Ast, mut operands: Vec<Pattern>) -> Option<Pattern> {
        if let Some(error) = captures::check_operands(tree, &operands) {
            return self.fail(error);
        }
        let anything = Pattern::anything(self.unit);
        let form = match tree.kind {
            AstKind::Capture { ref name, .. } => match captures::check_name(name) {
                Some(error) => return self.fail(error),
                None => PatternKind::Capture { name: name.text.clone(), inner: operands.pop()? },
            },
            AstKind::Choice(_) => PatternKind::Choice(operands),
            AstKind::Not(_) => PatternKind::Difference([anything, operands.pop()?]),
            AstKind::Until(_) => {
                PatternKind::Shortest(Pattern::sequence(vec![anything, operands.pop()?]))
            }
            AstKind::Repeat { min, max: Some(max), .. } if max < min => {
                let message = format!("this count goes down, from {min} to {max}");
                return self.fail(Diagnostic::error(tree.span, message).help("swap the two"));
            }
            AstKind::Repeat { min, max, .. } => {
                self.check(Limit::Repetition, max.unwrap_or(min), tree.span)?;
                PatternKind::Repeat { inner: operands.pop()?, min, max }
            }
            AstKind::Intersection(_) | AstKind::Difference(_) | AstKind::SymmetricDifference(_) => {
                let pair: [Pattern; 2] = operands.try_into().ok()?;
                match (&tree.kind, pair[0].as_set().zip(pair[1].as_set())) {
                    (AstKind::Intersection(_), Some((a, b))) => {
                        PatternKind::Set(a.intersection(&b))
                    }
                    (AstKind::Difference(_), Some((a, b))) => PatternKind::Set(a.difference(&b)),
                    (_, Some((a, b))) => {
                        PatternKind::Set(a.union(&b).difference(&a.intersection(&b)))
                    }
                    (AstKind::Intersection(_), None) => PatternKind::Intersection(pair),
                    (_, None) => PatternKind::Difference(pair),
                }
            }
            _ => return Some(Pattern::sequence(operands)),
        };
        Some(form.into())
    }

    fn reference(&mut self, name: &'a str, span: Span, scope: Scope) -> Option<Pattern> {
        let (pattern, anchors) = match self.resolved.get(&(name, scope)) {
            Some(known) => known.clone()?,
            None => {
                let tree = self.definition(name, span)?;
                let outer = std::mem::take(&mut self.anchors);
                self.open.push(name);
                let pattern = self.pattern(tree, scope);
                self.open.pop();
                let found = pattern.zip(Some(std::mem::replace(&mut self.anchors, outer)));
                self.resolved.insert((name, scope), found.clone());
                found?
            }
        };
        self.anchors = [self.anchors[0] || anchors[0], self.anchors[1] || anchors[1]];
        Some(pattern)
    }

    #[inline(never)] // As for `combine`.
    fn definition(&mut self, name: &str, span: Span) -> Option<&'a Ast> {
        if let Some(at) = self.open.iter().position(|open| *open == name) {
            let cycle = format!("{} → {name}", self.open[at..].join(" → "));
            let error = Diagnostic::error(span, format!("`{name}` is defined in terms of itself"));
            let help = "a pattern cannot nest; to match nested text, push and pop a mode";
            return self.fail(error.label(cycle).help(help));
        }
        match self.definitions.get(name).map(|&definition| &definition.pattern) {
            Some(Ok(tree)) => Some(tree),
            Some(Err(error)) => self.fail(error.clone().related(span, "used here")),
            None => {
                let help = match self.spec.is_inline {
                    true => format!("define it with `let {name} = ..;`, or put text in quotes"),
                    false => format!("define it above the first `%%`, as in `{name} [a-z]+`"),
                };
                let is_named = |line: &str| line.split_whitespace().next() == Some(name);
                let as_code =
                    self.spec.prologue.iter().find(|code| code.text.lines().any(is_named));
                let help = match as_code {
                    Some(_) => format!(
                        "its line is read as code: start `{name}` in the first column, outside `%{{` and `%}}`"
                    ),
                    None => help,
                };
                let known = self.spec.definitions.iter().map(|d| d.name.text.as_str());
                let error = Diagnostic::error(span, format!("`{name}` is not defined"));
                self.fail(error.suggest_name(name, known, help))
            }
        }
    }

    fn class(&mut self, items: &'a [Ast], negated: bool, scope: Scope) -> Option<Pattern> {
        let mut ranges = Vec::new();
        for item in items {
            let Some(set) = self.pattern(item, scope.inside())?.as_set() else {
                return self.fail(wide_character_in_class(item.span));
            };
            ranges.extend(set.ranges());
        }
        Some(self.negated_if(negated, ranges.into_iter().collect()).into())
    }

    fn negated_if(&self, negated: bool, set: CharSet) -> CharSet {
        if negated { self.unit.universe().difference(&set) } else { set }
    }

    fn folded(&self, set: CharSet, scope: Scope) -> CharSet {
        let unit = if scope.unicode { self.unit } else { InputUnit::Byte };
        if scope.caseless { set.case_folded(unit) } else { set }
    }

    #[inline(never)] // As for `combine`.
    fn leaf(&mut self, tree: &'a Ast, scope: Scope) -> Option<Pattern> {
        let is_flex = self.spec.dialect == Dialect::Flex;
        let set = match &tree.kind {
            AstKind::Literal(CharOrByte::Char(c))
                if self.unit == InputUnit::Byte && !c.is_ascii() =>
            {
                let bytes = c.to_string().into_bytes().into_iter();
                return Some(Pattern::sequence(bytes.map(|b| CharSet::single(b).into()).collect()));
            }
            AstKind::Literal(letter) => {
                let number = self.number(*letter, tree.span)?;
                self.folded(CharSet::single(number), scope)
            }
            AstKind::Range(low, high) => self.range([*low, *high], tree.span, scope)?,
            AstKind::Dot if !scope.dot_all && scope.crlf => {
                self.negated_if(true, CharSet::single('\n').union(&CharSet::single('\r')))
            }
            AstKind::Dot if !scope.dot_all => self.negated_if(true, CharSet::single('\n')),
            AstKind::Dot | AstKind::Any => self.unit.universe(),
            AstKind::Posix { name, negated } => {
                let Some(set) = classes::posix(name) else {
                    let all = classes::posix_names().collect::<Vec<_>>().join(", ");
                    let error = Diagnostic::error(tree.span, format!("unknown class `[:{name}:]`"));
                    return self.fail(error.suggest_name(name, classes::posix_names(), all));
                };
                // flex finds "not lower case" meaningless without case, and adds nothing for it.
                if is_flex && *negated && scope.caseless && matches!(&**name, "lower" | "upper") {
                    return Some(CharSet::default().into());
                }
                self.negated_if(*negated, self.folded(set, scope))
            }
            AstKind::Property { escape, negated } => {
                self.property(escape, *negated, tree.span, scope)?
            }
            AstKind::LineStart | AstKind::LineEnd => return self.anchor(tree, scope),
            _ => return Some(Pattern::sequence(Vec::new())),
        };
        Some(set.into())
    }

    fn anchor(&mut self, tree: &Ast, scope: Scope) -> Option<Pattern> {
        let is_end = matches!(tree.kind, AstKind::LineEnd);
        if !if is_end { scope.is_last } else { scope.is_first } {
            let message =
                if is_end { "`$` can only end a rule" } else { "`^` can only start a rule" };
            let help = "an anchor applies to the whole rule: give this case a rule of its own";
            return self.fail(Diagnostic::error(tree.span, message).help(help));
        }
        self.anchors[usize::from(is_end)] = true;
        Some(Pattern::sequence(Vec::new()))
    }

    fn property(
        &mut self,
        escape: &'a str,
        negated: bool,
        at: Span,
        scope: Scope,
    ) -> Option<CharSet> {
        let key = (escape, negated, scope.inside());
        if let Some(known) = self.properties.get(&key) {
            return Some(known.clone());
        }
        let Some(mut set) = classes::property(escape) else {
            let error = Diagnostic::error(at, format!("unknown Unicode class `{escape}`"));
            return self
                .fail(error.help("some that exist: `\\p{L}`, `\\p{Greek}`, `\\p{XID_Start}`"));
        };
        if !scope.unicode || self.unit == InputUnit::Byte {
            set = set.intersection(&CharSet::ascii());
        }
        // `\d`, `\s` and `\w` hold both cases already, and folding a large class is slow.
        let set = if escape.len() == 2 { set } else { self.folded(set, scope) };
        let set = self.negated_if(negated, set);
        self.properties.insert(key, set.clone());
        Some(set)
    }

    fn range(&mut self, ends: [CharOrByte; 2], span: Span, scope: Scope) -> Option<CharSet> {
        let (low, high) = (self.number(ends[0], span)?, self.number(ends[1], span)?);
        if low > high {
            let help = "put the lower end first; to match a hyphen, write `\\-`";
            return self.fail(Diagnostic::error(span, "this range is backwards").help(help));
        }
        let set = CharSet::range(low, high).intersection(&self.unit.universe());
        let within = |first: char, last: char| u32::from(first) <= low && high <= last.into();
        let folds = self.spec.dialect == Dialect::Lexgen || within('a', 'z') || within('A', 'Z');
        Some(if folds { self.folded(set, scope) } else { set })
    }

    /// The one unit of input that `letter` stands for.
    fn number(&mut self, letter: CharOrByte, span: Span) -> Option<u32> {
        match (letter, self.unit) {
            (CharOrByte::Char(c), InputUnit::Byte) if !c.is_ascii() => {
                self.fail(wide_character_in_class(span))
            }
            (CharOrByte::Byte(byte @ 0x80..), InputUnit::Char) => {
                let option = if self.spec.is_inline { "#[lexgen(bytes)]" } else { "%option bytes" };
                self.fail(
                    Diagnostic::error(span, format!("is 0x{byte:02X} a byte or a character here?"))
                        .label("the input is UTF-8 text, where the two differ above 0x7F")
                        .help(format!("for the byte, scan bytes with `{option}`"))
                        .help(format!("for the character, write `\\u{{{byte:X}}}`")),
                )
            }
            _ => Some(letter.to_u32()),
        }
    }
}

fn wide_character_in_class(span: Span) -> Diagnostic {
    Diagnostic::error(span, "with `bytes` a class matches one byte, and this takes several")
        .help("write it outside the class, as in `([a-z]|é)`, or name a byte, as in `\\xe9`")
}
