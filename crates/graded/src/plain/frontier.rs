//! All that the rest of a lattice needs to know of its upper part.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, all_points};
use rank3_symmetry::{Group, Twins, vectorised};

use super::renumbering::renumbered;
use crate::frontier::Words;

/// The most proper shadows that a frontier may have. Those and the points each need a bit of one word.
pub(crate) const MOST_SHADOWS: usize = 64 - MAX_COATOMS;

/// The shadows of an upper part, and the group that its automorphisms induce on its points.
#[derive(Debug, Default)]
pub(crate) struct Frontier {
    pub(crate) points: usize,
    /// The *proper* shadows: all but the single points and the whole, which every frontier has. They
    /// increase as bit masks, so a shadow comes before those that contain it. Two shadows are disjoint,
    /// or their intersection is a shadow.
    pub(crate) shadows: Vec<PointSet>,
    /// It takes shadows to shadows. Its representatives are sorted.
    pub(crate) group: Group,
}

impl Frontier {
    /// That of the coatoms.
    pub(crate) fn first(points: usize) -> Self {
        Self { points, shadows: Vec::new(), group: Group::of_twins(&[all_points(points)]) }
    }

    /// The words are the number of points, the shadows, 0, the classes of twins, 0, and the
    /// images of the points under each coset but the identity. Frontiers are ordered as their words are.
    pub(crate) fn write<'a>(&self, words: &'a mut Vec<u16>) -> &'a Words {
        words.clear();
        words.push(self.points as u16);
        words.extend_from_slice(&self.shadows);
        words.push(0);
        words.extend_from_slice(self.group.twins.classes());
        words.push(0);
        for g in &self.group.cosets[1..] {
            let images: [u16; MAX_COATOMS] = std::array::from_fn(|v| g.image(v) as u16);
            words.extend_from_slice(&images[..self.points]);
        }
        words
    }

    /// The reverse, if `words` have that shape.
    pub(crate) fn read(&mut self, words: &Words) -> Option<()> {
        let (&points, rest) = words.split_first()?;
        let points = usize::from(points);
        let mut lists = rest.splitn(3, |&word| word == 0);
        let shadows = lists.next()?;
        let twins = lists.next()?;
        let images = lists.next()?;
        let fits = (1..=MAX_COATOMS).contains(&points)
            && shadows.len() <= MOST_SHADOWS
            && twins.len() <= points / 2
            && shadows.iter().chain(twins).all(|set| set & !all_points(points) == 0);
        if !fits {
            return None;
        }
        self.points = points;
        shadows.clone_into(&mut self.shadows);
        self.group.twins = Twins::of(twins);
        self.group.cosets.clear();
        self.group.cosets.push(Permutation::IDENTITY);
        for coset in images.chunks(points) {
            self.group.cosets.push(Permutation::from_images(coset)?);
        }
        Some(())
    }

    /// The same for `words` that were written here.
    pub(crate) fn assign(&mut self, words: &Words) {
        self.read(words).expect("they are those of a frontier");
    }

    pub(crate) fn of(words: &Words) -> Self {
        let mut frontier = Self::default();
        frontier.assign(words);
        frontier
    }

    /// Gives the new numbers of the points.
    pub(crate) fn normalise(&mut self) -> Permutation {
        let relabelling = vectorised(
            #[inline(always)]
            || renumbered(self.points, &mut self.shadows, self.group.twins.classes()),
        );
        self.group.relabel(&relabelling);
        relabelling
    }
}
