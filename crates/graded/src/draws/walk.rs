//! The way down, for many draws at once.
//!
//! Draws that have come to the same frontier, and have the same still to get, share one pass over the levels below
//! it. Which draws share a pass changes none of them.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rank3_core::{Cancellation, Chance, GradedLattice, members};

use crate::error::Error;
use crate::lots::Lots;
use crate::rule::{Frontier, LastLevels, Level, Room, Rule};

/// Knows the numbers of lower parts below frontiers.
pub(super) trait Weights<'a, R: Rule> {
    /// Which lower parts are wanted. It is less after each level.
    type Rest: Copy + Ord;

    /// Their size, if they are last levels.
    fn atoms(&self, rest: Self::Rest) -> Option<usize>;

    /// If not, what their first level may take.
    fn room(&self, rest: Self::Rest) -> Room<'a>;

    /// What is wanted below such a level of this `size`.
    fn after(&self, rest: Self::Rest, size: usize) -> Self::Rest;

    /// Their number below `frontier`, which is normalised.
    fn count(&mut self, frontier: &R::Frontier, rest: Self::Rest) -> Result<BigUint, Error>;
}

/// A draw on its way.
struct Path {
    /// Its place among all.
    draw: usize,
    /// The elements of its last level are in the order of the points of its frontier.
    upper_part: GradedLattice,
}

impl Path {
    /// Adds a level of this `size`, whose `covers` are pairs of a new element and a point.
    fn add(&mut self, size: usize, covers: impl Iterator<Item = (usize, usize)>) {
        let GradedLattice { sizes, inner_covers, .. } = &mut self.upper_part;
        let first_new: usize = sizes.iter().sum();
        let first_point = first_new - sizes[sizes.len() - 1];
        inner_covers.extend(covers.map(|(new, point)| (first_new + new, first_point + point)));
        sizes.push(size);
    }
}

/// The draws at each frontier, by what they have still to get.
type Waiting<Rest, F> = BTreeMap<(Rest, F), (Vec<Path>, Vec<Chance>)>;

/// For each of `starts`, a uniform storey with so many coatoms and such a rest. There must be some.
pub(super) fn walk<'a, R: Rule, W: Weights<'a, R>>(
    rule: R,
    weights: &mut W,
    starts: impl Iterator<Item = (usize, W::Rest, Chance)>,
    cancellation: &Cancellation,
) -> Result<Vec<GradedLattice>, Error> {
    let mut waiting = Waiting::<W::Rest, R::Frontier>::new();
    let mut drawn = Vec::new();
    for (draw, (coatoms, rest, chance)) in starts.enumerate() {
        let upper_part = GradedLattice::new(vec![coatoms], Vec::new());
        let path = Path { draw, upper_part };
        waiting.entry((rest, Frontier::first(coatoms))).or_default().extend([(path, chance)]);
        drawn.push(GradedLattice::trivial());
    }
    let mut last_levels = rule.last_levels(cancellation);
    let mut search = R::Search::default();
    let mut below = R::Frontier::default();
    // The greatest rest comes first, so all draws that come to a frontier are there by then.
    while let Some(((rest, frontier), (paths, mut chances))) = waiting.pop_last() {
        cancellation.check()?;
        if let Some(size) = weights.atoms(rest) {
            let levels = last_levels.draw(&frontier, size, &mut chances)?;
            for (mut path, atoms) in paths.into_iter().zip(levels) {
                let covers = |(new, above)| members(above).map(move |point| (new, point));
                path.add(atoms.len(), atoms.into_iter().enumerate().flat_map(covers));
                drawn[path.draw] = path.upper_part;
            }
            continue;
        }
        let mut lots = Lots::new(&weights.count(&frontier, rest)?, &mut chances);
        let mut draws = Vec::from_iter(paths.into_iter().zip(chances).map(Some));
        let room = weights.room(rest);
        Lots::all_drawn(rule.each_level(
            &mut search,
            &frontier,
            room,
            cancellation,
            |mut level| {
                let after = weights.after(rest, level.size());
                level.frontier(&mut below)?;
                let numbers = rule.normal_numbers(&mut below);
                for draw in lots.pass(&weights.count(&below, after)?) {
                    let (mut path, chance) = draws[draw].take().expect("a lot falls once");
                    let mut covers = Vec::new();
                    level.each_cover(|new, point| covers.push((numbers[new], point)));
                    path.add(level.size(), covers.into_iter());
                    waiting.entry((after, below.clone())).or_default().extend([(path, chance)]);
                }
                lots.go_on()
            },
        ))?;
    }
    Ok(drawn)
}
