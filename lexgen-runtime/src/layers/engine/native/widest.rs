//! Chooses the widest vectors that the processor has. Only x86-64 has any beyond its baseline.

use super::super::instructions::{Baseline, InstructionChoice, Task};
use super::baseline::Native;

pub struct Widest;

impl InstructionChoice for Widest {
    #[inline(always)]
    fn run<T: Task>(task: T) {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        {
            use ::core::prelude::v1::Some;

            if let Some(avx512) = super::avx512::Avx512::detect() {
                return avx512.run(task);
            }
            if let Some(avx2) = super::avx2::Avx2::detect() {
                return avx2.run(task);
            }
        }
        Baseline::<Native>::run(task);
    }
}
