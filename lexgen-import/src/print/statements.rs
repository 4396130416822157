//! Statements, and the names of their variables and labels.

use rustc_hash::FxHashMap;

use super::Printer;
use super::expressions::{Typing, is_untyped};
use super::glue::Glue;
use crate::layout::{braced, character_literal, commented};
use crate::names::{NameCase, Names};
use crate::rust::{Arm, Builtin, Callee, Expr, Function, Label, Local, Request, Stmt, StmtKind};

/// An action this short stays on its rule's line.
const LONGEST_INLINE: usize = 72;

/// Prints the code of one function.
pub(super) struct BodyPrinter<'a> {
    pub(super) port: &'a Printer<'a>,
    pub(super) function: &'a Function,
    locals: FxHashMap<Local, String>,
    in_scope: Names,
    /// The names of the variables in scope, in the order of their declarations.
    declared: Vec<String>,
    targets: Vec<JumpTarget>,
}

/// A loop or a labelled block that the printer is within.
struct JumpTarget {
    label: Label,
    name: String,
    is_loop: bool,
    is_named: bool,
}

impl<'a> BodyPrinter<'a> {
    pub(super) fn new(port: &'a Printer<'a>, function: &'a Function) -> BodyPrinter<'a> {
        BodyPrinter {
            port,
            function,
            locals: FxHashMap::default(),
            in_scope: Names::default(),
            declared: Vec::new(),
            targets: Vec::new(),
        }
    }

    pub(super) fn local_name(&self, local: &Local) -> &str {
        self.locals.get(local).map_or("_", String::as_str)
    }

    /// Names a variable, and returns the pattern that declares it.
    pub(super) fn declare(&mut self, local: &Local) -> String {
        let name = self.in_scope.fresh_beside(&self.port.taken, local.name(), NameCase::Snake);
        self.locals.insert(local.clone(), name.clone());
        self.declared.push(name.clone());
        if self.function.mutable.contains(local) { format!("mut {name}") } else { name }
    }

    fn scoped<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.declared.len();
        let printed = print(self);
        self.declared.split_off(outer).iter().for_each(|name| self.in_scope.release(name));
        printed
    }

    /// Returns the function's body as a rule's action, on one line if it is short.
    pub(super) fn action(&mut self) -> String {
        let (remarks, code): (Vec<&Stmt>, Vec<&Stmt>) =
            self.function.body.iter().partition(|statement| statement.is_remark());
        let comments = Vec::from_iter(remarks.into_iter().filter_map(comment_text));
        let lines = self.scoped(|printer| {
            Vec::from_iter(code.iter().map(|statement| printer.statement(statement)))
        });
        let inline = match (&code[..], &lines[..]) {
            ([], _) => ";".into(),
            (
                [
                    Stmt {
                        kind: StmtKind::Tail(_) | StmtKind::Evaluate(_) | StmtKind::Assign { .. },
                        ..
                    },
                ],
                [line],
            ) => line.clone(),
            _ => format!("{{ {} }}", lines.join(" ")),
        };
        let fits = !inline.contains('\n') && (code.len() <= 1 || inline.len() <= LONGEST_INLINE);
        match comments[..] {
            [] if fits => inline,
            [only] if fits && !only.contains('\n') => format!("{inline} {}", commented(only)),
            _ => BodyPrinter::new(self.port, self.function).block(&self.function.body),
        }
    }

    pub(super) fn block(&mut self, block: &[Stmt]) -> String {
        braced(&self.scoped(|printer| printer.lines(block)))
    }

    pub(super) fn block_with_value(
        &mut self,
        block: &[Stmt],
        value: &Expr,
        typing: Typing,
    ) -> String {
        braced(&self.scoped(|printer| {
            let mut lines = printer.lines(block);
            lines.push(printer.expression(value, typing));
            lines
        }))
    }

    /// Returns the text of each statement. A comment that stood beside one is added to its text.
    pub(super) fn lines(&mut self, block: &[Stmt]) -> Vec<String> {
        let mut lines = Vec::<String>::new();
        let mut last_place = None;
        for statement in block {
            match (&statement.kind, lines.last_mut()) {
                (StmtKind::Note(_), _) => continue,
                (StmtKind::Comment { text, follows: follows @ Some(_) }, Some(line))
                    if *follows == last_place && !text.contains('\n') =>
                {
                    *line += &format!(" {}", commented(text));
                }
                _ => lines.push(self.statement(statement)),
            }
            last_place = if statement.is_remark() { None } else { statement.at };
        }
        lines
    }

    fn statement(&mut self, statement: &Stmt) -> String {
        match &statement.kind {
            StmtKind::Let(local, value) => self.declaration(local, value.as_ref()),
            StmtKind::Assign { place, value: Expr::Binary(operator, operands) }
                if operands[0] == *place =>
            {
                format!(
                    "{} {operator}= {};",
                    self.place(place, true),
                    self.expression(&operands[1], Typing::Given)
                )
            }
            StmtKind::Assign { place, value } => {
                format!("{} = {};", self.place(place, true), self.expression(value, Typing::Given))
            }
            // What turns the character into a number must not go unused.
            StmtKind::Evaluate(Expr::Call(Callee::Request(Request::Input), _))
                if Glue::for_request(Request::Input, self.port.context).is_none() =>
            {
                "lex.input();".into()
            }
            StmtKind::Evaluate(call) | StmtKind::Diverge(call) => {
                format!("{};", self.expression(call, Typing::Given))
            }
            StmtKind::Return(_) | StmtKind::Break(_) | StmtKind::Continue(_) => {
                format!("{};", self.jump(&statement.kind))
            }
            StmtKind::Tail(value) => self.expression(value, Typing::Given),
            StmtKind::If { condition, then, otherwise } => {
                let first = format!(
                    "if {} {}",
                    self.expression(condition, Typing::Given),
                    self.block(then)
                );
                match &otherwise[..] {
                    [] => first,
                    [next @ Stmt { kind: StmtKind::If { .. }, .. }] => {
                        format!("{first} else {}", self.statement(next))
                    }
                    _ => format!("{first} else {}", self.block(otherwise)),
                }
            }
            StmtKind::Match { subject, arms } => {
                let subject = self.expression(subject, Typing::Defaulted);
                format!(
                    "match {subject} {}",
                    braced(&Vec::from_iter(arms.iter().map(|arm| self.arm(arm))))
                )
            }
            StmtKind::Loop { label, condition: Some(condition), body } => {
                let head = format!("while {} ", self.expression(condition, Typing::Given));
                self.target(label, Some(&head), body)
            }
            StmtKind::Loop { label, condition: None, body } => {
                self.target(label, Some("loop "), body)
            }
            StmtKind::Labeled { label, body } => self.target(label, None, body),
            StmtKind::Comment { text, .. } => commented(text),
            StmtKind::Note(_) => String::new(),
        }
    }

    fn declaration(&mut self, local: &Local, value: Option<&Expr>) -> String {
        let kind = match local.kind() {
            Some(kind) if value.is_none_or(needs_type) => {
                Some(format!(": {}", self.port.type_name(kind)))
            }
            _ => None,
        };
        let typing = if kind.is_some() { Typing::Given } else { Typing::Open };
        let value = value.map(|value| format!(" = {}", self.expression(value, typing)));
        format!(
            "let {}{}{};",
            self.declare(local),
            kind.unwrap_or_default(),
            value.unwrap_or_default()
        )
    }

    /// Prints a loop, or a plain block if there is no `loop_head`. The label is written only if a
    /// jump needs it.
    fn target(&mut self, label: &Label, loop_head: Option<&str>, body: &[Stmt]) -> String {
        let namesakes =
            self.targets.iter().filter(|outer| outer.label.name() == label.name()).count();
        let name = if namesakes == 0 {
            format!("'{}", label.name())
        } else {
            format!("'{}_{}", label.name(), namesakes + 1)
        };
        self.targets.push(JumpTarget {
            label: label.clone(),
            name,
            is_loop: loop_head.is_some(),
            is_named: false,
        });
        let head = loop_head.unwrap_or_default();
        let body = self.block(body);
        match self.targets.pop() {
            Some(JumpTarget { name, is_named: true, .. }) => format!("{name}: {head}{body}"),
            _ => format!("{head}{body}"),
        }
    }

    fn jump(&mut self, jump: &StmtKind) -> String {
        let (keyword, label) = match jump {
            StmtKind::Break(label) => ("break", label),
            StmtKind::Continue(label) => ("continue", label),
            StmtKind::Return(Some(value)) => {
                return format!("return {}", self.expression(value, Typing::Given));
            }
            _ => return "return".into(),
        };
        let innermost =
            self.targets.last().filter(|target| target.is_loop).map(|target| target.label.clone());
        match self.targets.iter_mut().rfind(|target| target.label == *label) {
            Some(target) if innermost.as_ref() != Some(label) => {
                target.is_named = true;
                format!("{keyword} {}", target.name)
            }
            _ => keyword.into(),
        }
    }

    fn arm(&mut self, Arm { values, body }: &Arm) -> String {
        let pattern = if values.is_empty() {
            "_".into()
        } else if values.iter().all(Expr::is_pattern) {
            Vec::from_iter(values.iter().map(|value| self.pattern(value))).join(" | ")
        } else {
            // Rust has no pattern for a constant whose value is left to port.
            let values =
                Vec::from_iter(values.iter().map(|value| self.expression(value, Typing::Given)));
            let name = self.scoped(|printer| printer.declare(&Local::new("code", None)));
            format!("{name} if [{}].contains(&{name})", values.join(", "))
        };
        match &body[..] {
            [Stmt { kind: StmtKind::Tail(value), .. }] => {
                format!("{pattern} => {},", self.expression(value, Typing::Given))
            }
            [
                Stmt {
                    kind: jump @ (StmtKind::Return(_) | StmtKind::Break(_) | StmtKind::Continue(_)),
                    ..
                },
            ] => {
                format!("{pattern} => {},", self.jump(jump))
            }
            _ => format!("{pattern} => {}", self.block(body)),
        }
    }

    fn pattern(&mut self, value: &Expr) -> String {
        match value.operands() {
            [Expr::Byte(byte)] if byte.is_ascii_graphic() => {
                format!("{byte} /* {} */", character_literal(*byte))
            }
            [Expr::Byte(byte)] => byte.to_string(),
            _ => self.expression(value, Typing::Given),
        }
    }
}

fn comment_text(statement: &Stmt) -> Option<&str> {
    if let StmtKind::Comment { text, .. } = &statement.kind { Some(text) } else { None }
}

/// Returns whether a variable with this initial value needs its type to be written.
fn needs_type(value: &Expr) -> bool {
    match value {
        Expr::Call(
            Callee::Builtin(Builtin { name: "argv" | "Some" | "concat", .. })
            | Callee::Vector
            | Callee::Repeat,
            _,
        )
        | Expr::If(_) => true,
        _ => is_untyped(value),
    }
}
