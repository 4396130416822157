//! Makes one function, with a `todo!`, for all the calls of a stub.
//!
//! The calls of a function of another file share one, and so do pieces of C that differ only in
//! constants. The constants that differ become its parameters.

use std::rc::Rc;

use lexgen_core::internal::{Source, printable, truncate_with_ellipsis};
use rustc_hash::FxHashMap;

use crate::layout::dedented;
use crate::rust::{
    Callee, Expr, Function, FunctionId, Host, Local, Stmt, StmtKind, Stub, Subject, walk,
};
use crate::types::Type;

/// The most characters of C that an item of the list quotes.
const LONGEST_QUOTATION: usize = 60;

/// What the calls that share a function have in common.
#[derive(PartialEq, Eq, Hash)]
struct Shape {
    /// A function's name, or the words of some code with a gap for each constant.
    words: Vec<String>,
    host: Host,
    /// The type of each parameter. The calls of a function need not agree on those.
    parameters: Vec<Option<Type>>,
    result: Type,
}

impl Shape {
    fn new(stub: &Stub) -> Shape {
        let Stub { host, result, .. } = stub;
        let (words, parameters) = match &stub.subject {
            Subject::Function { name, .. } => {
                (vec![name.clone()], vec![None; stub.parameters.len()])
            }
            Subject::Code { words, .. } => {
                let mut words =
                    Vec::from_iter(words.iter().map(|word| word.trim_start().to_owned()));
                for word in stub.parameters.iter().filter_map(|parameter| parameter.word) {
                    words[word].clear();
                }
                // A rule that `#if` has left out has no words, and is like no other.
                if words.is_empty() {
                    words.push(stub.at.to_string());
                }
                (
                    words,
                    stub.parameters.iter().map(|parameter| Some(parameter.kind.clone())).collect(),
                )
            }
        };
        Shape { words, host: *host, parameters, result: result.clone() }
    }
}

/// All the calls of one shape.
struct Shared {
    id: FunctionId,
    first: Rc<Stub>,
    first_arguments: Vec<Expr>,
    /// For each parameter, its type, or `None` while it is a constant that all calls agree on.
    kinds: Vec<Option<Type>>,
}

pub(super) fn define(functions: &mut Vec<Function>, source: &Source) {
    let mut numbers = FxHashMap::default();
    let mut all = Vec::<Shared>::new();
    for function in functions.iter() {
        walk::expressions(&function.body, |expression| {
            let Expr::Call(Callee::Stub(stub), operands) = expression else { return };
            let arguments = &operands[operands.len() - stub.parameters.len()..];
            let number = *numbers.entry(Shape::new(stub)).or_insert(all.len());
            if number == all.len() {
                all.push(Shared::new(stub, arguments, number, source));
            }
            all[number].add_call(stub, arguments);
        });
    }
    for function in functions.iter_mut() {
        walk::expressions_mut(&mut function.body, |expression| {
            let Expr::Call(Callee::Stub(stub), operands) = expression else { return };
            let shared = &all[numbers[&Shape::new(stub)]];
            let arguments = operands.split_off(operands.len() - stub.parameters.len());
            let passed =
                arguments.into_iter().zip(&shared.kinds).filter(|(_, kind)| kind.is_some());
            operands.extend(passed.map(|(argument, _)| argument));
            *expression = Expr::Call(Callee::Function(shared.id.clone()), std::mem::take(operands));
        });
    }
    functions.extend(all.into_iter().map(|shared| shared.into_function(source)));
}

impl Shared {
    fn new(stub: &Rc<Stub>, arguments: &[Expr], number: usize, source: &Source) -> Shared {
        let name = match &stub.subject {
            Subject::Code { .. } => format!("port line {}", source.line(stub.at)),
            Subject::Function { name, .. } => last_two_names(name),
        };
        Shared {
            id: FunctionId::Stub(name, number),
            first: stub.clone(),
            first_arguments: arguments.to_vec(),
            kinds: vec![None; arguments.len()],
        }
    }

    fn add_call(&mut self, stub: &Stub, arguments: &[Expr]) {
        for (at, parameter) in stub.parameters.iter().enumerate() {
            match &self.kinds[at] {
                None if parameter.word.is_some() && arguments[at] == self.first_arguments[at] => {}
                None => self.kinds[at] = Some(parameter.kind.clone()),
                Some(kind) if *kind != parameter.kind => self.kinds[at] = Some(Type::Any),
                Some(_) => {}
            }
        }
    }

    fn into_function(self, source: &Source) -> Function {
        let Stub { subject, at, reason, host, result, .. } = &*self.first;
        let mut parameters = Vec::new();
        let mut constants = Vec::new();
        for (parameter, kind) in self.first.parameters.iter().zip(self.kinds) {
            let Some(kind) = kind else { continue };
            let name = match parameter.word {
                Some(word) => {
                    let name = format!("given_{}", constants.len() + 1);
                    constants.push((word, format!("_{name}")));
                    name
                }
                None => parameter.name.clone(),
            };
            parameters.push(Local::new(&name, Some(kind)));
        }

        let (c, what, message) = match subject {
            Subject::Code { words, written } => {
                let c = match written {
                    Some(written) if constants.is_empty() => written.clone(),
                    _ => spelled_with(words, &constants),
                };
                let on_one_line = Vec::from_iter(c.split_whitespace()).join(" ");
                let what = format!(
                    "`{}`",
                    printable(&truncate_with_ellipsis(&on_one_line, LONGEST_QUOTATION))
                );
                (c, what, format!("port the C on line {} of the flex spec", source.line(*at)))
            }
            Subject::Function { name, definition: Some(span) } => (
                dedented(source.slice(*span)),
                format!("the function `{name}`"),
                format!("port `{name}`"),
            ),
            Subject::Function { name, definition: None } => {
                (String::new(), format!("`{name}`"), format!("port `{name}`"))
            }
        };
        let mut body = vec![Stmt::note(format!("{what}: {reason}"))];
        if !c.is_empty() {
            body.push(Stmt::comment(format!("{c}\n\nWhy it is left: {reason}.")));
        }
        let template = Expr::Str(message.replace('{', "{{").replace('}', "}}"));
        body.push(StmtKind::Tail(Expr::Call(Callee::Macro("todo"), vec![template])).into());
        walk::place_at(&mut body, *at);

        let replaces =
            if let Subject::Function { definition, .. } = subject { *definition } else { None };
        Function {
            parameters,
            result: result.clone(),
            replaces,
            ..Function::new(self.id, *host, body)
        }
    }
}

/// Returns some code with one statement to a line, and a parameter in place of each of `constants`.
fn spelled_with(words: &[String], constants: &[(usize, String)]) -> String {
    let mut words = words.to_vec();
    for (at, parameter) in constants {
        let blank = if words[*at].starts_with(' ') { " " } else { "" };
        words[*at] = format!("{blank}{parameter}");
    }
    let statements = words.split_inclusive(|word| word.trim_start() == ";");
    Vec::from_iter(statements.map(|statement| statement.concat().trim().to_owned())).join("\n")
}

/// Shortens a path such as `driver.location.step` for use as a function's name.
fn last_two_names(path: &str) -> String {
    let names = Vec::from_iter(path.split(['.', ':']).filter(|name| !name.is_empty()));
    names[names.len().saturating_sub(2)..].join(" ")
}

#[cfg(test)]
mod tests {
    use crate::testing::ported;

    #[test]
    fn a_stub_has_the_variables_that_its_code_uses_and_the_constants_that_differ() {
        let action = "int read = 4, set, other = 6; set = read + errno + 1; ECHO; set = read + errno + 2; yyless(set + other);";
        let text = ported("", action).text;
        assert!(text.contains("port_line_5(lex, &mut set, read, 2);"), "{text}");
        assert!(text.contains("_set: &mut i32, _read: i32, _given_1: i32) {\n    // set = read + errno + _given_1;"), "{text}");
    }
}
