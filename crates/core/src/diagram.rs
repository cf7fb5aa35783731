//! Orders as people keep them: with top and bottom, any names in any order, and any relation that
//! generates the order. That may be the covers, the strict or the reflexive order, or anything between.

use crate::down_sets::{DownSets, sort_downwards};
use crate::error::{Error, Result};
use crate::graded_lattice::GradedLattice;
use crate::named_lattice::{NamedLattice, path};

/// More than any lattice with an index has, and few enough for [`DownSets`].
const MOST_ELEMENTS: usize = 21_000;
const WHOLE_ORDER: &str =
    "Expected an order with top and bottom, and at least all its cover relations.";

/// Named elements, and arcs that claim to generate their order.
pub struct Diagram {
    names: Vec<String>,
    /// For each element, the others from which an arc comes, each once.
    below: Vec<Vec<usize>>,
}

impl Diagram {
    /// Each arc is a pair of positions in `names`, the lower element first.
    pub fn new(names: Vec<String>, mut arcs: Vec<(usize, usize)>) -> Self {
        arcs.retain(|(lower, upper)| lower != upper);
        arcs.sort_unstable();
        arcs.dedup();
        let mut below = vec![Vec::new(); names.len()];
        arcs.into_iter().for_each(|(lower, upper)| below[upper].push(lower));
        Self { names, below }
    }

    /// The same for elements that are called 0, 1, and so on.
    pub fn numbered(elements: usize, arcs: Vec<(usize, usize)>) -> Self {
        Self::new((0..elements).map(|element| element.to_string()).collect(), arcs)
    }

    /// A path that is given from its last element back.
    fn path(&self, backwards: &[usize]) -> String {
        path(backwards.iter().rev().map(|&element| &*self.names[element]).collect())
    }

    /// The length of the longest path to each element, or a cycle.
    fn heights(&self) -> Result<Vec<usize>> {
        let count = self.names.len();
        let mut above = vec![Vec::new(); count];
        pairs(&self.below).for_each(|(lower, upper)| above[lower].push(upper));
        let mut waiting: Vec<usize> = self.below.iter().map(Vec::len).collect();
        let mut ready: Vec<usize> = (0..count).filter(|&element| waiting[element] == 0).collect();
        let mut heights = vec![0; count];
        while let Some(lower) = ready.pop() {
            for &upper in &above[lower] {
                heights[upper] = heights[upper].max(heights[lower] + 1);
                waiting[upper] -= 1;
                ready.extend((waiting[upper] == 0).then_some(upper));
            }
        }
        // Each element that still waits does so for another, so going back must end in a cycle.
        let back = |&element: &usize| {
            self.below[element].iter().copied().find(|&lower| waiting[lower] > 0)
        };
        let stuck = (0..count).find(|&element| waiting[element] > 0);
        let Some(start) = std::iter::successors(stuck, back).nth(count) else { return Ok(heights) };
        let others =
            std::iter::successors(back(&start), back).take_while(|&element| element != start);
        let cycle: Vec<usize> = [start].into_iter().chain(others).chain([start]).collect();
        let cause =
            format!("not an order, so not a lattice: there is the cycle {}", self.path(&cycle));
        Err(Error::refusal(cause, WHOLE_ORDER))
    }

    /// A longest chain from the bottom to `element`, backwards.
    fn chain(&self, heights: &[usize], element: usize) -> Vec<usize> {
        let down =
            |&upper: &usize| self.below[upper].iter().copied().max_by_key(|&lower| heights[lower]);
        std::iter::successors(Some(element), down).collect()
    }

    fn check_bounded(&self) -> Result<()> {
        let mut is_lower = vec![false; self.names.len()];
        pairs(&self.below).for_each(|(lower, _)| is_lower[lower] = true);
        let all = || 0..self.names.len();
        let starts: Vec<usize> =
            all().filter(|&element| self.below[element].is_empty()).take(2).collect();
        let ends: Vec<usize> = all().filter(|&element| !is_lower[element]).take(2).collect();
        for (elements, way) in [(starts, "comes to"), (ends, "leaves")] {
            let [one, other] = elements[..] else { continue };
            let pair = format!("{} or {}", self.names[one], self.names[other]);
            let cause =
                format!("not a lattice: no arc {way} {pair}, so it lacks a top or a bottom");
            return Err(Error::refusal(cause, WHOLE_ORDER));
        }
        Ok(())
    }

    /// The covers of an order with top and bottom, if it is a graded lattice.
    fn covers(&self, heights: &[usize]) -> Result<Vec<(usize, usize)>> {
        let order = DownSets::new(&self.below, heights);
        if let Some(pair) = order.pair_without_meet() {
            let [one, other] = pair.map(|element| &self.names[element]);
            return Err(Error::input(format!(
                "not a lattice: of the elements with paths to both {one} and {other}, none comes last"
            )));
        }
        let covers = Vec::from_iter(pairs(&order.lower_covers));
        let skips = |&&(lower, upper): &&(usize, usize)| heights[upper] > heights[lower] + 1;
        let Some(&(lower, upper)) = covers.iter().find(skips) else { return Ok(covers) };
        let short = self.path(&[vec![upper], self.chain(heights, lower)].concat());
        let long = self.path(&self.chain(heights, upper));
        Err(Error::ungraded(format!("not graded: the chains {short} and {long} differ in length")))
    }

    /// The graded lattice in which the arcs point up. Each level keeps the order of its elements.
    pub fn lattice(mut self) -> Result<NamedLattice> {
        let count = self.names.len();
        if count > MOST_ELEMENTS {
            let cause = format!("there are {count} elements, and the limit is {MOST_ELEMENTS}");
            return Err(Error::input(cause));
        }
        let heights = self.heights()?;
        self.check_bounded()?;
        let Some(&rank) = heights.iter().max() else {
            return Err(Error::refusal("not a lattice: it has no element", WHOLE_ORDER));
        };
        let is_step = |&(lower, upper): &(usize, usize)| heights[upper] == heights[lower] + 1;
        let steps = Vec::from_iter(pairs(&self.below).filter(is_step));
        let mut has_step = vec![false; count];
        steps.iter().for_each(|&(lower, _)| has_step[lower] = true);
        // Up to rank 3, a longer arc leaves the bottom or comes to the top. So it follows from the steps,
        // if one leaves every element but the top. Wide lattices are thus spared the whole order.
        let is_plain = rank <= 3 && has_step.iter().filter(|&&has| has).count() == count - 1;
        let covers = if is_plain { steps } else { self.covers(&heights)? };

        let is_end = |element: usize| heights[element] == 0 || heights[element] == rank;
        let mut elements = Vec::from_iter(0..count);
        sort_downwards(&mut elements, &heights);
        // The top comes after the bottom.
        elements.rotate_left(1);
        let mut numbers = vec![0; count];
        elements.iter().enumerate().for_each(|(number, &element)| numbers[element] = number);
        let levels =
            elements[..count.saturating_sub(2)].chunk_by(|&x, &y| heights[x] == heights[y]);
        let inner = covers.iter().filter(|&&(lower, upper)| !is_end(lower) && !is_end(upper));
        let inner = inner.map(|&(lower, upper)| (numbers[lower], numbers[upper]));
        let lattice = match rank {
            0 => GradedLattice::trivial(),
            _ => GradedLattice::new(levels.map(<[_]>::len).collect(), inner.collect()),
        };
        let names = elements.iter().map(|&element| std::mem::take(&mut self.names[element]));
        without_square(NamedLattice { lattice, names: names.collect() })
    }
}

/// Each element, second, with each member of its list.
fn pairs(lists: &[Vec<usize>]) -> impl Iterator<Item = (usize, usize)> {
    lists.iter().enumerate().flat_map(|(upper, list)| list.iter().map(move |&lower| (lower, upper)))
}

/// A graded order of rank 3 is a lattice unless two coatoms cover the same two atoms.
fn without_square(order: NamedLattice) -> Result<NamedLattice> {
    let square = order.lattice.of_rank_3().and_then(|lattice| lattice.square());
    let Some(square) = square else { return Ok(order) };
    let [p, q, u, v] = square.map(|element| order.name(element));
    let cause = format!(
        "not a lattice: {u} and {v} both have arcs to {p} and {q}, so one pair has no join and the other no meet"
    );
    Err(Error::refusal(cause, "Two coatoms may have at most one atom in common."))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By the definitions: whether the order is a lattice, its covers, and its rank if it is graded.
    fn judged(at_most: &[[bool; 8]; 8]) -> (bool, Vec<(usize, usize)>, Option<u32>) {
        let all = || 0..8;
        let has_meet = |x: usize, y: usize| {
            let under_both = || all().filter(|&z| at_most[z][x] && at_most[z][y]);
            under_both().any(|meet| under_both().all(|z| at_most[z][meet]))
        };
        let is_cover =
            |x: usize, y: usize| all().filter(|&z| at_most[x][z] && at_most[z][y]).count() == 2;
        // Bit k of `lengths[y]`: a chain of k covers leads from the bottom to y.
        let mut lengths = [1u8; 8];
        for y in 1..8 {
            lengths[y] = (0..y).filter(|&x| is_cover(x, y)).fold(0, |any, x| any | lengths[x] << 1);
        }
        let covers =
            all().flat_map(|x| all().map(move |y| (x, y))).filter(|&(x, y)| is_cover(x, y));
        let rank = lengths[7].is_power_of_two().then(|| lengths[7].ilog2());
        (all().all(|x| all().all(|y| has_meet(x, y))), covers.collect(), rank)
    }

    #[test]
    fn every_relation_on_six_inner_elements_is_judged_as_its_order_is() {
        let pairs = Vec::from_iter((1..7).flat_map(|y| (1..y).map(move |x| (x, y))));
        let mut kinds = std::collections::HashSet::new();
        for chosen in 0..1u32 << pairs.len() {
            let inner = (0..pairs.len()).filter(|i| chosen >> i & 1 == 1).map(|i| pairs[i]);
            let arcs = Vec::from_iter(inner.chain((0..8).flat_map(|x| [(0, x), (x, x), (x, 7)])));
            let mut at_most = [[false; 8]; 8];
            arcs.iter().for_each(|&(x, y)| at_most[x][y] = true);
            for [z, x, y] in (0..512).map(|i| [i / 64, i / 8 % 8, i % 8]) {
                at_most[x][y] |= at_most[x][z] && at_most[z][y];
            }
            let (is_lattice, covers, rank) = judged(&at_most);
            match Diagram::numbered(8, arcs).lattice() {
                Ok(found) => {
                    assert!(is_lattice && rank == Some(found.lattice.rank() as u32), "{chosen:b}");
                    assert_eq!(named_covers(&found, |x, y| (x, y)), covers);
                    assert_eq!(named_covers(&found.dual(), |x, y| (y, x)), covers);
                }
                Err(error) => {
                    assert!(!is_lattice || rank.is_none(), "{chosen:b}");
                    assert_eq!(error.is_ungraded(), is_lattice, "{chosen:b}");
                }
            }
            kinds.insert(is_lattice.then_some(rank));
        }
        // No lattice, one that is not graded, and the ranks 2 to 7.
        assert_eq!(kinds.len(), 8);
    }

    fn named_covers(
        found: &NamedLattice,
        pair: fn(usize, usize) -> (usize, usize),
    ) -> Vec<(usize, usize)> {
        let name = |element| found.name(element).parse().unwrap();
        let mut covers =
            Vec::from_iter(found.lattice.hasse_diagram().map(|(x, y)| pair(name(x), name(y))));
        covers.sort_unstable();
        covers
    }
}
