//! Writes direct code: the states near each start, as the body of the engine's `Automaton::direct`.

use lexgen_automata::finite::StateIndex;
use lexgen_automata::shortcuts::code::{Arm, Code, DirectFunction, Label};
use lexgen_automata::tables::byte_sets;
use lexgen_automata::tables::numbers::OwnedNumbers;
use lexgen_runtime::engine::ids::RuleId;
use lexgen_runtime::engine::tables::MAX_SHORTCUT_BACKUP;
use lexgen_runtime::engine::vector::ByteSet;

use super::layout::{INDENT, wrapped};
use super::literals::{Statics, byte_pattern, byte_set};
use super::pattern_names::PatternNames;

/// With more arms than this, the first byte goes through a table.
const MAX_COMPARED_ARMS: usize = 2;
/// With more arms than this, that table leads to one indirect jump. For fewer it has a bit for each
/// arm, since a processor predicts a few plain branches better.
const MAX_TESTED_ARMS: usize = 8;

/// The width of a line that lists the starts which share their code.
const STARTS_WIDTH: usize = 72;

pub(crate) const IMPORTS: &str =
    "use super::engine::{ids::Match, tables::wide_length, vector::Vector};";

/// The two kinds of generated code. Each is a method of `Automaton`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CodeKind {
    Direct,
    Head,
}

impl CodeKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            CodeKind::Direct => "direct",
            CodeKind::Head => "head",
        }
    }

    fn doc(self) -> &'static str {
        match self {
            CodeKind::Direct => {
                "The states near each start, written as code. `None` leaves the match to the tables."
            }
            CodeKind::Head => {
                "The few states that each call of `next` inlines. `None` leaves the match to `direct`."
            }
        }
    }
}

/// Returns the function for `kind`, with the code for each of `entries`.
///
/// It takes `&self` if it `has_receiver`. `start_count` is the number of the automaton's starts.
pub(crate) fn function(
    kind: CodeKind,
    has_receiver: bool,
    entries: &[DirectFunction],
    start_count: usize,
    patterns: &PatternNames,
    statics: &mut Statics,
) -> String {
    let mut arms = String::new();
    let covered_starts: usize = entries.iter().map(|entry| entry.starts.len()).sum();
    let covers_all = covered_starts == start_count;
    for (number, entry) in entries.iter().enumerate() {
        let starts = if covers_all && number + 1 == entries.len() {
            "_".into()
        } else {
            wrapped(&Vec::from_iter(entry.starts.iter().map(usize::to_string)), " |", STARTS_WIDTH)
        };
        let mut writer = Writer {
            out: &mut arms,
            depth: 2,
            entry,
            suffix: format!("{}_{number}", kind.name().to_uppercase()),
            passes_skipped_text: kind == CodeKind::Head && entry.passes_skipped_text(),
            is_at_start: true,
            states: patterns.states_at_start(entry.starts[0]),
            states_after_block: Vec::new(),
            patterns,
            statics,
        };
        writer.entry(&starts);
    }
    if !covers_all {
        arms += "        _ => None,\n";
    }
    let (name, doc) = (kind.name(), kind.doc());
    let receiver = if has_receiver { "&self, " } else { "" };
    format!(
        "/// {doc}
#[inline(always)]
fn {name}({receiver}bytes: &[u8], mut at: usize, start_index: usize) -> Option<Match> {{
    let accept = |rule, start, end| Some(Match {{ rule: RuleId(rule), start, end }});
    // A longer way back is left to the tables, which remember the failure.
    let back_up = |last: Option<Match>, at: usize| last.filter(|last| at - last.end <= {MAX_SHORTCUT_BACKUP});
    // Not every scanner has another use for these.
    let _ = (&accept, &back_up, wide_length, Simd::run_end);

    match start_index {{
{arms}    }}
}}
"
    )
}

/// Writes the code for one start state.
struct Writer<'a> {
    out: &'a mut String,
    depth: usize,
    entry: &'a DirectFunction,
    /// The end of the names of the entry's statics, which keeps them apart from those of others.
    suffix: String,
    /// Whether a skipped match is followed by the next match, and not returned.
    passes_skipped_text: bool,
    /// Whether the next switch is on the match's first byte.
    is_at_start: bool,
    /// The states of the DFA that the code being written stands for. They are only for comments.
    states: Vec<StateIndex>,
    /// For each label, the states with which a `break` has left its block.
    states_after_block: Vec<Vec<StateIndex>>,
    patterns: &'a PatternNames<'a>,
    statics: &'a mut Statics,
}

/// A `return`, a `break` or a `continue`.
struct Jump {
    expression: String,
    /// A comment for the end of the line, which names the accepted pattern. It may be empty.
    comment: String,
}

impl Writer<'_> {
    fn line(&mut self, text: &str) {
        for line in text.split('\n') {
            *self.out += &INDENT.repeat(self.depth);
            *self.out += line;
            self.out.push('\n');
        }
    }

    fn open(&mut self, text: &str) {
        self.line(text);
        self.depth += 1;
    }

    fn close(&mut self) {
        self.depth -= 1;
        self.line("}");
    }

    /// Writes the arm for the entry's starts. It is a loop even if nothing repeats it, since a loop
    /// can stand where a value is expected and still end in a `return`.
    fn entry(&mut self, starts: &str) {
        let label = if self.passes_skipped_text { "'matches: " } else { "" };
        let comment = self.patterns.starts_comment(&self.entry.starts);
        self.open(&format!("{starts} => {label}loop {{{comment}"));
        self.line("let start = at;");
        self.line("let first = *bytes.get(start)?;");
        self.line("let mut _last: Option<Match> = None;");
        self.code(&self.entry.code);
        self.close();
    }

    fn code(&mut self, code: &Code) {
        match code {
            Code::Block { label: Label(label), inner, then } => {
                self.open(&format!("'block{label}: {{"));
                if self.states_after_block.len() <= *label {
                    self.states_after_block.resize_with(label + 1, Vec::new);
                }
                self.code(inner);
                self.close();
                self.states = std::mem::take(&mut self.states_after_block[*label]);
                self.code(then);
            }
            Code::Loop { label: Label(label), body } => {
                self.open(&format!("'loop{label}: loop {{"));
                self.code(body);
                self.close();
            }
            Code::SkipWhile { set, is_often_empty, then } => {
                self.skip_while(set, *is_often_empty);
                self.code(then);
            }
            Code::RecordMatch { rule, then } => {
                let comment = self.patterns.accept_comment(&self.states);
                self.line(&format!("_last = accept({}, start, at);{comment}", rule.0));
                self.code(then);
            }
            Code::Switch { arms, .. } if self.is_at_start => {
                self.is_at_start = false;
                self.first_switch(arms);
            }
            Code::Switch { arms, otherwise, at_end } => self.switch(arms, otherwise, at_end),
            _ => {
                let Jump { expression, comment } = self.jump(code);
                self.line(&format!("{expression};{comment}"));
            }
        }
    }

    /// Writes a loop over the bytes in `set`. If it often takes none, one byte is tested first,
    /// which is quicker than a vector.
    fn skip_while(&mut self, set: &ByteSet, is_often_empty: bool) {
        let call = format!("Simd::constant_run_end(|| &const {{ {} }}", byte_set(set));
        if is_often_empty {
            let members = byte_pattern(&byte_sets::ranges(&byte_sets::members(set)));
            self.open(&format!("if let Some({members}) = bytes.get(at) {{"));
            self.line(&format!("at = {call}, bytes, at + 1);"));
            self.close();
        } else {
            self.line(&format!("at = {call}, bytes, at);"));
        }
    }

    /// Writes the choice on a match's first byte. A byte with no arm is left to the tables.
    fn first_switch(&mut self, arms: &[Arm]) {
        let compares_bytes = arms.len() <= MAX_COMPARED_ARMS;
        if compares_bytes {
            self.open("match first {");
            for arm in arms {
                self.arm(&byte_pattern(&arm.ranges), arm);
            }
        } else {
            let tests_bits = arms.len() <= MAX_TESTED_ARMS;
            let key_of = |index: usize| if tests_bits { 1 << index } else { index as u32 + 1 };
            let mut key_by_byte = [0; 256];
            for (index, arm) in arms.iter().enumerate() {
                for &(first, last) in &arm.ranges {
                    key_by_byte[usize::from(first)..=usize::from(last)].fill(key_of(index));
                }
            }
            let lookup = self.lookup_by_first_byte("ARMS", &key_by_byte);
            self.open(&format!("match {lookup} {{"));
            for (index, arm) in arms.iter().enumerate() {
                let key = key_of(index);
                self.line(&format!("// {}", byte_pattern(&arm.ranges)));
                let pattern =
                    if tests_bits { format!("arm if arm & {key} != 0") } else { key.to_string() };
                self.arm(&pattern, arm);
            }
        }
        if !(compares_bytes && cover_every_byte(arms)) {
            self.line("_ => return None,");
        }
        self.close();
    }

    /// Writes the choice on any later byte.
    fn switch(&mut self, arms: &[Arm], otherwise: &Code, at_end: &Code) {
        // Every arm ends in a jump, so one arm's code can follow the `match`, which saves nesting.
        let unnested = arms.iter().rposition(|arm| !is_jump(&arm.code));
        self.open("match bytes.get(at) {");
        for (number, arm) in arms.iter().enumerate() {
            let pattern = format!("Some({})", byte_pattern(&arm.ranges));
            if unnested == Some(number) {
                self.line(&format!("{pattern} => {},", advance(arm)));
            } else {
                self.arm(&pattern, arm);
            }
        }
        let covers_all = cover_every_byte(arms);
        if at_end != otherwise || covers_all {
            self.arm_without_advance("None", at_end);
        }
        if !covers_all {
            self.arm_without_advance("_", otherwise);
        }
        self.close();
        if let Some(number) = unnested {
            self.states = self.patterns.states_after(&self.states, &arms[number]);
            self.code(&arms[number].code);
        }
    }

    /// Writes an arm that takes its character, and then runs its code.
    fn arm(&mut self, pattern: &str, arm: &Arm) {
        let advance = advance(arm);
        let states_after = self.patterns.states_after(&self.states, arm);
        let states_before = std::mem::replace(&mut self.states, states_after);
        if arm.code == Code::DeferToTables {
            self.arm_without_advance(pattern, &arm.code);
        } else if is_jump(&arm.code) {
            let Jump { expression, comment } = self.jump(&arm.code);
            self.line(&format!("{pattern} => {{ {advance}; {expression} }}{comment}"));
        } else {
            self.open(&format!("{pattern} => {{"));
            self.line(&format!("{advance};"));
            self.code(&arm.code);
            self.close();
        }
        self.states = states_before;
    }

    /// Writes an arm that takes no character.
    fn arm_without_advance(&mut self, pattern: &str, code: &Code) {
        let Jump { expression, comment } = self.jump(code);
        self.line(&format!("{pattern} => {expression},{comment}"));
    }

    /// Returns `code` as one jump. [`is_jump`] has to hold for it.
    fn jump(&mut self, code: &Code) -> Jump {
        let uncommented = |expression: String| Jump { expression, comment: String::new() };
        match code {
            Code::Break(Label(label)) => {
                // All the ways out of a block lead to one state, so the last stands for them all.
                self.states_after_block[*label].clone_from(&self.states);
                uncommented(format!("break 'block{label}"))
            }
            Code::Continue(Label(label)) => uncommented(format!("continue 'loop{label}")),
            Code::BackUp => uncommented("return back_up(_last, at)".into()),
            Code::Accept(RuleId::SKIP) if self.passes_skipped_text => Jump {
                expression: "continue 'matches".into(),
                comment: self.patterns.accept_comment(&self.states),
            },
            Code::Accept(rule) => Jump {
                expression: format!("return accept({}, start, at)", rule.0),
                comment: self.patterns.accept_comment(&self.states),
            },
            Code::AcceptByte => self.accept_byte(),
            Code::DeferToTables => uncommented("return None".into()),
            _ => unreachable!("every other kind of code has more code after it"),
        }
    }

    /// Returns the jump that accepts a match of one byte, with the rule that the byte has.
    fn accept_byte(&mut self) -> Jump {
        let mut distinct = Vec::new();
        let mut rule_by_byte = Vec::new();
        for rule in &self.entry.byte_rules {
            if *rule != RuleId::NONE && !distinct.contains(rule) {
                distinct.push(*rule);
            }
            rule_by_byte.push(rule.0);
        }
        let rule = match distinct[..] {
            [only] => only.0.to_string(),
            _ => self.lookup_by_first_byte("BYTE_RULES", &rule_by_byte),
        };
        Jump {
            expression: format!("return accept({rule}, start, at)"),
            comment: self.patterns.accept_comment(&self.states),
        }
    }

    /// Adds a table with an entry for each byte, and returns the expression that looks up `first`.
    fn lookup_by_first_byte(&mut self, name: &str, entries: &[u32]) -> String {
        let name = format!("{name}_{}", self.suffix);
        let numbers = self.statics.numbers(&name, OwnedNumbers::new(entries).view());
        format!("({numbers}).get(usize::from(first))")
    }
}

/// Returns the expression that takes an arm's character.
fn advance(arm: &Arm) -> &'static str {
    if arm.is_wide { "at += wide_length(bytes[at])" } else { "at += 1" }
}

/// Whether the code is a single `return`, `break` or `continue`.
fn is_jump(code: &Code) -> bool {
    use Code::{Block, Loop, RecordMatch, SkipWhile, Switch};
    !matches!(
        code,
        Block { .. } | Loop { .. } | SkipWhile { .. } | RecordMatch { .. } | Switch { .. }
    )
}

fn cover_every_byte(arms: &[Arm]) -> bool {
    let mut covered = 0;
    for arm in arms {
        for &(first, last) in &arm.ranges {
            covered += usize::from(last - first) + 1;
        }
    }
    covered == 256
}
