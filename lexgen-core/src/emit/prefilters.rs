//! Writes the prefilters of a scanner that searches.

use lexgen_automata::prefilter::OwnedPrefilter;
use lexgen_runtime::engine::prefilter::Prefilter;

use super::features::Features;
use super::literals::Statics;

/// Returns the method `candidates` of `Automaton`, given the prefilter of each mode.
pub(crate) fn method(
    prefilters: &[Option<OwnedPrefilter>],
    features: &Features,
    statics: &mut Statics,
) -> String {
    let mut arms = String::new();
    for (mode, prefilter) in prefilters.iter().enumerate() {
        if let Some(prefilter) = prefilter {
            arms += &arm(mode, prefilter.view(), statics);
        }
    }
    let search = if features.native { "native::shuffles::Shuffles" } else { "vector::Portable" };
    format!(
        "#[inline(always)]
fn candidates(&self, window: engine::window::Window<'_>, at: usize, mode: ModeId) -> ::core::ops::Range<usize> {{
    let prefilter = match TABLES.mode_index(mode) {{
{arms}        _ => return at..usize::MAX,
    }};
    prefilter.candidates::<engine::{search}>(window.bytes, at, window.may_go_on())
}}
"
    )
}

fn arm(mode: usize, prefilter: Prefilter, statics: &mut Statics) -> String {
    let buckets = statics.bytes(&format!("BUCKETS_{mode}"), prefilter.buckets);
    let nibbles = statics.bytes(&format!("NIBBLES_{mode}"), prefilter.nibbles);
    let lead_bytes = statics.bytes(&format!("LEAD_BYTES_{mode}"), prefilter.lead_bytes);
    let rare_first_byte = prefilter.rare_first_byte;
    // The number has to fit in the `usize` of any processor, and a larger bound is always safe.
    let max_lead =
        u16::try_from(prefilter.max_lead).map_or("usize::MAX".into(), |bound| bound.to_string());
    format!(
        "        {mode} => engine::prefilter::Prefilter {{
            buckets: {buckets},
            nibbles: {nibbles},
            rare_first_byte: ::core::option::Option::{rare_first_byte:?},
            lead_bytes: {lead_bytes},
            max_lead: {max_lead},
        }},
"
    )
}
