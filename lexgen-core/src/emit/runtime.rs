//! Picks the parts of the runtime's source that a scanner needs. `runtime/mod.rs` has the notation.

use super::Scanner;
use crate::actions::conflicts::allows_stream;
use crate::automata::scanner::Cut;
use crate::grammar::requirements::Method;

macro_rules! sources {
    ($($name:ident)*) => {
        [$((stringify!($name), include_str!(concat!("../runtime/", stringify!($name), ".rs")))),*]
    };
}

const ROOT: &str = include_str!("../runtime/mod.rs");
const MODULES: &[(&str, &str)] = &sources!(
    ahead careful choices context derived driver error habit items lanes lexer listing location matcher native outcome
    plain portable program reader sources spec state stream tables
);

/// The conditions of the runtime that hold for a scanner.
pub struct Parts(Vec<&'static str>);

impl Parts {
    pub fn of(scanner: &Scanner) -> Parts {
        let (options, methods) = (&scanner.spec.options, &scanner.grammar.requirements);
        let tables = scanner.tables.view();
        let (std, main) = (options.no_std.is_none(), options.main.is_some());
        // A filter answers as it reads, wherever its actions allow that.
        let main_streams = main && allows_stream(methods, scanner.signature);
        let stream = options.stream.is_some() || main_streams;
        let search = scanner.cuts.iter().any(|cut| matches!(cut, Cut::Search { .. }));
        let uses_heap = [Method::Stack, Method::Emit, Method::Reject]
            .into_iter()
            .any(|method| methods.has(method));
        let conditions = [
            ("std", std),
            ("alloc", std || stream || search || uses_heap || methods.edits_input()),
            ("native", !options.safe),
            ("main", main),
            ("stream", stream),
            ("reader", stream && std),
            ("whole_input", !stream),
            ("location", !stream || main || methods.has(Method::Location)),
            ("stack", std || methods.has(Method::Stack)),
            ("more", methods.has(Method::More)),
            ("reject", methods.has(Method::Reject)),
            ("emit", methods.has(Method::Emit)),
            ("echo", methods.has(Method::Echo) && std),
            ("edits", methods.edits_input()),
            ("choices", !tables.choices.is_empty() || methods.has(Method::Reject)),
            ("search", search),
            ("lanes", tables.has_lanes),
            ("packed", tables.packed.is_some()),
        ];
        Parts(conditions.iter().filter(|(_, holds)| *holds).map(|(name, _)| *name).collect())
    }

    pub fn has(&self, condition: &str) -> bool {
        condition.split(" or ").any(|name| self.0.contains(&name))
    }

    /// The runtime's modules, written inline.
    pub fn source(&self) -> String {
        let (_, declarations) = ROOT.split_once("// begin").unwrap_or_default();
        let mut out = String::new();
        for line in self.select(declarations).lines() {
            let name = line.strip_prefix("pub mod ").and_then(|rest| rest.strip_suffix(';'));
            match MODULES.iter().find(|(known, _)| Some(*known) == name) {
                Some((name, source)) => {
                    out += &format!("pub mod {name} {{\n");
                    for line in self.select(source).lines() {
                        out.extend([if line.is_empty() { "" } else { "    " }, line, "\n"]);
                    }
                    out += "}\n\n";
                }
                None if line.is_empty() || line.starts_with("#[cfg") => {}
                None => out.extend([line, "\n\n"]),
            }
        }
        out
    }

    fn select(&self, source: &str) -> String {
        let (mut out, mut open) = (String::new(), Vec::new());
        for line in source.lines() {
            let is_active = open.iter().all(|&holds| holds);
            let (code, comment) = line.rsplit_once("// ").unwrap_or((line, ""));
            let (condition, is_alone) = (comment.strip_prefix("if "), code.trim().is_empty());
            let kept = match (line.trim_start().strip_prefix("// |"), condition) {
                (Some(other), _) => {
                    let indent = &line[..line.len() - line.trim_start().len()];
                    out.extend(
                        is_active
                            .then_some([indent, other.trim_start(), "\n"])
                            .into_iter()
                            .flatten(),
                    );
                    None
                }
                (_, Some(condition)) if is_alone => {
                    open.push(self.has(condition));
                    None
                }
                (_, Some(condition)) => self.has(condition).then_some(code.trim_end()),
                _ if comment == "else" || comment == "end" => {
                    let held = open.pop().unwrap_or_default();
                    open.extend((comment == "else").then_some(!held));
                    (!is_alone).then_some(code.trim_end())
                }
                _ => Some(line),
            };
            if let Some(kept) =
                kept.filter(|kept| is_active && !(kept.is_empty() && out.ends_with("\n\n")))
            {
                out.extend([kept, "\n"]);
            }
        }
        out
    }
}
