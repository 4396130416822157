//! Statements, and their layout.

use lexgen_core::internal::disturbs_display;

const INDENT: &str = "    ";
/// An action this short stays on its rule's line.
const LONGEST_INLINE: usize = 72;

#[derive(Clone, Debug)]
pub(crate) enum Line {
    /// Without its `;`.
    Statement(String),
    /// One that does not go on to the next: `break`, `continue`, `exit`.
    Jump(String),
    Return(Option<String>),
    /// The value of a block.
    Tail(String),
    Comment(String),
    /// A loop, or a block with or without a label.
    Block {
        head: String,
        body: Vec<Line>,
        diverges: bool,
    },
    If {
        condition: String,
        then: Vec<Line>,
        otherwise: Vec<Line>,
    },
    Match {
        on: String,
        arms: Vec<(String, Vec<Line>)>,
    },
}

impl Line {
    pub(crate) fn is_comment(&self) -> bool {
        matches!(self, Line::Comment(_))
    }
}

/// Whether nothing after these lines can run.
pub(crate) fn diverge(lines: &[Line]) -> bool {
    match lines.iter().rfind(|line| !line.is_comment()) {
        Some(Line::Jump(_) | Line::Return(_)) => true,
        Some(Line::Block { diverges, .. }) => *diverges,
        Some(Line::If { then, otherwise, .. }) => diverge(then) && diverge(otherwise),
        Some(Line::Match { arms, .. }) => arms.iter().all(|(_, body)| diverge(body)),
        _ => false,
    }
}

/// Makes each `return` at the very end the value of its block.
pub(crate) fn drop_last_returns(lines: &mut Vec<Line>) {
    let Some(last) = lines.iter().rposition(|line| !line.is_comment()) else { return };
    match &mut lines[last] {
        Line::Return(Some(value)) => lines[last] = Line::Tail(std::mem::take(value)),
        Line::Return(None) => drop(lines.remove(last)),
        Line::If { then, otherwise, .. } => {
            [then, otherwise].into_iter().for_each(drop_last_returns)
        }
        Line::Match { arms, .. } => arms.iter_mut().for_each(|(_, body)| drop_last_returns(body)),
        _ => {}
    }
}

/// The lines in braces, one statement to a line.
pub(crate) fn block(lines: &[Line]) -> String {
    if lines.is_empty() {
        return "{}".into();
    }
    format!("{{\n{}}}", String::from_iter(lines.iter().map(|line| indented(&text_of(line)))))
}

/// The lines as a rule's action.
pub(crate) fn action(lines: &[Line]) -> String {
    let (comments, code): (Vec<_>, Vec<_>) = lines.iter().partition(|line| line.is_comment());
    let inline = match code[..] {
        [] => ";".into(),
        [Line::Tail(only)] => only.clone(),
        _ => format!("{{ {} }}", Vec::from_iter(code.iter().map(|line| text_of(line))).join(" ")),
    };
    let inline = match code[..] {
        [Line::Statement(only)] if !only.starts_with("let ") => format!("{only};"),
        _ => inline,
    };
    let is_short = code.len() <= 1 || inline.len() <= LONGEST_INLINE;
    match comments[..] {
        _ if inline.contains('\n') || !is_short => block(lines),
        [] => inline,
        [Line::Comment(only)] if !only.contains('\n') => format!("{inline} {}", commented(only)),
        _ => block(lines),
    }
}

fn text_of(line: &Line) -> String {
    match line {
        Line::Statement(text) | Line::Jump(text) => format!("{text};"),
        Line::Return(None) => "return;".into(),
        Line::Return(Some(value)) => format!("return {value};"),
        Line::Tail(value) => value.clone(),
        Line::Comment(text) => commented(text),
        Line::Block { head, body, .. } => format!("{head} {}", block(body)).trim_start().into(),
        Line::If { condition, then, otherwise } => {
            let first = format!("if {condition} {}", block(then));
            match &otherwise[..] {
                [] => first,
                [next @ Line::If { .. }] => format!("{first} else {}", text_of(next)),
                _ => format!("{first} else {}", block(otherwise)),
            }
        }
        Line::Match { on, arms } => {
            let arm = |(pattern, body): &(String, Vec<Line>)| match &body[..] {
                [only @ (Line::Tail(_) | Line::Return(_) | Line::Jump(_))] => {
                    indented(&format!("{pattern} => {},", text_of(only).trim_end_matches(';')))
                }
                _ => indented(&format!("{pattern} => {}", block(body))),
            };
            format!("match {on} {{\n{}}}", String::from_iter(arms.iter().map(arm)))
        }
    }
}

/// One level further in, with a newline at the end.
pub(crate) fn indented(text: &str) -> String {
    text.lines()
        .map(|line| if line.is_empty() { "\n".into() } else { format!("{INDENT}{line}\n") })
        .collect()
}

/// Any text as line comments, which nothing in it can end.
pub(crate) fn commented(text: &str) -> String {
    let text = text.replace(|c| disturbs_display(c) && !matches!(c, '\n' | '\t'), " ");
    Vec::from_iter(text.split('\n').map(|line| format!("// {line}").trim_end().to_owned()))
        .join("\n")
}

/// Code that began in the middle of a line, with the lines after the first moved to the left.
pub(crate) fn dedented(code: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later = code.lines().skip(1).filter(|line| !line.trim().is_empty());
    let least = later.map(indent).min().unwrap_or(0);
    Vec::from_iter(code.lines().map(|line| &line[indent(line).min(least)..])).join("\n")
}
