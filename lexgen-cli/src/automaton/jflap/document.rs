//! The XML of a JFLAP file, as states, transitions and productions.

use lexgen_automata::span::Span;
use lexgen_core::internal::{Diagnostic, Source};
use roxmltree::{Node, ParsingOptions};
use rustc_hash::FxHashMap;

/// The XML parser recurses, so this bounds its stack too. It is enough for 3,000 transitions.
const MAX_XML_NODES: u32 = 60_000;

/// The parser takes time quadratic in the attributes, and each of those has an `=`.
const MAX_EQUALS_SIGNS: usize = 20_000;

pub enum Document {
    Finite(Diagram),
    Pushdown(Diagram),
    /// It has at least one production.
    Grammar(Vec<Production>),
}

pub struct Diagram {
    pub states: Vec<State>,
    pub start: u32,
    pub transitions: Vec<Transition>,
}

pub struct State {
    pub name: String,
    pub is_final: bool,
}

/// The text of an element. An empty one stands for λ.
pub struct Field {
    pub text: String,
    pub span: Span,
}

pub struct Transition {
    pub from: u32,
    pub to: u32,
    pub read: Field,
    pub pop: Field,
    pub push: Field,
    pub line: usize,
}

pub struct Production {
    pub left: char,
    pub right: Field,
    pub line: usize,
}

/// Returns whether a file is XML. A grammar in BNF starts with `<` too, so that alone does not tell.
pub fn is_jflap(source: &Source) -> bool {
    let text = source.text.trim();
    let starts_as_xml = text.starts_with("<!--") || text.starts_with("<structure>");
    text.starts_with("<?xml") || (starts_as_xml && text.ends_with("</structure>"))
}

pub fn parse(source: &Source) -> Result<Document, Diagnostic> {
    if source.text.matches('=').count() > MAX_EQUALS_SIGNS {
        return Err(Diagnostic::error(
            Span::default(),
            "this XML has far too many attributes for a JFLAP file",
        ));
    }
    let options = ParsingOptions { nodes_limit: MAX_XML_NODES, ..ParsingOptions::default() };
    let xml = roxmltree::Document::parse_with_options(&source.text, options)
        .map_err(|error| xml_error(&error, source))?;
    let root = xml.root_element();
    if !root.has_tag_name("structure") {
        return Err(Diagnostic::error(span(root), "this is XML, but not a JFLAP file"));
    }
    let kind = required_child(root, "type")?;
    // Before JFLAP 6, the states were in the root itself.
    let body = children(root, "automaton").next().unwrap_or(root);
    match text(kind).trim() {
        "fa" => diagram(body, source).map(Document::Finite),
        "pda" => diagram(body, source).map(Document::Pushdown),
        "grammar" => productions(root, source).map(Document::Grammar),
        _ => Err(Diagnostic::error(span(kind), "lexgen cannot read this type of JFLAP file")
            .help("it reads finite automata (`fa`), pushdown automata (`pda`) and grammars")),
    }
}

fn xml_error(error: &roxmltree::Error, source: &Source) -> Diagnostic {
    if *error == roxmltree::Error::NodesLimitReached {
        let message = format!("this file has more than {MAX_XML_NODES} XML elements and texts");
        return Diagnostic::error(Span::default(), message);
    }
    let mut at = source.text.trim_end().len();
    if !matches!(
        error,
        roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream
    ) {
        let position = error.pos();
        let line = source.line_span(position.row as usize);
        let offsets = source.slice(line).char_indices().map(|(offset, _)| line.start + offset);
        at = offsets.take(position.col as usize).last().unwrap_or(line.start);
    }
    Diagnostic::error(Span::new(at, at), format!("this XML is damaged: {error}"))
}

fn diagram(body: Node, source: &Source) -> Result<Diagram, Diagnostic> {
    let mut states = Vec::new();
    let mut numbers = FxHashMap::default();
    let mut start = None;
    for (number, node) in (0..).zip(children(body, "state")) {
        let Some(id) = node.attribute("id").map(str::trim) else {
            return Err(Diagnostic::error(span(node), "this state has no `id`"));
        };
        if numbers.insert(id, number).is_some() {
            return Err(Diagnostic::error(span(node), "an earlier state has the same `id`"));
        }
        if children(node, "initial").next().is_some() && start.replace(number).is_some() {
            return Err(Diagnostic::error(span(node), "this is a second initial state"));
        }
        let name = node.attribute("name").map_or_else(|| format!("q{id}"), String::from);
        states.push(State { name, is_final: children(node, "final").next().is_some() });
    }
    let Some(start) = start else {
        return Err(Diagnostic::error(span(body), "this automaton has no initial state")
            .help("in JFLAP, right-click a state and choose Initial"));
    };

    let mut transitions = Vec::new();
    for node in children(body, "transition") {
        let state = |end: &'static str| {
            let end = required_child(node, end)?;
            let number = numbers.get(text(end).trim()).copied();
            number.ok_or_else(|| Diagnostic::error(span(end), "no state has this `id`"))
        };
        transitions.push(Transition {
            from: state("from")?,
            to: state("to")?,
            read: field(node, "read"),
            pop: field(node, "pop"),
            push: field(node, "push"),
            line: source.line(node.range().start),
        });
    }
    Ok(Diagram { states, start, transitions })
}

fn productions(root: Node, source: &Source) -> Result<Vec<Production>, Diagnostic> {
    let mut productions = Vec::new();
    for node in children(root, "production") {
        let left = required_child(node, "left")?;
        if text(left).is_empty() && field(node, "right").text.is_empty() {
            continue;
        }
        let Some(variable) = text(left).parse().ok().filter(char::is_ascii_uppercase) else {
            return Err(Diagnostic::error(span(left), "this grammar is not context-free")
                .label("the left side has to be one capital letter"));
        };
        productions.push(Production {
            left: variable,
            right: field(node, "right"),
            line: source.line(node.range().start),
        });
    }
    if productions.is_empty() {
        return Err(Diagnostic::error(span(root), "this grammar has no productions"));
    }
    Ok(productions)
}

fn children<'a>(node: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn required_child<'a>(node: Node<'a, 'a>, tag: &'static str) -> Result<Node<'a, 'a>, Diagnostic> {
    let child = children(node, tag).next();
    child.ok_or_else(|| Diagnostic::error(span(node), format!("this element has no `<{tag}>`")))
}

fn field(node: Node, tag: &'static str) -> Field {
    match children(node, tag).next() {
        Some(child) => Field { text: text(child), span: span(child) },
        None => Field { text: String::new(), span: span(node) },
    }
}

fn text(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}

/// Returns the place of an element, or only that of its opening if it has elements inside.
fn span(node: Node) -> Span {
    let range = node.range();
    if node.children().any(|child| child.is_element()) {
        Span::new(range.start, range.start + "<".len() + node.tag_name().name().len())
    } else {
        Span::new(range.start, range.end)
    }
}
