//! Writes the arms of the `match` expressions that run the user's actions, for `actions.rs.in`.

use proc_macro2::Ident;

use super::super::dispatch::ActionGroup;
use super::super::holes::{Hole, Holes};
use super::super::input::EmitInput;
use super::super::pattern_names::PatternNames;
use super::filler::Filler;
use super::type_names::TypeNames;
use crate::actions::record::{Action, ActionBody, ActionShape};

/// Defines the placeholders and conditions that only `actions.rs.in` uses.
pub(crate) fn define<'a>(
    filler: &mut Filler,
    input: &EmitInput<'a>,
    types: &TypeNames,
    patterns: &PatternNames,
    holes: &mut Holes<'a>,
    additional_methods: &str,
) {
    let [constant_rules_end, text_rules_end, rules_end] = input.dispatch.group_ends;
    filler.set("constant_rules_end", &constant_rules_end.0.to_string());
    filler.set("text_rules_end", &text_rules_end.0.to_string());
    filler.set("rules_end", &rules_end.0.to_string());
    filler.set("additional_methods", additional_methods);
    filler.set_condition("has_additional_methods", !additional_methods.is_empty());
    filler.set("lex", &holes.add(Hole::Lex));

    let lint_levels = &input.spec.macro_call.lint_levels;
    if lint_levels.is_empty() {
        filler.set("user_lint_levels", "");
    } else {
        filler.set("user_lint_levels", &holes.add(Hole::Tokens(lint_levels.clone())));
    }

    define_leading_code(filler, input, holes);
    define_after_variable(filler, input, holes);

    let mut writer = ArmWriter { input, module: &types.module, patterns, filler, holes };
    let before_hook_arms = writer.before_hook_arms();
    let after_hook_arm = writer.after_hook_arm();
    let constant_arms = writer.group_arms(ActionGroup::Constant);
    let text_arms = writer.group_arms(ActionGroup::Text);
    let general_arms = writer.group_arms(ActionGroup::General);

    filler.set("before_hook_arms", &before_hook_arms);
    filler.set("after_hook_arm", &after_hook_arm);
    filler.set_condition("has_after_hook", !after_hook_arm.is_empty());
    filler.set("constant_arms", &constant_arms);
    filler.set("text_arms", &text_arms);
    filler.set("general_arms", &general_arms);
    filler.set_condition("has_before_hook", !before_hook_arms.is_empty());
    filler.set_condition("has_constant_arms", !constant_arms.is_empty());
    filler.set_condition("has_text_arms", !text_arms.is_empty());
    filler.set_condition("has_general_arms", !general_arms.is_empty());
    let has_general_code = input.dispatch.has_code_before_actions || !general_arms.is_empty();
    filler.set_condition("has_general_code", has_general_code);
}

/// Defines the holes for the code before the first rule, one a line.
///
/// If that code has only imports, it serves the actions of every group. Any other code may use `lex`,
/// and then every action is in the general group. The hook `after` sees only the imports.
fn define_leading_code<'a>(filler: &mut Filler, input: &EmitInput<'a>, holes: &mut Holes<'a>) {
    let shares_imports = !input.dispatch.has_code_before_actions || input.actions.after.is_some();
    let mut imports = String::new();
    let mut statements = String::new();
    for code in &input.actions.shared_statements {
        let Some(body) = &code.body else { continue };
        let is_shared = shares_imports && code.shape == ActionShape::Skip;
        let lines = if is_shared { &mut imports } else { &mut statements };
        *lines += &holes.add(Hole::Statements(body));
        lines.push('\n');
    }
    filler.set("user_imports", &imports);
    filler.set("user_statements", &statements);
}

/// Defines the variable by which the hook `after` knows the token, if it uses that.
fn define_after_variable(filler: &mut Filler, input: &EmitInput, holes: &mut Holes) {
    let name = &input.spec.after_variable;
    let first_use = input.actions.after.as_ref().and_then(|hook| hook.variable_names.get(name));
    filler.set_condition("after_hook_uses_token", first_use.is_some());
    match first_use {
        Some(&span) => {
            filler.set("after_variable", &holes.add(Hole::AfterVariable(Ident::new(name, span))))
        }
        None => filler.set("after_variable", ""),
    }
}

/// Writes arms for a `match` on the number of a rule.
struct ArmWriter<'a, 'b> {
    input: &'b EmitInput<'a>,
    /// The scanner's hidden module.
    module: &'b str,
    patterns: &'b PatternNames<'b>,
    filler: &'b mut Filler,
    holes: &'b mut Holes<'a>,
}

impl<'a> ArmWriter<'a, '_> {
    /// Returns arms that run `%before` for each action that gets a match. There are none if the
    /// spec has no `%before`.
    fn before_hook_arms(&mut self) -> String {
        let EmitInput { spec, actions, dispatch, .. } = *self.input;
        let Some(hook) = &actions.before else { return String::new() };

        let mut has_match = vec![false; actions.by_index.len()];
        for rule in &spec.rules {
            has_match[rule.action] |= rule.pattern.is_some() || rule.is_for_taken_bytes;
        }
        let mut arms = String::new();
        for (action, id) in dispatch.ids.iter().enumerate() {
            if !has_match[action] {
                arms += &format!("{} => {{}}\n", id.0);
            }
        }
        match body_to_run(hook) {
            Some(body) => arms + &self.plain_arm("_", body, ""),
            None => arms + "_ => {}\n",
        }
    }

    /// Returns an arm that runs `%after` for any rule, or nothing if there is no such code to run.
    fn after_hook_arm(&mut self) -> String {
        match self.input.actions.after.as_ref().and_then(body_to_run) {
            Some(body) => self.plain_arm("_", body, ""),
            None => String::new(),
        }
    }

    /// Returns an arm for each action of `group` that has code to run.
    fn group_arms(&mut self, group: ActionGroup) -> String {
        let EmitInput { actions, dispatch, .. } = *self.input;
        let mut arms = String::new();
        for (index, action) in actions.by_index.iter().enumerate() {
            if dispatch.groups[index] != group {
                continue;
            }
            let Some(body) = body_to_run(action) else { continue };
            let comment = self.patterns.action_comment(index);
            if dispatch.used_captures[index].is_empty() {
                arms += &self.plain_arm(&dispatch.id_pattern_for(index), body, &comment);
            } else {
                arms += &self.capturing_arm(index, body, &comment);
            }
        }
        arms
    }

    fn plain_arm(&mut self, pattern: &str, body: &'a ActionBody, comment: &str) -> String {
        let block = self.holes.add(Hole::Block(body));
        format!("{}{pattern} => {block},{comment}\n", arm_attribute(body))
    }

    /// Returns an arm that makes a variable of each capture that an action uses, and then runs it.
    fn capturing_arm(&mut self, action: usize, body: &'a ActionBody, comment: &str) -> String {
        let EmitInput { spec, actions, dispatch, .. } = *self.input;
        let module = self.module;

        // Several rules may share the action, and each has its own way to find the captures.
        let mut slot_arms = String::new();
        for rule in dispatch.capturing_rules_for(action) {
            let id = rule.id.0;
            slot_arms += &format!("{id} => {module}::captures::of_rule_{id}(\n");
            slot_arms += "    ::core::convert::AsRef::as_ref(__text),\n    __match_range,\n),\n";
        }

        let captures = &dispatch.used_captures[action];
        let mut names = Vec::new();
        let mut values = String::new();
        for (number, capture) in captures.iter().enumerate() {
            // The variable takes the span of its use, or macro hygiene would hide it from the action.
            let span = actions.by_index[action].variable_names[&capture.name];
            names.push(Ident::new(&capture.name, span));
            let function = if capture.is_always_set { "required" } else { "optional" };
            values += &format!("{module}::capturing::{function}(__text, &__slots, {number}),\n");
        }

        let variables = self.holes.add(Hole::CaptureNames(spec.actions[action].span, names));
        let block = self.holes.add(Hole::Block(body));
        // A capture has one slot for its start and one for its end.
        let slot_count = (2 * captures.len()).to_string();
        let rule_ids = dispatch.id_pattern_for(action);
        let arguments = [
            ("attribute", arm_attribute(body)),
            ("rule_ids", &rule_ids),
            ("comment", comment),
            ("slot_arms", &slot_arms),
            ("slot_count", &slot_count),
            ("variables", &variables),
            ("values", &values),
            ("action", &block),
        ];
        self.filler.fill_with("capturing_arm.rs.in", &arguments)
    }
}

/// Returns an action's code, unless the action only skips its match.
fn body_to_run(action: &Action) -> Option<&ActionBody> {
    if action.shape == ActionShape::Skip { None } else { action.body.as_ref() }
}

/// Returns the line to put above an action's arm, if it needs one.
fn arm_attribute(body: &ActionBody) -> &'static str {
    // An action's value is wrapped in a call, which cannot be reached if the value never returns.
    if body.may_diverge { "#[allow(unreachable_code)]\n" } else { "" }
}
