//! The languages of other tools. Nodes go by number there, so only labels hold a user's text.

use super::graph::Picture;

pub fn dot(picture: &Picture) -> String {
    let label = |lines: &[String]| {
        let escaped = lines
            .iter()
            .map(|line| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
        format!("label=\"{}\"", escaped.collect::<Vec<_>>().join("\\n"))
    };
    let mut out = String::from(
        "digraph automaton {\n  rankdir=LR;\n  node [fontname=monospace];\n  edge [fontname=monospace];\n",
    );
    for (number, node) in picture.nodes.iter().enumerate() {
        let rings = 1 + usize::from(node.accepts.is_some());
        out += &format!("  n{number} [{}, peripheries={rings}];\n", label(&node.lines()));
    }
    for (number, (text, start)) in picture.starts.iter().enumerate() {
        out += &format!(
            "  start{number} [shape=none, {}];\n  start{number} -> n{start};\n",
            label(std::slice::from_ref(text))
        );
    }
    for arrow in &picture.arrows {
        out += &format!("  n{} -> n{} [{}];\n", arrow.from, arrow.to, label(&arrow.lines));
    }
    out + "}\n"
}

pub fn mermaid(picture: &Picture) -> String {
    // Mermaid reads markup even within quotes, so all punctuation goes by its number.
    let label = |lines: &[String]| {
        let escape = |c: char| {
            if c.is_ascii_punctuation() { format!("#{};", u32::from(c)) } else { c.into() }
        };
        let escaped = lines.iter().map(|line| line.chars().map(escape).collect::<String>());
        format!("\"{}\"", escaped.collect::<Vec<_>>().join("<br>"))
    };
    let mut out = String::from("flowchart LR\n");
    for (number, node) in picture.nodes.iter().enumerate() {
        let (open, close) = if node.accepts.is_some() { ("(((", ")))") } else { ("((", "))") };
        out += &format!("  n{number}{open}{}{close}\n", label(&node.lines()));
    }
    for (number, (text, start)) in picture.starts.iter().enumerate() {
        let text = if text.is_empty() { "start" } else { text };
        out += &format!(
            "  start{number}[{}] --> n{start}\n  style start{number} fill:none,stroke:none\n",
            label(&[text.into()])
        );
    }
    for arrow in &picture.arrows {
        out += &format!("  n{} -->|{}| n{}\n", arrow.from, label(&arrow.lines), arrow.to);
    }
    out
}
