//! Writes a function for each rule with captures, which finds where they are in its match.

use lexgen_runtime::engine::captures::{Program, step};

use super::input::EmitInput;
use super::layout::{array, block, indented};
use super::literals::{Statics, byte_set};
use super::tables::wide_classes;

/// A walk of at most this many steps is unrolled, so that rustc can fold its tables into the code.
const MAX_UNROLLED_STEPS: usize = 48;

/// Returns the module `captures`, with a function for each rule whose action uses any.
pub(crate) fn module(input: &EmitInput, statics: &mut Statics) -> String {
    let is_any_walked = input.captures.iter().any(|program| !program.view().is_simulated());
    let vector = if is_any_walked { "Simd, " } else { "" };
    let mut items = vec![format!("use super::{{Numbers, {vector}WideClasses, engine}};")];
    for (rule, program) in input.dispatch.capturing_rules.iter().zip(input.captures) {
        let slot_count = 2 * input.dispatch.used_captures[rule.action].len();
        items.push(function(rule.id.0, slot_count, &program.view(), statics));
    }
    block("pub mod captures", &items.join("\n\n"))
}

fn function(id: u32, slot_count: usize, program: &Program, statics: &mut Statics) -> String {
    let constant = indented(&constant(program, statics));
    let walk = indented(&walk(program));
    format!(
        "/// Returns the start and the end of each capture in the match at `range`.
#[inline]
pub fn of_rule_{id}(bytes: &[u8], range: ::core::ops::Range<usize>) -> [usize; {slot_count}] {{
{constant}    let mut slots = [engine::captures::UNSET; {slot_count}];
{walk}    slots
}}"
    )
}

/// Returns the statements that go over the match and fill `slots`.
fn walk(program: &Program) -> String {
    if program.is_simulated() {
        return "engine::simulation::find(&PROGRAM, bytes, range, &mut slots);".into();
    }
    let step_count = program.steps.count() / step::SIZE;
    let is_one_pass = program.backward.bytes.is_empty();
    if !is_one_pass || step_count == 0 || step_count > MAX_UNROLLED_STEPS {
        return "PROGRAM.find::<Simd>(bytes, range, &mut slots);".into();
    }
    let mut steps = String::new();
    for step in 0..step_count {
        let take = format!("PROGRAM.take_step::<Simd>({step}, &mut walk);");
        steps += &block(&format!("if walk.step == {step}"), &take);
        steps += "\n";
    }
    let steps = block("while !walk.has_stopped()", &steps);
    format!("let mut walk = PROGRAM.start(bytes, range, &mut slots);\n{steps}")
}

/// Returns the constant `PROGRAM`. Rules often have equal arrays, so those are shared.
fn constant(program: &Program, statics: &mut Statics) -> String {
    let Program { prefix_length, suffix_length, is_text, class_count, .. } = program;
    let wide_classes = wide_classes(program.wide_classes, &mut |name, numbers| {
        statics.shared_numbers(name, numbers)
    });
    let mut runs = Vec::new();
    for set in program.runs {
        runs.push(format!("engine::vector::{}", byte_set(set)));
    }
    let runs = array(&runs, "    ");
    let from_start = statics.shared_numbers("FROM_START", program.from_start);
    let from_end = statics.shared_numbers("FROM_END", program.from_end);
    let narrow_classes = statics.shared_numbers("NARROW_CLASSES", program.narrow_classes);
    let steps = statics.shared_numbers("STEPS", program.steps);
    let marks = statics.shared_numbers("MARKS", program.marks);
    let choices = statics.shared_numbers("CHOICES", program.choices);
    let backward = statics.shared_numbers("BACKWARD", program.backward);
    let moves = statics.shared_numbers("MOVES", program.moves);
    format!(
        "const PROGRAM: engine::captures::Program<'static> = engine::captures::Program {{
    prefix_length: {prefix_length},
    suffix_length: {suffix_length},
    is_text: {is_text},
    class_count: {class_count},
    wide_classes: {wide_classes},
    runs: &{runs},
    from_start: {from_start},
    from_end: {from_end},
    narrow_classes: {narrow_classes},
    steps: {steps},
    marks: {marks},
    choices: {choices},
    backward: {backward},
    moves: {moves},
}};"
    )
}
