//! The polynomials in the making, laid out for speed.

use rank3_core::{CycleType, MiddlePolynomials, Permutation};
use rank3_levels::{Error, Result};
use rustc_hash::FxHashMap;

/// The factor x^`shift` (1+x)^`optional`.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    pub(super) shift: usize,
    pub(super) optional: usize,
}

/// Conjugate automorphisms of one graph.
#[derive(Clone, Copy)]
pub(super) struct Class {
    pub(super) representative: Permutation,
    /// Their number, times m!/|Aut T|.
    multiplier: u64,
    /// Where their cycle type is in the [`Sums`].
    position: usize,
}

#[derive(Default)]
pub(super) struct Sums {
    positions: FxHashMap<CycleType, usize>,
    /// By cycle type, then by the factor's two exponents, then by the power of y.
    sums: Vec<Vec<Vec<Vec<u128>>>>,
    overflowed: bool,
}

#[inline(always)]
fn entry<T: Default>(list: &mut Vec<T>, position: usize) -> &mut T {
    #[cold]
    #[inline(never)]
    fn grow<T: Default>(list: &mut Vec<T>, length: usize) {
        list.resize_with(length, T::default);
    }
    if list.len() <= position {
        grow(list, position + 1);
    }
    &mut list[position]
}

impl Sums {
    pub(super) fn class(
        &mut self,
        representative: Permutation,
        cycle_type: CycleType,
        multiplier: u64,
    ) -> Class {
        let next = self.positions.len();
        let position = *self.positions.entry(cycle_type).or_insert(next);
        Class { representative, multiplier, position }
    }

    /// Adds `times` y^`exponent` `factor`, for each element of `class`.
    #[inline(always)]
    pub(super) fn add(&mut self, class: &Class, factor: Factor, exponent: usize, times: u64) {
        let sums =
            entry(entry(entry(&mut self.sums, class.position), factor.optional), factor.shift);
        let sum = entry(sums, exponent);
        let (total, wrapped) =
            sum.overflowing_add(u128::from(times) * u128::from(class.multiplier));
        *sum = total;
        self.overflowed |= wrapped;
    }

    pub(super) fn polynomials(&self) -> Result<MiddlePolynomials> {
        let mut polynomials = MiddlePolynomials::default();
        for (&cycle_type, &position) in &self.positions {
            // By the powers of x and of y. Horner's rule takes care of 1 + x.
            let mut total: Vec<Vec<u128>> = Vec::new();
            for by_shift in self.sums.get(position).into_iter().flatten().rev() {
                let times_x = std::iter::once(Vec::new()).chain(total.clone()).collect::<Vec<_>>();
                add_rows(&mut total, &times_x).and_then(|()| add_rows(&mut total, by_shift))?;
            }
            for (i, row) in total.iter().enumerate() {
                for (j, &sum) in row.iter().enumerate() {
                    polynomials.add(cycle_type, (i, j), &sum.into());
                }
            }
        }
        if self.overflowed { Err(Error::TOO_MANY_LEVELS) } else { Ok(polynomials) }
    }
}

fn add_rows(total: &mut Vec<Vec<u128>>, rows: &[Vec<u128>]) -> Result<()> {
    for (i, row) in rows.iter().enumerate() {
        for (j, &term) in row.iter().enumerate() {
            let sum = entry(entry(total, i), j);
            *sum = sum.checked_add(term).ok_or(Error::TOO_MANY_LEVELS)?;
        }
    }
    Ok(())
}
