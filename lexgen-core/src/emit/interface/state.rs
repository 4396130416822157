//! `LexerState`, with the option `incremental`, and the lexer's methods for it.

use codegen::Scope;

use super::names::{INNER, Names, add_clone, method, provided};
use super::stream::{marker, new_impl, new_struct, stream_type};

pub fn add(names: &Names, types: &mut Scope, methods: &mut Scope) {
    let Names { module, prefix, text, mode, .. } = names;
    let state = stream_type(names, "State", &[]);
    let extra = names.extra("'static");
    let doc = "What a lexer needs to go on from a place: its mode, its stack, `extra`, and whether a line\nstarts there.";
    let fields = new_struct(names, types, &format!("{prefix}State"), doc);
    let marker = marker(names, fields.field(INNER, format!("{module}::ResumeState<{extra}>")));

    let block = new_impl(names, methods, &state);
    method(block, "mode", "The mode of the next match.")
        .arg_ref_self()
        .ret(mode)
        .line(format!("{module}::mode_of(self.__lexgen.mode)"));
    method(block, "extra", "What actions have as `lex.extra`.")
        .arg_ref_self()
        .ret(format!("&{extra}"))
        .line("&self.__lexgen.extra");
    add_clone(new_impl(names, methods, &state), std::slice::from_ref(&extra), marker);
    let mut derive = |name: &str, signature: Option<[&str; 4]>, body: &str| {
        let block = new_impl(names, methods, &state).impl_trait(name).bound(provided(&extra), name);
        if let Some([function, argument, ty, result]) = signature {
            let function =
                block.new_fn(function).arg_ref_self().arg(argument, ty).ret(result).line(body);
            if ty.contains("__H") {
                function.generic("__H: ::core::hash::Hasher");
            }
        }
    };
    derive(
        "::core::cmp::PartialEq",
        Some(["eq", "__other", "&Self", "bool"]),
        "self.__lexgen == __other.__lexgen",
    );
    derive("::core::cmp::Eq", None, "");
    derive(
        "::core::hash::Hash",
        Some(["hash", "__to", "&mut __H", "()"]),
        "::core::hash::Hash::hash(&self.__lexgen, __to);",
    );
    let block = new_impl(names, methods, &state).impl_trait("fmt::Debug");
    let format = block.new_fn("fmt").arg_ref_self().arg("f", "&mut fmt::Formatter<'_>");
    format.ret("fmt::Result").line(format!(
        "f.debug_struct(\"{prefix}State\").field(\"mode\", &self.mode()).finish_non_exhaustive()"
    ));

    let lexer = format!("{}<{}>", names.lexer, names.arguments("'src"));
    let block = methods.new_impl(&lexer).generic(names.parameters());
    method(
        block,
        "state",
        "The state after the last token scanned, to `resume` from at the end of its span.",
    )
    .arg_ref_self()
    .ret(&state)
    .bound(provided(&extra), "Clone")
    .line(format!("{prefix}State {{ __lexgen: self.__lexgen.resumable(){marker} }}"));
    let doc = "Whether `state` says all about what follows. It does not while emitted tokens are waiting, while\n\
               `more` keeps text, after an empty match, or once the scan has ended.";
    method(block, "can_resume", doc)
        .arg_ref_self()
        .ret("bool")
        .line("self.__lexgen.is_resumable()");
    method(block, "resume", "A lexer at `offset` in a state. It is `None` past the end or inside a character.")
        .arg("input", format!("&'src {text}"))
        .arg("offset", "usize")
        .arg("state", format!("&{state}"))
        .ret("Option<Self>")
        .bound(provided(&extra), "Clone")
        .line(format!("Some(Self {{ __lexgen: {module}::Lexer::resumed({module}::Compiled, input, offset, &state.__lexgen)? }})"));
}
