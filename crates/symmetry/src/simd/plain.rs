//! [`Lanes`] in safe, plain Rust: for other processors, and to test the SIMD paths against.

use rank3_core::MAX_COATOMS;

use super::lanes::{Array, Kernel, Lanes};

#[inline(never)]
pub(crate) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Plain>()
}

#[derive(Clone, Copy)]
struct Plain(Array);

macro_rules! lane_wise {
    ($($name:ident: |$a:ident, $b:ident| $lane:expr;)*) => {$(
        #[inline]
        fn $name(self, other: Self) -> Self {
            Self(std::array::from_fn(|v| {
                let $a = self.0[v];
                let $b = other.0[v];
                $lane
            }))
        }
    )*};
}

impl Lanes for Plain {
    lane_wise! {
        add: |a, b| a.wrapping_add(b);
        sub: |a, b| a.wrapping_sub(b);
        mul: |a, b| a.wrapping_mul(b);
        mul_high: |a, b| ((u32::from(a) * u32::from(b)) >> 16) as u16;
        and: |a, b| a & b;
        or: |a, b| a | b;
        xor: |a, b| a ^ b;
        without: |a, b| a & !b;
        min: |a, b| (a as i16).min(b as i16) as u16;
        equals: |a, b| if a == b { u16::MAX } else { 0 };
        greater: |a, b| if a as i16 > b as i16 { u16::MAX } else { 0 };
    }

    fn load(array: &Array) -> Self {
        Self(*array)
    }

    fn store(self) -> Array {
        self.0
    }

    fn splat(value: u16) -> Self {
        Self([value; MAX_COATOMS])
    }

    fn shl<const BITS: i32>(self) -> Self {
        Self(self.0.map(|a| a << BITS))
    }

    fn shr<const BITS: i32>(self) -> Self {
        Self(self.0.map(|a| a >> BITS))
    }

    fn transpose(square: [Self; MAX_COATOMS]) -> [Self; MAX_COATOMS] {
        std::array::from_fn(|v| Self(square.map(|entry| entry.0[v])))
    }

    fn support(self) -> u16 {
        (0..MAX_COATOMS).fold(0, |set, v| set | u16::from(self.0[v] != 0) << v)
    }
}
