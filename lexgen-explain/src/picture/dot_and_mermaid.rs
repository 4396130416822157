//! The languages of other tools. Nodes go by number there, so only labels hold a user's text.

use super::graph::{Picture, fitted};
use super::tree::Forest;

pub fn dot(picture: &Picture) -> String {
    let mut out = String::from(
        "digraph automaton {\n  rankdir=LR;\n  node [fontname=monospace];\n  edge [fontname=monospace];\n",
    );
    for (number, node) in picture.nodes.iter().enumerate() {
        let rings = 1 + usize::from(node.accepts.is_some());
        out += &format!("  n{number} [{}, peripheries={rings}];\n", dot_label(&node.lines()));
    }
    for (number, (text, start)) in picture.starts.iter().enumerate() {
        out += &format!(
            "  start{number} [shape=none, {}];\n  start{number} -> n{start};\n",
            dot_label(std::slice::from_ref(text))
        );
    }
    for arrow in &picture.arrows {
        out += &format!("  n{} -> n{} [{}];\n", arrow.from, arrow.to, dot_label(&arrow.lines));
    }
    out + "}\n"
}

pub fn mermaid(picture: &Picture) -> String {
    let mut out = String::from("flowchart LR\n");
    for (number, node) in picture.nodes.iter().enumerate() {
        let (open, close) = if node.accepts.is_some() { ("(((", ")))") } else { ("((", "))") };
        out += &format!("  n{number}{open}{}{close}\n", mermaid_label(&node.lines()));
    }
    for (number, (text, start)) in picture.starts.iter().enumerate() {
        let text = if text.is_empty() { "start" } else { text };
        out += &format!(
            "  start{number}[{}] --> n{start}\n  style start{number} fill:none,stroke:none\n",
            mermaid_label(&[text.into()])
        );
    }
    for arrow in &picture.arrows {
        out += &format!("  n{} -->|{}| n{}\n", arrow.from, mermaid_label(&arrow.lines), arrow.to);
    }
    out
}

pub fn forest_as_dot(forest: &Forest) -> String {
    let mut out =
        String::from("graph tree {\n  ordering=out;\n  node [fontname=monospace, shape=none];\n");
    for (number, (node, parent)) in forest.nodes.iter().zip(forest.parents()).enumerate() {
        let colour = if node.is_marked { ", fontcolor=blue" } else { "" };
        out += &format!("  n{number} [{}{colour}];\n", dot_label(&[fitted(&node.label)]));
        if let Some(parent) = parent {
            out += &format!("  n{parent} -- n{number};\n");
        }
    }
    out + "}\n"
}

pub fn forest_as_mermaid(forest: &Forest) -> String {
    let mut out = String::from("flowchart TD\n");
    for (number, (node, parent)) in forest.nodes.iter().zip(forest.parents()).enumerate() {
        let (open, close) = if node.is_marked { ('[', ']') } else { ('(', ')') };
        out += &format!("  n{number}{open}{}{close}\n", mermaid_label(&[fitted(&node.label)]));
        if let Some(parent) = parent {
            out += &format!("  n{parent} --- n{number}\n");
        }
    }
    out
}

fn dot_label(lines: &[String]) -> String {
    let escape =
        |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("label=\"{}\"", Vec::from_iter(lines.iter().map(escape)).join("\\n"))
}

/// Mermaid reads markup even within quotes, so all punctuation goes by its number.
fn mermaid_label(lines: &[String]) -> String {
    let escape =
        |c: char| if c.is_ascii_punctuation() { format!("#{};", u32::from(c)) } else { c.into() };
    let escaped = lines.iter().map(|line| line.chars().map(escape).collect::<String>());
    format!("\"{}\"", escaped.collect::<Vec<_>>().join("<br>"))
}
