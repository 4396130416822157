//! The lints that generated code allows itself.
//!
//! Allowing a lint is an error in a crate that forbids it, and so is allowing its group. Each lint
//! is therefore named, and only if the code would set it off. `warnings` covers lints yet to come.

use super::layout::{indented, wrapped};

/// How a scanner reaches rustc.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OutputForm {
    #[cfg(feature = "library")]
    File,
    /// rustc keeps most of its own lints away from what a macro writes.
    Macro,
}

/// A plain `#[rustfmt::skip]` does not resolve in a crate without the prelude.
pub(crate) const SKIP_FORMATTING: &str = "#[cfg_attr(any(), rustfmt::skip)]";

const LINE_WIDTH: usize = 92;

const RUNTIME_LINTS: Lints = Lints {
    rustc: "\
        dead_code private_bounds private_interfaces redundant_imports unnameable_types \
        unreachable_pub unused_results variant_size_differences warnings",
    clippy: "\
        absolute_paths arbitrary_source_item_ordering arithmetic_side_effects as_conversions \
        cast_possible_truncation cast_possible_wrap cast_sign_loss cognitive_complexity \
        collapsible_if collection_is_never_read decimal_literal_representation \
        default_numeric_fallback else_if_without_else equatable_if_let exhaustive_enums \
        exhaustive_structs field_scoped_visibility_modifiers impl_trait_in_params implicit_return \
        indexing_slicing inline_always integer_division integer_division_remainder_used \
        large_stack_arrays little_endian_bytes manual_range_patterns match_same_arms \
        match_single_binding match_wildcard_for_single_variants mem_forget \
        mismatching_type_param_order missing_asserts_for_indexing missing_const_for_fn \
        missing_docs_in_private_items missing_inline_in_public_items missing_trait_methods \
        module_name_repetitions multiple_inherent_impl multiple_unsafe_ops_per_block \
        needless_continue needless_pass_by_value never_loop no_effect_underscore_binding \
        octal_escapes option_if_let_else or_fun_call partial_pub_fields pattern_type_mismatch \
        precedence_bits pub_use pub_with_shorthand question_mark_used redundant_pub_crate \
        renamed_function_params same_name_method semicolon_outside_block separated_literal_suffix \
        shadow_reuse shadow_same shadow_unrelated single_call_fn single_char_lifetime_names \
        single_match single_match_else std_instead_of_alloc struct_excessive_bools too_many_lines \
        unnecessary_debug_formatting unnecessary_wraps unreachable unreadable_literal \
        unused_result_ok unused_self unused_trait_names upper_case_acronyms use_self \
        used_underscore_binding wildcard_imports",
};
const METHOD_LINTS: Lints = Lints {
    rustc: "\
        dead_code private_bounds private_interfaces redundant_imports single_use_lifetimes \
        unnameable_types unreachable_pub unused_lifetimes warnings",
    clippy: "\
        absolute_paths arbitrary_source_item_ordering default_trait_access elidable_lifetime_names \
        impl_trait_in_params implicit_return inline_always min_ident_chars missing_const_for_fn \
        missing_errors_doc missing_inline_in_public_items missing_trait_methods must_use_candidate \
        question_mark_used redundant_closure_for_method_calls semicolon_if_nothing_returned \
        separated_literal_suffix shadow_reuse single_call_fn std_instead_of_alloc type_complexity \
        unit_arg unused_unit",
};
const TYPE_LINTS: Lints = Lints {
    rustc: "\
        dead_code private_interfaces unreachable_pub",
    clippy: "\
        absolute_paths missing_docs_in_private_items partial_pub_fields pub_use pub_with_shorthand \
        redundant_pub_crate type_complexity",
};
const KIND_LINTS: Lints = Lints {
    rustc: "dead_code unreachable_pub",
    clippy: "\
        absolute_paths arbitrary_source_item_ordering as_conversions enum_variant_names \
        exhaustive_enums implicit_return indexing_slicing match_same_arms match_single_binding \
        min_ident_chars missing_inline_in_public_items multiple_inherent_impl non_ascii_literal \
        pub_with_shorthand redundant_pub_crate too_many_lines upper_case_acronyms",
};
const GLOB_LINTS: Lints = Lints {
    rustc: "unreachable_pub warnings",
    clippy: "pub_use pub_with_shorthand redundant_pub_crate wildcard_imports",
};
/// Clippy's further lints for the option `incremental`, in its runtime and its methods.
const INCREMENTAL_LINTS: &str = "\
    deref_by_slicing let_unit_value min_ident_chars multiple_inherent_impl renamed_function_params \
    struct_field_names type_repetition_in_bounds uninlined_format_args unused_self use_debug";
/// Allowing these also allows them in the user's actions, so the list is as short as it can be.
const ACTION_LINTS: &str =
    "cognitive_complexity let_underscore_untyped missing_trait_methods too_many_lines unit_arg";
/// Few lints look into what a macro writes.
const MACRO_LINTS: &str = "exhaustive_enums exhaustive_structs field_scoped_visibility_modifiers \
    impl_trait_in_params integer_division integer_division_remainder_used mem_forget \
    missing_asserts_for_indexing partial_pub_fields pub_use same_name_method";

const LINTS_AGAINST_ALLOW: [&str; 2] = ["allow_attributes", "allow_attributes_without_reason"];

struct Lints {
    rustc: &'static str,
    clippy: &'static str,
}

impl OutputForm {
    pub(crate) fn attributes_for_runtime(self, is_incremental: bool) -> String {
        self.attributes(&RUNTIME_LINTS, is_incremental)
    }

    pub(crate) fn attributes_for_methods(self, is_incremental: bool) -> String {
        self.attributes(&METHOD_LINTS, is_incremental)
    }

    pub(crate) fn attributes_for_types(self) -> String {
        self.attributes(&TYPE_LINTS, false)
    }

    pub(crate) fn attributes_for_kinds(self) -> String {
        self.attributes(&KIND_LINTS, false)
    }

    pub(crate) fn attributes_for_glob(self) -> String {
        self.attributes(&GLOB_LINTS, false)
    }

    pub(crate) fn attributes_for_actions(self) -> String {
        if self == OutputForm::Macro { String::new() } else { allow("", ACTION_LINTS) }
    }

    fn attributes(self, lints: &Lints, is_incremental: bool) -> String {
        if self == OutputForm::Macro {
            return allow("", MACRO_LINTS);
        }
        let clippy = [lints.clippy, if is_incremental { INCREMENTAL_LINTS } else { "" }].join(" ");
        format!("{SKIP_FORMATTING}\n{}", allow(lints.rustc, &clippy))
    }
}

/// Returns an attribute that allows these lints. Each list is separated by blanks.
fn allow(rustc: &str, clippy: &str) -> String {
    let mut names = Vec::new();
    for name in rustc.split_whitespace() {
        names.push(name.to_owned());
    }
    for name in LINTS_AGAINST_ALLOW.into_iter().chain(clippy.split_whitespace()) {
        let name = format!("clippy::{name}");
        // Clippy warns of a lint that is named twice.
        if !names.contains(&name) {
            names.push(name);
        }
    }
    format!("#[allow(\n{})]\n", indented(&wrapped(&names, ",", LINE_WIDTH)))
}
