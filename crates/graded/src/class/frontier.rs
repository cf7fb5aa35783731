//! All that the rest of a lattice of a class needs to know of its upper part.

use rank3_core::has_several;

use super::permutation::Permutation;
use super::twins::{MOST_POINTS, Twins, first_points};
use crate::rule;

/// A set of proper shadows is one word.
pub(super) const MOST_SHADOWS: usize = 64;

/// The shadows of an upper part, and the group that its automorphisms induce on its points. It need not
/// say which shadows are broods: siblings connect each shadow, so the broods are the minimal ones.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Frontier {
    pub(super) points: usize,
    /// The proper shadows. They increase as bit masks, so a shadow comes before those that contain it.
    pub(super) shadows: Vec<u64>,
    /// These and the sorted `cosets` are the group, as in a [`Group`](super::group::Group).
    pub(super) twins: Twins,
    pub(super) cosets: Vec<Permutation>,
}

impl Frontier {
    /// Gives each point `v` the number `numbers.image(v)`. That must keep the order within each of the
    /// `classes`, which become its twins, and make it a run.
    pub(super) fn renumber(&mut self, numbers: &Permutation, classes: impl Iterator<Item = u64>) {
        let runs = classes.map(|class| Twins::of_class(numbers.image_of_set(class)).0);
        self.twins = Twins(runs.fold(0, |twins, run| twins | run));
        self.shadows.iter_mut().for_each(|shadow| *shadow = numbers.image_of_set(*shadow));
        self.shadows.sort_unstable();
        self.cosets.iter_mut().for_each(|g| *g = g.renumbered(numbers, self.points));
        self.cosets.sort_unstable();
    }
}

impl rule::Frontier for Frontier {
    fn first(points: usize) -> Self {
        Self { points, twins: Twins::of_class(first_points(points)), ..Self::default() }
    }

    fn points(&self) -> usize {
        self.points
    }

    fn bytes(&self) -> u64 {
        (250 + size_of_val(&self.shadows[..]) + size_of_val(&self.cosets[..])) as u64
    }

    /// The words are the numbers of points and of shadows; the twins and each shadow, in as many words as
    /// the points need, the lowest bits first; and the images of the points under each coset.
    fn write(&self, words: &mut Vec<u16>) {
        words.clear();
        words.extend([self.points as u16, self.shadows.len() as u16]);
        for set in [&self.twins.0].into_iter().chain(&self.shadows) {
            words.extend((0..self.points).step_by(16).map(|shift| (set >> shift) as u16));
        }
        for g in &self.cosets {
            words.extend((0..self.points).map(|v| g.image(v) as u16));
        }
    }

    fn read(words: &[u16]) -> Option<Self> {
        let (&[points, shadows], rest) = words.split_first_chunk()?;
        let points =
            Some(usize::from(points)).filter(|points| (2..=MOST_POINTS).contains(points))?;
        let words_of_set = points.div_ceil(16);
        let (sets, images) = rest.split_at_checked((usize::from(shadows) + 1) * words_of_set)?;
        let set = |words: &[u16]| words.iter().rfold(0, |set, &word| set << 16 | u64::from(word));
        let mut sets = sets.chunks(words_of_set).map(set);
        let twins = Twins(sets.next()?);
        let shadows = Vec::from_iter(sets);
        let fits = twins.0 & !(first_points(points) - 1) == 0
            && shadows.len() <= MOST_SHADOWS
            && shadows.iter().all(|&shadow| has_several(shadow) && shadow < first_points(points));
        let cosets: Option<_> = images.chunks(points).map(Permutation::from_images).collect();
        fits.then_some(Self { points, shadows, twins, cosets: cosets? })
    }
}
