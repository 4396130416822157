//! The patterns of a spec as they were written, for the comments in direct code.

use lexgen_runtime::engine::ids::RuleId;

use crate::source::printable;

/// A longer pattern is cut short in a comment.
const MAX_PATTERN_CHARS: usize = 60;
/// Once a comment is this long, it only counts the patterns that are left.
const MAX_LIST_BYTES: usize = 50;

/// The default has no patterns. That is for the macros, whose comments nobody would see.
#[derive(Default)]
pub(crate) struct PatternNames<'a> {
    /// The rules that the tables report by each number, indexed by that number.
    by_id: Vec<Vec<WrittenRule<'a>>>,
}

struct WrittenRule<'a> {
    pattern: &'a str,
    modes: &'a [usize],
}

impl<'a> PatternNames<'a> {
    /// Records that the tables report `pattern`, which is active in `modes`, as `id`.
    pub(crate) fn add(&mut self, id: RuleId, pattern: &'a str, modes: &'a [usize]) {
        let index = id.0 as usize;
        if self.by_id.len() <= index {
            self.by_id.resize_with(index + 1, Vec::new);
        }
        self.by_id[index].push(WrittenRule { pattern, modes });
    }

    /// Returns a comment for the end of a line, with the patterns in `mode` that have these numbers.
    /// Rules that share an action, and all that skip their match, have one number between them.
    pub(crate) fn comment(&self, ids: &[RuleId], mode: usize) -> String {
        let mut comment = String::new();
        let mut left_out = 0;
        for rule in ids.iter().filter_map(|id| self.by_id.get(id.0 as usize)).flatten() {
            if !rule.modes.contains(&mode) {
                continue;
            }
            if comment.len() > MAX_LIST_BYTES {
                left_out += 1;
                continue;
            }
            comment += if comment.is_empty() { " // " } else { " or " };
            match rule.pattern.char_indices().nth(MAX_PATTERN_CHARS) {
                Some((cut, _)) => comment += &format!("{}..", printable(&rule.pattern[..cut])),
                None => comment += &printable(rule.pattern),
            }
        }
        if left_out > 0 {
            comment += &format!(" or {left_out} more");
        }
        comment
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_has_the_patterns_of_one_number_in_one_mode() {
        let mut patterns = PatternNames::default();
        patterns.add(RuleId::SKIP, r"\s+", &[0, 1]);
        patterns.add(RuleId::SKIP, "#.*", &[0]);
        patterns.add(RuleId::FIRST, "{NAME}", &[0]);
        assert_eq!(patterns.comment(&[RuleId::SKIP], 0), r" // \s+ or #.*");
        assert_eq!(patterns.comment(&[RuleId::SKIP], 1), r" // \s+");
        assert_eq!(patterns.comment(&[RuleId::FIRST], 0), " // {NAME}");
        assert_eq!(PatternNames::default().comment(&[RuleId::FIRST], 0), "");
    }

    #[test]
    fn a_pattern_cannot_leave_its_comment_or_fill_the_line() {
        let long = "é".repeat(100);
        let mut patterns = PatternNames::default();
        patterns.add(RuleId::SKIP, "(?x: a\nb\u{202E})", &[0]);
        patterns.add(RuleId::FIRST, &long, &[0]);
        patterns.add(RuleId::FIRST, "b", &[0]);
        assert_eq!(patterns.comment(&[RuleId::SKIP], 0), r" // (?x: a\nb\u{202e})");
        let cut_short = format!(" // {}.. or 1 more", "é".repeat(60));
        assert_eq!(patterns.comment(&[RuleId::FIRST], 0), cut_short);
    }
}
