//! The part of the hidden module that is particular to a spec: its tables and its modes.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::{Parts, Scanner};
use crate::grammar::variant_name;
use crate::runtime::tables::{Packed, Skipper, Tables};

fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

pub fn module(scanner: &Scanner, parts: &Parts) -> TokenStream {
    let (tables, modes) = (tables(&scanner.tables.view()), modes(scanner));
    let cpu = if parts.has("native") { quote!(native::Native) } else { quote!(portable::Portable) };
    let slots = if parts.has("alloc") {
        quote!(super::alloc::vec::Vec<u32>)
    } else {
        // A ghost is a state that may fail, or is new; and a scan takes a copy of each.
        let count = number(2 * (scanner.tables.view().longest_retreat + 2));
        quote!([u32; #count])
    };
    let derived = parts.has("lanes").then(|| {
        quote! {
            #[inline(always)]
            fn derived(&self) -> &super::derived::Derived {
                static DERIVED: super::derived::Derived = super::derived::Derived::none();
                &DERIVED
            }
        }
    });
    quote! {
        pub mod constants {
            use super::tables::{Automaton, Packed, Skipper, Tables};

            #modes

            /// Stands for the spec. It names the user's types so as to be no more public than they are.
            pub struct Rules<'src, T>(core::marker::PhantomData<fn() -> (&'src (), T)>);

            pub struct Compiled;

            impl Automaton for Compiled {
                type Cpu = super::#cpu;
                type Slots = #slots;

                #[inline(always)]
                fn tables(&self) -> &Tables<'_> {
                    &TABLES
                }

                #derived
            }

            #[repr(C, align(64))]
            struct Aligned<T>(T);

            #tables
        }
    }
}

fn tables(tables: &Tables) -> TokenStream {
    let Tables { is_text, has_lanes, has_pairs, has_modes, has_line_starts, .. } = tables;
    let mut statics = TokenStream::new();
    // A constant's data may be copied into each place that uses it, and a static's is not.
    let mut bytes = |name: &str, data: &[u8]| {
        let (name, length) = (Ident::new(name, Span::call_site()), number(data.len()));
        let data = Literal::byte_string(data);
        statics.extend(quote!(static #name: Aligned<[u8; #length]> = Aligned(*#data);));
        quote!(&#name.0)
    };
    let packed = match &tables.packed {
        None => quote!(None),
        Some(Packed { classes, rows, exceptions, dense_bytes }) => {
            let (classes, rows) = (bytes("CLASSES", *classes), bytes("ROWS", rows));
            let exceptions = bytes("EXCEPTIONS", exceptions);
            let dense_bytes = number(*dense_bytes);
            quote!(Some(Packed {
                classes: #classes, rows: #rows, exceptions: #exceptions, dense_bytes: #dense_bytes,
            }))
        }
    };
    let (moves, traits) = (bytes("MOVES", tables.moves), bytes("TRAITS", tables.traits));
    let (verdicts, choices) =
        (bytes("VERDICTS", tables.verdicts), bytes("CHOICES", tables.choices));
    let verdicts_at_end = bytes("VERDICTS_AT_END", tables.verdicts_at_end);
    let [columns, starts, skipped] =
        [&tables.columns[..], tables.starts, &tables.skipped].map(|numbers| {
            let numbers = numbers.iter().map(|&value| number(value));
            quote!([#(#numbers),*])
        });
    let skippers = tables.skippers.iter().map(|skipper| {
        let Skipper { ranges, is_inverted } = skipper;
        let (lows, extents) = (ranges.map(|r| number(r[0][0])), ranges.map(|r| number(r[1][0])));
        quote!(Skipper { ranges: [#([[#lows; 16], [#extents; 16]]),*], is_inverted: #is_inverted })
    });
    let [width, inner_states, longest_retreat, skipper_count] =
        [tables.width, tables.inner_states, tables.longest_retreat, tables.skippers.len()]
            .map(number);
    let [first_boundary, first_choice] = [tables.first_boundary, tables.first_choice].map(number);
    quote! {
        const TABLES: Tables<'static> = Tables {
            is_text: #is_text,
            has_lanes: #has_lanes,
            has_pairs: #has_pairs,
            has_modes: #has_modes,
            has_line_starts: #has_line_starts,
            width: #width,
            columns: &COLUMNS,
            moves: #moves,
            packed: #packed,
            starts: &#starts,
            inner_states: #inner_states,
            first_boundary: #first_boundary,
            skipped: #skipped,
            longest_retreat: #longest_retreat,
            verdicts: #verdicts,
            verdicts_at_end: #verdicts_at_end,
            first_choice: #first_choice,
            choices: #choices,
            traits: #traits,
            skippers: &SKIPPERS.0,
        };
        static COLUMNS: [u32; 256] = #columns;
        static SKIPPERS: Aligned<[Skipper; #skipper_count]> = Aligned([#(#skippers),*]);
        #statics
    }
}

fn modes(scanner: &Scanner) -> TokenStream {
    let (name, modes) = (scanner.named("Mode"), &scanner.grammar.modes);
    let variant = |name: &str| {
        let name = variant_name(name);
        let is_keyword = name == "gen" || syn::parse_str::<Ident>(&name).is_err();
        (if is_keyword { Ident::new_raw } else { Ident::new })(&name, Span::call_site())
    };
    let variants: Vec<Ident> = modes.iter().map(|mode| variant(&mode.name.text)).collect();
    let eof_actions = modes.iter().map(|mode| match mode.eof {
        Some(rule) => {
            let code = number(scanner.dispatch.codes[rule.action]);
            quote!(Some(#code))
        }
        None => quote!(None),
    });
    quote! {
        /// The modes of the scanner, which flex calls start conditions.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[allow(non_camel_case_types)]
        pub enum #name {
            #[default]
            #(#variants),*
        }

        pub const MODES: &[#name] = &[#(#name::#variants),*];
        pub const BEGINS: &[Option<#name>] = &[];
        pub const EOF_ACTIONS: &[Option<u32>] = &[#(#eof_actions),*];
    }
}
