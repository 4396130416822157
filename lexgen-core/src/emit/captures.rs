//! Writes a function for each rule with captures, which gives their slots.

use lexgen_runtime::engine::captures::{Program, step};

use super::compiled::wide_classes;
use super::dispatch::Capturing;
use super::input::EmitInput;
use super::literals::{Statics, byte_set, list};

/// Up to so many steps are written out one by one, so that their tables fold into code.
const MOST_UNROLLED: usize = 48;

pub fn items(scanner: &EmitInput, statics: &mut Statics) -> String {
    if scanner.captures.is_empty() {
        return String::new();
    }
    let rules = scanner.dispatch.capturing.iter().zip(scanner.captures);
    let functions = rules.map(|(rule, program)| function(scanner, rule, &program.view(), statics));
    format!(
        "pub mod captures {{\nuse super::{{Numbers, Simd, WideClasses, engine}};\n{}}}\n",
        String::from_iter(functions)
    )
}

fn function(
    scanner: &EmitInput,
    rule: &Capturing,
    program: &Program,
    statics: &mut Statics,
) -> String {
    let id = rule.id.0;
    let slot_count = 2 * scanner.dispatch.variables[rule.action].len();
    let step_count = program.steps.count() / step::SIZE;
    let is_unrolled =
        (1..=MOST_UNROLLED).contains(&step_count) && program.backward.bytes.is_empty();
    let walk = if is_unrolled {
        let step = |step| {
            format!(
                "        if walk.step == {step} {{ PROGRAM.take_step::<Simd>({step}, &mut walk); }}\n"
            )
        };
        let steps = String::from_iter((0..step_count).map(step));
        format!(
            "let mut walk = PROGRAM.start(bytes, range, &mut slots);\n    while !walk.has_stopped() {{\n{steps}    }}"
        )
    } else {
        "PROGRAM.find::<Simd>(bytes, range, &mut slots);".into()
    };
    format!(
        "
#[inline]
pub fn of_rule_{id}(bytes: &[u8], range: ::core::ops::Range<usize>) -> [usize; {slot_count}] {{
    const PROGRAM: engine::captures::Program<'static> = {};
    let mut slots = [engine::captures::UNSET; {slot_count}];
    {walk}
    slots
}}
",
        tables(program, statics)
    )
}

fn tables(program: &Program, statics: &mut Statics) -> String {
    let Program { head_length, tail_length, is_text, class_count, .. } = program;
    let wide_classes =
        wide_classes(program.wide_classes, |name, numbers| statics.shared(name, numbers));
    let runs = list(
        program.runs.iter().map(|set| format!("engine::vector::{}", byte_set(set))),
        "        ",
    );
    let arrays = [
        ("from_start", program.from_start),
        ("from_end", program.from_end),
        ("narrow_classes", program.narrow_classes),
        ("steps", program.steps),
        ("marks", program.marks),
        ("choices", program.choices),
        ("backward", program.backward),
    ];
    let arrays = arrays.map(|(field, numbers)| {
        format!("        {field}: {},\n", statics.shared(&field.to_uppercase(), numbers))
    });
    format!(
        "engine::captures::Program {{
        head_length: {head_length},
        tail_length: {tail_length},
        is_text: {is_text},
        class_count: {class_count},
        wide_classes: {wide_classes},
        runs: &{runs},
{}    }}",
        arrays.concat()
    )
}
