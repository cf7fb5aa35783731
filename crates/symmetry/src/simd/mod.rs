//! Vectors of sixteen lanes, and the choice of their implementation at run time.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod lanes;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod plain;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod shuffles;
mod switch;

#[cfg(target_arch = "x86_64")]
use avx2 as native;
pub(crate) use lanes::{Array, INDICES, Kernel, Lanes, SINGLETONS};
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
use neon as native;
#[cfg(test)]
pub(crate) use plain::run as run_plain;
pub use switch::is_simd_allowed;

/// A processor for which we have no SIMD.
#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
mod native {
    pub(super) fn name() -> Option<&'static str> {
        None
    }

    pub(super) fn try_run<K: super::Kernel>(kernel: K) -> Result<K::Output, K> {
        Err(kernel)
    }
}

/// The instructions that kernels use, or `None` on the plain path.
pub fn simd_in_use() -> Option<&'static str> {
    native::name()
}

/// Runs `kernel` on the fastest implementation that this processor has.
#[inline]
pub(crate) fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    native::try_run(kernel).unwrap_or_else(plain::run)
}

/// The same for a long kernel, which gains enough from AVX-512 to be compiled once more.
#[inline]
pub(crate) fn dispatch_long<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    let kernel = match avx2::try_run_with_avx512(kernel) {
        Ok(output) => return output,
        Err(kernel) => kernel,
    };
    dispatch(kernel)
}

/// Lets the compiler use this processor's widest instructions for `work`, which is plain Rust. That
/// reaches only what is inlined, so the closure and what it calls should be `#[inline(always)]`.
#[inline]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    struct Work<F>(F);

    impl<T, F: FnOnce() -> T> Kernel for Work<F> {
        type Output = T;

        #[inline(always)]
        fn run<L: Lanes>(self) -> T {
            self.0()
        }
    }
    dispatch_long(Work(work))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use proptest::prelude::*;

    use super::*;

    #[derive(Clone, Copy)]
    struct EveryOperation(Array, Array);

    impl Kernel for EveryOperation {
        type Output = (Vec<Array>, u16);

        #[inline(always)]
        fn run<L: Lanes>(self) -> Self::Output {
            let a = L::load(&self.0);
            let b = L::load(&self.1);
            let arithmetic = [a.add(b), a.sub(b), a.mul(b), a.mul_high(b), L::splat(self.0[0])];
            let bits = [a.and(b), a.or(b), a.xor(b), a.without(b), a.shl::<3>(), a.shr::<7>()];
            let comparisons =
                [a.equals(b), a.greater(b), a.min(b), a.contains(15), L::members(self.1[0])];
            let mut square = [a; 16];
            for i in 1..16 {
                square[i] = square[i - 1].mul(b).add(a);
            }
            let all = [&arithmetic[..], &bits, &comparisons, &L::transpose(square)].concat();
            (all.into_iter().map(L::store).collect(), a.support())
        }
    }

    /// The tests of the kernels compare [`dispatch`] with [`run_plain`]. Without SIMD those are
    /// one and the same, and this test is the one that says so.
    #[test]
    fn simd_is_there_and_agrees_with_plain_lanes() {
        if simd_in_use().is_none() {
            let forbidden = std::env::var_os("RANK3_NO_SKIP").is_some();
            assert!(!forbidden, "needs AVX2 or NEON, and skipping is forbidden");
            // Not eprintln, which the harness would hide.
            return std::io::stderr()
                .write_all(b"SKIPPED every SIMD comparison: needs AVX2 or NEON\n")
                .unwrap();
        }
        let lanes = || prop::array::uniform16(prop_oneof![0..2u16, any::<u16>()]);
        proptest!(crate::testing::repeatable(500), |(a in lanes(), b in lanes())| {
            let kernel = EveryOperation(a, b);
            prop_assert_eq!(dispatch_long(kernel), run_plain(kernel));
            prop_assert_eq!(native::try_run(kernel).ok(), Some(run_plain(kernel)));
        });
    }
}
