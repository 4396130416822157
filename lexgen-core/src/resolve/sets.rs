//! Resolves the leaves of a pattern that stand for a set of characters: `a`, `a-z`, `.`, `\d` and
//! `[:alpha:]`.

use lexgen_automata::charset::{CharSet, InputUnit};
use rustc_hash::FxHashMap;

use super::classes;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Boundary, CharOrByte, Dialect, Flags, FrontEnd, SyntaxTree};

/// The flags that are in force at some place in a pattern.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ActiveFlags {
    caseless: bool,
    dot_all: bool,
    crlf: bool,
    unicode: bool,
}

impl ActiveFlags {
    /// Returns the flags that hold outside every group.
    pub(crate) fn from_options(spec: &SyntaxTree) -> ActiveFlags {
        let unicode = spec.unit() == InputUnit::Char;
        ActiveFlags { caseless: spec.options.caseless, dot_all: false, crlf: false, unicode }
    }

    /// Returns the flags inside a group such as `(?i-s:..)`.
    pub(crate) fn changed_by(self, group: Flags) -> ActiveFlags {
        ActiveFlags {
            caseless: group.caseless.unwrap_or(self.caseless),
            dot_all: group.dot_all.unwrap_or(self.dot_all),
            crlf: group.crlf.unwrap_or(self.crlf),
            unicode: group.unicode.unwrap_or(self.unicode),
        }
    }
}

pub(crate) struct SetResolver<'a> {
    spec: &'a SyntaxTree,
    /// What the sets hold. Under `(?u)` that is characters, even in a scanner of bytes.
    pub(crate) unit: InputUnit,
    /// The Unicode classes that are already resolved, by their escape, negation and flags.
    properties: FxHashMap<(&'a str, bool, ActiveFlags), CharSet>,
}

impl<'a> SetResolver<'a> {
    pub(crate) fn new(spec: &'a SyntaxTree) -> SetResolver<'a> {
        SetResolver { spec, unit: spec.unit(), properties: FxHashMap::default() }
    }

    pub(crate) fn literal(
        &self,
        literal: CharOrByte,
        span: Span,
        flags: ActiveFlags,
    ) -> Result<CharSet, Diagnostic> {
        let member = self.single_unit(literal, span)?;
        Ok(self.fold_if_caseless(CharSet::single(member), flags))
    }

    pub(crate) fn range(
        &self,
        low: CharOrByte,
        high: CharOrByte,
        span: Span,
        flags: ActiveFlags,
    ) -> Result<CharSet, Diagnostic> {
        let low = self.single_unit(low, span)?;
        let high = self.single_unit(high, span)?;
        if low > high {
            let help = "put the lower end first; to match a hyphen, write `\\-`";
            return Err(Diagnostic::error(span, "this range is backwards").help(help));
        }
        let set = CharSet::range(low, high).intersection(&self.unit.universe());
        // flex adds the other case only to a range whose ends are letters of one case.
        let is_within = |first: char, last: char| u32::from(first) <= low && high <= last.into();
        if self.spec.dialect == Dialect::Flex && !is_within('a', 'z') && !is_within('A', 'Z') {
            return Ok(set);
        }
        Ok(self.fold_if_caseless(set, flags))
    }

    pub(crate) fn dot(&self, flags: ActiveFlags) -> CharSet {
        if flags.dot_all {
            return self.unit.universe();
        }
        let mut line_ends = CharSet::single('\n');
        if flags.crlf {
            line_ends = line_ends.union(&CharSet::single('\r'));
        }
        self.unit.universe().difference(&line_ends)
    }

    pub(crate) fn posix_class(
        &self,
        name: &str,
        negated: bool,
        span: Span,
        flags: ActiveFlags,
    ) -> Result<CharSet, Diagnostic> {
        let Some(set) = classes::posix(name) else {
            let all_names = Vec::from_iter(classes::posix_names()).join(", ");
            let error = Diagnostic::error(span, format!("unknown class `[:{name}:]`"));
            return Err(error.suggest_name(name, classes::posix_names(), all_names));
        };
        // flex finds "not lower case" meaningless where case is ignored, and adds nothing for it.
        let negates_a_case = negated && matches!(name, "lower" | "upper");
        if self.spec.dialect == Dialect::Flex && flags.caseless && negates_a_case {
            return Ok(CharSet::default());
        }
        Ok(self.complement_if(negated, self.fold_if_caseless(set, flags)))
    }

    /// Resolves an escape such as `\d` or `\p{Greek}`.
    pub(crate) fn property(
        &mut self,
        escape: &'a str,
        negated: bool,
        span: Span,
        flags: ActiveFlags,
    ) -> Result<CharSet, Diagnostic> {
        let key = (escape, negated, flags);
        if let Some(known) = self.properties.get(&key) {
            return Ok(known.clone());
        }
        let Some(mut set) = classes::property(escape) else {
            return Err(Diagnostic::error(span, format!("unknown Unicode class `{escape}`"))
                .help("some that exist: `\\p{L}`, `\\p{Greek}`, `\\p{XID_Start}`"));
        };
        if !flags.unicode || self.unit == InputUnit::Byte {
            set = set.intersection(&CharSet::ascii());
        }
        // These three hold both cases already, and folding a large class is slow.
        if !matches!(escape, r"\d" | r"\s" | r"\w") {
            set = self.fold_if_caseless(set, flags);
        }
        let set = self.complement_if(negated, set);
        self.properties.insert(key, set.clone());
        Ok(set)
    }

    /// Returns the characters that a boundary takes for those of words.
    pub(crate) fn word_characters(
        &mut self,
        kind: Boundary,
        span: Span,
        flags: ActiveFlags,
    ) -> Result<CharSet, Diagnostic> {
        let is_about_words = !matches!(kind, Boundary::TextStart | Boundary::TextEnd);
        if is_about_words && self.unit != self.spec.unit() {
            return Err(Diagnostic::error(
                span,
                "a scanner of bytes has no Unicode word boundaries",
            )
            .help("for the boundaries of ASCII words, write `(?-u:\\b)`"));
        }
        self.property(r"\w", false, span, flags)
    }

    pub(crate) fn complement_if(&self, negated: bool, set: CharSet) -> CharSet {
        if negated { self.unit.universe().difference(&set) } else { set }
    }

    fn fold_if_caseless(&self, set: CharSet, flags: ActiveFlags) -> CharSet {
        if !flags.caseless {
            return set;
        }
        // Folding as bytes pairs only the letters of ASCII.
        set.case_folded(if flags.unicode { self.unit } else { InputUnit::Byte })
    }

    /// Returns the one unit of input that `literal` stands for.
    fn single_unit(&self, literal: CharOrByte, span: Span) -> Result<u32, Diagnostic> {
        match (literal, self.unit) {
            (CharOrByte::Char(c), InputUnit::Byte) if !c.is_ascii() => {
                Err(multibyte_character_in_class(span))
            }
            (CharOrByte::Byte(byte @ 0x80..), InputUnit::Char) => {
                let option = match self.spec.front_end {
                    FrontEnd::File => "`%option bytes`",
                    FrontEnd::MacroCall => "`#[lexgen(bytes)]`",
                    FrontEnd::Derive => "`#[logos(utf8 = false)]`",
                    FrontEnd::PatternList => "a `Spec` that has `%option bytes`",
                };
                Err(Diagnostic::error(span, format!("is 0x{byte:02X} a byte or a character here?"))
                    .label("the input is UTF-8 text, where the two differ above 0x7F")
                    .help(format!("for the byte, scan bytes with {option}"))
                    .help(format!("for the character, write `\\u{{{byte:X}}}`")))
            }
            _ => Ok(literal.to_u32()),
        }
    }
}

pub(crate) fn multibyte_character_in_class(span: Span) -> Diagnostic {
    Diagnostic::error(span, "with `bytes` a class matches one byte, and this takes several")
        .help("write it outside the class, as in `([a-z]|é)`, or name a byte, as in `\\xe9`")
}

#[cfg(test)]
mod tests {
    use super::CharSet;
    use crate::resolve::testing::{errors, grammar};

    fn set(pattern: &str) -> CharSet {
        grammar(&format!("%%\n{pattern} ;")).rules[0].head.as_set().unwrap()
    }

    #[test]
    fn the_flag_i_adds_the_other_case() {
        assert_eq!(set("(?i:[a-c])").ranges(), [(0x41, 0x43), (0x61, 0x63)]);
    }

    #[test]
    fn a_dot_takes_a_newline_only_with_the_flag_s() {
        assert!(!set(".").contains('\n'));
        assert!(set("(?s:.)").contains('\n'));
    }

    #[test]
    fn a_range_has_to_ascend() {
        assert_eq!(errors("%%\n[z-a] ;"), ["this range is backwards"]);
    }

    #[test]
    fn a_class_of_bytes_cannot_hold_a_longer_character() {
        assert_eq!(
            errors("%option bytes\n%%\n[é] ;"),
            ["with `bytes` a class matches one byte, and this takes several"]
        );
    }
}
