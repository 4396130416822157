//! The Rust of a port as text, and the list of what is left.

use std::cmp::Reverse;

use lexgen_automata::span::Span;
use lexgen_core::internal::printable;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::c::tree::{Expression, ItemKind, RecordForm, StorageClass, Variable};
use crate::passes::Module;
use crate::print::Printer;
use crate::reach::{Item, Reached};
use crate::rust::{Field, FieldId, FunctionId};
use crate::todo::Todo;
use crate::translate::{Context, Remarks};
use crate::types::Type;

/// A line of the list of what is left.
pub struct Task {
    pub line: usize,
    /// What is left, and why.
    pub what: String,
}

pub(crate) struct Port {
    /// What goes before the rules.
    pub(crate) types: String,
    pub(crate) has_extra: bool,
    pub(crate) is_streamed: bool,
    pub(crate) before: Option<String>,
    /// The Rust for each of the spec's actions, in order.
    pub(crate) actions: Vec<String>,
    /// For unmatched input, and for the end of input in the modes with no rule for it.
    pub(crate) default_action: Option<String>,
    pub(crate) default_end_action: Option<String>,
    /// What goes after the rules.
    pub(crate) items: Vec<String>,
    /// The functions whose C is no longer needed where it stands, in order.
    pub(crate) moved: Vec<Span>,
    /// The most used first.
    pub(crate) tasks: Vec<Task>,
}

impl Port {
    pub(crate) fn new(context: &Context, module: &Module, remarks: Remarks) -> Port {
        let reached = Reached::new(context, module);
        let printer = Printer::new(context, module, &reached);
        let moved = moved(context, &reached);
        let todos = todos_outside_actions(context, &reached, remarks, &moved);
        let action =
            |number| printer.action(&FunctionId::Action(number)).unwrap_or_else(|| ";".into());
        Port {
            types: printer.types(),
            has_extra: reached.fields().next().is_some(),
            is_streamed: module.is_streamed,
            before: printer.action(&FunctionId::Before),
            actions: (0..context.job.spec.actions.len()).map(action).collect(),
            default_action: printer.action(&FunctionId::Unmatched),
            default_end_action: printer.action(&FunctionId::End),
            items: printer.items(),
            moved,
            tasks: tasks(context, &reached, todos),
        }
    }
}

fn moved(context: &Context, reached: &Reached) -> Vec<Span> {
    let replaced = reached.items().filter_map(|item| match item {
        Item::Function(id) => reached.function(id)?.replaces,
        _ => None,
    });
    // A `yywrap` that does nothing needs no port.
    let wrap = context.symbols.functions.get("yywrap").map(|(_, span)| *span);
    let mut spans = Vec::from_iter(replaced.chain(wrap));
    spans.sort();
    spans.dedup_by_key(|span| span.end);
    spans
}

fn todos_outside_actions(
    context: &Context,
    reached: &Reached,
    remarks: Remarks,
    moved: &[Span],
) -> Vec<Todo> {
    let mut todos = [context.program.todos.clone(), remarks.todos].concat();
    let mut add = |at: usize, what: String| todos.push(Todo { at, what });
    let ends_of_moved = FxHashSet::from_iter(moved.iter().map(|span| span.end));
    for item in &context.program.items {
        match &item.kind {
            ItemKind::Unknown => add(
                item.span.start,
                "a declaration: the import cannot read it, and so does not know what it declares"
                    .into(),
            ),
            ItemKind::Function(function)
                if !function.is_static && !ends_of_moved.contains(&item.span.end) =>
            {
                let name = &function.name;
                let reason = remarks
                    .failures
                    .get(name)
                    .map_or("it needs something else that is left", String::as_str);
                add(
                    item.span.start,
                    format!("the function `{name}`, which no rule calls: {reason}"),
                );
            }
            ItemKind::Declaration(declaration) if declaration.storage != StorageClass::Typedef => {
                for global in
                    declaration.variables.iter().filter(|global| may_run_code(global, context))
                {
                    let name = &global.name;
                    let field = Field::new(FieldId::Global(name.clone()), name, Type::Void);
                    if !reached.has(&Item::Field(field.into())) {
                        add(
                            item.span.start,
                            format!(
                                "the initial value of `{name}`: it runs a function or a constructor, which the port does not"
                            ),
                        );
                    }
                }
            }
            _ => {}
        }
    }
    for (at, name) in &context.symbols.clashes {
        add(*at, format!("`{name}` is defined twice, and only this is used"));
    }
    todos
}

/// Returns whether C++ may run code to give a global its initial value, even if nothing uses that.
fn may_run_code(global: &Variable, context: &Context) -> bool {
    let symbols = &context.symbols;
    let record = symbols.record_position(&global.kind).map(|position| &symbols.records[position]);
    let has_call = |value: &Expression| value.has(|part| matches!(part, Expression::Call(..)));
    record.is_some_and(|record| record.form == RecordForm::Class)
        || global.value.as_ref().is_some_and(has_call)
}

fn tasks(context: &Context, reached: &Reached, others: Vec<Todo>) -> Vec<Task> {
    let mut counts = FxHashMap::<Todo, usize>::from_iter(others.into_iter().map(|todo| (todo, 1)));
    for reference in reached.references_in_order() {
        let item = &reference.item;
        for todo in reached.todos(reference) {
            let count = counts.entry(todo).or_default();
            *count = match item {
                Item::Function(FunctionId::Stub(..))
                | Item::Field(_)
                | Item::Type(_)
                | Item::Undeclared(_) => *count + reached.uses(item),
                _ => 1,
            };
        }
    }
    let mut all = Vec::from_iter(&counts);
    all.sort_by_key(|(todo, count)| (Reverse(**count), todo.at, &todo.what));
    let task = |(todo, count): (&Todo, &usize)| {
        let uses = if *count > 1 { format!(" (used {count} times)") } else { String::new() };
        Task { line: context.source.line(todo.at), what: printable(&todo.what) + &uses }
    };
    all.into_iter().map(task).collect()
}
