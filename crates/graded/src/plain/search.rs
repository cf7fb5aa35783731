//! The levels below a frontier, and the number of last levels by whichever way is quickest.

use num_bigint::BigUint;
use rank3_core::{Cancellation, Chance, Permutation, points};
use rank3_levels::Counter;

use super::burnside::Burnside;
use super::fixed_levels::{Changes, FixedLevels, with_loners};
use super::frontier::Frontier;
use super::level::Level;
use super::limits::{FEW_ATOMS, MOST_POINTS_OF_SERIES};
use super::orderly::Orderly;
use super::two_atoms;
use crate::error::Result;
use crate::frontier::{Words, points_of};
use crate::lots::Lots;
use crate::search::{self, Drawn, Guide, Place, Room, Search, Visit};
use crate::work::Work;

/// A last level that is so much narrower than the one above has few forms, and they are soon listed.
const LISTED_IF_FEWER_BY: usize = 4;

fn is_listed(above: &Words, atoms: usize) -> bool {
    points_of(above) > MOST_POINTS_OF_SERIES || atoms + LISTED_IF_FEWER_BY <= points_of(above)
}

/// Only connectors are steps in its trees.
pub(crate) struct PlainSearch<'a> {
    orderly: Orderly<'a>,
    held: Held,
    /// Of last levels, by their size.
    counts: Vec<u128>,
    counter: Counter,
    changes: Changes,
}

/// A frontier that `orderly` does not search: that of a new level, or one whose last levels are counted.
#[derive(Default)]
struct Held {
    frontier: Frontier,
    words: Vec<u16>,
    /// Those that normalising has given.
    numbers: Permutation,
}

impl Held {
    fn normalised(&mut self) -> &Words {
        self.numbers = self.frontier.normalise();
        self.frontier.write(&mut self.words)
    }
}

impl<'a> PlainSearch<'a> {
    pub(crate) fn new(work: Work<'a>, cancellation: &Cancellation) -> Self {
        Self {
            orderly: Orderly::new(work, cancellation),
            held: Held::default(),
            counts: Vec::new(),
            counter: Counter::new(cancellation.clone()),
            changes: Changes::default(),
        }
    }

    fn fixed_levels(&mut self, above: &Words, atoms: usize) -> Result<FixedLevels<'_>> {
        self.held.frontier.assign(above);
        FixedLevels::new(&mut self.counter, &mut self.changes, &self.held.frontier, atoms)
    }
}

impl Search for PlainSearch<'_> {
    fn levels(
        &mut self,
        above: &Words,
        room: Room<'_>,
        guide: Guide<'_>,
        visit: &mut Visit<'_>,
    ) -> Result<()> {
        let Self { orderly, held, .. } = self;
        let (least, most) = room.sizes().into_inner();
        orderly.some_sets(above, most, guide, &mut |set| {
            set.each_level(least..most + 1, |level| visit(&mut NextLevel { level, below: held }))
        })
    }

    fn last_levels(&mut self, above: &Words, most: usize, guide: Guide) -> Result<&[u128]> {
        let Self { orderly, held: Held { frontier, .. }, counts, counter, .. } = self;
        counts.clear();
        counts.resize(most + 1, 0);
        if !guide.leads_everywhere() || (most != 2 && is_listed(above, most)) {
            orderly.some_sets(above, most, guide, &mut |set| {
                set.each_level(0..most + 1, |level| {
                    counts[level.size] += 1;
                    Ok(())
                })
            })?;
            return Ok(counts);
        }
        frontier.assign(above);
        if most == 2 {
            // A single atom lies under all points.
            counts[1] = 1;
            counts[2] = two_atoms::count(frontier).into();
            orderly.work.charge(12 * (frontier.points + frontier.shadows.len()) * frontier.points);
        } else {
            let before = counter.work();
            Burnside::of(frontier).count(counter, counts)?;
            orderly.work.charge((counter.work() - before) as usize * 5 / 2);
        }
        Ok(counts)
    }

    fn big_count(&mut self, above: &Words, atoms: usize) -> Result<BigUint> {
        if atoms <= FEW_ATOMS {
            return Ok(self.count(above, atoms)?.into());
        }
        self.fixed_levels(above, atoms)?.orbits()
    }

    fn draw(&mut self, above: &Words, atoms: usize, chances: &mut [Chance]) -> Drawn {
        if atoms != 2 && !is_listed(above, atoms) {
            return self.fixed_levels(above, atoms)?.draw(chances);
        }
        // The levels are listed until each draw has met its own.
        let mut drawn = vec![Vec::new(); chances.len()];
        let mut lots = Lots::new(&self.count(above, atoms)?.into(), chances);
        let one = BigUint::from(1u8);
        Lots::all_drawn(self.orderly.some_sets(above, atoms, Guide::everywhere(), &mut |set| {
            set.each_level(atoms..atoms + 1, |level| {
                for draw in lots.pass(&one) {
                    drawn[draw] = with_loners(set.connectors, level.loners);
                }
                lots.go_on()
            })
        }))?;
        Ok(drawn)
    }

    fn normalised(&mut self, frontier: &Words) -> &Words {
        self.held.frontier.assign(frontier);
        self.held.normalised()
    }
}

/// A level, with the memory for its frontier.
struct NextLevel<'a> {
    level: Level<'a>,
    below: &'a mut Held,
}

impl search::Level for NextLevel<'_> {
    fn frontier(&mut self) -> Result<&Words> {
        self.level.next_frontier(&mut self.below.frontier)?;
        Ok(self.below.frontier.write(&mut self.below.words))
    }

    fn normal_frontier(&mut self) -> Result<&Words> {
        self.level.next_frontier(&mut self.below.frontier)?;
        Ok(self.below.normalised())
    }

    fn normal_number(&self, element: usize) -> usize {
        self.below.numbers.image(element)
    }

    /// The connectors come first, and then the loners by their points.
    fn add_covers(&self, place: Place, covers: &mut Vec<(usize, usize)>) {
        let Level { size, set, loners } = self.level;
        for (element, &connector) in set.connectors.iter().enumerate() {
            points(connector).for_each(|v| covers.push(place.cover(element, v)));
        }
        let mut v = 0;
        let mut end = set.connectors.len() + loners[0] as usize;
        covers.extend((set.connectors.len()..size).map(|element| {
            while element == end {
                v += 1;
                end += loners[v] as usize;
            }
            place.cover(element, v)
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plain::between::LowerPart;
    use crate::rule::Rule;
    use crate::search::Turn;

    /// That of each level of this `size`.
    fn frontiers_below(above: &Words, size: usize) -> Vec<Box<Words>> {
        let mut below = Vec::new();
        let mut search = PlainSearch::new(Work::default(), &Cancellation::new());
        let outcome =
            search.levels(above, Room::Sizes(&[size]), Guide::everywhere(), &mut |level| {
                below.push(level.frontier()?.into());
                Ok(())
            });
        outcome.unwrap();
        below
    }

    /// Each frontier below the first of `sizes` and levels of the others.
    fn frontiers(sizes: &[usize]) -> Vec<Box<Words>> {
        sizes[1..].iter().fold(vec![Rule::Plain.first(sizes[0])], |frontiers, &size| {
            frontiers.iter().flat_map(|above| frontiers_below(above, size)).collect()
        })
    }

    /// `docs/proofs/levels.md` works this out by hand.
    #[test]
    fn the_example_of_the_manual_is_as_told() {
        let mut frontier = Frontier::first(3);
        frontier.shadows = vec![0b011, 0b110];
        frontier.group = rank3_symmetry::Group::of_twins(&[0b101]);
        let mut search = PlainSearch::new(Work::default(), &Cancellation::new());
        let mut polynomials = Vec::new();
        let keep = |_, b: &[u64]| polynomials.push(b.to_vec());
        Burnside::of(&frontier).each_polynomial(&mut search.counter, keep).unwrap();
        assert_eq!(polynomials, [[0, 1, 3, 1], [0, 1, 1, 1]]);
        let words = frontier.write(&mut Vec::new()).to_vec();
        assert_eq!(search.last_levels(&words, 3, Guide::everywhere()).unwrap(), [0, 1, 4, 10]);
        assert_eq!(search.last_levels(&words, 2, Guide::everywhere()).unwrap(), [0, 1, 4]);
    }

    #[test]
    fn listing_burnside_and_the_way_for_two_atoms_agree() {
        let mut search = PlainSearch::new(Work::default(), &Cancellation::new());
        for sizes in
            [&[1][..], &[7], &[4, 6], &[6, 5], &[2, 3, 7], &[3, 4, 5], &[2, 3, 4, 4], &[3, 1, 3]]
        {
            for words in frontiers(sizes) {
                let each_step = Guide::new(0, |_, _| Turn::Take);
                let listed = search.last_levels(&words, 5, each_step).unwrap().to_vec();
                let frontier = Frontier::of(search.normalised(&words));
                let mut counts = [0; 6];
                Burnside::of(&frontier).count(&mut search.counter, &mut counts).unwrap();
                assert_eq!(listed, counts, "{frontier:?}");
                assert_eq!(listed[2], two_atoms::count(&frontier).into(), "{frontier:?}");
            }
        }
    }

    /// For the sizes from 1 to `most` of the level between.
    fn compare_with_a_list(upper: &[usize], most: usize, lower: &[usize]) {
        let cancellation = &Cancellation::new();
        let mut counted = vec![0; most + 1];
        for dual in frontiers(&Vec::from_iter(lower.iter().rev().copied())) {
            let lower_part = LowerPart::new(&dual, cancellation).unwrap();
            for above in frontiers(upper) {
                let counts =
                    lower_part.levels_below(&above, most, &Work::default(), cancellation).unwrap();
                counted.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count as usize);
            }
        }
        let listed = |size| frontiers(&[upper, &[size], lower].concat()).len();
        let listed = Vec::from_iter((1..=most).map(listed));
        assert_eq!((counted[0], &counted[1..]), (0, &listed[..]), "{upper:?} _ {lower:?}");
    }

    #[test]
    fn counting_a_level_agrees_with_listing_all_levels() {
        for upper in [&[1][..], &[5], &[2, 4], &[3, 3]] {
            for lower in [&[1][..], &[2], &[3], &[4], &[2, 2], &[3, 2], &[3, 3], &[4, 2], &[5]] {
                compare_with_a_list(upper, 4, lower);
            }
        }
    }

    /// No published total needs so many points or copoints.
    #[test]
    fn so_it_does_for_the_widest_parts() {
        for upper in [&[8][..], &[9], &[10], &[2, 9]] {
            compare_with_a_list(upper, 4, &[2]);
            compare_with_a_list(upper, 3, &[3, 2]);
        }
        for lower in [[5, 2], [5, 3], [5, 4]] {
            compare_with_a_list(&[3], 4, &lower);
            compare_with_a_list(&[2, 4], 3, &lower);
        }
    }
}
