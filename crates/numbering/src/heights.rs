//! The numbers of loners on the tiers of a pattern: strictly decreasing, with a given total.
//!
//! Let M_j be the number of points in the first j tiers, and let tier j stand d_j + 1 above the
//! next; the last has d_k loners. Then the total is the sum of M_j d_j, plus M_1 + ... + M_(k-1).
//! So heights are the ways to change an amount in the coins M_j, ordered by d_1, then d_2, and so on.

use rank3_core::{points, ways_to_change};

/// Which points have equally many loners, when sorted by that: bit `m - 1` is set if a tier ends
/// after `m` points. The last tier's bit is always set.
pub(crate) type Pattern = u16;

/// Every pattern on this many points, in order.
pub(crate) fn patterns(points: usize) -> std::ops::Range<Pattern> {
    1 << (points - 1)..1 << points
}

fn coins(pattern: Pattern) -> impl Iterator<Item = usize> {
    points(pattern).map(|bit| bit + 1)
}

pub(crate) fn tier_sizes(pattern: Pattern) -> Vec<usize> {
    coins(pattern).scan(0, |before, end| Some(end - std::mem::replace(before, end))).collect()
}

/// The loners that it takes just to make the tiers differ.
pub(crate) fn least_loners(pattern: Pattern) -> usize {
    coins(pattern).sum::<usize>() - (pattern.ilog2() as usize + 1)
}

/// The number of heights for 0, 1, ..., `loners` loners.
pub(crate) fn counts(pattern: Pattern, loners: usize) -> Vec<u128> {
    let mut counts = vec![0; least_loners(pattern)];
    counts.extend(ways_to_change::<u128>(coins(pattern), loners));
    counts.truncate(loners + 1);
    counts
}

/// Walks the coins in turn. `choose` gets the number of ways to go on after taking 0, 1, ... of the
/// coin, and says how many to take. Gives those numbers.
fn walk(
    pattern: Pattern,
    loners: usize,
    mut choose: impl FnMut(&mut dyn Iterator<Item = u128>) -> usize,
) -> Vec<usize> {
    let mut amount = loners - least_loners(pattern);
    let mut ways = ways_to_change::<u128>(coins(pattern), amount);
    let take = |coin: usize| {
        (coin..=amount).rev().for_each(|i| ways[i] -= ways[i - coin]);
        let taken = choose(&mut ways[..=amount].iter().rev().step_by(coin).copied());
        amount -= taken * coin;
        taken
    };
    coins(pattern).map(take).collect()
}

/// The heights number `rank`, highest first.
pub(crate) fn unrank(pattern: Pattern, loners: usize, mut rank: u128) -> Vec<usize> {
    let mut heights = walk(pattern, loners, |ways| {
        ways.map_while(|ways| rank.checked_sub(ways).map(|rest| rank = rest)).count()
    });
    (1..heights.len()).rev().for_each(|j| heights[j - 1] += heights[j] + 1);
    heights
}

/// The rank of `heights`, highest first.
pub(crate) fn rank(pattern: Pattern, loners: usize, heights: &[usize]) -> u128 {
    let mut steps =
        (0..heights.len()).map(|j| heights[j] - heights.get(j + 1).map_or(0, |next| next + 1));
    let mut rank = 0;
    walk(pattern, loners, |ways| {
        let taken = steps.next().unwrap_or(0);
        rank += ways.take(taken).sum::<u128>();
        taken
    });
    rank
}
