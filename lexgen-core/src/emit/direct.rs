//! Writes direct code as the body of the engine's `Automaton::direct`.

use std::fmt::Write;

use lexgen_automata::shortcuts::code::{Arm, Code, DirectFunction, LONGEST_RETREAT, Label};
use lexgen_automata::tables::byte_sets;
use lexgen_automata::tables::numbers::OwnedNumbers;
use lexgen_runtime::engine::ids::RuleId;

use super::literals::{Statics, byte, byte_set};

/// With more arms than this, the first byte goes through a table to one jump.
const MOST_COMPARED_ARMS: usize = 3;

/// The method ends its first lines by using each of these, since its other code may not.
pub const IMPORTS: &str = "use super::engine::{ids::Match, tables::wide_length, vector::Vector};\n";

/// `start_count` is the number of the automaton's starts. A method has a `receiver`, with its comma.
pub fn function(
    receiver: &str,
    entries: &[DirectFunction],
    start_count: usize,
    statics: &mut Statics,
) -> String {
    if entries.is_empty() {
        return String::new();
    }
    let mut writer = Writer { out: String::new(), depth: 1, statics, entry: 0, is_at_start: true };
    writer.line("#[inline(always)]");
    writer.open(&format!(
        "fn direct({receiver}bytes: &[u8], start: usize, start_index: usize) -> Option<Match> {{"
    ));
    writer.line("let accept = |rule, end| Some(Match { rule: RuleId(rule), start, end });");
    writer.line(&format!(
        "let back_up = |last: Option<Match>, at: usize| last.filter(|last| at - last.end <= {LONGEST_RETREAT});"
    ));
    writer.line("let first = *bytes.get(start)?;");
    writer.line("let mut at = start;");
    writer.line("let mut _last: Option<Match> = None;");
    writer.line("let _ = (&accept, &back_up, wide_length, Simd::run_end);");
    // At the very end of the method, each `return` would be marked as needless in an editor.
    writer.open("if true { match start_index {");
    let is_complete = entries.iter().map(|entry| entry.starts.len()).sum::<usize>() == start_count;
    for (number, entry) in entries.iter().enumerate() {
        let is_rest = is_complete && number + 1 == entries.len();
        let starts = Vec::from_iter(entry.starts.iter().map(usize::to_string));
        let starts = Vec::from_iter(starts.chunks(16).map(|line| line.join(" | "))).join("\n| ");
        writer.open(&format!("{} => {{", if is_rest { "_" } else { &starts }));
        writer.entry = number;
        writer.is_at_start = true;
        writer.code(&entry.code, entry);
        writer.close();
    }
    if !is_complete {
        writer.line("_ => {}");
    }
    writer.close();
    writer.line("} None");
    writer.close();
    format!("\n{}", writer.out)
}

struct Writer<'a> {
    out: String,
    depth: usize,
    statics: &'a mut Statics,
    entry: usize,
    /// Whether the next switch is on the match's first byte.
    is_at_start: bool,
}

impl Writer<'_> {
    fn line(&mut self, text: &str) {
        writeln!(self.out, "{}{text}", "\t".repeat(self.depth)).ok();
    }

    fn open(&mut self, text: &str) {
        self.line(text);
        self.depth += 1;
    }

    fn close(&mut self) {
        self.depth -= 1;
        self.line("}");
    }

    fn code(&mut self, code: &Code, entry: &DirectFunction) {
        match code {
            Code::Block { label: Label(label), inner, then } => {
                self.open(&format!("'l{label}: {{"));
                self.code(inner, entry);
                self.close();
                self.code(then, entry);
            }
            Code::Loop { label: Label(label), body } => {
                self.open(&format!("'l{label}: loop {{"));
                self.code(body, entry);
                self.close();
            }
            Code::SkipWhile { set, is_often_empty, then } => {
                let run = format!("Simd::run_end(&const {{ {} }}, bytes, at", byte_set(set));
                if *is_often_empty {
                    let members = pattern(&byte_sets::ranges(&byte_sets::members(set)));
                    self.open(&format!("if let Some({members}) = bytes.get(at) {{"));
                    self.line(&format!("at = {run} + 1);"));
                    self.close();
                } else {
                    self.line(&format!("at = {run});"));
                }
                self.code(then, entry);
            }
            Code::RecordMatch { rule: RuleId(rule), then } => {
                self.line(&format!("_last = accept({rule}, at);"));
                self.code(then, entry);
            }
            Code::Switch { arms, .. } if std::mem::take(&mut self.is_at_start) => {
                self.first_switch(arms, entry);
            }
            Code::Switch { arms, otherwise, at_end } => {
                // All other arms jump, so the last long one can go on after the `match`, unnested.
                let falls_out = arms.iter().rposition(|arm| !is_exit(&arm.code));
                self.open("match bytes.get(at) {");
                for (number, arm) in arms.iter().enumerate() {
                    let pattern = format!("Some({})", pattern(&arm.ranges));
                    match falls_out == Some(number) {
                        true => self.line(&format!("{pattern} => {},", step(arm))),
                        false => self.arm(&pattern, arm, entry),
                    }
                }
                if at_end != otherwise || take_every_byte(arms) {
                    self.leaf_arm("None", at_end, entry);
                }
                if !take_every_byte(arms) {
                    self.leaf_arm("_", otherwise, entry);
                }
                self.close();
                falls_out.inspect(|&number| self.code(&arms[number].code, entry));
            }
            leaf => {
                let exit = self.exit(leaf, entry).unwrap_or_default();
                self.line(&format!("{exit};"));
            }
        }
    }

    /// What it has no arm for is given up on.
    fn first_switch(&mut self, arms: &[Arm], entry: &DirectFunction) {
        let is_compared = arms.len() <= MOST_COMPARED_ARMS;
        if is_compared {
            self.open("match first {");
            arms.iter().for_each(|arm| self.arm(&pattern(&arm.ranges), arm, entry));
        } else {
            let mut arm_of = [0; 256];
            for (number, arm) in (1..).zip(arms) {
                arm.ranges
                    .iter()
                    .for_each(|&(a, b)| arm_of[usize::from(a)..=usize::from(b)].fill(number));
            }
            let table = self.table("ARMS", &arm_of);
            self.open(&format!("match {table} {{"));
            (1..).zip(arms).for_each(|(number, arm)| self.arm(&format!("{number}"), arm, entry));
        }
        if !(is_compared && take_every_byte(arms)) {
            self.line("_ => return None,");
        }
        self.close();
    }

    /// An expression for the entry of the first byte in a table.
    fn table(&mut self, name: &str, entries: &[u32]) -> String {
        let numbers = self
            .statics
            .numbers(&format!("{name}_{}", self.entry), OwnedNumbers::new(entries).view());
        format!("({numbers}).get(usize::from(first))")
    }

    fn arm(&mut self, pattern: &str, arm: &Arm, entry: &DirectFunction) {
        let step = format!("{};", step(arm));
        match self.exit(&arm.code, entry) {
            Some(exit) if arm.code == Code::DeferToTables => {
                self.line(&format!("{pattern} => {exit},"))
            }
            Some(exit) => self.line(&format!("{pattern} => {{ {step} {exit} }}")),
            None => {
                self.open(&format!("{pattern} => {{"));
                self.line(&step);
                self.code(&arm.code, entry);
                self.close();
            }
        }
    }

    fn leaf_arm(&mut self, pattern: &str, code: &Code, entry: &DirectFunction) {
        let exit = self.exit(code, entry).unwrap_or_default();
        self.line(&format!("{pattern} => {exit},"));
    }

    /// The expression for code that only jumps or gives a result.
    fn exit(&mut self, code: &Code, entry: &DirectFunction) -> Option<String> {
        Some(match code {
            Code::Break(Label(label)) => format!("break 'l{label}"),
            Code::Continue(Label(label)) => format!("continue 'l{label}"),
            Code::Accept(RuleId(rule)) => format!("return accept({rule}, at)"),
            Code::AcceptByte => format!("return accept({}, at)", self.byte_rule(entry)),
            Code::BackUp => "return back_up(_last, at)".into(),
            Code::DeferToTables => "return None".into(),
            _ => return None,
        })
    }

    fn byte_rule(&mut self, entry: &DirectFunction) -> String {
        let rules = Vec::from_iter(entry.byte_rules.iter().map(|rule| rule.0));
        let mut used = rules.iter().filter(|&&rule| rule != RuleId::NONE.0);
        match used.next() {
            Some(only) if used.all(|rule| rule == only) => only.to_string(),
            _ => self.table("BYTE_RULES", &rules),
        }
    }
}

/// The expression that takes an arm's character.
fn step(arm: &Arm) -> &'static str {
    if arm.is_wide { "at += wide_length(bytes[at])" } else { "at += 1" }
}

fn is_exit(code: &Code) -> bool {
    use Code::{Block, Loop, RecordMatch, SkipWhile, Switch};
    !matches!(
        code,
        Block { .. } | Loop { .. } | SkipWhile { .. } | RecordMatch { .. } | Switch { .. }
    )
}

fn take_every_byte(arms: &[Arm]) -> bool {
    let ranges = arms.iter().flat_map(|arm| &arm.ranges);
    ranges.map(|&(first, last)| (first..=last).count()).sum::<usize>() == 256
}

fn pattern(ranges: &[(u8, u8)]) -> String {
    let range = |&(first, last): &(u8, u8)| match last - first {
        0 => byte(first),
        _ => format!("{}..={}", byte(first), byte(last)),
    };
    Vec::from_iter(ranges.iter().map(range)).join(" | ")
}
