//! Whether a set of connectors is the least in its orbit, and if so, the group that keeps it.
//!
//! Of two connectors, the one with more points *comes before* the other, and with equally many, the one
//! with the lower bit mask. A set is *written* in that order. Sets of equally many connectors are compared
//! as words in a dictionary, and a set is *least* if no symmetry takes it to a lesser one.
//!
//! Let the set be written c_0, c_1, ... **A symmetry h takes it to a lesser set exactly if, for some m, it
//! takes m of the connectors to c_0, ..., c_(m-1), and one more to something before c_m.** For a lesser
//! image, let m be the first place at which it differs. Conversely, such an image has m + 1 connectors
//! before c_m. So in the places 0 to m it is nowhere later than the set, and in place m it is earlier.
//!
//! There may be 16! symmetries, so we do not try each. We take each coset of the permutations of twins,
//! and within it each way to choose which connector goes to c_0, which to c_1, and so on. All symmetries
//! of the coset that agree with m such choices differ only by permutations of twins that fix each of
//! c_0, ..., c_(m-1). The least that these can make of a further connector is to pack it, and there are
//! three outcomes:
//!
//! - that comes before c_m, and the set is not least;
//! - it is c_m, and this is a way to make the next choice;
//! - it comes after c_m, and this connector cannot be the next choice.
//!
//! Where all choices can be made, h takes the set to itself. So the same search finds the stabiliser.
//!
//! # Example
//!
//! Let the points 0 to 4 be twins, and write 01 for the connector on two of them.
//!
//! The set 01, 23, 24 is not least. If 01 goes to 01, the set can only stay as it is. But choose 23 to go
//! to 01, by the swaps (0 2) and (1 3), which take 24 to 04. The classes that are left are {0, 1} and
//! {2, 3, 4}. They pack 04 to 02, which comes before 23.
//!
//! The set 01, 02 is least. Choose 01 to go to 01; then 02 is packed already, and the identity keeps the
//! set. Or choose 02 to go to 01, by the swap (1 2), which takes 01 to 02. Nothing lesser was met. The
//! stabiliser has the twins 3 and 4, and the two cosets of the identity and of (1 2).

use std::cmp::Ordering;

use rank3_core::{Permutation, PointSet, members, size};
use rank3_symmetry::{Group, Twins};

use crate::error::Error;
use crate::work::Work;

/// The most representatives that a group may have. Each takes 16 bytes. Only sizes that could never
/// be finished have more.
const MOST_COSETS: usize = 1 << 22;

/// Some connectors of the set, by their positions. A set has at most 36: `check_listable` demands at
/// most 9 new elements or at most 9 points, and no pair of points is in two connectors.
type Positions = u64;

enum Stop {
    LesserImage,
    TooManyCosets,
}

#[derive(Clone, Copy)]
pub(crate) struct Written<'a> {
    pub(crate) connectors: &'a [PointSet],
    /// Entry m has the classes whose permutations fix each of the first m connectors, for m = 0 to all
    /// of them. Connector number m is packed for entry m: the search grows no other sets, as none is least.
    pub(crate) twins: &'a [Twins],
    pub(crate) work: &'a Work<'a>,
}

impl Written<'_> {
    /// Whether the set is least under `group`, whose twins are entry 0.
    ///
    /// If so, its stabiliser has the twins of the last entry, and `stabiliser` becomes the representatives
    /// of their cosets. They are as in a [`Group`], with the identity first, but are not sorted.
    pub(crate) fn is_least(
        self,
        group: &Group,
        stabiliser: &mut Vec<Permutation>,
    ) -> Result<bool, Error> {
        let count = self.connectors.len();
        debug_assert_eq!(self.twins.len(), count + 1);
        debug_assert_eq!(self.twins[0], group.twins);
        debug_assert!((0..count).all(|m| self.twins[m].is_packed(self.connectors[m])));
        stabiliser.clear();

        // Every symmetry keeps the empty set. With twins alone, one connector is least since it is
        // packed; and with no symmetry at all, so is any set.
        let has_only_twins = group.cosets.len() == 1;
        if count == 0 || (has_only_twins && (count == 1 || group.twins.is_empty())) {
            stabiliser.extend_from_slice(&group.cosets);
            return Ok(true);
        }

        // Two whole sequences of choices differ in their coset, or in where some connector goes. So
        // each coset of the stabiliser is found once. The first is that of the identity, which is the
        // first representative, and needs no move to take each c_m to itself.
        let mut keep = |h: Permutation| {
            stabiliser.push(h.in_order(self.twins[count].classes()));
            if stabiliser.len() > MOST_COSETS { Err(Stop::TooManyCosets) } else { Ok(()) }
        };
        let all: Positions = (1 << count) - 1;
        match group.cosets.iter().try_for_each(|&h| self.choose_next(h, 0, all, &mut keep)) {
            Ok(()) => Ok(true),
            Err(Stop::LesserImage) => Ok(false),
            Err(Stop::TooManyCosets) => Err(Error::TOO_MANY_SYMMETRIES),
        }
    }

    /// Tries each connector of `unmatched` as the one that goes to c_m. Hands `keep` a symmetry for
    /// each way to make all choices.
    ///
    /// Invariant: `h` takes the m connectors outside `unmatched` to c_0, ..., c_(m-1).
    fn choose_next(
        self,
        h: Permutation,
        m: usize,
        unmatched: Positions,
        keep: &mut impl FnMut(Permutation) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        debug_assert_eq!(m + unmatched.count_ones() as usize, self.connectors.len());
        self.work.add(30);
        let Some(&target) = self.connectors.get(m) else {
            return keep(h);
        };
        let twins = &self.twins[m];
        for i in members(unmatched) {
            let connector = self.connectors[i];
            // All larger connectors are matched, and the images of smaller ones come after c_m.
            if size(connector) != size(target) {
                break;
            }
            let image = h.image_of_set(connector);
            match twins.packed(image).cmp(&target) {
                Ordering::Less => return Err(Stop::LesserImage),
                Ordering::Equal => {
                    let next = twins.then_moving(h, image, target);
                    debug_assert_eq!(next.image_of_set(connector), target);
                    self.choose_next(next, m + 1, unmatched & !(1 << i), keep)?;
                }
                Ordering::Greater => {}
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;
    use std::collections::BTreeSet;

    use super::*;

    /// The stabiliser of `connectors` as its twins and cosets, if the set is least.
    fn stabiliser(group: &Group, connectors: &[PointSet]) -> Option<Group> {
        let mut twins = vec![group.twins];
        for (m, &connector) in connectors.iter().enumerate() {
            twins[m].is_packed(connector).then_some(())?;
            twins.push(twins[m].fixing(connector));
        }
        let mut cosets = Vec::new();
        let is_least = Written { connectors, twins: &twins, work: &Work::default() }
            .is_least(group, &mut cosets);
        is_least.unwrap().then_some(Group::new(twins[connectors.len()], cosets))
    }

    /// From the definition: the twins 0, 1 and 2 fix 012, and pack 23 to 03.
    #[test]
    fn a_smaller_connector_is_packed_for_the_classes_that_a_larger_one_leaves() {
        let group = Group::of_twins(&[0b1111]);
        assert_eq!(stabiliser(&group, &[0b0111, 0b1100]), None);
    }

    #[test]
    fn the_example_is_as_told() {
        let group = Group::of_twins(&[0b11111]);
        assert_eq!(stabiliser(&group, &[0b00011, 0b01100, 0b10100]), None);
        let Group { twins, cosets, .. } = stabiliser(&group, &[0b00011, 0b00101]).unwrap();
        assert_eq!(twins.classes(), [0b11000]);
        assert_eq!(cosets, [Permutation::IDENTITY, Permutation::IDENTITY.then_swap(1, 2)]);
    }

    #[test]
    fn the_search_agrees_with_trying_every_symmetry() {
        let mut wreath = Group::of_twins(&[0b00011, 0b01100]);
        wreath.cosets.push(Permutation::from_images(&[2, 3, 0, 1]).unwrap());
        let written = |mut set: Vec<PointSet>| {
            set.sort_by_key(|&connector| (Reverse(size(connector)), connector));
            set
        };
        let all = written((1..32).filter(|&set| size(set) > 1).collect());
        // Every choice of up to four of them.
        let choices = Vec::from_iter((0..1u64 << all.len()).filter(|bits| bits.count_ones() <= 4));
        for group in [Group::of_twins(&[0b11111]), Group::of_twins(&[0b10101]), wreath] {
            let elements = group.elements();
            for &choice in &choices {
                let set = Vec::from_iter(members(choice).map(|i| all[i]));
                let image =
                    |g: &Permutation| written(set.iter().map(|&c| g.image_of_set(c)).collect());
                let keeping = elements.iter().copied().filter(|g| image(g) == set);
                let is_least = elements.iter().all(|g| image(g) >= set);
                let expected = is_least.then(|| Vec::from_iter(BTreeSet::from_iter(keeping)));
                let mut found = stabiliser(&group, &set).map(|kept| kept.elements());
                found.iter_mut().for_each(|elements| elements.sort());
                assert_eq!(found, expected, "{set:?} under {group:?}");
            }
        }
    }
}
