//! flex's own variables, functions and macros.

use super::body::{Exit, Host};
use super::borrows::mutable;
use super::flex_names::got_by;
use super::translator::Translator;
use super::types::Type;
use super::value::Value;
use crate::c::tree::{Expression, Integer};
use crate::facts::local_key;
use crate::rust::code::Code;
use crate::rust::definitions::Definition;
use crate::rust::lines::Line;
use crate::rust::names::Case;

const TOP_MODE: &str = "/// The mode that `pop` would go back to.
fn top_mode(lex: &mut LexerContext) -> LexerMode {
    let mode = lex.mode();
    lex.pop();
    let top = lex.mode();
    lex.push(mode);
    top
}";

const SCAN_AGAIN: &str =
    "/// Has the scanner try once more where it is, which it otherwise does only in another mode.
fn scan_again(lex: &mut LexerContext) {
    lex.include(Vec::new());
}";

impl Translator<'_> {
    pub(super) fn flex_variable(&mut self, name: &str) -> Option<Value> {
        let stored = |translator: &mut Self, kind: Type, first: &str| {
            let with_first =
                |_: &mut Self, definition| Definition { value: first.into(), ..definition };
            Some(Value::variable(
                translator.extra_field(name, name, &kind, with_first)?.text,
                kind,
                name,
            ))
        };
        if name == "yytext" {
            self.note_use_of_text();
        }
        match name {
            "yytext" | "yyleng" if self.body.host == Host::Driver && self.symbols.writes_text => {
                None
            }
            "yytext" => Some(Value::atom(format!("{}.text()", self.scanner()?), Type::Slice)),
            "yyleng" => Some(Value::from_length(
                Code::atom(format!("{}.text().len()", self.scanner()?)),
                Integer::INT,
            )),
            "YY_START" => Some(Value::atom(format!("{}.mode()", self.scanner()?), Type::Mode)),
            "yylineno" => stored(self, Type::INT, "1"),
            "yyout" if !self.facts.usage(name).is_assigned => self.name("stdout"),
            // Only at the end of the input is it known how much of it flex has read.
            "yyin" if !self.is_between_inputs() => None,
            _ => stored(self, Type::File, "c::File::Null"),
        }
    }

    pub(super) fn note_use_of_text(&mut self) {
        if self.body.path.has_put_back && !self.context.surroundings.options.is_on("array") {
            self.add_todo("in flex, `unput` has written over `yytext` by now");
        }
    }

    fn is_between_inputs(&self) -> bool {
        self.body.exit == Exit::EndAction
            || self.body.owner.ends_with("yywrap")
            || self.body.host == Host::Driver && self.is_program()
    }

    pub(super) fn note_assignment(&mut self, place: &Value) -> Option<()> {
        self.body.path.values_set.extend(place.path.clone());
        self.body.path.has_next_file |= place.place.as_deref() == Some("yyin");
        (place.kind != Type::Void).then_some(())
    }

    /// The right side of `yy_start = 1 + 2 * mode`, which is what `BEGIN mode` stands for.
    pub(super) fn begin(&mut self, start: &Expression) -> Option<()> {
        let Expression::Binary("+", sum) = start else { return None };
        let [Expression::Integer(1, _), Expression::Binary("*", product)] = &**sum else {
            return None;
        };
        let [Expression::Integer(2, _), mode] = &**product else { return None };
        self.change_mode("begin", Some(mode))
    }

    fn change_mode(&mut self, method: &str, mode: Option<&Expression>) -> Option<()> {
        let mode = match mode {
            Some(mode) => {
                let mode = self.value_for(mode, &Type::Mode)?.code;
                if self.changes_scanner(&mode) { self.keep("mode", &mode).text } else { mode.text }
            }
            None => String::new(),
        };
        self.body.path.changes_mode = true;
        self.write(format!("{}.{method}({mode})", self.scanner()?));
        Some(())
    }

    /// A reentrant scanner's functions take the scanner as their last argument.
    pub(super) fn flex_call(
        &mut self,
        name: &str,
        arguments: &[Expression],
        is_value_used: bool,
    ) -> Option<Value> {
        if let Some(variable) = got_by(name) {
            return self.name(variable);
        }
        let is_in_action = self.body.host == Host::Action;
        match (name, arguments) {
            ("input" | "yyinput", [] | [_]) if is_in_action => return self.input(),
            ("yy_top_state", [] | [_]) if is_in_action => {
                self.define_function("top_mode", TOP_MODE);
                return Some(Value::atom("top_mode(lex)", Type::Mode));
            }
            ("yylex", []) if self.body.host == Host::Driver && self.is_program() => {
                return Some(Value::atom("yylex(lexer)", Type::INT));
            }
            _ if is_value_used => None,
            ("yy_push_state", [mode] | [mode, _]) => self.change_mode("push", Some(mode)),
            ("yy_pop_state", [] | [_]) => self.change_mode("pop", None),
            ("yyrestart", [file] | [file, _]) => self.restart(file),
            _ if !is_in_action => None,
            ("yy_echo", []) => self.echo(),
            ("yymore", []) => self.more(),
            ("yyless", [length]) => self.less(length),
            ("unput" | "yyunput", [code, ..]) => self.unput(code),
            ("yy_read_on", []) => self.read_next_file(),
            _ => None,
        }?;
        Some(Value::nothing())
    }

    fn echo(&mut self) -> Option<()> {
        let text = self.name("yytext")?;
        if text.kind == Type::Slice && !self.facts.usage("yyout").is_assigned {
            self.write("lex.echo()");
            return Some(());
        }
        let bytes = if text.kind == Type::Slice {
            text.code
        } else {
            Code::atom(format!("&{}[..lex.text().len()]", text.code))
        };
        self.write_bytes(&Expression::Name("yyout".into()), &bytes)
    }

    /// `yylineno`, if flex counts the lines in it and the spec looks at it.
    pub(super) fn line_counter(&mut self) -> Option<Code> {
        let is_counted =
            self.context.surroundings.options.counts_lines() && self.symbols.mentions_line;
        let line = self.flex_variable("yylineno")?;
        if is_counted { Some(line.code) } else { None }
    }

    /// How much of the next match `yymore` has kept, whose lines are counted already.
    pub(super) fn kept_length(&mut self) -> Option<Code> {
        self.line_counter()?;
        if !self.facts.called.contains("yymore") {
            return None;
        }
        self.extra_field("#kept", "kept_by_more", &Type::Index, |_, definition| definition)
    }

    fn more(&mut self) -> Option<()> {
        self.write("lex.more()");
        if let Some(kept) = self.kept_length() {
            self.write(format!("{kept} = lex.text().len()"));
        }
        Some(())
    }

    fn less(&mut self, length: &Expression) -> Option<()> {
        self.note_use_of_text();
        let constant = self.constant_value(length);
        let mut length = self.index(length)?;
        if self.changes_scanner(&length) || constant.is_none() && self.line_counter().is_some() {
            length = self.keep("length", &length);
        }
        if let Some(line) = self.line_counter() {
            self.write(format!("{line} -= c::newlines(c::after(lex.text(), {length}))"));
        }
        if let Some(kept) = self.kept_length() {
            self.write(format!("{kept} = {kept}.min({length})"));
        }
        self.write(format!("lex.less({length})"));
        self.body.has_text &= constant.is_some_and(|length| length > 0);

        let is_in_rule = self.body.exit == Exit::Action;
        if constant == Some(0) {
            self.learned.repeats_in_place |= self.body.has_branches || !is_in_rule;
            if self.known.repeats_in_place {
                self.scan_again();
            }
        }
        let keeps_last_line =
            is_in_rule && !self.body.may_match_newline && constant.is_some_and(|length| length > 0);
        if self.symbols.has_line_starts && !keeps_last_line {
            self.add_todo("after this `yyless`, flex takes `^` by the whole match, and lexgen by the part that is kept");
        }
        Some(())
    }

    fn input(&mut self) -> Option<Value> {
        self.learned.reads_past_match = true;
        if self.context.program.wrap.is_some() {
            self.add_todo("at the end of input, `input` does not call `yywrap`");
        }
        let Some(line) = self.line_counter() else {
            return Some(Value::atom("lex.input().map_or(0, i32::from)", Type::INT));
        };
        let name = self.names.get_or_choose("input", "input", Case::Function);
        let body = format!(
            "    let byte = lex.input().unwrap_or(0);\n    {line} += c::newlines(&[byte]);\n    byte.into()"
        );
        self.define_function(
            &name,
            format!("fn {name}(lex: &mut LexerContext) -> i32 {{\n{body}\n}}"),
        );
        Some(Value::atom(format!("{name}(lex)"), Type::INT))
    }

    fn unput(&mut self, code: &Expression) -> Option<()> {
        self.learned.adds_text = true;
        let byte = self.value_for(code, &Type::Char)?;
        let may_be_newline = byte.constant.is_none_or(|code| code == i128::from(b'\n'));
        let counter = self.line_counter();
        let line = if may_be_newline { counter } else { None };
        let is_used_twice = line.is_some() && byte.constant.is_none();
        let byte = if is_used_twice || self.changes_scanner(&byte.code) {
            self.keep("byte", &byte.code)
        } else {
            byte.code
        };
        if let Some(line) = line {
            self.write(format!("{line} -= c::newlines(&[{byte}])"));
        }
        self.write(format!("lex.unput([{byte}])"));
        self.body.path.has_put_back = true;
        Some(())
    }

    fn restart(&mut self, file: &Expression) -> Option<()> {
        let input = self.flex_variable("yyin")?;
        let file = self.file(file)?;
        if file.code != input.code {
            let file = self.convert(&file, &Type::File)?;
            self.write(format!("{} = {}", mutable(&input.code), file.code));
        }
        self.body.path.has_next_file = true;
        if self.body.host == Host::Driver {
            self.write("restart(lexer)");
        }
        Some(())
    }

    /// `yy_scan_string(text);` in `main`. Within an action, it is left to port with the other buffers.
    pub(super) fn scan_string(&mut self, text: &Expression) -> Option<()> {
        let input = self.flex_variable("yyin")?;
        if self.body.host != Host::Driver {
            return None;
        }
        let text = self.value_for(text, &Type::Slice)?.code;
        self.write(format!("{} = c::File::of_text(c::string({text}))", mutable(&input.code)));
        self.write("restart(lexer)");
        Some(())
    }

    pub(super) fn read_next_file(&mut self) -> Option<()> {
        self.learned.adds_text = true;
        let input = self.flex_variable("yyin")?.code;
        self.write(format!("lex.include({input}.read_all())"));
        Some(())
    }

    pub(super) fn scan_again(&mut self) {
        self.learned.adds_text = true;
        self.define_function("scan_again", SCAN_AGAIN);
        self.write("scan_again(lex)");
    }

    pub(super) fn reject(&mut self) -> Option<()> {
        (self.body.exit == Exit::Action)
            .then(|| self.body.lines.push(Line::Return(Some("lex.reject()".into()))))
    }

    /// Gives an action that writes to `yytext` a copy to write to, if no other code can see that.
    pub(super) fn copy_text_if_written(&mut self) {
        let key = local_key(&self.body.owner, "yytext");
        let names = self.facts.mentions.get(&self.body.owner).into_iter().flatten();
        let is_seen = |name: &String| {
            matches!(name.as_str(), "yyless" | "yymore" | "REJECT")
                || self.symbols.read_text.contains(name)
        };
        if self.facts.usage(&key).is_written_through && !names.into_iter().any(is_seen) {
            let name = self.local_name("text");
            self.write(format!("let mut {name} = lex.text().to_vec()"));
            self.bind("yytext", Value::variable(name, Type::Text, &key));
        }
    }
}
