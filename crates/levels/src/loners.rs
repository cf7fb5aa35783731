//! Loners, which may be added to any level.

/// Divides a series by 1 - y^`length`, which places loners along a cycle.
#[inline]
pub fn divide_by_cycle<T: Copy + std::ops::AddAssign>(series: &mut [T], length: usize) {
    for i in length..series.len() {
        let earlier = series[i - length];
        series[i] += earlier;
    }
}
