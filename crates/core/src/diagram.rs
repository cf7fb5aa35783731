//! Hasse diagrams as people keep them: with top and bottom, and any names in any order.

use crate::lattice::{Lattice, square};

/// A message shows this many elements of a chain at each of its ends.
const SHOWN: usize = 5;
const ALL_COVERS: &str = "Expected a Hasse diagram: all cover relations, with top and bottom.";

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
}

impl DiagramError {
    #[doc(hidden)]
    pub fn new(cause: String, mend: &'static str) -> Self {
        Self { cause, mend }
    }
}

fn fault<T>(cause: String, mend: &'static str) -> Result<T, DiagramError> {
    Err(DiagramError::new(cause, mend))
}

/// Named elements, and arcs that claim to be their cover relations.
pub struct Diagram {
    names: Vec<String>,
    /// For each element, those from which an arc comes.
    below: Vec<Vec<usize>>,
}

impl Diagram {
    /// Each arc is a pair of positions in `names`, the lower element first.
    pub fn new(names: Vec<String>, mut arcs: Vec<(usize, usize)>) -> Self {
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

    fn arcs(&self) -> impl Iterator<Item = (usize, usize)> {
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
            ALL_COVERS,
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
                return fault(cause, ALL_COVERS);
            }
        }
        Ok(())
    }

    /// Whether a path leads from `lower` to `upper`.
    fn is_below(&self, lower: usize, upper: usize) -> bool {
        let mut seen = vec![false; self.names.len()];
        let mut open = vec![upper];
        while let Some(element) = open.pop() {
            open.extend(
                self.below[element]
                    .iter()
                    .filter(|&&next| !std::mem::replace(&mut seen[next], true)),
            );
        }
        seen[lower]
    }

    fn check_graded(&self, heights: &[usize]) -> Result<(), DiagramError> {
        let Some((lower, upper)) =
            self.arcs().find(|&(lower, upper)| heights[upper] != heights[lower] + 1)
        else {
            return Ok(());
        };
        if let Some(&between) = self.below[upper].iter().find(|&&other| self.is_below(lower, other))
        {
            let arc = self.path(&[upper, lower]);
            let between = &self.names[between];
            let cause = format!(
                "not a Hasse diagram: {arc} is no cover relation, since {between} lies between"
            );
            return fault(
                cause,
                "Give only the cover relations: the transitive reduction of the order.",
            );
        }
        let short = [vec![upper], self.chain(heights, lower)].concat();
        let short = self.path(&short);
        let long = self.path(&self.chain(heights, upper));
        fault(
            format!("not graded: the chains {short} and {long} differ in length"),
            "Only graded lattices have an index.",
        )
    }

    /// The lattice in which the arcs point up.
    pub fn lattice(&self) -> Result<Lattice, DiagramError> {
        let heights = self.heights()?;
        self.check_bounded()?;
        self.check_graded(&heights)?;
        let Some(top) = (0..heights.len()).max_by_key(|&element| heights[element]) else {
            return fault("not a lattice: it has no element".to_owned(), ALL_COVERS);
        };
        if heights[top] != 3 {
            let rank = heights[top];
            let chain = self.path(&self.chain(&heights, top));
            let cause =
                format!("not of rank 3: the chain {chain} from end to end shows rank {rank}");
            return fault(
                cause,
                "Only lattices of rank 3 have an index. Are top and bottom included?",
            );
        }
        let level = |height| {
            Vec::from_iter((0..heights.len()).filter(|&element| heights[element] == height))
        };
        let coatoms = level(2);
        let atoms = level(1);
        let place = |level: &[usize], element| level.binary_search(&element).ok();
        let covers: Vec<_> = self
            .arcs()
            .filter_map(|(lower, upper)| place(&coatoms, upper).zip(place(&atoms, lower)))
            .collect();
        if let Some((upper, lower)) = square(coatoms.len(), atoms.len(), &covers) {
            let [p, q] = upper.map(|i| &self.names[coatoms[i]]);
            let [u, v] = lower.map(|i| &self.names[atoms[i]]);
            let cause = format!(
                "not a lattice: {u} and {v} both have arcs to {p} and {q}, so one pair has no join and the other no meet"
            );
            return fault(cause, "Two coatoms may have at most one atom in common.");
        }
        Lattice::new(coatoms.len(), atoms.len(), covers)
            .or_else(|rule| fault(format!("not a lattice: {rule}"), ""))
    }
}
