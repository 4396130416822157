//! `Lexer` and `LexerCheckpoint`.

use codegen::{Impl, Scope};
use quote::ToTokens;

use super::super::holes::{Hole, Holes};
use super::super::input::EmitInput;
use super::names::{
    INNER, Names, add_clone, add_debug, add_iterator, add_spans, method, provided, quick,
};

const LAST: &str = "the last token scanned";

pub fn add<'a>(
    scanner: &EmitInput<'a>,
    names: &Names,
    holes: &mut Holes<'a>,
    types: &mut Scope,
    methods: &mut Scope,
) {
    let Names { module, prefix, .. } = names;
    let (parameters, arguments) = (&names.parameters(), names.arguments("'src"));
    let lexer = format!("{}<{arguments}>", names.lexer);
    let checkpoint = format!("{prefix}Checkpoint<{arguments}>");
    let item = names.item("'src");
    let inner = format!("{module}::Lexer<'src, {prefix}Context<{arguments}>, {item}>");

    let call = &scanner.spec.macro_call;
    if !call.attributes.is_empty() {
        types.raw(holes.add(Hole::Tokens(call.attributes.clone())));
    }
    let name = holes.add(Hole::Tokens(scanner.signature.lexer.to_token_stream()));
    let doc = if call.is_documented { "" } else { "An iterator over the tokens of a text." };
    names.new_struct(types, &name, doc).generic(parameters).field(INNER, &inner);
    let doc = "A place that the lexer can be rewound to.";
    let name = format!("{prefix}Checkpoint");
    names.new_struct(types, &name, doc).generic(parameters).field(INNER, &lexer);

    let block = methods.new_impl(&lexer).generic(parameters);
    add_constructors(names, block);
    names.add_span_and_mode(block, LAST);
    names.add_text(block, LAST);
    names.add_rest(block, LAST);
    names.add_source_text(block);
    names.add_location(block, LAST);
    names.add_controls(block, "'src");
    add_driving(names, block, &checkpoint);

    let next = add_iterator(methods.new_impl(&lexer).generic(parameters), module, &item);
    next.line(format!("self.__lexgen.next_item().map({module}::adapters::Is::itself)"));
    methods.new_impl(&lexer).generic(parameters).impl_trait("::core::iter::FusedIterator");
    add_spans(methods.new_impl(&lexer).generic(parameters), module);
    add_clone(methods.new_impl(&lexer).generic(parameters), &[item, names.extra("'src")], "");
    add_debug(methods.new_impl(&lexer).generic(parameters), prefix, "self");
    add_clone(methods.new_impl(&checkpoint).generic(parameters), &[lexer], "");
    add_debug(methods.new_impl(&checkpoint).generic(parameters), &name, "self.__lexgen");
}

fn add_constructors(names: &Names, block: &mut Impl) {
    let Names { module, text, mode, .. } = names;
    let extra = names.extra("'src");
    quick(block, "new", "A lexer at the start of `input`, with the default `extra`.")
        .arg("input", format!("&'src {text}"))
        .ret("Self")
        .bound(provided(&extra), "Default")
        .line("Self::with_extra(input, Default::default())");
    quick(block, "with_extra", "A lexer at the start of `input`.")
        .arg("input", format!("&'src {text}"))
        .arg("extra", &extra)
        .ret("Self")
        .line(format!(
            "Self {{ __lexgen: {module}::Lexer::new({module}::Compiled, input, extra) }}"
        ));
    let doc = "Starts afresh at `offset`, in `mode`. Spans and lines still count from the start of\n\
               the input. It is `None` if the offset is past the end or inside a character.";
    method(block, "starting_at", doc)
        .arg_self()
        .arg("offset", "usize")
        .arg("mode", mode)
        .ret("Option<Self>")
        .line(format!("let mode = {module}::mode_id(mode);"))
        .line("Some(Self { __lexgen: self.__lexgen.starting_at(offset, mode)? })");
}

/// What parsers ask for.
fn add_driving(names: &Names, block: &mut Impl, checkpoint: &str) {
    let Names { module, prefix, .. } = names;
    method(block, "location_of", "The line and column of any offset, such as the end of a span.")
        .arg_ref_self()
        .arg("offset", "usize")
        .arg("unit", format!("{prefix}Columns"))
        .ret(format!("{prefix}Location"))
        .line("self.__lexgen.view().location_of(offset, unit)");
    let doc = "Adds `length` bytes of `rest` to the last token scanned, and goes on after them.\n\
               It does nothing, and says so, if that would pass the end or cut a character.";
    method(block, "bump", doc)
        .arg_mut_self()
        .arg("length", "usize")
        .ret("bool")
        .line("self.__lexgen.bump(length)");
    method(
        block,
        "peek",
        "Scans the next item, and keeps it for `next`. `span` then describes it.",
    )
    .arg_mut_self()
    .ret(format!("Option<&{}>", names.item("'src")))
    .line("self.__lexgen.peek()");
    method(block, "next_spanned", "The next token between its two offsets.")
        .arg_mut_self()
        .ret(format!("Option<{}>", names.spanned_item("'src")))
        .line(format!(
            "Some({module}::adapters::with_offsets(self.__lexgen.next_item()?, self.span()))"
        ));
    method(block, "spanned", "Each token between its two offsets, as lalrpop takes them.")
        .arg_self()
        .ret(format!("{module}::adapters::Spanned<Self>"))
        .line(format!("{module}::adapters::spanned(self)"));
    method(block, "recover_with", "Each token with its span. `recover` makes a token of an error.")
        .generic("F")
        .arg_self()
        .arg("recover", "F")
        .ret(format!("{module}::adapters::Recovering<Self, F>"))
        .bound("F", format!("FnMut({}) -> {}", names.lexer_error("'src"), names.token("'src")))
        .line(format!("{module}::adapters::recovering(self, recover)"));
    method(block, "checkpoint", "All that `rewind` needs: the place, the modes and `extra`.")
        .arg_ref_self()
        .ret(checkpoint)
        .bound(provided("Self"), "Clone")
        .line(format!("{prefix}Checkpoint {{ __lexgen: self.clone() }}"));
    let doc = "Goes back, or forward, to a checkpoint.\n\n# Panics\n\nIf it is of another text.";
    method(block, "rewind", doc)
        .attr("track_caller")
        .arg_mut_self()
        .arg("checkpoint", format!("&{checkpoint}"))
        .bound(provided("Self"), "Clone")
        .line("self.__lexgen.rewind(Self::clone(&checkpoint.__lexgen).__lexgen);");
}
