//! flex's own variables, functions and macros.

use super::body::{Body, Exit};
use super::{ends, expressions, output};
use crate::c::tree::{Expression, Integer};
use crate::facts::{Key, Owner};
use crate::reason::{Reason, Translated};
use crate::rust::{
    Block, Builtin, Callee, Expr, Field, FixedField, Host, Query, Request, Stmt, Stream,
};
use crate::types::Type;
use crate::values::{Value, text};

pub(super) fn variable(body: &Body, name: &str) -> Translated<Value> {
    let stored = |which| {
        let field = Field::fixed(which);
        body.variable(Expr::Extra(field.clone()), field.kind.clone(), &Key::global(&field.name))
    };
    match name {
        "yytext" if body.host == Host::Driver && body.context.features.writes_match => {
            Err(Reason::MatchIsCopied)
        }
        "yytext" => Ok(Value::new(Expr::Query(Query::Text), Type::Slice)),
        "yyleng" => Ok(Value::from_length(Expr::Query(Query::Length), Integer::INT)),
        "YY_START" => Ok(Value::new(Expr::Query(Query::Mode), Type::Mode)),
        "yylineno" => Ok(stored(FixedField::Yylineno)),
        "yyout" if body.facts.usage(&Key::global(name)).is_assigned => {
            Ok(stored(FixedField::Yyout))
        }
        "yyout" => Ok(Value::standard_file(Stream::Stdout)),
        _ if is_between_inputs(body) => Ok(stored(FixedField::Yyin)),
        _ => Err(Reason::InputMidway),
    }
}

/// Returns whether the code runs where it is known how much of the input flex has read.
pub(super) fn is_between_inputs(body: &Body) -> bool {
    body.exit == Exit::EndAction
        || body.owner == Owner::function("yywrap")
        || body.host == Host::Driver && body.context.is_program()
}

fn request(request: Request, argument: Option<Expr>) -> Block {
    vec![Stmt::evaluate(Expr::request(request, argument))]
}

/// Translates the right side of `yy_start = 1 + 2 * mode`, which is what `BEGIN mode` stands for.
pub(super) fn begin(body: &mut Body, start: &Expression) -> Translated<Block> {
    if let Expression::Binary("+", sum) = start
        && let [Expression::Integer(1, _), Expression::Binary("*", product)] = &**sum
        && let [Expression::Integer(2, _), mode] = &**product
    {
        return enter(body, Request::Begin, mode);
    }
    Err(Reason::Arguments("BEGIN".into()))
}

fn enter(body: &mut Body, how: Request, mode: &Expression) -> Translated<Block> {
    Ok(request(how, Some(expressions::value_for(body, mode, &Type::Mode)?.code)))
}

pub(super) fn reject(body: &Body) -> Translated<Block> {
    match body.exit {
        Exit::Action => Ok(vec![Stmt::returning(Expr::request(Request::Reject, None))]),
        _ => Err(Reason::OnlyInActions("REJECT".into())),
    }
}

/// Translates a call, if it is of one of flex's functions that the port has. A reentrant scanner's
/// functions take the scanner as their last argument.
pub(super) fn call(
    body: &mut Body,
    name: &str,
    arguments: &[Expression],
    is_value_used: bool,
) -> Option<Translated<Value>> {
    let is_in_action = body.host == Host::Action;
    let is_in_main = body.host == Host::Driver && body.context.is_program();
    let statements = match (name, arguments) {
        ("yylex", []) if is_in_main => {
            return Some(Ok(Value::new(Expr::request(Request::Yylex, None), Type::INT)));
        }
        ("yy_scan_string", [text]) if is_in_main && !is_value_used => scan_string(body, text),
        ("yy_push_state", [mode] | [mode, _]) => enter(body, Request::Push, mode),
        ("yy_pop_state", [] | [_]) => Ok(request(Request::Pop, None)),
        ("yyrestart", [file] | [file, _]) => restart(body, file),
        (
            "input" | "yyinput" | "yy_top_state" | "yy_echo" | "yymore" | "yyless" | "unput"
            | "yyunput",
            _,
        ) if !is_in_action => {
            Err(Reason::OnlyInActions(if name == "yy_echo" { "ECHO" } else { name }.into()))
        }
        ("input" | "yyinput", [] | [_]) => return Some(Ok(input(body))),
        ("yy_top_state", [] | [_]) => {
            return Some(Ok(Value::new(Expr::request(Request::TopMode, None), Type::Mode)));
        }
        ("yy_echo", []) => echo(body),
        ("yymore", []) => Ok(request(Request::More, None)),
        ("yyless", [length]) => less(body, length),
        ("unput" | "yyunput", [code, ..]) => unput(body, code),
        ("yy_read_on", []) => Ok(vec![ends::read_next_file()]),
        ("yylex", _) => Err(Reason::Arguments(name.into())),
        _ => return None,
    };
    Some(statements.map(Value::void))
}

fn echo(body: &mut Body) -> Translated<Block> {
    let file = variable(body, "yyout")?;
    let copy = body.scope.variable(&Key::Text(body.owner.clone()));
    let bytes = match copy {
        Some(copy) => {
            Expr::library("first", vec![text::slice(copy.clone())?, Expr::Query(Query::Length)])
        }
        // A program has to end at a closed pipe, and `echo` would make that an error.
        None if file.code == Expr::StandardFile(Stream::Stdout) && !body.context.is_program() => {
            return Ok(request(Request::Echo, None));
        }
        None => Expr::Query(Query::Text),
    };
    Ok(vec![output::write(file, bytes)])
}

fn less(body: &mut Body, written: &Expression) -> Translated<Block> {
    let value = expressions::value(body, written)?;
    let constant = value.constant;
    let mut length = text::as_distance(value)?;
    let features = &body.context.features;
    let is_shorter = is_shorter_than_match(body, &length);
    let keeps_some = is_shorter || constant.is_some_and(|length| length > 0);

    // lexgen takes it for a stall if an action gives all its match back and stays in its mode. flex
    // goes round, which is of use if the action can do something else the next time.
    let has_variable =
        length.has(|part| matches!(part, Expr::Local(_) | Expr::Extra(_) | Expr::Scanner));
    let may_differ =
        features.have_state.contains(&body.owner) && (body.has_branches || has_variable);
    let scan_again = request(Request::ScanAgain, None);
    let mut block = Vec::new();
    let against_stall = match constant {
        Some(0) if features.repeats_in_place => scan_again,
        _ if may_differ && !is_shorter && features.keep_match.contains(&body.owner) => {
            vec![Stmt::note(
                "if this `yyless` leaves only what `yymore` keeps, flex matches again, but the port gives the error `Stalled`",
            )]
        }
        None if may_differ && !is_shorter => {
            block.push(Stmt::binding("length", &mut length));
            vec![Stmt::if_then(length.clone().compare("==", Expr::index_literal(0)), scan_again)]
        }
        _ => Vec::new(),
    };
    block.extend(request(Request::Less, Some(length)));
    block.extend(against_stall);

    if features.has_line_starts && (body.matched.may_have_newline || !keeps_some) {
        let what = "after this `yyless`, `^` holds if the part that is kept ends in a line break; in flex it holds if the whole match does";
        block.push(Stmt::note(what));
    }
    Ok(block)
}

/// Returns whether `length` is `yyleng` less a number that is smaller than any match of the action.
fn is_shorter_than_match(body: &Body, length: &Expr) -> bool {
    let Expr::Call(Callee::Builtin(Builtin { name: "wrapping_sub", .. }), operands) = length else {
        return false;
    };
    matches!(operands[..], [Expr::Query(Query::Length), Expr::Integer(less, _)] if less < body.matched.least_length as i128)
}

fn input(body: &Body) -> Value {
    let byte = Value::new(Expr::request(Request::Input, None), Type::INT);
    match body.context.program.wrap {
        Some(_) => {
            byte.after(vec![Stmt::note("at the end of input, `input` does not call `yywrap`")])
        }
        None => byte,
    }
}

fn unput(body: &mut Body, code: &Expression) -> Translated<Block> {
    let byte = expressions::value_for(body, code, &Type::Char)?.code;
    let how = if walks_down_match(body, code) { Request::UnputFromEnd } else { Request::Unput };
    Ok(request(how, Some(byte)))
}

/// Returns whether an expression is like `yytext[i]` or `*--p`, with a variable that only goes down.
fn walks_down_match(body: &Body, character: &Expression) -> bool {
    let stepped = match character {
        Expression::Index(pair) if pair[0].name() == Some("yytext") => &pair[1],
        Expression::Unary("*", pointer) => &**pointer,
        _ => return false,
    };
    let variable = match stepped {
        Expression::Assign(Some("-"), pair) => &pair[0],
        Expression::Postfix("-", variable) => &**variable,
        variable => variable,
    };
    let Some(name) = variable.name() else { return false };
    let key = match body.scope.get(name) {
        Some(Ok(super::scope::Operand::Value(local))) => {
            local.variable.clone().unwrap_or(Key::None)
        }
        _ => Key::global(name),
    };
    let usage = body.facts.usage(&key);
    usage.is_stepped && !usage.is_stepped_up
}

fn restart(body: &mut Body, file: &Expression) -> Translated<Block> {
    let file = expressions::value_for(body, file, &Type::File)?;
    switch_input(body, file.code)
}

/// Translates `yy_scan_string(text);` in `main`. Within an action, it is left to port with the other buffers.
fn scan_string(body: &mut Body, text: &Expression) -> Translated<Block> {
    let text = text::contents(expressions::hinted_value(body, text, Some(&Type::Text))?)?;
    switch_input(body, Expr::library("text_file", vec![text]))
}

/// Sets `yyin`, and has a driver scan it at once. For an action at the end of input, `ends` sees to that.
fn switch_input(body: &Body, file: Expr) -> Translated<Block> {
    let mut block = vec![Stmt::assign(variable(body, "yyin")?.code, file)];
    if body.host == Host::Driver {
        block.extend(request(Request::Restart, None));
    }
    Ok(block)
}
