//! `LexerFeeder` and `LexerReader`.

use codegen::{Impl, Scope, Struct};

use super::names::{
    INNER, Names, add_clone, add_debug, add_iterator, add_spans, applied, declaration, method,
    provided, quick,
};

const LAST: &str = "the last item";

pub fn add(names: &Names, types: &mut Scope, methods: &mut Scope) {
    add_feeder(names, types, methods);
    add_tokens(names, methods);
    if names.features.reader {
        add_reader(names, types, methods);
    }
}

/// A stream's struct has all of the lexer's lifetimes but the input's, and then `more`.
pub fn stream_type(names: &Names, suffix: &str, more: &[&str]) -> String {
    let lifetimes =
        names.signature.lifetimes.except_input().map(|parameter| parameter.name.clone());
    let arguments = Vec::from_iter(lifetimes.chain(more.iter().map(|name| name.to_string())));
    applied(&format!("{}{suffix}", names.prefix), &arguments)
}

pub fn new_impl<'a>(names: &Names, methods: &'a mut Scope, target: &str) -> &'a mut Impl {
    let lifetimes = names.signature.lifetimes.except_input().map(declaration);
    lifetimes.fold(methods.new_impl(target), |block, lifetime| block.generic(lifetime))
}

pub fn new_struct<'a>(
    names: &Names,
    types: &'a mut Scope,
    name: &str,
    doc: &str,
) -> &'a mut Struct {
    let lifetimes = names.signature.lifetimes.except_input().map(declaration);
    lifetimes.fold(names.new_struct(types, name, doc), |fields, lifetime| fields.generic(lifetime))
}

/// Adds a field for the lifetimes, since its others may not have them all, and gives that field's value.
pub fn marker(names: &Names, fields: &mut Struct) -> &'static str {
    let others = String::from_iter(
        names.signature.lifetimes.except_input().map(|each| format!("&{} (),", each.name)),
    );
    if others.is_empty() {
        return "";
    }
    fields.field("__lifetimes", format!("::core::marker::PhantomData<({others})>"));
    ", __lifetimes: ::core::marker::PhantomData"
}

/// The runtime's parameters for what a feeder keeps, none of which borrows.
fn kept(names: &Names) -> String {
    let peeked = if names.token_borrows {
        format!("{}::Absent", names.module)
    } else {
        format!("::core::option::Option<{}>", names.item("'static"))
    };
    format!("{}, {}, {peeked}", names.held("'static"), names.extra("'static"))
}

fn add_feeder(names: &Names, types: &mut Scope, methods: &mut Scope) {
    let Names { module, prefix, text, .. } = names;
    let name = format!("{prefix}Feeder");
    let feeder = stream_type(names, "Feeder", &[]);
    let inner = format!("{module}::feeder::Feeder<{module}::Buffer, {}>", kept(names));
    let doc = "A scanner that is given its input: `feed` it chunks, then `finish`, and take tokens\n\
               in between.";
    let marker = marker(names, new_struct(names, types, &name, doc).field(INNER, &inner));

    let block = new_impl(names, methods, &feeder);
    add_feeding(names, block, marker);
    add_taking(names, block);
    names.add_span_and_mode(block, LAST);
    quick(block, "text", "The text of the last item.")
        .arg_ref_self()
        .ret(format!("&{text}"))
        .line("self.__lexgen.view().text()");
    if names.features.locations {
        names.add_location(block, LAST);
        add_located(names, block);
    }
    names.add_controls(block, "'static");

    let block = new_impl(names, methods, &feeder).impl_trait("Default");
    block.bound(provided(&names.extra("'static")), "Default");
    block.new_fn("default").ret("Self").line("Self::new()");
    let keeps_items = names.features.emit || !names.token_borrows;
    let parts =
        [names.extra("'static")].into_iter().chain(keeps_items.then(|| names.item("'static")));
    add_clone(new_impl(names, methods, &feeder), &Vec::from_iter(parts), marker);
    add_debug(new_impl(names, methods, &feeder), &name, "self");
}

fn add_feeding(names: &Names, block: &mut Impl, marker: &str) {
    let module = &names.module;
    let extra = names.extra("'static");
    method(block, "new", "A scanner with no input yet, and the default `extra`.")
        .ret("Self")
        .bound(provided(&extra), "Default")
        .line("Self::with_extra(Default::default())");
    method(block, "with_extra", "A scanner with no input yet.")
        .arg("extra", &extra)
        .ret("Self")
        .line(format!(
            "Self {{ __lexgen: {module}::feeder::Feeder::new({module}::Compiled, extra){marker} }}"
        ));
    method(block, "set_token_limit", "Sets the most bytes that an attempt at a match may take.")
        .arg_mut_self()
        .arg("bytes", "usize")
        .line("self.__lexgen.set_token_limit(bytes);");
    method(block, "feed", "Adds input. A chunk may end anywhere, inside a character too.")
        .arg_mut_self()
        .arg("chunk", "impl AsRef<[u8]>")
        .line("self.__lexgen.feed(chunk.as_ref());");
    method(block, "finish", "Says that no more input will come.")
        .arg_mut_self()
        .line("self.__lexgen.finish();");
    method(block, "is_done", "Whether the scanner has yielded all that it ever will.")
        .arg_ref_self()
        .ret("bool")
        .line("self.__lexgen.is_done()");
    method(block, "into_inner", "Ends the scan, and gives back what was fed after the last item.")
        .arg_self()
        .ret(format!("{module}::feeder::Bytes"))
        .line("self.__lexgen.unscanned()");
}

/// The type of `tokens()`. It wraps the runtime's, which lints would take for part of the interface.
fn add_tokens(names: &Names, methods: &mut Scope) {
    let Names { module, prefix, visibility, .. } = names;
    let (parameters, arguments) = (&names.parameters(), names.arguments("'src"));
    let tokens = format!("__Tokens<{arguments}>");
    let inner =
        format!("{module}::feeder::Tokens<'src, {prefix}Context<{arguments}>, {}>", kept(names));
    let fields =
        methods.new_struct("__Tokens").doc("An iterator over the items that a feeder has at hand.");
    fields.vis(visibility).generic(parameters).tuple_field(inner);

    quick(
        methods.new_impl(&tokens).generic(parameters),
        "span",
        "Where the last item is in the whole input.",
    )
    .arg_ref_self()
    .ret("Range<usize>")
    .line("self.0.span()");
    let next =
        add_iterator(methods.new_impl(&tokens).generic(parameters), module, &names.item("'src"));
    next.line(format!("self.0.next().map({module}::adapters::Is::itself)"));
    let block = methods.new_impl(&tokens).generic(parameters).impl_trait("fmt::Debug");
    let format = block.new_fn("fmt").arg_ref_self().arg("f", "&mut fmt::Formatter<'_>");
    format.ret("fmt::Result").line("fmt::Debug::fmt(&self.0, f)");
}

fn add_taking(names: &Names, block: &mut Impl) {
    let module = &names.module;
    let doc = "The items that the input so far allows. They may borrow their text until the next\n\
               `feed`. The iterator also ends after invalid UTF-8, and the next one goes on from there.";
    quick(block, "tokens", doc)
        .arg_mut_self()
        .ret(format!("__Tokens<{}>", names.arguments("'_")))
        .line("__Tokens(self.__lexgen.tokens())");
    let doc = "The next item, or `None` if that takes more input or there is none. A token may\n\
               borrow its text until the next call.";
    quick(block, "next_token", doc)
        .arg_mut_self()
        .ret(format!("Option<{}>", names.item("'_")))
        .line("self.tokens().0.next()");
    quick(block, "next_spanned", "As `next_token`, with the token between its two offsets.")
        .arg_mut_self()
        .ret(format!("Option<{}>", names.spanned_item("'_")))
        .line("let mut tokens = self.tokens().0;")
        .line(format!("Some({module}::adapters::with_offsets(tokens.next()?, tokens.span()))"));
    if names.token_borrows {
        let doc = "The item that `next_token` would give. One that borrows cannot be kept, so this\n\
                   scans a copy of the scanner, and the actions run again when the item is taken.";
        method(block, "peek", doc)
            .arg_mut_self()
            .ret(format!("Option<{}>", names.item("'_")))
            .bound(provided(&names.extra("'static")), "Clone")
            .line(format!("{module}::feeder::preview(self.tokens().0)"));
    } else {
        method(block, "peek", "Scans the next item, and keeps it for `next_token`.")
            .arg_mut_self()
            .ret(format!("Option<&{}>", names.item("'static")))
            .line("let item = self.next_token()?;")
            .line("Some(self.__lexgen.put_back(item))");
    }
}

fn add_located(names: &Names, block: &mut Impl) {
    let Names { module, prefix, .. } = names;
    let located = format!("Option<({}, {prefix}Location)>", names.item("'_"));
    let doc = "As `next_token`, with the line and column at which the item starts";
    method(block, "next_located", &format!("{doc}, in bytes."))
        .arg_mut_self()
        .ret(&located)
        .line(format!("self.next_located_in({prefix}Columns::Bytes)"));
    method(block, "next_located_in", &format!("{doc}."))
        .arg_mut_self()
        .arg("unit", format!("{prefix}Columns"))
        .ret(&located)
        .line("let mut tokens = self.tokens().0;")
        .line(format!("Some((tokens.next()?, {module}::feeder::location(&tokens, unit)))"));
}

fn add_reader(names: &Names, types: &mut Scope, methods: &mut Scope) {
    let Names { module, prefix, lexer, .. } = names;
    let name = format!("{prefix}Reader");
    let reader = stream_type(names, "Reader", &["R"]);
    let feeder = stream_type(names, "Feeder", &[]);
    let extra = names.extra("'static");
    let doc = "A scanner over an `io::Read`. It has the methods of the feeder, such as `next_token`\n\
               and `span`. If tokens own their data, it is an iterator too.";
    let fields = new_struct(names, types, &name, doc).generic("R").field(INNER, &feeder);
    fields.field("__source", format!("{module}::Source<R>"));

    let block = new_impl(names, methods, &format!("{lexer}<{}>", names.arguments("'static")));
    method(block, "from_reader", "A scanner over `reader`, which needs no buffering.")
        .generic("R: ::std::io::Read")
        .arg("reader", "R")
        .ret(&reader)
        .bound(provided(&extra), "Default")
        .line("Self::from_reader_with_extra(reader, Default::default())");
    method(block, "from_reader_with_extra", "As `from_reader`, with a given `extra`.")
        .generic("R: ::std::io::Read")
        .arg("reader", "R")
        .arg("extra", &extra)
        .ret(&reader)
        .line(format!("let __source = {module}::Source::new(reader);"))
        .line(format!("{name} {{ __lexgen: {prefix}Feeder::with_extra(extra), __source }}"));

    let block = new_impl(names, methods, &reader).generic("R: ::std::io::Read");
    add_reading(names, block);
    if !names.token_borrows {
        add_iterating(names, block);
        let block = new_impl(names, methods, &reader).generic("R: ::std::io::Read");
        let next = add_iterator(block, module, &names.item("'static"));
        next.line(format!("self.__next().map({module}::adapters::Is::itself)"));
        add_spans(new_impl(names, methods, &reader).generic("R"), module);
    }

    let block = new_impl(names, methods, &reader).generic("R").impl_trait("::core::ops::Deref");
    let deref = block.associate_type("Target", &feeder).new_fn("deref").attr("inline(always)");
    deref.arg_ref_self().ret(format!("&{feeder}")).line("&self.__lexgen");
    let block = new_impl(names, methods, &reader).generic("R").impl_trait("::core::ops::DerefMut");
    let deref = block.new_fn("deref_mut").attr("inline(always)");
    deref.arg_mut_self().ret(format!("&mut {feeder}")).line("&mut self.__lexgen");
    let block = new_impl(names, methods, &reader).generic("R: Clone").impl_trait("Clone");
    let clone = block.bound(provided(&feeder), "Clone").new_fn("clone").arg_ref_self().ret("Self");
    clone.line("Self { __lexgen: self.__lexgen.clone(), __source: self.__source.clone() }");
    add_debug(new_impl(names, methods, &reader).generic("R"), &name, "self");
}

fn add_reading(names: &Names, block: &mut Impl) {
    let doc = "Reads once, if all that was read has been scanned. It is `false` when no item is left.\n\
               After an error it may be called again, and an iterator then goes on too.";
    method(block, "fill", doc)
        .arg_mut_self()
        .ret(format!("Result<bool, {}>", names.lexer_error("'static")))
        .line("self.__source.fill(&mut self.__lexgen.__lexgen)");
    method(
        block,
        "into_inner",
        "Ends the scan, and gives up the reader. What was read ahead is lost.",
    )
    .arg_self()
    .ret("R")
    .line("self.__source.into_inner()");
    method(
        block,
        "into_parts",
        "As `into_inner`, with the bytes that were read after the last item.",
    )
    .arg_self()
    .ret(format!("(R, {}::feeder::Bytes)", names.module))
    .line("(self.__source.into_inner(), self.__lexgen.into_inner())");
    method(block, "into_extra", "Ends the scan, and gives up what actions have as `lex.extra`.")
        .arg_self()
        .ret(names.extra("'static"))
        .line("self.__lexgen.into_extra()");
}

/// With tokens that own their data, a reader can read whenever it has to.
fn add_iterating(names: &Names, block: &mut Impl) {
    let module = &names.module;
    let item = names.item("'static");
    block
        .new_fn("__next")
        .attr("inline(always)")
        .arg_mut_self()
        .ret(format!("Option<{item}>"))
        .line("loop {")
        .line("    if let Some(item) = self.__lexgen.next_token() {")
        .line("        return Some(item);")
        .line("    }")
        .line("    if let Err(error) = self.__source.fill_for_iterator(&mut self.__lexgen.__lexgen)? {")
        .line("        return Some(Err(error));")
        .line("    }")
        .line("}");
    method(block, "peek", "Scans the next item, reading as much as that takes, and keeps it.")
        .arg_mut_self()
        .ret(format!("Option<&{item}>"))
        .line("let item = self.__next()?;")
        .line("Some(self.__lexgen.__lexgen.put_back(item))");
    quick(
        block,
        "next_spanned",
        "The next token between its offsets, reading as much as that takes.",
    )
    .arg_mut_self()
    .ret(format!("Option<{}>", names.spanned_item("'static")))
    .line(format!("Some({module}::adapters::with_offsets(self.__next()?, self.span()))"));
    if names.features.locations {
        let prefix = &names.prefix;
        let located = format!("Option<({item}, {prefix}Location)>");
        let doc = "The next item with its line and column, reading as much as that takes.";
        method(block, "next_located", doc)
            .arg_mut_self()
            .ret(&located)
            .line("Some((self.__next()?, self.location()))");
        method(block, "next_located_in", doc)
            .arg_mut_self()
            .arg("unit", format!("{prefix}Columns"))
            .ret(&located)
            .line("Some((self.__next()?, self.location_in(unit)))");
    }
    method(block, "spanned", "Each token between its two offsets, as lalrpop takes them.")
        .arg_self()
        .ret(format!("{module}::adapters::Spanned<Self>"))
        .line(format!("{module}::adapters::spanned(self)"));
}
