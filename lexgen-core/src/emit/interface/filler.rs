//! Fills in the templates in the folder `templates`.
//!
//! A template is Rust text with placeholders and directives:
//!
//! | syntax | meaning |
//! |---|---|
//! | `$name`, `${name}` | the value of a placeholder |
//! | `//% if name`, `//% else`, `//% end` | lines that depend on a condition; `!name` negates it |
//! | `code //% if name` | one line that depends on a condition |
//! | `//% include file, name = value` | another template, with any number of further placeholders |
//! | `//% # text` | a comment about the template, which is left out of the result |
//!
//! An included template, and a value of several lines, are indented like the line that names them.
//! A line that holds nothing but an empty value is left out.
//!
//! A value is copied as it is, and never searched for placeholders. An unknown name is a bug in
//! lexgen, and panics even in lines that a condition leaves out.

use super::super::layout::push_indented;

/// What starts a directive.
const DIRECTIVE: &str = "//% ";

#[derive(Clone, Copy)]
pub(crate) struct Template {
    /// The name by which other templates include this one.
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

/// A set of templates, and the values of the placeholders and conditions in them.
pub(crate) struct Filler {
    templates: &'static [Template],
    /// A later entry hides an earlier one of the same name.
    placeholders: Vec<(&'static str, String)>,
    conditions: Vec<(&'static str, bool)>,
}

impl Filler {
    pub(crate) fn new(templates: &'static [Template]) -> Filler {
        Filler { templates, placeholders: Vec::new(), conditions: Vec::new() }
    }

    /// Gives a placeholder its value. A line break at the end of the value is dropped.
    pub(crate) fn set(&mut self, name: &'static str, value: &str) {
        let value = value.strip_suffix('\n').unwrap_or(value);
        self.placeholders.push((name, value.to_owned()));
    }

    pub(crate) fn set_condition(&mut self, name: &'static str, holds: bool) {
        self.conditions.push((name, holds));
    }

    /// Returns the text of the template `name`, filled in. Each of its lines ends in `\n`.
    pub(crate) fn fill(&mut self, name: &str) -> String {
        self.fill_with(name, &[])
    }

    /// Like [`Filler::fill`], with further placeholders that hold for this call alone.
    pub(crate) fn fill_with(&mut self, name: &str, arguments: &[(&'static str, &str)]) -> String {
        let outer_count = self.placeholders.len();
        for (name, value) in arguments {
            self.set(name, value);
        }
        let mut out = String::new();
        self.write_template(self.template(name), "", &mut out);
        self.placeholders.truncate(outer_count);
        out
    }

    fn write_template(&mut self, template: Template, outer_indent: &str, out: &mut String) {
        // For each `if` around the current line, whether the line is in the branch that is taken.
        let mut branches: Vec<bool> = Vec::new();
        // `lines` also removes the `\r` that a checkout on Windows puts before each `\n`.
        for line in template.text.lines() {
            let content = line.trim_ascii_start();
            let indent = outer_indent.to_owned() + &line[..line.len() - content.len()];
            let is_taken = !branches.contains(&false);
            let Some(directive) = content.strip_prefix(DIRECTIVE) else {
                self.write_line(content, &indent, is_taken, out);
                continue;
            };
            match directive.split_once(' ').unwrap_or((directive, "")) {
                ("#", _) => {}
                ("if", condition) => branches.push(self.holds(condition)),
                ("else", "") => {
                    let was_taken = branches.pop().expect("an `else` follows an `if`");
                    branches.push(!was_taken);
                }
                ("end", "") => {
                    branches.pop().expect("an `end` follows an `if`");
                }
                ("include", call) if is_taken => self.write_included(call, &indent, out),
                ("include", _) => {}
                _ => panic!("{} has the unknown directive `{directive}`", template.name),
            }
        }
        assert!(branches.is_empty(), "{} has an `if` without an `end`", template.name);
    }

    /// `call` is what follows the word `include`: a template's name, and then its arguments.
    fn write_included(&mut self, call: &'static str, indent: &str, out: &mut String) {
        let outer_count = self.placeholders.len();
        let mut parts = call.split(", ");
        let template = self.template(parts.next().unwrap_or_default());
        for argument in parts {
            let (name, value) = argument.split_once(" = ").expect("an argument is `name = value`");
            self.placeholders.push((name, self.substitute(value)));
        }
        self.write_template(template, indent, out);
        self.placeholders.truncate(outer_count);
    }

    /// Writes a line of code, unless it is in a branch that is not taken or its own condition fails.
    fn write_line(&self, line: &str, indent: &str, is_taken: bool, out: &mut String) {
        let (code, holds) = match line.split_once(DIRECTIVE) {
            Some((code, directive)) => {
                let condition = directive.strip_prefix("if ").expect("only `if` can follow code");
                (code.trim_ascii_end(), self.holds(condition))
            }
            None => (line, true),
        };
        // This comes before the test, so that a misspelled placeholder is found in any case.
        let filled = self.substitute(code);
        if !is_taken || !holds {
            return;
        }
        if code.is_empty() {
            out.push('\n');
        }
        push_indented(out, indent, &filled);
    }

    /// Returns `text` with each placeholder replaced by its value.
    fn substitute(&self, text: &str) -> String {
        let mut filled = String::new();
        let mut rest = text;
        while let Some((before, after)) = rest.split_once('$') {
            let (name, after_name) = split_name(after);
            filled.push_str(before);
            filled.push_str(self.value(name));
            rest = after_name;
        }
        filled + rest
    }

    fn template(&self, name: &str) -> Template {
        for template in self.templates {
            if template.name == name {
                return *template;
            }
        }
        panic!("there is no template `{name}`")
    }

    fn value(&self, name: &str) -> &str {
        for (known, value) in self.placeholders.iter().rev() {
            if *known == name {
                return value;
            }
        }
        panic!("the placeholder `{name}` has no value")
    }

    fn holds(&self, condition: &str) -> bool {
        if let Some(name) = condition.strip_prefix('!') {
            return !self.holds(name);
        }
        for (known, holds) in &self.conditions {
            if *known == condition {
                return *holds;
            }
        }
        panic!("the condition `{condition}` has no value")
    }
}

/// Splits the text after a `$` into the placeholder's name and what follows the placeholder.
fn split_name(text: &str) -> (&str, &str) {
    if let Some(braced) = text.strip_prefix('{') {
        return braced.split_once('}').expect("a `${` is closed on its line");
    }
    let bytes = text.as_bytes();
    let mut length = 0;
    while length < bytes.len() && (bytes[length].is_ascii_alphanumeric() || bytes[length] == b'_') {
        length += 1;
    }
    text.split_at(length)
}

#[cfg(test)]
mod tests {
    use super::*;

    const GETTER: Template =
        Template { name: "getter", text: "fn $field() {\n    self.$field\n}\n" };

    fn fill(text: &'static str) -> String {
        let mut filler = Filler::new(vec![Template { name: "root", text }, GETTER].leak());
        filler.set("name", "Calc");
        filler.set("nothing", "");
        filler.set("arms", "1 => a,\n\n2 => b,\n");
        filler.set("price", "$name //% if no");
        filler.set_condition("yes", true);
        filler.set_condition("no", false);
        filler.fill("root")
    }

    #[test]
    fn a_placeholder_is_replaced_once() {
        assert_eq!(fill("$name::new(${name}Mode)"), "Calc::new(CalcMode)\n");
        assert_eq!(fill("// $price"), "// $name //% if no\n");
    }

    #[test]
    fn a_value_is_indented_like_its_line_and_an_empty_one_leaves_no_line() {
        let filled = fill("{\n    $nothing\n    $arms\n\n}");
        assert_eq!(filled, "{\n    1 => a,\n\n    2 => b,\n\n}\n");
    }

    #[test]
    fn conditions_choose_blocks_and_lines() {
        let nested = "//% if no\n//% if yes\na\n//% end\n//% else\nb\n//% end\n//% # A remark.\nc";
        assert_eq!(fill(nested), "b\nc\n");
        assert_eq!(fill("a //% if yes\nb //% if no\nc //% if !no"), "a\nc\n");
    }

    #[test]
    fn an_included_template_gets_arguments_and_indentation() {
        let filled = fill("impl {\n    //% include getter, field = ${name}_id\n}");
        assert_eq!(filled, "impl {\n    fn Calc_id() {\n        self.Calc_id\n    }\n}\n");
    }

    #[test]
    fn windows_line_ends_do_not_reach_the_result() {
        assert_eq!(fill("//% if yes\r\n$name\r\n\r\nb //% if yes\r\n//% end\r\n"), "Calc\n\nb\n");
    }

    #[test]
    #[should_panic(expected = "the placeholder `nmae` has no value")]
    fn an_unknown_placeholder_panics_even_where_it_is_left_out() {
        fill("//% if no\n$nmae\n//% end");
    }

    #[test]
    #[should_panic(expected = "the placeholder `field` has no value")]
    fn an_argument_ends_with_its_include() {
        fill("//% include getter, field = a\n$field");
    }

    #[test]
    #[should_panic(expected = "the condition `maybe` has no value")]
    fn an_unknown_condition_panics() {
        fill("a //% if maybe");
    }
}
