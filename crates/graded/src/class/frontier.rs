//! All that the rest of a lattice of a class needs to know of its upper part.

use std::cmp::Ordering;

use rank3_core::{first_points, has_several};

use super::twins::{MOST_POINTS, Permutation, Twins, factors_of_order};
use crate::frontier::Words;

/// A set of proper shadows is one word.
pub(super) const MOST_SHADOWS: usize = 64;

/// The shadows of an upper part, and the group that its automorphisms induce on its points. It need not
/// say which shadows are broods: siblings connect each shadow, so the broods are the minimal ones.
#[derive(Default)]
pub(crate) struct Frontier {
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
        let runs = classes.map(|class| Twins::of_class(numbers.image_of_members(class)).0);
        self.twins = Twins(runs.fold(0, |twins, run| twins | run));
        self.shadows.iter_mut().for_each(|shadow| *shadow = numbers.image_of_members(*shadow));
        self.shadows.sort_unstable();
        self.cosets.iter_mut().for_each(|g| *g = g.renumbered(numbers, self.points));
        self.cosets.sort_unstable();
    }

    /// Of the order of its group.
    pub(super) fn factors(&self) -> impl Iterator<Item = u64> {
        factors_of_order(self.twins.classes(), self.cosets.len())
    }

    /// That of the coatoms.
    pub(crate) fn first(points: usize) -> Self {
        Self { points, twins: Twins::of_class(first_points(points)), ..Self::default() }
    }

    /// The words are the numbers of points and of shadows; the twins and each shadow, in as many words as
    /// the points need, the lowest bits first; and the images of the points under each coset.
    pub(crate) fn write<'a>(&self, words: &'a mut Vec<u16>) -> &'a Words {
        words.clear();
        words.extend([self.points as u16, self.shadows.len() as u16]);
        for &set in [&self.twins.0].into_iter().chain(&self.shadows) {
            let end = words.len() + self.points.div_ceil(16);
            words.extend([0, 16, 32, 48].map(|shift| (set >> shift) as u16));
            words.truncate(end);
        }
        for g in &self.cosets {
            words.extend((0..self.points).map(|v| g.image(v) as u16));
        }
        words
    }

    /// The reverse, if `words` have that shape.
    pub(crate) fn read(&mut self, words: &Words) -> Option<()> {
        let (points, twins, shadows, images) = split(words)?;
        self.points = points;
        self.twins = Twins(twins);
        self.shadows.clear();
        self.shadows.extend(shadows);
        self.cosets.clear();
        for coset in images.chunks(points) {
            self.cosets.push(Permutation::from_images(coset)?);
        }
        let is_proper = |&shadow: &u64| has_several(shadow) && shadow < first_points(points);
        let fits = twins & !(first_points(points) - 1) == 0
            && self.shadows.len() <= MOST_SHADOWS
            && self.shadows.iter().all(is_proper);
        fits.then_some(())
    }

    /// The same for `words` that were written here.
    pub(super) fn assign(&mut self, words: &Words) {
        self.read(words).expect("they are those of a frontier");
    }
}

/// The number of points, the twins, the shadows and the images.
fn split(words: &Words) -> Option<(usize, u64, impl Iterator<Item = u64>, &[u16])> {
    let (&[points, shadows], rest) = words.split_first_chunk()?;
    let points = Some(usize::from(points)).filter(|points| (2..=MOST_POINTS).contains(points))?;
    let words_of_set = points.div_ceil(16);
    let (sets, images) = rest.split_at_checked((usize::from(shadows) + 1) * words_of_set)?;
    let set = |words: &[u16]| words.iter().rfold(0, |set, &word| set << 16 | u64::from(word));
    let mut sets = sets.chunks(words_of_set).map(set);
    Some((points, sets.next()?, sets, images))
}

/// The order of frontiers: by their points, their shadows, their twins and their cosets.
pub(crate) fn compare(one: &Words, other: &Words) -> Ordering {
    let parts = |words| split(words).expect("they are those of a frontier");
    let (points, twins, shadows, images) = parts(one);
    let (other_points, other_twins, other_shadows, other_images) = parts(other);
    let by_shadows = points.cmp(&other_points).then_with(|| shadows.cmp(other_shadows));
    by_shadows.then_with(|| (twins, images).cmp(&(other_twins, other_images)))
}
