//! Vectors of sixteen 16-bit lanes, one for each point, and the choice of their implementation.

use rank3_core::MAX_COATOMS;

pub(crate) type Array = [u16; MAX_COATOMS];

/// Lane `v` holds `v`.
pub(crate) const INDICES: Array = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Lane `v` holds the set of `v` alone.
pub(crate) const SINGLETONS: Array =
    [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];

/// Lane-wise operations. Arithmetic wraps, and a comparison sets all bits of a lane where it holds.
pub(crate) trait Lanes: Copy {
    fn load(array: &Array) -> Self;
    fn store(self) -> Array;
    fn splat(value: u16) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// The upper half of the product.
    fn mul_high(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// The bits of `self` that `other` lacks.
    fn without(self, other: Self) -> Self;
    fn shl<const BITS: i32>(self) -> Self;
    fn shr<const BITS: i32>(self) -> Self;
    fn equals(self, other: Self) -> Self;
    /// Compares as signed numbers.
    fn greater(self, other: Self) -> Self;
    /// The set of the lanes that are not zero.
    fn support(self) -> u16;

    /// Lane `v` is set if it holds a set that contains `point`.
    #[inline(always)]
    fn contains(self, point: usize) -> Self {
        let bit = Self::splat(1 << point);
        self.and(bit).equals(bit)
    }

    /// Lane `v` is set if `v` is in `set`.
    #[inline(always)]
    fn members(set: u16) -> Self {
        let singletons = Self::load(&SINGLETONS);
        Self::splat(set).and(singletons).equals(singletons)
    }
}

/// A computation that is written once for every implementation of [`Lanes`].
///
/// `run` and all that it calls must be `#[inline(always)]` and free of closures that handle lanes:
/// only code that is inlined into the dispatcher is compiled with the wider instructions.
pub(crate) trait Kernel {
    type Output;
    fn run<L: Lanes>(self) -> Self::Output;
}

/// Runs `kernel` on the fastest implementation that this processor has.
#[inline]
pub(crate) fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    let kernel = match crate::avx2::try_run(kernel) {
        Ok(output) => return output,
        Err(kernel) => kernel,
    };
    run_plain(kernel)
}

#[inline(never)]
pub(crate) fn run_plain<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Plain>()
}

/// The safe twin of the SIMD implementation, and the one that other processors use.
#[derive(Clone, Copy)]
struct Plain(Array);

macro_rules! lane_wise {
    ($($name:ident: |$a:ident, $b:ident| $lane:expr;)*) => {$(
        #[inline]
        fn $name(self, other: Self) -> Self {
            Self(std::array::from_fn(|v| {
                let ($a, $b) = (self.0[v], other.0[v]);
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

    fn support(self) -> u16 {
        (0..MAX_COATOMS).fold(0, |set, v| set | u16::from(self.0[v] != 0) << v)
    }
}
