//! The way down, for many draws at once.
//!
//! Draws that have come to the same frontier, and have the same still to get, share one pass over the levels below
//! it. Which draws share a pass changes none of them.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rank3_core::{Cancellation, Chance, GradedLattice, members};

use crate::descent::Bounds;
use crate::error::Result;
use crate::frontier::{Words, points_of};
use crate::lots::Lots;
use crate::rule::Rule;
use crate::search::{Guide, Place, Room};

/// What a draw has still to get: a lower part of just so many `levels`, and of all the elements that `bounds` allow.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rest {
    pub(super) bounds: Bounds,
    pub(super) levels: usize,
}

/// Knows the numbers of lower parts below frontiers.
pub(super) trait Weights<'a> {
    /// What the first level of `rest` may take, if that is not the last.
    fn room(&self, rest: Rest) -> Room<'a>;

    /// The number of ways to get `rest` below `frontier`, which is normalised.
    fn count(&mut self, frontier: &Words, rest: Rest) -> Result<BigUint>;
}

/// Adds a level of this `size` to `upper_part`, with no cover yet.
fn add_level(upper_part: &mut GradedLattice, size: usize) -> Place {
    let sizes = &mut upper_part.sizes;
    let first_new: usize = sizes.iter().sum();
    let first_point = first_new - sizes[sizes.len() - 1];
    sizes.push(size);
    Place { first_point, first_new }
}

/// For each of `starts`, a uniform storey with so many coatoms and such a rest. There must be some.
pub(super) fn walk(
    rule: Rule,
    weights: &mut dyn Weights<'_>,
    starts: Vec<(usize, Rest, Chance)>,
    cancellation: &Cancellation,
) -> Result<Vec<GradedLattice>> {
    // Invariant: the last level of each draw so far is in the order of the points of the frontier at which it waits.
    let mut drawn = Vec::new();
    let mut waiting = BTreeMap::<(Rest, Box<Words>), (Vec<usize>, Vec<Chance>)>::new();
    for (draw, (coatoms, rest, chance)) in starts.into_iter().enumerate() {
        drawn.push(GradedLattice::new(vec![coatoms], Vec::new()));
        waiting.entry((rest, rule.first(coatoms))).or_default().extend([(draw, chance)]);
    }
    let mut search = rule.search(cancellation);
    // The most elements come first, so all draws that come to a frontier are there by then.
    while let Some(((rest, above), (draws, mut chances))) = waiting.pop_last() {
        cancellation.check()?;
        if rest.levels == 1 {
            let last_levels = search.draw(&above, rest.bounds.elements(), &mut chances)?;
            for (draw, atoms) in draws.into_iter().zip(last_levels) {
                let place = add_level(&mut drawn[draw], atoms.len());
                for (atom, points) in atoms.into_iter().enumerate() {
                    drawn[draw].inner_covers.extend(members(points).map(|v| place.cover(atom, v)));
                }
            }
            continue;
        }
        let mut lots = Lots::new(&weights.count(&above, rest)?, &mut chances);
        let mut draws = Vec::from_iter(draws.into_iter().zip(chances).map(Some));
        let room = weights.room(rest);
        Lots::all_drawn(search.levels(&above, room, Guide::everywhere(), &mut |level| {
            let below = Box::from(level.normal_frontier()?);
            let size = points_of(&below);
            let after = Rest { bounds: rest.bounds.below(size), levels: rest.levels - 1 };
            for lot in lots.pass(&weights.count(&below, after)?) {
                let (draw, chance) = draws[lot].take().expect("a lot falls once");
                let place = add_level(&mut drawn[draw], size);
                let covers = &mut drawn[draw].inner_covers;
                let known_covers = covers.len();
                level.add_covers(place, covers);
                for (element, _) in &mut covers[known_covers..] {
                    *element = place.first_new + level.normal_number(*element - place.first_new);
                }
                waiting.entry((after, below.clone())).or_default().extend([(draw, chance)]);
            }
            lots.go_on()
        }))?;
    }
    Ok(drawn)
}
