//! Orders as people keep them: with top and bottom, any names in any order, and any relation that
//! generates the order. That may be the covers, the strict or the reflexive order, or anything between.

use crate::down_sets::DownSets;
use crate::lattice::{Lattice, square};

/// A message shows this many elements of a chain at each of its ends.
const SHOWN: usize = 5;
/// More than any lattice with an index has, and few enough for [`DownSets`].
const MOST_ELEMENTS: usize = 21_000;
const WHOLE_ORDER: &str =
    "Expected an order with top and bottom, and at least all its cover relations.";

/// Why a diagram is not that of a graded lattice of rank 3, in the names of its elements.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct DiagramError {
    /// With the elements that show it.
    #[doc(hidden)]
    pub cause: String,
    /// What to do, or nothing.
    #[doc(hidden)]
    pub mend: &'static str,
    /// Whether it is a lattice all the same: one that is not graded, or has another rank.
    #[doc(hidden)]
    pub is_other_lattice: bool,
}

impl DiagramError {
    #[doc(hidden)]
    pub fn new(cause: String, mend: &'static str) -> Self {
        Self { cause, mend, is_other_lattice: false }
    }
}

fn fault<T>(cause: String, mend: &'static str) -> Result<T, DiagramError> {
    Err(DiagramError::new(cause, mend))
}

/// Named elements, and arcs that claim to generate their order.
pub struct Diagram {
    names: Vec<String>,
    /// For each element, the others from which an arc comes.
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

    /// Each arc once, and no loop.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.below
            .iter()
            .enumerate()
            .flat_map(|(upper, below)| below.iter().map(move |&lower| (lower, upper)))
    }

    /// A path that is given from its last element back.
    fn path(&self, backwards: &[usize]) -> String {
        let mut names: Vec<&str> =
            backwards.iter().rev().map(|&element| &*self.names[element]).collect();
        if names.len() > 2 * SHOWN + 1 {
            names.splice(SHOWN..names.len() - SHOWN, ["..."]);
        }
        names.join(" -> ")
    }

    /// The length of the longest path to each element, or a cycle.
    fn heights(&self) -> Result<Vec<usize>, DiagramError> {
        let count = self.names.len();
        let mut above = vec![Vec::new(); count];
        self.arcs().for_each(|(lower, upper)| above[lower].push(upper));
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
        fault(
            format!("not an order, so not a lattice: there is the cycle {}", self.path(&cycle)),
            WHOLE_ORDER,
        )
    }

    /// A longest chain from the bottom to `element`, backwards.
    fn chain(&self, heights: &[usize], element: usize) -> Vec<usize> {
        let down =
            |&upper: &usize| self.below[upper].iter().copied().max_by_key(|&lower| heights[lower]);
        std::iter::successors(Some(element), down).collect()
    }

    fn check_bounded(&self) -> Result<(), DiagramError> {
        let mut is_lower = vec![false; self.names.len()];
        self.arcs().for_each(|(lower, _)| is_lower[lower] = true);
        let all = || 0..self.names.len();
        let starts: Vec<usize> =
            all().filter(|&element| self.below[element].is_empty()).take(2).collect();
        let ends: Vec<usize> = all().filter(|&element| !is_lower[element]).take(2).collect();
        for (elements, way) in [(starts, "comes to"), (ends, "leaves")] {
            if let [one, other] = elements[..] {
                let one = &self.names[one];
                let other = &self.names[other];
                let cause = format!(
                    "not a lattice: no arc {way} {one} or {other}, so it lacks a top or a bottom"
                );
                return fault(cause, WHOLE_ORDER);
            }
        }
        Ok(())
    }

    /// Why an order with top and bottom has no index, if it is not graded or not of rank 3.
    fn other_order(&self, heights: &[usize], top: usize) -> DiagramError {
        let order = DownSets::new(&self.below, heights);
        if let Some(pair) = order.pair_without_meet() {
            let [one, other] = pair.map(|element| &self.names[element]);
            let cause = format!(
                "not a lattice: of the elements with paths to both {one} and {other}, none comes last"
            );
            return DiagramError::new(cause, "");
        }
        let skips = |&(lower, upper): &(usize, usize)| {
            heights[upper] > heights[lower] + 1 && order.is_cover(lower, upper)
        };
        let error = if let Some((lower, upper)) = self.arcs().find(skips) {
            let short = self.path(&[vec![upper], self.chain(heights, lower)].concat());
            let long = self.path(&self.chain(heights, upper));
            let cause = format!("not graded: the chains {short} and {long} differ in length");
            DiagramError::new(cause, "Only graded lattices have an index.")
        } else {
            let rank = heights[top];
            let chain = self.path(&self.chain(heights, top));
            let cause =
                format!("not of rank 3: the chain {chain} from end to end shows rank {rank}");
            let mend = match rank {
                ..3 => "Only lattices of rank 3 have an index. Are top and bottom included?",
                _ => "Only lattices of rank 3 have an index.",
            };
            DiagramError::new(cause, mend)
        };
        DiagramError { is_other_lattice: true, ..error }
    }

    /// The lattice in which the arcs point up.
    pub fn lattice(&self) -> Result<Lattice, DiagramError> {
        self.lattice_and_ranks().map(|(lattice, _)| lattice)
    }

    /// The same, with the rank of each element.
    pub fn lattice_and_ranks(&self) -> Result<(Lattice, Vec<usize>), DiagramError> {
        let count = self.names.len();
        if count > MOST_ELEMENTS {
            return fault(
                format!("there are {count} elements, and the limit is {MOST_ELEMENTS}"),
                "",
            );
        }
        let heights = self.heights()?;
        self.check_bounded()?;
        let Some(top) = (0..count).max_by_key(|&element| heights[element]) else {
            return fault("not a lattice: it has no element".to_owned(), WHOLE_ORDER);
        };
        let level =
            |height| Vec::from_iter((0..count).filter(|&element| heights[element] == height));
        let coatoms = level(2);
        let atoms = level(1);
        let place = |level: &[usize], element| level.binary_search(&element).ok();
        let covers: Vec<_> = self
            .arcs()
            .filter_map(|(lower, upper)| place(&coatoms, upper).zip(place(&atoms, lower)))
            .collect();
        // If the top has height 3, an arc from the bottom skips an atom, or else its end would be
        // one. So the order is graded if each arc from an atom to the top skips a coatom.
        let mut is_under_coatom = vec![false; atoms.len()];
        covers.iter().for_each(|&(_, atom)| is_under_coatom[atom] = true);
        if heights[top] != 3 || is_under_coatom.contains(&false) {
            return Err(self.other_order(&heights, top));
        }
        if let Some((upper, lower)) = square(coatoms.len(), atoms.len(), &covers) {
            let [p, q] = upper.map(|i| &self.names[coatoms[i]]);
            let [u, v] = lower.map(|i| &self.names[atoms[i]]);
            let cause = format!(
                "not a lattice: {u} and {v} both have arcs to {p} and {q}, so one pair has no join and the other no meet"
            );
            return fault(cause, "Two coatoms may have at most one atom in common.");
        }
        let lattice = Lattice::new(coatoms.len(), atoms.len(), covers);
        Ok((lattice.or_else(|rule| fault(format!("not a lattice: {rule}"), ""))?, heights))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By the definitions: whether the order is a lattice, and whether it is graded of rank 3.
    fn judged(at_most: &[[bool; 8]; 8]) -> (bool, bool) {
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
        (all().all(|x| all().all(|y| has_meet(x, y))), lengths[7] == 1 << 3)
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
            let (is_lattice, has_rank_3) = judged(&at_most);
            let found =
                Diagram::numbered(8, arcs).lattice().map_err(|error| error.is_other_lattice);
            let expected = if is_lattice && has_rank_3 { Ok(()) } else { Err(is_lattice) };
            assert_eq!(found.map(drop), expected, "{chosen:b}");
            kinds.insert((is_lattice, has_rank_3));
        }
        assert_eq!(kinds.len(), 4);
    }
}
