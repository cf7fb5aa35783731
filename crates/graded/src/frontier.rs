//! All that the levels below need to know of those above.
//!
//! Two shadows meet in a shadow, or not at all. A new element, as the set of points above it, is
//! *admissible* if whenever it meets two shadows that meet, it meets what they have in common. Two are
//! *compatible* unless both meet two disjoint shadows. A single point is its own shadow.

use std::cmp::Reverse;

use rank3_core::{
    MAX_COATOMS, Permutation, PointSet, all_points, has_several, members, points, size,
};
use rank3_levels::{Connector, Elements, Upper};
use rank3_symmetry::vectorised;

use crate::error::Error;
use crate::renumbering::renumbered;
use crate::symmetry::Symmetry;

/// With the points, they are the bits of a word.
pub(crate) const MOST_SHADOWS: usize = 64 - MAX_COATOMS;
/// The sets of one word differ only in this many first points.
const LOW_POINTS: usize = 6;

/// For each set of the first points, the sets that meet it.
static MEETING: [u64; 64] = {
    let mut meeting = [0; 64];
    let mut pair = 0;
    while pair < 64 * 64 {
        meeting[pair / 64] |= (((pair / 64) & (pair % 64) != 0) as u64) << (pair % 64);
        pair += 1;
    }
    meeting
};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Frontier {
    pub(crate) points: usize,
    /// Without single points and the set of all, which forbid nothing. As numbers they increase, so a
    /// shadow comes before those that hold it.
    pub(crate) shadows: Vec<PointSet>,
    pub(crate) symmetry: Symmetry,
}

/// For each point and then each shadow, the points and shadows that hold it.
pub(crate) struct Containment([Elements; 64]);

impl Containment {
    #[inline(always)]
    pub(crate) fn compatible(&self, one: &Connector, other: &Connector) -> bool {
        // The shadows that both meet must all hold the first of them.
        let common = one.up & other.up;
        common & !self.0[common.trailing_zeros() as usize % 64] == 0
    }
}

impl Frontier {
    /// That of the coatoms.
    pub(crate) fn first(points: usize) -> Self {
        let mut symmetry = Symmetry { cosets: vec![Permutation::IDENTITY], ..Symmetry::default() };
        symmetry.twins.push(all_points(points));
        Self { points, shadows: Vec::new(), symmetry }
    }

    /// Renumbers the points so that equivalent frontiers mostly become equal. Those that do not are
    /// only followed twice. Stored parts of runs rest on this numbering.
    pub(crate) fn normalise(&mut self) {
        let relabelling = vectorised(
            #[inline(always)]
            || renumbered(self.points, &mut self.shadows, self.symmetry.twins.sets()),
        );
        self.symmetry.relabel(&relabelling);
    }

    /// About what it takes in a table. A large group can make that a hundred kilobytes.
    pub(crate) fn bytes(&self) -> u64 {
        (250 + size_of_val(&self.shadows[..]) + size_of_val(&self.symmetry.cosets[..])) as u64
    }

    /// Makes `words` all of it: the number of points, the shadows, 0, the classes of twins, 0, and the
    /// images of the points under each coset but the identity.
    #[inline]
    pub(crate) fn write(&self, words: &mut Vec<u16>) {
        words.clear();
        words.push(self.points as u16);
        words.extend_from_slice(&self.shadows);
        words.push(0);
        words.extend_from_slice(self.symmetry.twins.sets());
        words.push(0);
        for g in &self.symmetry.cosets[1..] {
            let images: [u16; MAX_COATOMS] = std::array::from_fn(|v| g.image(v) as u16);
            words.extend_from_slice(&images[..self.points]);
        }
    }

    /// The reverse, if `words` have that shape.
    pub(crate) fn read(words: &[u16]) -> Option<Self> {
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
        fits.then_some(())?;
        let mut symmetry = Symmetry { cosets: vec![Permutation::IDENTITY], ..Symmetry::default() };
        twins.iter().for_each(|&class| symmetry.twins.push(class));
        for coset in images.chunks(points) {
            let coset: Option<Vec<u8>> = coset.iter().map(|&v| v.try_into().ok()).collect();
            symmetry.cosets.push(Permutation::from_images(&coset?)?);
        }
        Some(Self { points, shadows: shadows.to_vec(), symmetry })
    }

    /// Appends the admissible sets of two or more points: the largest first, and then as numbers.
    ///
    /// [`Upper::connectors`] finds the same sets, but needs an [`Upper`] to be built, and has an order
    /// that suits counting. Orderly listing needs this one.
    pub(crate) fn connectors(&self, connectors: &mut Vec<Connector>) -> Containment {
        let mut holding: [Elements; 64] = std::array::from_fn(|i| 1 << i);
        for (i, &shadow) in self.shadows.iter().enumerate() {
            let bit = 1 << (MAX_COATOMS + i);
            points(shadow).for_each(|v| holding[v] |= bit);
            for (j, _) in
                self.shadows[..i].iter().enumerate().filter(|&(_, &other)| other & !shadow == 0)
            {
                holding[MAX_COATOMS + j] |= bit;
            }
        }
        let start = connectors.len();
        for high in (0..=all_points(self.points)).step_by(1 << LOW_POINTS) {
            let meeting = |set: PointSet| {
                if set & high == 0 { MEETING[usize::from(set) % 64] } else { u64::MAX }
            };
            let mut admissible = u64::MAX >> (64 - (1 << self.points.min(LOW_POINTS)));
            for (i, &one) in self.shadows.iter().enumerate() {
                for &other in self.shadows[..i].iter().filter(|&&other| one & other != 0) {
                    admissible &= !(meeting(one) & meeting(other)) | meeting(one & other);
                }
            }
            let sets = members(admissible)
                .map(|low| high | low as PointSet)
                .filter(|&set| has_several(set));
            connectors.extend(sets.map(|set| Connector {
                points: set,
                up: points(set).fold(0, |up, v| up | holding[v]),
            }));
        }
        connectors[start..].sort_by_key(|connector| Reverse(size(connector.points)));
        Containment(holding)
    }

    /// Upper levels, not graded, below which just the same can come.
    pub(crate) fn upper(&self) -> Result<Upper, Error> {
        let mut upper = Upper::antichain(self.points);
        for (i, &shadow) in self.shadows.iter().enumerate() {
            let held = (0..i).filter(|&j| self.shadows[j] & !shadow == 0);
            upper.add_above(
                held.fold(shadow.into(), |under: Elements, j| under | 1 << (self.points + j)),
            )?;
        }
        Ok(upper)
    }
}
