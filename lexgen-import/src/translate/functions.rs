//! The spec's own functions. Each is translated whole, or else is left to port whole.

use lexgen_automata::span::Span;
use rustc_hash::FxHashSet;

use super::body::{Body, Exit, Findings, Round};
use super::scope::Operand;
use super::{Context, comments, statements, stubs};
use crate::c::tree::{self as c, TypeName};
use crate::facts::{Key, Owner};
use crate::reason::{Reason, Translated, Unsupported};
use crate::rust::{
    Block, Callee, Expr, Function, FunctionId, Host, Local, Path, Stmt, Stub, Subject, walk,
};
use crate::types::{Role, Type};

/// A function's types in Rust.
pub(super) struct Header {
    pub(super) parameters: Vec<Parameter>,
    pub(super) result: Type,
}

pub(super) enum Parameter {
    /// It always stands for this one of flex's contexts, which the port reaches through the scanner.
    Context(&'static str),
    Value(Type),
}

pub(super) fn header(round: &Round, function: &c::Function) -> Translated<Header> {
    let c::Function { name, signature, .. } = function;
    if signature.is_variadic {
        return Err(Reason::Variadic);
    }
    let mut parameters = Vec::new();
    for (position, parameter) in signature.parameters.iter().enumerate() {
        let key = Key::Parameter(name.clone(), position);
        let is_scanner = matches!(&parameter.kind, TypeName::Named(name) if name == "yyscan_t");
        parameters.push(match round.context.facts.context(&key) {
            _ if is_scanner => Parameter::Context("yyscanner"),
            Some(context) => Parameter::Context(context),
            None => {
                let kind = round.types.for_key(&parameter.kind, &key, Role::Parameter);
                Parameter::Value(kind.ok_or_else(|| Reason::NoType(parameter.name.clone()))?)
            }
        });
    }
    let result = round.types.for_key(&signature.result, &Key::Result(name.clone()), Role::Variable);
    Ok(Header { parameters, result: result.ok_or_else(|| Reason::NoType(name.clone()))? })
}

/// Returns the host that a helper has when it is called from `caller`.
pub(super) fn host_for(helper: &str, caller: Host, context: &Context) -> Host {
    if context.features.need_scanner.contains(&Owner::function(helper)) {
        caller
    } else {
        Host::Nothing
    }
}

/// Adds the helpers that `functions` call, and then the others that another file could call.
pub(super) fn add_helpers(round: &Round, findings: &mut Findings, functions: &mut Vec<Function>) {
    let mut added = FxHashSet::default();
    let mut read = 0;
    let mut public = round.context.program.functions().filter(|(function, _)| {
        let name = &function.name;
        !function.is_static
            && name != "main"
            && name != "yywrap"
            && !round.known.stubbed_helpers.contains_key(name)
    });
    loop {
        let mut wanted = Vec::new();
        if let Some(caller) = functions.get(read) {
            read += 1;
            walk::expressions(&caller.body, |expression| {
                if let Expr::Call(Callee::Function(FunctionId::Helper(name, host)), _) = expression
                {
                    wanted.push((name.clone(), *host));
                }
            });
        } else if let Some((c::Function { name, .. }, _)) = public.next() {
            if !added.contains(&(name.clone(), Host::Action)) {
                wanted.push((name.clone(), host_for(name, Host::Driver, round.context)));
            }
        } else {
            return;
        }
        for (name, host) in wanted {
            if added.insert((name.clone(), host)) {
                functions.extend(helper(round, findings, &name, host));
            }
        }
    }
}

fn helper(round: &Round, findings: &mut Findings, name: &str, host: Host) -> Option<Function> {
    let &(function, span) = round.context.symbols.functions.get(name)?;
    let Header { parameters, result } = match header(round, function) {
        Ok(header) => header,
        Err(reason) => {
            findings.guesses.stubbed_helpers.insert(name.into(), reason.to_string());
            return None;
        }
    };
    let mut body =
        Body::new(round, findings, Owner::function(name), host, Exit::Function(result.clone()));

    let mut locals = Vec::new();
    for (position, (written, parameter)) in
        function.signature.parameters.iter().zip(parameters).enumerate()
    {
        let meaning = match parameter {
            Parameter::Context(context) => Operand::Group(Path::new(context)),
            Parameter::Value(kind) => {
                let local = Local::new(&written.name, Some(kind.clone()));
                locals.push(local.clone());
                Operand::Value(body.variable(
                    Expr::Local(local),
                    kind,
                    &Key::Parameter(name.into(), position),
                ))
            }
        };
        body.scope.bind(&written.name, Ok(meaning));
    }
    let mut block = statements_of(&mut body, function)
        .unwrap_or_else(|failure| left_to_port(&mut body, function, &failure, &result));
    // C lets a function end without its result, as long as that is not used.
    if result != Type::Void {
        block.push(Stmt::returning(Expr::Zero(result.clone())));
    }
    let helper = Function {
        parameters: locals,
        result,
        is_public: !function.is_static,
        ..Function::new(FunctionId::Helper(name.into(), host), host, block)
    };
    Some(in_place_of(span, helper, round.context))
}

/// Returns `function` as the replacement of the C at `span`, whose comments it takes along.
pub(super) fn in_place_of(span: Span, function: Function, context: &Context) -> Function {
    let (comments, span) = comments::above(span, &context.program.comments, context.source);
    Function { comments, replaces: Some(span), ..function }
}

pub(super) fn statements_of(body: &mut Body, function: &c::Function) -> Result<Block, Unsupported> {
    body.start(&function.body);
    let block = statements::single(body, &function.body)?;
    if !statements::is_shallow(&block, body.context) {
        return Err(Reason::TooLarge.at(function.body.span));
    }
    if body.host == Host::Nothing && walk::uses_scanner(&block) {
        return Err(Reason::OnlyInActions("the scanner".into()).at(function.body.span));
    }
    Ok(block)
}

/// Returns a body that only calls a stub. In the next round, the function's callers do that themselves.
pub(super) fn left_to_port(
    body: &mut Body,
    function: &c::Function,
    failure: &Unsupported,
    result: &Type,
) -> Block {
    body.learn_from(&failure.reason);
    let reason =
        format!("on line {}, {}", body.context.source.line(failure.span.start), failure.reason);
    body.findings.guesses.stubbed_helpers.insert(function.name.clone(), reason.clone());
    let (_, span) = body.symbols.functions[function.name.as_str()];
    let stub = Stub {
        subject: Subject::Function { name: function.name.clone(), definition: Some(span) },
        at: span.start,
        reason,
        host: body.host,
        parameters: Vec::new(),
        result: result.clone(),
        sets: Vec::new(),
    };
    let call = stubs::call(stub, Vec::new());
    vec![if *result == Type::Void { Stmt::evaluate(call) } else { Stmt::returning(call) }]
}
