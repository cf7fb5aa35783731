//! Some lower levels with their joins, and what they ask of the columns.
//!
//! The *elements* here are the copoints, then the proper coshadows, then the joins. Each is known by some copoints:
//! for a join those under it, and otherwise those at or above it.

use rank3_core::{Permutation, PointSet, all_points, points};

use super::ties::Ties;

/// With more, the columns outnumber the levels.
pub const MOST_COPOINTS: usize = 5;
/// Besides the copoints, at most 25 proper coshadows and 10 joins.
pub(super) const MOST_LOW_ELEMENTS: usize = 40;

/// Lower levels, a set of joins above them, and a symmetry h of both.
pub struct Underside {
    pub(super) h: Permutation,
    pub(super) times: u64,
    pub(super) joins: usize,
    pub(super) ties: Ties,
    /// In the order of their first copoints.
    pub(super) cycles: Vec<Cycle>,
}

/// A cycle of h, and what can be tested as soon as it and the earlier cycles have their columns.
pub(super) struct Cycle {
    pub(super) first: usize,
    pub(super) length: usize,
    /// The elements whose columns then follow from those of their copoints.
    pub(super) derived: Vec<(usize, Element)>,
    /// Two elements, and their least upper bound if that is an element too. Otherwise it is in the upper levels.
    pub(super) pairs: Vec<([usize; 2], Option<usize>)>,
    /// Earlier elements that form a pair with the first copoint: those with no bound here, and those with one.
    pub(super) apart: Vec<usize>,
    pub(super) together: Vec<usize>,
    /// Of all elements, the coshadows that lack the first copoint, and the joins above it.
    pub(super) beside: Vec<usize>,
    pub(super) joins: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Element {
    /// A point is above it if it is above one of these copoints.
    Coshadow(PointSet),
    /// A point is above it if it is above all of these.
    Join(PointSet),
}

use Element::{Coshadow, Join};

impl Element {
    fn copoints(self) -> PointSet {
        let (Coshadow(copoints) | Join(copoints)) = self;
        copoints
    }

    fn is_at_or_under(self, other: Self) -> bool {
        match (self, other) {
            (Coshadow(ours), Coshadow(theirs)) => theirs & !ours == 0,
            (Coshadow(ours), Join(theirs)) => ours & theirs != 0,
            (Join(_), _) => self == other,
        }
    }
}

impl Underside {
    /// `coshadows` are the proper ones. Seen upside down, `joins` must be admissible and compatible connectors below
    /// those. `h`, and each permutation within a set of `twins`, must keep both. It counts so many `times`.
    pub fn new(
        copoints: usize,
        coshadows: &[PointSet],
        joins: &[PointSet],
        twins: &[PointSet],
        h: Permutation,
        times: u64,
    ) -> Self {
        assert!(copoints <= MOST_COPOINTS, "at most 5 copoints");
        let single = (0..copoints).map(|q| 1 << q);
        let mut elements = Vec::from_iter(single.chain(coshadows.iter().copied()).map(Coshadow));
        elements.extend(joins.iter().copied().map(Join));
        let mut placed = 0;
        let cycle = |copoints: PointSet| {
            let earlier = placed;
            placed |= copoints;
            Cycle::new(&elements, copoints, earlier)
        };
        let cycles = h.cycles(all_points(copoints)).map(cycle).collect();
        Self { h, times, joins: joins.len(), ties: Ties::new(twins, &h), cycles }
    }
}

impl Cycle {
    /// That on these `copoints`, which comes after the `earlier` ones.
    fn new(elements: &[Element], copoints: PointSet, earlier: PointSet) -> Self {
        let first = points(copoints).next().expect("a cycle has a copoint");
        let those = |is_wanted: &dyn Fn(Element) -> bool| {
            Vec::from_iter((0..elements.len()).filter(|&i| is_wanted(elements[i])))
        };
        let is_due =
            |needed: PointSet| needed & copoints != 0 && needed & !(earlier | copoints) == 0;
        let derived =
            those(&|element| is_due(element.copoints()) && element.copoints().count_ones() > 1);
        let mut cycle = Self {
            first,
            length: copoints.count_ones() as usize,
            derived: derived.into_iter().map(|i| (i, elements[i])).collect(),
            pairs: Vec::new(),
            apart: Vec::new(),
            together: Vec::new(),
            beside: those(&|element| matches!(element, Coshadow(its) if its >> first & 1 == 0)),
            joins: those(&|element| matches!(element, Join(its) if its >> first & 1 == 1)),
        };
        for (pair @ [i, j], bound) in incomparable_pairs(elements) {
            let has_copoints = |all: PointSet, k: usize| all | elements[k].copoints();
            let other = if i == first { j } else { i };
            if pair.contains(&first) && elements[other].copoints() & !earlier == 0 {
                if bound.is_none() {
                    cycle.apart.push(other);
                    continue;
                }
                cycle.together.push(other);
            }
            if is_due(pair.into_iter().chain(bound).fold(0, has_copoints)) {
                cycle.pairs.push((pair, bound));
            }
        }
        cycle
    }
}

/// Each with its least upper bound among the `elements`, if it has any bound there. Two joins are left out: one has
/// a copoint that the other lacks, and if that copoint and the other have a least upper bound, so do the two.
fn incomparable_pairs(elements: &[Element]) -> Vec<([usize; 2], Option<usize>)> {
    let mut pairs = Vec::new();
    for (j, &other) in elements.iter().enumerate() {
        for (i, &one) in
            elements[..j].iter().enumerate().filter(|(_, one)| matches!(one, Coshadow(_)))
        {
            if one.is_at_or_under(other) || other.is_at_or_under(one) {
                continue;
            }
            let is_bound =
                |bound: &&Element| one.is_at_or_under(**bound) && other.is_at_or_under(**bound);
            let is_least = |least: &Element| {
                is_bound(&least)
                    && elements.iter().filter(is_bound).all(|&bound| least.is_at_or_under(bound))
            };
            pairs.push(([i, j], elements.iter().position(is_least)));
        }
    }
    pairs
}
