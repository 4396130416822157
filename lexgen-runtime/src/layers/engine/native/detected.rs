//! Asks the processor which instructions it has. That takes `std`.

/// Returns whether the processor has all that `Avx2` stands for.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn has_avx2() -> bool {
    ::std::is_x86_feature_detected!("avx2")
        && ::std::is_x86_feature_detected!("bmi1")
        && ::std::is_x86_feature_detected!("bmi2")
        && ::std::is_x86_feature_detected!("lzcnt")
        && ::std::is_x86_feature_detected!("popcnt")
}

/// Returns whether the processor has all that `Avx512` adds to `Avx2`.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn has_avx512() -> bool {
    ::std::is_x86_feature_detected!("avx512vbmi2")
        && ::std::is_x86_feature_detected!("avx512vbmi")
        && ::std::is_x86_feature_detected!("avx512bw")
        && ::std::is_x86_feature_detected!("avx512f")
}
