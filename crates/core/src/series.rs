//! Power series, cut off after some terms.

use std::ops::AddAssign;

/// Divides `series` by 1 - x^k in place, in one pass of additions. That places loners along a cycle of length k.
#[inline]
pub fn over_one_minus_power<T: for<'a> AddAssign<&'a T>>(series: &mut [T], k: usize) {
    over_one_minus_power_by(series, k, |term, earlier| *term += earlier);
}

/// The same with another way to `add`.
#[inline]
pub fn over_one_minus_power_by<T>(series: &mut [T], k: usize, add: impl Fn(&mut T, &T)) {
    for i in k..series.len() {
        let (lower, rest) = series.split_at_mut(i);
        add(&mut rest[0], &lower[i - k]);
    }
}
