//! The placements of the spare loners on the points, up to the group of a connection graph.
//!
//! A loner is *spare* unless it is the one that an isolated point needs. A *tier* is the set of all points
//! with some one number of spare loners, which is its *height*. Placements are ordered by their *pattern*,
//! the sizes of the tiers from the highest down; then by which points form the tiers; then by the heights.
//! The group acts on the tiers only, so the last two are independent.

use rank3_core::{ConnectionGraph, CycleIndex, CycleType, PointSet, points, ways_to_change};
use rank3_symmetry::Group;
use rank3_worker::Classifier;
use rustc_hash::FxHashMap;

use crate::graphs::{most_shift, shift_of};
use crate::heights::{self, Pattern, patterns};
use crate::words::Words;

/// Counts for one number of atoms. Each list is by r + s, which is how many are not spare loners.
#[derive(Default)]
pub(crate) struct Placements {
    points: usize,
    atoms: usize,
    /// The placements that a permutation of each type fixes.
    fixed: FxHashMap<CycleType, Vec<u128>>,
    /// For each pattern, the number of heights.
    heights: Vec<Vec<u128>>,
    classifier: Classifier,
    /// By the classifier's numbers.
    classes: Vec<Class>,
    words: Words,
}

struct Class {
    placements: Vec<u128>,
    /// For each pattern, the number of orbits of words; empty until it is needed.
    words: Vec<u64>,
}

impl Placements {
    pub(crate) fn new(points: usize, atoms: usize) -> Self {
        let by_shift = |by_loners: Vec<u128>| {
            let mut by_shift =
                Vec::from_iter(by_loners.into_iter().rev().take(most_shift(points) + 1));
            by_shift.resize(most_shift(points) + 1, 0);
            by_shift
        };
        let fixed = |t: CycleType| (t, by_shift(ways_to_change(t.lengths(), atoms)));
        let fixed = CycleType::all(points).into_iter().map(fixed).collect();
        let heights = patterns(points).map(|pattern| by_shift(heights::counts(pattern, atoms)));
        Self { points, atoms, fixed, heights: heights.collect(), ..Self::default() }
    }

    /// The number of placements for each r + s, by Burnside's lemma.
    pub(crate) fn counts(&self, group: &CycleIndex) -> Vec<u128> {
        let mut sums = vec![0; most_shift(self.points) + 1];
        for (cycle_type, elements) in group.terms() {
            for (sum, fixed) in sums.iter_mut().zip(&self.fixed[cycle_type]) {
                *sum += u128::from(*elements) * fixed;
            }
        }
        sums.into_iter().map(|sum| sum / u128::from(group.order())).collect()
    }

    /// The number by which the group of `graph` is known here.
    pub(crate) fn class_of(&mut self, graph: &ConnectionGraph) -> usize {
        let class = self.classifier.class_of(graph);
        for new in &self.classifier.cycle_indices()[self.classes.len()..] {
            self.classes.push(Class { placements: self.counts(new), words: Vec::new() });
        }
        class
    }

    pub(crate) fn count(&self, class: usize, shift: usize) -> u128 {
        self.classes[class].placements[shift]
    }

    /// Each pattern, with its numbers of orbits of words and of heights.
    fn by_pattern(
        &mut self,
        class: usize,
        shift: usize,
    ) -> impl Iterator<Item = (Pattern, u128, u128)> {
        let group = &self.classifier.cycle_indices()[class];
        let words = &mut self.classes[class].words;
        if words.is_empty() {
            words.extend(patterns(self.points).map(|pattern| self.words.count(group, pattern)));
        }
        let counts = patterns(self.points).zip(words.iter().zip(&self.heights));
        counts.map(move |(pattern, (&words, heights))| (pattern, words.into(), heights[shift]))
    }

    /// The number of loners on each point of `graph`, the forced ones included.
    pub(crate) fn unrank(
        &mut self,
        graph: &ConnectionGraph,
        class: usize,
        mut rank: u128,
    ) -> Vec<usize> {
        let shift = shift_of(graph);
        let found = self.by_pattern(class, shift).find(|(_, words, heights)| {
            rank.checked_sub(words * heights).map(|rest| rank = rest).is_none()
        });
        let (pattern, _, each) = found.expect("the rank is below the number of placements");
        let tiers = self.words.unrank(Group::of(graph).elements(), pattern, (rank / each) as u64);
        let mut loners = vec![0; self.points];
        let heights = heights::unrank(pattern, self.atoms - shift, rank % each);
        for (tier, height) in tiers.into_iter().zip(heights) {
            points(tier).for_each(|v| loners[v] = height + usize::from(graph.isolated() >> v & 1));
        }
        loners
    }

    /// The inverse of [`Self::unrank`], for any placement of the orbit.
    pub(crate) fn rank(&mut self, graph: &ConnectionGraph, class: usize, loners: &[usize]) -> u128 {
        let shift = shift_of(graph);
        let spare = |v: usize| loners[v] - usize::from(graph.isolated() >> v & 1);
        let mut heights: Vec<usize> = (0..self.points).map(spare).collect();
        heights.sort_unstable_by(|one, other| other.cmp(one));
        heights.dedup();
        let tier = |&height: &usize| {
            (0..self.points).filter(|&v| spare(v) == height).map(|v| 1 << v).sum::<PointSet>()
        };
        let tiers: Vec<PointSet> = heights.iter().map(tier).collect();
        let pattern = tiers
            .iter()
            .rfold(0, |later: Pattern, tier| (later << 1 | 1) << (tier.count_ones() - 1));

        let word = self.words.rank(Group::of(graph).elements(), pattern, tiers);
        let earlier = self.by_pattern(class, shift).take_while(|&(other, ..)| other <= pattern);
        let before: u128 = earlier
            .map(|(other, words, each)| each * if other == pattern { word.into() } else { words })
            .sum();
        before + heights::rank(pattern, self.atoms - shift, &heights)
    }
}
