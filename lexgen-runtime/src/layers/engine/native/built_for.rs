//! Without `std`, a scanner uses only the instructions that it is built for. Code such as a kernel
//! may not be free to use all that the processor has.

/// Returns whether the target has all that `Avx2` stands for.
#[inline(always)]
pub fn has_avx2() -> bool {
    ::core::cfg!(all(
        target_feature = "avx2",
        target_feature = "bmi1",
        target_feature = "bmi2",
        target_feature = "lzcnt",
        target_feature = "popcnt",
    ))
}

/// Returns whether the target has all that `Avx512` adds to `Avx2`. To the compiler, these two imply
/// AVX-512 F and BW.
#[inline(always)]
pub fn has_avx512() -> bool {
    ::core::cfg!(all(target_feature = "avx512vbmi", target_feature = "avx512vbmi2"))
}
