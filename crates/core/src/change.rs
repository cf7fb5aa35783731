//! The ways to make change: to write an amount as a sum of coins of given values, with any number of each.
//!
//! The placements of loners that a permutation fixes are such ways. There is a coin for each cycle, whose
//! value is the length of the cycle, and which puts one loner on each of its points.

use std::cell::OnceCell;
use std::ops::AddAssign;

use num_bigint::BigUint;

use crate::chance::Chance;
use crate::points::{MAX_COATOMS, pair_count};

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

/// The most elements of a level that are connectors, or loners that bare points need.
const MOST_TAKEN: usize = pair_count(MAX_COATOMS);

/// For the amounts that are left of a whole, once a few are *taken*.
pub struct Change {
    /// The value of each coin. Two may have the same, and are still different.
    values: Vec<usize>,
    whole: usize,
    /// By the number that are taken.
    ways: Vec<BigUint>,
    /// Entry `[i][amount]` has the ways with the coins before number i. That can take megabytes, so it waits for a draw.
    table: OnceCell<Vec<Vec<BigUint>>>,
}

/// The ways to change 0, 1, ..., `whole` in coins of these `values`.
pub fn ways_to_change<T>(values: impl Iterator<Item = usize>, whole: usize) -> Vec<T>
where
    T: From<u8> + for<'a> AddAssign<&'a T>,
{
    let mut ways = Vec::from_iter((0..=whole).map(|amount| u8::from(amount == 0).into()));
    values.for_each(|value| over_one_minus_power(&mut ways, value));
    ways
}

impl Change {
    /// No value is 0.
    pub fn new(values: Vec<usize>, whole: usize) -> Self {
        let by_amount: Vec<BigUint> = ways_to_change(values.iter().copied(), whole);
        let ways = by_amount.iter().rev().take(MOST_TAKEN + 1).cloned().collect();
        Self { values, whole, ways, table: OnceCell::new() }
    }

    /// Their numbers if 0, 1, 2, ... are taken, up to 120 or the whole.
    pub fn ways(&self) -> &[BigUint] {
        &self.ways
    }

    /// One of the ways for so many `taken`, of which there are some: the number of each coin.
    pub fn draw(&self, taken: usize, chance: &mut Chance) -> Vec<usize> {
        let table = self.table.get_or_init(|| {
            let mut table = vec![ways_to_change(std::iter::empty(), self.whole)];
            for (i, &value) in self.values.iter().enumerate() {
                table.push(table[i].clone());
                over_one_minus_power(&mut table[i + 1], value);
            }
            table
        });
        let mut amount = self.whole - taken;
        let mut number = chance.below_big(&self.ways[taken]);
        let mut coins = vec![0; self.values.len()];
        for (i, &value) in self.values.iter().enumerate().rev() {
            // The ways that have this coin at least k times come first, and are as many as those for what k of it leave.
            let at_least = |k: usize| amount.checked_sub(k * value).map(|left| &table[i + 1][left]);
            for step in (0..=amount.max(1).ilog2()).rev().map(|bit| 1 << bit) {
                if at_least(coins[i] + step) > Some(&number) {
                    coins[i] += step;
                }
            }
            number -= at_least(coins[i] + 1).unwrap_or(&BigUint::ZERO);
            amount -= coins[i] * value;
        }
        debug_assert_eq!(amount, 0);
        coins
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    /// By hand: a + b + 3c = 7 has 8 + 5 + 2 solutions. Each is expected 400 times, give or take 20.
    #[test]
    fn each_way_comes_equally_often() {
        let change = Change::new(vec![1, 3, 1], 9);
        assert_eq!(change.ways()[2], 15u8.into());
        let mut counts = BTreeMap::<_, u32>::new();
        for number in 0..6000 {
            *counts.entry(change.draw(2, &mut Chance::new(1, number))).or_default() += 1;
        }
        assert_eq!(counts.len(), 15);
        for (coins, count) in counts {
            assert_eq!(coins[0] + 3 * coins[1] + coins[2], 7);
            assert!(count.abs_diff(400) < 80, "{coins:?} came {count} times");
        }
    }
}
