//! [`Lanes`] in one AVX2 register.
//!
//! The intrinsics are unsafe because the processor may lack them. `Avx2` is private to this
//! module, and only the two functions below hand it to a kernel, after they have asked the processor.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::sync::LazyLock;

use super::lanes::{Array, Kernel, Lanes};
use super::shuffles::{Halves, transpose};
use super::switch::is_simd_allowed;

static AVAILABLE: LazyLock<bool> = LazyLock::new(|| {
    is_simd_allowed()
        && is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
});

static HAS_AVX512: LazyLock<bool> = LazyLock::new(|| {
    *AVAILABLE
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vl")
});

pub(super) fn name() -> Option<&'static str> {
    AVAILABLE.then(|| if *HAS_AVX512 { "AVX-512" } else { "AVX2" })
}

/// Runs `kernel`, or gives it back if this processor cannot or SIMD is switched off.
#[inline]
pub(super) fn try_run<K: Kernel>(kernel: K) -> Result<K::Output, K> {
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    fn run<K: Kernel>(kernel: K) -> K::Output {
        kernel.run::<Avx2>()
    }
    if !*AVAILABLE {
        return Err(kernel);
    }
    // SAFETY: the processor has every feature that `run` enables.
    Ok(unsafe { run(kernel) })
}

/// The same with AVX-512. The vectors stay as wide, but have twice the registers, and masks.
#[inline]
pub(super) fn try_run_with_avx512<K: Kernel>(kernel: K) -> Result<K::Output, K> {
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512vl")]
    fn run<K: Kernel>(kernel: K) -> K::Output {
        kernel.run::<Avx2>()
    }
    if !*HAS_AVX512 {
        return Err(kernel);
    }
    // SAFETY: the processor has every feature that `run` enables.
    Ok(unsafe { run(kernel) })
}

#[derive(Clone, Copy)]
struct Avx2(__m256i);

/// Evaluates some intrinsics, which give a vector.
macro_rules! avx2 {
    ($vector:expr) => {
        // SAFETY: AVX2 is present, as the module explains.
        Avx2(unsafe { $vector })
    };
}

macro_rules! binary {
    ($($name:ident: $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            avx2!($intrinsic(self.0, other.0))
        }
    )*};
}

impl Halves for Avx2 {
    #[inline(always)]
    fn interleave(self, Self(other): Self) -> [Self; 2] {
        [avx2!(_mm256_unpacklo_epi16(self.0, other)), avx2!(_mm256_unpackhi_epi16(self.0, other))]
    }

    #[inline(always)]
    fn regroup(self, other: Self) -> [Self; 2] {
        let lower = avx2!(_mm256_permute2x128_si256::<0x20>(self.0, other.0));
        let upper = avx2!(_mm256_permute2x128_si256::<0x31>(self.0, other.0));
        [lower, upper]
    }
}

impl Lanes for Avx2 {
    binary! {
        add: _mm256_add_epi16;
        sub: _mm256_sub_epi16;
        mul: _mm256_mullo_epi16;
        mul_high: _mm256_mulhi_epu16;
        and: _mm256_and_si256;
        or: _mm256_or_si256;
        xor: _mm256_xor_si256;
        min: _mm256_min_epi16;
        equals: _mm256_cmpeq_epi16;
        greater: _mm256_cmpgt_epi16;
    }

    #[inline(always)]
    fn load(array: &Array) -> Self {
        // SAFETY: both types are 32 bytes, and any bits are valid in either.
        Self(unsafe { std::mem::transmute::<Array, __m256i>(*array) })
    }

    #[inline(always)]
    fn store(self) -> Array {
        // SAFETY: both types are 32 bytes, and any bits are valid in either.
        unsafe { std::mem::transmute::<__m256i, Array>(self.0) }
    }

    #[inline(always)]
    fn splat(value: u16) -> Self {
        avx2!(_mm256_set1_epi16(value as i16))
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        avx2!(_mm256_andnot_si256(other.0, self.0))
    }

    #[inline(always)]
    fn shl<const BITS: i32>(self) -> Self {
        avx2!(_mm256_slli_epi16::<BITS>(self.0))
    }

    #[inline(always)]
    fn shr<const BITS: i32>(self) -> Self {
        avx2!(_mm256_srli_epi16::<BITS>(self.0))
    }

    #[inline(always)]
    fn transpose(square: [Self; 16]) -> [Self; 16] {
        transpose(square)
    }

    #[inline(always)]
    fn support(self) -> u16 {
        // SAFETY: AVX2 is present.
        unsafe {
            let zero = _mm256_cmpeq_epi16(self.0, _mm256_setzero_si256());
            let high = _mm256_extracti128_si256::<1>(zero);
            !_mm_movemask_epi8(_mm_packs_epi16(_mm256_castsi256_si128(zero), high)) as u16
        }
    }
}
