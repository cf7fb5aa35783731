//! All that the rest of a lattice needs to know of its upper part.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, all_points};
use rank3_levels::{Elements, Upper};
use rank3_symmetry::vectorised;

use super::renumbering::renumbered;
use super::symmetry::Symmetry;
use crate::error::Error;
use crate::rule;

/// The most proper shadows that a frontier may have. Those and the points each need a bit of one word.
pub(crate) const MOST_SHADOWS: usize = 64 - MAX_COATOMS;

/// The shadows of an upper part, and the group that its automorphisms induce on its points.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Frontier {
    pub(crate) points: usize,
    /// The *proper* shadows: all but the single points and the whole, which every frontier has. They
    /// increase as bit masks, so a shadow comes before those that contain it. Two shadows are disjoint,
    /// or their intersection is a shadow.
    pub(crate) shadows: Vec<PointSet>,
    /// It takes shadows to shadows.
    pub(crate) symmetry: Symmetry,
}

impl rule::Frontier for Frontier {
    fn first(points: usize) -> Self {
        Self { points, shadows: Vec::new(), symmetry: Symmetry::of_twins(&[all_points(points)]) }
    }

    fn points(&self) -> usize {
        self.points
    }

    /// A large group can make that a hundred kilobytes.
    fn bytes(&self) -> u64 {
        (250 + size_of_val(&self.shadows[..]) + size_of_val(&self.symmetry.cosets[..])) as u64
    }

    /// The words are the number of points, the shadows, 0, the classes of twins, 0, and the
    /// images of the points under each coset but the identity.
    #[inline]
    fn write(&self, words: &mut Vec<u16>) {
        words.clear();
        words.push(self.points as u16);
        words.extend_from_slice(&self.shadows);
        words.push(0);
        words.extend_from_slice(self.symmetry.twins.classes());
        words.push(0);
        for g in &self.symmetry.cosets[1..] {
            let images: [u16; MAX_COATOMS] = std::array::from_fn(|v| g.image(v) as u16);
            words.extend_from_slice(&images[..self.points]);
        }
    }

    fn read(words: &[u16]) -> Option<Self> {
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
        let mut symmetry = Symmetry::of_twins(twins);
        for coset in images.chunks(points) {
            let coset: Option<Vec<u8>> = coset.iter().map(|&v| v.try_into().ok()).collect();
            symmetry.cosets.push(Permutation::from_images(&coset?)?);
        }
        Some(Self { points, shadows: shadows.to_vec(), symmetry })
    }
}

impl Frontier {
    /// Gives the new numbers of the points.
    pub(crate) fn normalise(&mut self) -> Permutation {
        let relabelling = vectorised(
            #[inline(always)]
            || renumbered(self.points, &mut self.shadows, self.symmetry.twins.classes()),
        );
        self.symmetry.relabel(&relabelling);
        relabelling
    }

    /// The shadows themselves, ordered by inclusion. That poset need not be graded, but it has these
    /// shadows, so it allows just the same next levels.
    pub(crate) fn upper(&self) -> Result<Upper, Error> {
        let mut upper = Upper::antichain(self.points);
        for (i, &shadow) in self.shadows.iter().enumerate() {
            let mut under = Elements::from(shadow);
            for (j, &smaller) in self.shadows[..i].iter().enumerate() {
                if smaller & !shadow == 0 {
                    under |= 1 << (self.points + j);
                }
            }
            upper.add_above(under)?;
        }
        Ok(upper)
    }
}
