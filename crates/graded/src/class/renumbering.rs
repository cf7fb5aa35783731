//! A numbering of the points by two rounds of colour refinement, as in `plain/renumbering.rs`, but for any width.
//!
//! A colour is a hash. No count depends on one, since two that collide only leave two points in their old
//! order. But the order of the frontiers decides which part of a run has which. **So any change here needs
//! new versions of the pieces.**

use rank3_core::members;

use super::frontier::Frontier;
use super::permutation::Permutation;
use super::twins::{MOST_POINTS, size};

const ROUNDS: usize = 2;
/// Points are sorted by their colours, with so many bits for the old number behind them.
const NUMBER_BITS: u32 = MOST_POINTS.ilog2();

/// Twins have one colour, so they stay a run, in their order. `is_reversed` takes the colours backwards.
/// Gives the new numbers.
pub(super) fn normalise(frontier: &mut Frontier, is_reversed: bool) -> Permutation {
    let points = frontier.points;
    let mut colours = [1u32; MOST_POINTS];
    for class in frontier.twins.classes() {
        members(class).for_each(|v| colours[v] = size(class) as u32);
    }
    let mut of_points = [0u32; MOST_POINTS];
    for _ in 0..ROUNDS {
        of_points
            .iter_mut()
            .zip(&colours[..points])
            .for_each(|(old, &colour)| *old = mixed(colour));
        for &shadow in &frontier.shadows {
            let colour = mixed(members(shadow).fold(0, |sum, v| of_points[v].wrapping_add(sum)));
            members(shadow).for_each(|v| colours[v] = colours[v].wrapping_add(colour));
        }
    }

    let keys = &mut colours[..points];
    for (v, key) in (0..).zip(keys.iter_mut()) {
        *key = if is_reversed { !*key } else { *key } << NUMBER_BITS | v;
    }
    keys.sort_unstable();
    let mut numbers = Permutation::IDENTITY;
    for (number, &key) in keys.iter().enumerate() {
        numbers.set_image(key as usize % MOST_POINTS, number);
    }
    frontier.renumber(&numbers, frontier.twins.classes());
    numbers
}

/// Spreads the bits, so that different sums of colours seldom agree.
#[inline(always)]
fn mixed(x: u32) -> u32 {
    (x ^ x >> 13).wrapping_mul(0x9e37_79b1) >> 8
}
