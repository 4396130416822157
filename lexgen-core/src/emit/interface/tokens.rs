//! `LexerTokens`, with the option `incremental`.

use codegen::{Function, Impl, Scope};

use super::super::input::EmitInput;
use super::names::{INNER, Names, add_clone, add_iterator, applied, method, provided};
use super::stream::{marker, new_impl, new_struct, stream_type};

const CHUNKS: &str =
    "The text has `length` bytes, and `chunk_at` gives the chunk that holds a byte, and its start.";

pub fn add(scanner: &EmitInput, names: &Names, types: &mut Scope, methods: &mut Scope) {
    let Names { module, prefix, visibility, .. } = names;
    let tokens = stream_type(names, "Tokens", &[]);
    let kept = [names.token("'static"), names.error("'static"), names.extra("'static")];
    let doc = "All the items of a text, which can be kept up to date as that is edited. It does not\nborrow the text.";
    let fields = new_struct(names, types, &format!("{prefix}Tokens"), doc);
    let marker =
        marker(names, fields.field(INNER, format!("{module}::Tokens<{}>", kept.join(", "))));
    types.raw(format!(
        "{}{visibility} use {module}::{{
    LexerChange as {prefix}Change,
    LexerEditError as {prefix}EditError,
    LexerLineEnds as {prefix}LineEnds,
}};",
        names.form.around_types()
    ));

    let block = new_impl(names, methods, &tokens);
    add_constructors(names, block, marker);
    add_edits(names, block);
    add_reading(names, block);
    add_locations(scanner, names, block);
    add_clone(new_impl(names, methods, &tokens), &kept, marker);
    let block = new_impl(names, methods, &tokens).impl_trait("fmt::Debug");
    let format = block.new_fn("fmt").arg_ref_self().arg("f", "&mut fmt::Formatter<'_>");
    format.ret("fmt::Result").line(format!(
        "f.debug_struct(\"{prefix}Tokens\").field(\"len\", &self.len()).finish_non_exhaustive()"
    ));
    add_family(names, new_impl(names, methods, &tokens));
    add_items(names, methods, &kept);

    let items = items_type(names, "'__own");
    let block = new_impl(names, methods, &format!("&'__own {tokens}")).generic("'__own");
    block.generic("__Item").bound(&items, "Iterator<Item = __Item>");
    block.impl_trait("::core::iter::IntoIterator");
    block.associate_type("Item", "__Item").associate_type("IntoIter", &items);
    block.new_fn("into_iter").arg_self().ret(&items).line("self.iter()");
}

/// A method that scans.
fn scanning<'a>(names: &Names, block: &'a mut Impl, name: &str, doc: &str) -> &'a mut Function {
    method(block, name, doc)
        .bound(provided(&names.extra("'static")), "Clone + ::core::cmp::PartialEq")
}

/// Gives a method its text, in one piece or in chunks, and says how to make a source of that.
fn take_text(names: &Names, function: &mut Function, is_in_chunks: bool) -> String {
    let Names { module, text, .. } = names;
    if !is_in_chunks {
        function.arg("text", format!("&{text}"));
        return format!("&mut {module}::Whole(text)");
    }
    function.generic("'__text").arg("length", "usize");
    function.arg("chunk_at", format!("impl FnMut(usize) -> (&'__text {text}, usize)"));
    format!("&mut {module}::Chunks::new(length, chunk_at)")
}

fn add_constructors(names: &Names, block: &mut Impl, marker: &str) {
    let Names { module, text, .. } = names;
    let extra = names.extra("'static");
    let give_extra = |function: &mut Function, is_given: bool| {
        function.ret("Self");
        match is_given {
            true => function.arg("extra", &extra),
            false => {
                function.bound(provided(&extra), "Default").line("let extra = Default::default();")
            }
        };
    };
    for (name, doc, is_in_chunks, has_extra) in [
        ("new", "Scans `text`, with the default `extra`.", false, false),
        ("with_extra", "Scans `text`.", false, true),
        ("from_chunks", &format!("As `new`, from a rope.\n{CHUNKS}"), true, false),
        ("from_chunks_with_extra", "As `from_chunks`, with a given `extra`.", true, true),
    ] {
        let function = scanning(names, block, name, doc);
        let source = take_text(names, function, is_in_chunks);
        give_extra(function, has_extra);
        function.line(format!(
            "Self {{ __lexgen: {module}::Tokens::scan::<Self>({source}, extra){marker} }}"
        ));
    }
    let threaded = [
        ("with_threads", "The same as `new`, on up to so many threads.", false),
        ("with_threads_and_extra", "As `with_threads`, with a given `extra`.", true),
    ];
    for (name, doc, has_extra) in threaded.into_iter().filter(|_| names.features.std) {
        let function = scanning(names, block, name, doc)
            .arg("text", format!("&{text}"))
            .arg("threads", "usize");
        for sent in [names.token("'static"), names.error("'static"), extra.clone()] {
            function.bound(provided(&sent), "::core::marker::Send");
        }
        give_extra(function, has_extra);
        function.line(format!("Self {{ __lexgen: {module}::Tokens::with_threads::<Self>(text, threads, extra){marker} }}"));
    }
}

fn add_edits(names: &Names, block: &mut Impl) {
    let Names { module, prefix, .. } = names;
    let about_edit = "Brings the items up to date with `text`, in which `inserted` bytes have replaced the range\n\
        `removed` of the old text.\n\n# Panics\n\nWhere `try_edit` gives an error, or an action panics. The items are then as they were.";
    for (name, doc, is_in_chunks, may_fail) in [
        ("edit", about_edit, false, false),
        ("try_edit", "As `edit`, with an error for an edit that cannot be.", false, true),
        ("edit_chunks", &format!("As `edit`, from a rope.\n{CHUNKS}"), true, false),
        (
            "try_edit_chunks",
            "As `edit_chunks`, with an error for an edit that cannot be.",
            true,
            true,
        ),
    ] {
        let function = scanning(names, block, name, doc).attr("track_caller").arg_mut_self();
        let source = take_text(names, function, is_in_chunks);
        function.arg("removed", "Range<usize>").arg("inserted", "usize");
        let call = format!("self.__lexgen.edit::<Self>({source}, removed, inserted)");
        match may_fail {
            true => function.ret(format!("Result<{prefix}Change, {prefix}EditError>")).line(call),
            false => function
                .ret(format!("{prefix}Change"))
                .line(format!("{module}::change_or_panic({call})")),
        };
    }
}

fn item(names: &Names, lifetime: &str) -> String {
    let (token, error) = (names.token("'static"), names.error("'static"));
    format!(
        "(Result<&{lifetime} {token}, &{lifetime} {}ErrorKind<{error}>>, Range<usize>)",
        names.prefix
    )
}

fn items_type(names: &Names, lifetime: &str) -> String {
    let others = names.signature.lifetimes.except_input().map(|other| other.name.clone());
    applied("__Items", &Vec::from_iter([lifetime.into()].into_iter().chain(others)))
}

fn add_reading(names: &Names, block: &mut Impl) {
    let mut reader = |name: &str, doc: &str, argument: &[&str], result: &str, body: &str| {
        let function = method(block, name, doc).arg_ref_self().ret(result).line(body);
        argument.chunks(2).for_each(|pair| _ = function.arg(pair[0], pair[1]));
    };
    let items = items_type(names, "'_");
    reader(
        "len",
        "How many items there are, errors included.",
        &[],
        "usize",
        "self.__lexgen.count()",
    );
    reader("is_empty", "Whether there are none.", &[], "bool", "self.len() == 0");
    reader(
        "text_len",
        "The length of the text, in bytes.",
        &[],
        "usize",
        "self.__lexgen.text_length()",
    );
    reader("iter", "Each item with its span.", &[], &items, "self.range(0..self.len())");
    let doc = "The items with these numbers, as far as there are such.";
    reader(
        "range",
        doc,
        &["indices", "Range<usize>"],
        &items,
        "__Items(self.__lexgen.range(indices), ::core::marker::PhantomData)",
    );
    let one = format!("Option<{}>", item(names, "'_"));
    reader(
        "get",
        "The item with this number, and its span.",
        &["index", "usize"],
        &one,
        "self.__lexgen.range(index..self.len()).next()",
    );
    let doc = "The number of the item that holds the byte at `offset`. Skipped text has none.";
    reader(
        "index_at",
        doc,
        &["offset", "usize"],
        "Option<usize>",
        "self.__lexgen.index_at(offset)",
    );
    let doc = "The number of the first item that ends after `offset`, or else `len`.";
    reader("index_from", doc, &["offset", "usize"], "usize", "self.__lexgen.index_from(offset)");
}

fn add_locations(scanner: &EmitInput, names: &Names, block: &mut Impl) {
    let prefix = &names.prefix;
    let about = "The line and column of an offset, from 1. It reads about a kilobyte of the text.\n\n\
                 # Panics\n\nIf the text has another length than that of the items.";
    let in_chunks = format!("As `location_of`, from a rope.\n{CHUNKS}");
    for (name, doc, is_in_chunks) in
        [("location_of", about, false), ("location_in_chunks", &in_chunks, true)]
    {
        let function = method(block, name, doc).attr("track_caller").arg_ref_self();
        let source = take_text(names, function, is_in_chunks);
        function
            .arg("offset", "usize")
            .arg("unit", format!("{prefix}Columns"))
            .arg("ends", format!("{prefix}LineEnds"));
        let skips_mark = scanner.spec.options.skip_bom;
        function
            .ret(format!("{prefix}Location"))
            .line(format!("self.__lexgen.location_of({source}, offset, unit, ends, {skips_mark})"));
    }
}

fn add_family(names: &Names, block: &mut Impl) {
    let Names { module, prefix, text, .. } = names;
    block
        .impl_trait(format!("{module}::BufferTypes"))
        .associate_type("Token", names.token("'static"))
        .associate_type("Error", names.error("'static"))
        .associate_type("Extra", names.extra("'static"))
        .associate_type("Text", *text)
        .associate_type("InnerPrescan", format!("{module}::InnerPrescan"))
        .associate_type("Config", format!("{module}::Compiled"))
        .associate_type("Storage", names.held("'static"))
        .associate_type("Context<'src>", format!("{prefix}Context<{}>", names.arguments("'src")))
        .associate_const("CONFIG", "Self::Config", format!("{module}::Compiled"), "")
        .associate_const("READS_PAST_MATCH", "bool", names.features.reads_on.to_string(), "");
    for (name, ty) in [("same_token", "&Self::Token"), ("same_error", "&Self::Error")] {
        let function = block.new_fn(name).arg("__a", ty).arg("__b", ty).ret("bool");
        function.line(format!("{module}::Pair(__a, __b).are_same()"));
    }
}

/// The type of `iter()`.
fn add_items(names: &Names, methods: &mut Scope, kept: &[String]) {
    let Names { module, visibility, .. } = names;
    let items = items_type(names, "'__own");
    let others = String::from_iter(
        names.signature.lifetimes.except_input().map(|other| format!("&{} (),", other.name)),
    );
    let fields =
        methods.new_struct(&items).doc("An iterator over the items of a buffer.").vis(visibility);
    fields.tuple_field(format!("{module}::Iter<'__own, {}>", kept.join(", ")));
    fields.tuple_field(format!("::core::marker::PhantomData<({others})>"));

    let item = item(names, "'__own");
    let itself = format!("{module}::adapters::Is::itself");
    let block = new_impl(names, methods, &items).generic("'__own");
    add_iterator(block, module, &item).line(format!("self.0.nth(0).map({itself})"));
    let nth = block.new_fn("nth").arg_mut_self().arg("index", "usize").ret("Option<__Item>");
    nth.line(format!("self.0.nth(index).map({itself})"));
    block
        .new_fn("size_hint")
        .arg_ref_self()
        .ret("(usize, Option<usize>)")
        .line("self.0.indices.size_hint()");

    let block = new_impl(names, methods, &items)
        .generic("'__own")
        .impl_trait("::core::iter::DoubleEndedIterator");
    block.new_fn("next_back").arg_mut_self().ret("Option<Self::Item>").line("self.0.next_back()");
    new_impl(names, methods, &items)
        .generic("'__own")
        .impl_trait("::core::iter::ExactSizeIterator");
    let block = new_impl(names, methods, &items).generic("'__own").impl_trait("Clone");
    block.new_fn("clone").arg_ref_self().ret("Self").line("Self(self.0.clone(), self.1)");
    let block = new_impl(names, methods, &items).generic("'__own").impl_trait("fmt::Debug");
    let format = block.new_fn("fmt").arg_ref_self().arg("f", "&mut fmt::Formatter<'_>");
    format.ret("fmt::Result").line("f.debug_tuple(\"Items\").field(&self.0.indices).finish()");
}
