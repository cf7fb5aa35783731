//! A numbering of the points by two rounds of colour refinement, as in `plain/renumbering.rs`, but for any width.
//! What is said there of colours and of the versions of the pieces holds here too.

use rank3_core::members;

use super::frontier::Frontier;
use super::twins::{MOST_POINTS, Permutation, size};
use crate::plain::{ROUNDS, mixed};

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
        (0..points).for_each(|v| of_points[v] = mixed(colours[v]));
        for &shadow in &frontier.shadows {
            let colour = mixed(members(shadow).fold(0, |sum, v| of_points[v].wrapping_add(sum)));
            members(shadow).for_each(|v| colours[v] = colours[v].wrapping_add(colour));
        }
    }

    let keys = &mut colours[..points];
    for (v, key) in (0..).zip(keys.iter_mut()) {
        *key = if is_reversed { !*key } else { *key } << NUMBER_BITS | v;
    }
    // Each key counts those before it, since the branches of a sort would be mispredicted.
    let mut numbers = Permutation::IDENTITY;
    for (v, key) in keys.iter().enumerate() {
        numbers.set_image(v, keys.iter().filter(|&other| other < key).count());
    }
    frontier.renumber(&numbers, frontier.twins.classes());
    numbers
}
