//! `LexerContext`, the type of `lex`.

use codegen::{Impl, Scope};
use lexgen_automata::limits::Limit;

use super::super::compiled::limit;
use super::super::input::EmitInput;
use super::names::{INNER, MATCH, Names, add_clone, add_debug, method, quick};

pub fn add(scanner: &EmitInput, names: &Names, types: &mut Scope, methods: &mut Scope) {
    let Names { module, prefix, features, .. } = names;
    let name = format!("{prefix}Context");
    let context = format!("{name}<{}>", names.arguments("'src"));
    let parameters = &names.parameters();
    let extra = names.extra("'src");
    let inner = format!("{module}::Context<'src, {}>", names.held("'src"));

    let doc = "What an action has as `lex`. All counts are bytes.";
    let fields = names.new_struct(types, &name, doc).generic(parameters);
    let doc = "Your own state, of the type that the option `extra-type` names.";
    fields.new_field("extra", &extra).vis("pub").doc(doc);
    fields.field(INNER, &inner);

    let block = methods.new_impl(&context).generic(parameters);
    names.add_span_and_mode(block, MATCH);
    names.add_text(block, MATCH);
    if !features.stream && (!features.incremental || features.reads_on) {
        names.add_rest(block, MATCH);
        add_reading_on(names, block);
    }
    if !features.stream && !features.incremental {
        names.add_source_text(block);
    }
    if features.locations && !features.incremental {
        names.add_location(block, MATCH);
    }
    if features.captures {
        let doc = "Where a capture is in the input, or any other part of the text. Of other text, it\n\
                   is the empty range at the start of the match.";
        method(block, "span_of", doc)
            .arg_ref_self()
            .arg("text", format!("&{}", names.text))
            .ret("Range<usize>")
            .line(format!(
                "{}self.__lexgen.span_of(text)",
                names.note(MATCH, "note_offsets_used()")
            ));
    }
    add_mode_changes(names, block);
    add_moves(names, block);
    add_output(names, block);
    if features.edits {
        add_edits(scanner, names, block);
    }

    add_debug(methods.new_impl(&context).generic(parameters), &name, "self");
    let parts =
        Vec::from_iter([extra].into_iter().chain(features.emit.then(|| names.item("'src"))));
    let block = methods.new_impl(&context).generic(parameters);
    add_clone(block, &parts, ", extra: Clone::clone(&self.extra)");
}

fn add_mode_changes(names: &Names, block: &mut Impl) {
    let Names { module, mode, .. } = names;
    quick(block, "begin", "Changes the mode.")
        .arg_mut_self()
        .arg("mode", mode)
        .line(format!("self.__lexgen.begin({module}::mode_id(mode));"));
    if names.features.stack {
        method(block, "push", "Changes the mode, and remembers this one for `pop`.")
            .arg_mut_self()
            .arg("mode", mode)
            .line(format!("self.__lexgen.push({module}::mode_id(mode));"));
        forward(block, "pop", "Goes back to the mode before the last `push`.");
    }
}

fn add_moves(names: &Names, block: &mut Impl) {
    method(block, "less", "Keeps `length` bytes of the match, and gives the rest back.")
        .arg_mut_self()
        .arg("length", "usize")
        .line("self.__lexgen.less(length);");
    forward(block, "stop", "Ends the scan after this action, without any action for the end.");
    if names.features.more {
        forward(block, "more", "Makes this match the start of the next one's text.");
    }
    if names.features.reject {
        forward(
            block,
            "reject",
            "When the action ends, drops its value and tries the next best match.",
        );
    }
}

fn add_reading_on(names: &Names, block: &mut Impl) {
    method(block, "bump", "Adds `length` bytes of `rest` to the match.")
        .arg_mut_self()
        .arg("length", "usize")
        .line(format!("{}self.__lexgen.bump(length);", names.note(MATCH, "note_read(length)")));
    method(block, "input", "Takes the next character, without adding it to the match.")
        .arg_mut_self()
        .ret(format!("Option<{}>", names.unit))
        .line(format!("{}self.__lexgen.input()", names.note(MATCH, "note_read(0)")));
}

fn add_output(names: &Names, block: &mut Impl) {
    if names.features.echo {
        forward(block, "echo", "Writes the match to standard output.");
    }
    if names.features.emit {
        method(
            block,
            "emit",
            "Yields a token with the span of the match, before the action's value.",
        )
        .arg_mut_self()
        .arg("token", names.token("'src"))
        .line("self.__lexgen.emit(Ok(token), self.__lexgen.view().span());");
        if names.features.incremental {
            method(block, "emit_after", "The same, with the empty span at the end of the match.")
                .arg_mut_self()
                .arg("token", names.token("'src"))
                .line("let offset = self.__lexgen.view().span().end;")
                .line("self.__lexgen.emit(Ok(token), offset..offset);");
        }
        method(block, "emit_at", "Yields a token with any span, before the action's value.")
            .arg_mut_self()
            .arg("token", names.token("'src"))
            .arg("span", "Range<usize>")
            .line(format!(
                "{}self.__lexgen.emit(Ok(token), span);",
                names.note(MATCH, "note_offsets_used()")
            ));
    }
}

fn add_edits(scanner: &EmitInput, names: &Names, block: &mut Impl) {
    method(block, "unput", "Puts `text` in front of the input that is left.")
        .arg_mut_self()
        .arg("text", format!("impl AsRef<{}>", names.text))
        .line("self.__lexgen.unput(text.as_ref());");
    method(block, "include", "Scans `text` next, with offsets and lines of its own.")
        .arg_mut_self()
        .arg("text", format!("impl Into<{}::Buffer>", names.module))
        .line(format!("let __limit = {};", limit(scanner, Limit::IncludeDepth)))
        .line("self.__lexgen.include(text.into(), __limit);");
}

/// A method without arguments, which the runtime has under the same name.
fn forward(block: &mut Impl, name: &str, doc: &str) {
    method(block, name, doc).arg_mut_self().line(format!("self.__lexgen.{name}();"));
}
