//! Vectors of sixteen 16-bit lanes, one for each point.

use rank3_core::MAX_COATOMS;

pub(crate) type Array = [u16; MAX_COATOMS];

pub(crate) const INDICES: Array = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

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
    /// The smaller, as signed numbers.
    fn min(self, other: Self) -> Self;
    /// The set of the lanes that are not zero.
    fn support(self) -> u16;
    /// Lane `v` of entry `u` becomes lane `u` of entry `v`.
    fn transpose(square: [Self; MAX_COATOMS]) -> [Self; MAX_COATOMS];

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
