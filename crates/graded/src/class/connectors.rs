//! The connectors that may follow some chosen ones. They are grown a point at a time, since a pass over
//! all subsets of 64 points would not end.

use rank3_core::{Claim, first_points, has_several, lowest, members};

use super::frontier::Frontier;
use super::rule::Demands;
use super::shadows::{Connector, Shadows};
use super::twins::{MOST_POINTS, Twins, first_of, size};
use crate::error::{Error, Result};
use crate::work::Work;

/// The most connectors that may wait for their turn. With more, no search would end.
const MOST_WAITING: usize = 1 << 21;

/// Some admissible, compatible connectors, as they are written.
pub(super) struct Chosen {
    pub(super) connectors: Vec<Connector>,
    /// Entry m has the twins that fix each of the first m connectors, for m = 0 to all of them. Connector
    /// number m is packed for entry m.
    pub(super) twins: Vec<Twins>,
    /// For each point, the others with which it shares one of them.
    pub(super) met: [u64; MOST_POINTS],
}

impl Default for Chosen {
    fn default() -> Self {
        Self { connectors: Vec::new(), twins: Vec::new(), met: [0; MOST_POINTS] }
    }
}

impl Chosen {
    /// Becomes the empty set below `above`.
    pub(super) fn clear(&mut self, above: &Frontier) {
        self.connectors.clear();
        self.twins.clear();
        self.twins.push(above.twins);
        self.met[..above.points].fill(0);
    }

    pub(super) fn push(&mut self, connector: Connector) {
        self.twins.push(self.twins[self.connectors.len()].fixing(connector.points));
        self.connectors.push(connector);
        self.toggle(connector.points);
    }

    pub(super) fn pop(&mut self) {
        let last = self.connectors.pop().expect("one was pushed");
        self.twins.pop();
        self.toggle(last.points);
    }

    /// No two points share two connectors.
    fn toggle(&mut self, set: u64) {
        members(set).for_each(|v| self.met[v] ^= set ^ 1 << v);
    }

    /// The points that `v` must still meet.
    pub(super) fn unmet(&self, shadows: &Shadows, v: usize) -> u64 {
        shadows.must_meet[v] & !self.met[v]
    }

    /// The points that must still meet another.
    pub(super) fn unfinished(&self, shadows: &Shadows) -> u64 {
        (0..size(shadows.all)).fold(0, |set, v| set | self.unmet(shadows, v))
    }
}

/// The search for the next connector.
pub(super) struct Followers<'a> {
    pub(super) demands: Demands,
    pub(super) shadows: &'a Shadows,
    pub(super) chosen: &'a Chosen,
    /// Those that fix each of `chosen`. Only packed connectors are found: no other could be least.
    pub(super) twins: Twins,
    /// The numbers of the broods that must lie on one connector, for lack of room.
    pub(super) whole_broods: u64,
    /// The numbers of those in which each two lines must meet.
    pub(super) planes: u64,
    /// Whether each two connectors must, as atoms that are to be siblings.
    pub(super) are_siblings: bool,
    pub(super) found: &'a mut Vec<Connector>,
    pub(super) claim: &'a Claim,
    pub(super) work: &'a Work<'a>,
}

impl Followers<'_> {
    /// Adds to `found` each that has all points of `forced`, and may have any others.
    pub(super) fn through(&mut self, forced: u64) -> Result<()> {
        self.grow(Connector::default(), forced, self.shadows.all)
    }

    /// Where no two points must still meet: adds to `found` each that is written after all of `chosen`.
    pub(super) fn after_the_last(&mut self) -> Result<()> {
        let shadows = self.shadows;
        let last = self.chosen.connectors.last().map(|last| last.points);
        // Any comes after one on which two points had to meet.
        let last = last.filter(|&last| members(last).all(|v| shadows.must_meet[v] & last == 0));
        let start = self.found.len();
        self.grow(Connector::default(), 0, shadows.all & !first_points(last.map_or(0, first_of)))?;
        if let Some(last) = last {
            let is_earlier = |other: &mut Connector| shadows.compare(other.points, last).is_lt();
            self.found.extract_if(start.., is_earlier).for_each(drop);
        }
        Ok(())
    }

    /// Some points, of which each connector that has `set` needs one, and it has none; or else nothing.
    fn lack(&self, set: Connector) -> u64 {
        let chosen = || self.chosen.connectors.iter().map(|other| other.points);
        if self.are_siblings
            && let Some(other) = chosen().find(|other| other & set.points == 0)
        {
            return other;
        }
        for plane in members(self.planes & set.touched).map(|i| self.shadows.sets[i]) {
            let mut lines = chosen().map(|other| other & plane);
            if has_several(set.points & plane)
                && let Some(line) = lines.find(|&line| has_several(line) && line & set.points == 0)
            {
                return line;
            }
        }
        self.shadows.lack(set)
    }

    /// Finds each that has `set` and `forced`, and besides only points of `free`.
    ///
    /// Invariant: `set` is packed, and each point of `free` may meet all of it, and has met none of it.
    fn grow(&mut self, mut set: Connector, mut forced: u64, mut free: u64) -> Result<()> {
        let shadows = self.shadows;
        self.work.add(10 + 7 * self.chosen.connectors.len());
        while forced != 0 {
            if forced & !free != 0 {
                return Ok(());
            }
            let v = first_of(forced);
            let broods_of_two = set.touched & shadows.having[v] & shadows.broods;
            set.points |= 1 << v;
            set.touched |= shadows.having[v];
            free &= shadows.may_meet[v] & !self.chosen.met[v];
            if self.demands.two_of_a_brood {
                members(broods_of_two).for_each(|i| free &= !shadows.sets[i]);
            }
            members(broods_of_two & self.whole_broods).for_each(|i| forced |= shadows.sets[i]);
            forced = (forced | self.twins.gaps(set.points)) & !set.points;
        }
        if !self.chosen.connectors.iter().all(|&other| shadows.may_be_compatible(set, other)) {
            return Ok(());
        }

        let lack = self.lack(set);
        if lack == 0 && has_several(set.points) {
            if self.found.len() == MOST_WAITING {
                return Err(Error::OutOfReach("a level can have too many different connectors"));
            }
            self.claim.cover(2 * size_of_val(&self.found[..]))?;
            self.found.push(set);
        }
        // Each larger connector has a first point among these. It lacks the earlier ones, and so their twins.
        let wanted = if lack == 0 { shadows.all } else { lack };
        while let next @ 1.. = lowest(wanted & free) {
            self.grow(set, next, free)?;
            free &= !self.twins.with_later_twins(first_of(next));
        }
        Ok(())
    }
}
