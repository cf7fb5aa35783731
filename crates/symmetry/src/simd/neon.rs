//! [`Lanes`] in two NEON registers.
//!
//! The intrinsics are unsafe because a processor may lack them. This module is compiled only for
//! targets that promise NEON, as all the usual ones of aarch64 do.
#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::lanes::{Array, Kernel, Lanes, SINGLETONS};
use super::shuffles::{Halves, transpose};
use super::switch::is_simd_allowed;

pub(super) fn name() -> Option<&'static str> {
    is_simd_allowed().then_some("NEON")
}

/// Runs `kernel`, or gives it back if SIMD is switched off.
#[inline]
pub(super) fn try_run<K: Kernel>(kernel: K) -> Result<K::Output, K> {
    #[inline(never)]
    fn run<K: Kernel>(kernel: K) -> K::Output {
        kernel.run::<Neon>()
    }
    if is_simd_allowed() { Ok(run(kernel)) } else { Err(kernel) }
}

/// Lanes 0 to 7, and lanes 8 to 15.
#[derive(Clone, Copy)]
struct Neon([uint16x8_t; 2]);

/// Evaluates `$half` on the lower halves of the given vectors, and on their upper halves.
macro_rules! on_halves {
    ($($name:ident = $vector:expr),* => $half:expr) => {
        // SAFETY: NEON is present, as the module explains.
        unsafe {
            Neon([
                { $(let $name = $vector.0[0];)* $half },
                { $(let $name = $vector.0[1];)* $half },
            ])
        }
    };
}

macro_rules! binary {
    ($($name:ident: |$a:ident, $b:ident| $half:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            on_halves!($a = self, $b = other => $half)
        }
    )*};
}

impl Halves for Neon {
    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        [
            on_halves!(a = self, b = other => vzip1q_u16(a, b)),
            on_halves!(a = self, b = other => vzip2q_u16(a, b)),
        ]
    }

    #[inline(always)]
    fn regroup(self, other: Self) -> [Self; 2] {
        [Self([self.0[0], other.0[0]]), Self([self.0[1], other.0[1]])]
    }
}

impl Lanes for Neon {
    binary! {
        add: |a, b| vaddq_u16(a, b);
        sub: |a, b| vsubq_u16(a, b);
        mul: |a, b| vmulq_u16(a, b);
        // The products take 32 bits each, so their upper halves are the odd lanes.
        mul_high: |a, b| vuzp2q_u16(
            vreinterpretq_u16_u32(vmull_u16(vget_low_u16(a), vget_low_u16(b))),
            vreinterpretq_u16_u32(vmull_high_u16(a, b)),
        );
        and: |a, b| vandq_u16(a, b);
        or: |a, b| vorrq_u16(a, b);
        xor: |a, b| veorq_u16(a, b);
        without: |a, b| vbicq_u16(a, b);
        min: |a, b| vreinterpretq_u16_s16(vminq_s16(vreinterpretq_s16_u16(a), vreinterpretq_s16_u16(b)));
        equals: |a, b| vceqq_u16(a, b);
        greater: |a, b| vcgtq_s16(vreinterpretq_s16_u16(a), vreinterpretq_s16_u16(b));
    }

    #[inline(always)]
    fn load(array: &Array) -> Self {
        // SAFETY: both types are 32 bytes, and any bits are valid in either.
        Self(unsafe { std::mem::transmute::<Array, [uint16x8_t; 2]>(*array) })
    }

    #[inline(always)]
    fn store(self) -> Array {
        // SAFETY: both types are 32 bytes, and any bits are valid in either.
        unsafe { std::mem::transmute::<[uint16x8_t; 2], Array>(self.0) }
    }

    #[inline(always)]
    fn splat(value: u16) -> Self {
        on_halves!(=> vdupq_n_u16(value))
    }

    #[inline(always)]
    fn shl<const BITS: i32>(self) -> Self {
        on_halves!(a = self => vshlq_n_u16::<BITS>(a))
    }

    #[inline(always)]
    fn shr<const BITS: i32>(self) -> Self {
        on_halves!(a = self => vshrq_n_u16::<BITS>(a))
    }

    #[inline(always)]
    fn transpose(square: [Self; 16]) -> [Self; 16] {
        transpose(square)
    }

    #[inline(always)]
    fn support(self) -> u16 {
        let nonzero = on_halves!(a = self => vtstq_u16(a, a));
        let [low, high] = nonzero.and(Self::load(&SINGLETONS)).0;
        // SAFETY: NEON is present.
        unsafe { vaddvq_u16(vorrq_u16(low, high)) }
    }
}
