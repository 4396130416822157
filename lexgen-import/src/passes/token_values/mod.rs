//! Gives each token the parts of `yylval` that an action sets on its way to returning it.
//!
//! The translation has made each part a field of `extra`. Where nothing else needs the field, the
//! value goes straight into the token instead.

mod forwarding;
mod token_with;

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::passes::scanner_effects::{ScannerEffect, Summaries};
use crate::rust::flow::{Graph, Step, StepId};
use crate::rust::{
    Block, Callee, Expr, Field, FieldId, Function, FunctionId, Stmt, StmtKind, Variant, walk,
};
use crate::translate::Context;
use crate::types::Type;

/// The values that each token carries, by the token's name.
pub(crate) type Payloads = FxHashMap<String, Vec<Payload>>;

pub(crate) struct Payload {
    pub(crate) part: Rc<Field>,
    /// Whether some action returns the token without having set this, which makes it an `Option`.
    pub(crate) is_optional: bool,
}

/// A statement that returns a named token.
struct Site {
    token: String,
    /// The parts that may have been set on the way.
    parts: Vec<Rc<Field>>,
}

pub(super) fn attach(functions: &mut Vec<Function>, context: &Context) -> Payloads {
    let effects = Summaries::gather(functions);
    let sites =
        Vec::from_iter(functions.iter_mut().map(|function| sites(function, &effects, context)));
    let payloads = payloads(functions, &sites);
    for (function, sites) in functions.iter_mut().zip(&sites) {
        pass_values(&mut function.body, sites, &payloads, context);
    }
    token_with::add(functions, &payloads, context);

    forwarding::forward_stores(functions);
    payloads
}

/// Returns the places where a function returns a named token, by the numbers of their statements.
fn sites(
    function: &mut Function,
    effects: &Summaries,
    context: &Context,
) -> FxHashMap<usize, Site> {
    let graph = Graph::new(&mut function.body);
    let effects = effects.by_step(&graph);
    let mut setters = BTreeMap::<&FieldId, (&Rc<Field>, Vec<StepId>)>::new();
    let mut sites = Vec::new();
    for (id, step) in graph.steps() {
        for effect in &effects[id] {
            if let ScannerEffect::Sets(part) = effect {
                setters.entry(&part.id).or_insert((part, Vec::new())).1.push(id);
            }
        }
        if let Some(token) = returned_token(step, context) {
            sites.push((id, Site { token: token.into(), parts: Vec::new() }));
        }
    }
    for (part, setters) in setters.into_values() {
        let after_set = graph.after(&setters, |_| false);
        for (_, site) in sites.iter_mut().filter(|(id, _)| after_set.contains(id)) {
            site.parts.push(part.clone());
        }
    }
    sites.into_iter().map(|(id, site)| (graph[id].statement.id, site)).collect()
}

/// Returns the token that a step returns: as a variant, or from a helper as its number.
fn returned_token<'t>(step: &Step<'t>, context: &Context) -> Option<&'t str> {
    match (step.evaluated(), step.finished()) {
        (Some(Expr::Call(Callee::Variant(Variant::Named(name)), _)), _) => Some(name),
        (_, Some(StmtKind::Return(Some(Expr::Constant(constant)))))
            if context.symbols.tokens.get(&constant.name).is_some() =>
        {
            Some(&constant.name)
        }
        _ => None,
    }
}

fn payloads(functions: &[Function], sites: &[FxHashMap<usize, Site>]) -> Payloads {
    let mut parts = FxHashMap::<&str, BTreeMap<&FieldId, Payload>>::default();
    for site in sites.iter().flat_map(FxHashMap::values) {
        let payload = |part: &Rc<Field>| Payload { part: part.clone(), is_optional: false };
        parts
            .entry(&site.token)
            .or_default()
            .extend(site.parts.iter().map(|part| (&part.id, payload(part))));
    }
    // A helper only returns a number. The action that calls it may have set more.
    let in_actions = functions
        .iter()
        .zip(sites)
        .filter(|(function, _)| !matches!(function.id, FunctionId::Helper(..)));
    for site in in_actions.flat_map(|(_, sites)| sites.values()) {
        for payload in parts.entry(&site.token).or_default().values_mut() {
            payload.is_optional |= !site.parts.contains(&payload.part);
        }
    }
    parts.into_iter().map(|(token, parts)| (token.into(), parts.into_values().collect())).collect()
}

/// Has each named token take its values from their fields.
fn pass_values(
    body: &mut Block,
    sites: &FxHashMap<usize, Site>,
    payloads: &Payloads,
    context: &Context,
) {
    walk::replace_statements(body, |mut statement| {
        let Some(site) = sites.get(&statement.id) else { return vec![statement] };
        let Some(values) = token_operands(&mut statement) else { return vec![statement] };
        for payload in payloads.get(&site.token).into_iter().flatten() {
            let is_set = site.parts.contains(&payload.part);
            values.push(if is_set { stored_value(payload) } else { Expr::None });
        }
        Vec::from_iter(other_member_note(site, context).into_iter().chain([statement]))
    });
}

/// Returns the operands of the named token that a statement returns.
fn token_operands(statement: &mut Stmt) -> Option<&mut Vec<Expr>> {
    let StmtKind::Return(Some(returned)) = &mut statement.kind else { return None };
    let mut returned = returned;
    // The code before the first rule returns `Some(Ok(token))`.
    loop {
        match returned {
            Expr::Call(Callee::Variant(Variant::Named(_)), values) => return Some(values),
            Expr::Call(Callee::Builtin(_), wrapped) => returned = wrapped.first_mut()?,
            _ => return None,
        }
    }
}

/// Returns a note if the parser would read another member of `yylval` than the action has set.
fn other_member_note(site: &Site, context: &Context) -> Option<Stmt> {
    let wanted = context.symbols.tokens.get(&site.token)?.member.as_ref()?;
    let members = site.parts.iter().filter_map(|part| part.token_value()?.members.first());
    let set = members.clone().min()?;
    if members.into_iter().any(|member| member == wanted) {
        return None;
    }
    let token = &site.token;
    Some(Stmt::note(format!(
        "`{token}` carries `yylval.{set}`, but the grammar reads `yylval.{wanted}`"
    )))
}

fn stored_value(payload: &Payload) -> Expr {
    let field = Expr::Extra(payload.part.clone());
    let value = match &payload.part.kind {
        Type::Buffer(_) | Type::Text => Expr::library("strdup", vec![field.borrow()]),
        kind if kind.is_copy() => field,
        _ => field.borrow().method("clone", []),
    };
    if payload.is_optional { Expr::standard("Some", vec![value]) } else { value }
}

#[cfg(test)]
mod tests {
    use crate::testing::action;

    #[test]
    fn a_value_goes_straight_into_its_token() {
        let ported = action("", "yylval.text = yytext; return NAME;");
        assert_eq!(ported, "Token::NAME(c::strdup(lex.text()))");
    }

    #[test]
    fn a_value_that_may_be_an_earlier_one_stays_in_its_field() {
        let ported = action("", "if (yyleng > 3) yylval.n = 2; return NAME;");
        assert_eq!(
            ported,
            "{ if lex.text().len() > 3 { lex.extra.yylval_n = 2; } Token::NAME(lex.extra.yylval_n) }"
        );
    }
}
