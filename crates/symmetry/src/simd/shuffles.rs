//! Transposing by shuffles, for vectors that consist of two halves of eight lanes.

pub(super) trait Halves: Copy {
    /// Within each half, takes lanes from `self` and `other` in turn: first from their lower four,
    /// then from their upper four.
    fn interleave(self, other: Self) -> [Self; 2];
    /// The lower halves of both, and their upper halves.
    fn regroup(self, other: Self) -> [Self; 2];
}

/// Lane `v` of entry `u` becomes lane `u` of entry `v`.
#[inline(always)]
pub(super) fn transpose<H: Halves>(square: [H; 16]) -> [H; 16] {
    // Three perfect shuffles transpose each square of eight. Then two of those change places.
    let mut now = square;
    for _ in 0..3 {
        let before = now;
        for i in 0..8 {
            let one = before[i / 4 * 8 + i % 4];
            let other = before[i / 4 * 8 + i % 4 + 4];
            [now[2 * i], now[2 * i + 1]] = one.interleave(other);
        }
    }
    for i in 0..8 {
        [now[i], now[i + 8]] = now[i].regroup(now[i + 8]);
    }
    now
}
