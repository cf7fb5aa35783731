//! A whole family of graphs at once, with the two sums turned round: for each set of connectors
//! below the base, count the sets of free pairs that may be added as lines above.
//!
//! Take two connectors, or a connector and a point outside it. A free pair *crosses* between them if
//! it has a point of each, and none that they have in common. If the two are *linked* in the base, by
//! a common point or a line that meets both, then no such pair may be a line. Otherwise one at most
//! may. These are all the conditions, and a pair that falls under none is a factor 1 + x.
//!
//! The reason is that the two must have a join. Every line that meets both is an upper bound of them,
//! and so is a common point. Of those bounds one must be the least: the point, which then lies on all
//! those lines, or else the only line.

use rank3_core::{MAX_COATOMS, PointSet, all_points, has_several, points, size};
use rank3_levels::{Bits, Connector, Orbits, Upper};

use super::sums::{Class, Factor, Sums};

pub(super) const MOST_CONNECTORS: usize = 64;

/// A set of free pairs, by their positions.
type Pairs = u64;

/// What one connector asks of the free pairs, whatever others there are.
#[derive(Clone)]
struct Demands {
    connector: Connector,
    /// The pairs that have a point of it, and those of them that may not be lines.
    touching: Pairs,
    forbidden: Pairs,
    /// Its sets in [`FreePairs::own_rivals`].
    rivals: std::ops::Range<usize>,
}

/// The memory of one family, for the next to use again.
#[derive(Default)]
pub(super) struct FreePairs {
    orbits: Orbits<1>,
    /// For each point, the free pairs at it.
    at: [Pairs; MAX_COATOMS + 1],
    demands: Vec<Demands>,
    /// *Rivals* are pairs of which one at most may be a line.
    own_rivals: Vec<Pairs>,
    /// Stacks: the connectors chosen, and at each depth the rivals that are still in force.
    chosen: Vec<usize>,
    rivals: Vec<Pairs>,
}

/// A set of connectors, as far as the count needs it.
#[derive(Clone, Copy)]
struct Choice {
    /// The orbits that may still join it.
    live: Bits<1>,
    bare: PointSet,
    /// The pairs that may still be lines.
    allowed: Pairs,
    /// Where its rivals begin on the stack.
    first_rival: usize,
}

/// Where the terms of one class of automorphisms go.
struct Sink<'a> {
    sums: &'a mut Sums,
    class: &'a Class,
    shift: usize,
}

impl FreePairs {
    /// Adds the terms of `upper` with each subset of `pairs` as further lines.
    pub(super) fn add(
        &mut self,
        upper: &Upper,
        connectors: &[Connector],
        pairs: &[PointSet],
        shift: usize,
        classes: &[Class],
        sums: &mut Sums,
    ) {
        self.at = [0; MAX_COATOMS + 1];
        for (position, &pair) in pairs.iter().enumerate() {
            points(pair).for_each(|v| self.at[v] |= 1 << position);
        }
        self.demands.clear();
        self.own_rivals.clear();
        let all = all_points(upper.points());
        for &connector in connectors {
            let touching = points(connector.points).fold(0, |pairs, v| pairs | self.at[v]);
            let mut forbidden = 0;
            let start = self.own_rivals.len();
            for v in points(all & !connector.points) {
                let crossing = touching & self.at[v];
                if connector.up & upper.up(v) != 0 {
                    forbidden |= crossing;
                } else if has_several(crossing) {
                    self.own_rivals.push(crossing);
                }
            }
            let rivals = start..self.own_rivals.len();
            self.demands.push(Demands { connector, touching, forbidden, rivals });
        }
        self.orbits.assign(upper, connectors);
        for class in classes {
            self.orbits.gather(&class.representative);
            let allowed = (1 << pairs.len()) - 1;
            let none = Choice { live: self.orbits.usable, bare: all, allowed, first_rival: 0 };
            self.extend(none, &mut Sink { sums, class, shift });
        }
    }

    /// Adds the terms of `choice`, and of each set of connectors that extends it. Both stacks are then
    /// as they were.
    fn extend(&mut self, mut choice: Choice, sink: &mut Sink<'_>) {
        let depth = self.chosen.len();
        if choice.allowed == 0 {
            return self.extend_without_pairs(choice.live, choice.bare, depth, sink);
        }
        let top = self.rivals.len();
        let exponent = depth + size(choice.bare);
        sink.add_lines(&self.rivals[choice.first_rival..], choice.allowed, 0, exponent, 1);
        while let Some(orbit) = choice.live.next() {
            let mut allowed = choice.allowed;
            self.rivals.extend_from_within(choice.first_rival..);
            for member in self.orbits.members[orbit] {
                allowed = self.choose(member, allowed);
            }
            // Rivals are in force only while two or more of them are allowed.
            let mut kept = top;
            for i in top..self.rivals.len() {
                self.rivals[kept] = self.rivals[i] & allowed;
                kept += usize::from(has_several(self.rivals[kept]));
            }
            self.rivals.truncate(kept);
            let live = choice.live - self.orbits.rows[orbit];
            let bare = choice.bare & !self.orbits.covers[orbit];
            self.extend(Choice { live, bare, allowed, first_rival: top }, sink);
            self.chosen.truncate(depth);
            self.rivals.truncate(top);
        }
    }

    /// The same once no pair may be a line, so that only the number of `chosen` connectors matters.
    fn extend_without_pairs(
        &self,
        mut live: Bits<1>,
        bare: PointSet,
        chosen: usize,
        sink: &mut Sink<'_>,
    ) {
        let Orbits { covers, lengths, rows, .. } = &self.orbits;
        let factor = Factor { shift: sink.shift, optional: 0 };
        sink.sums.add(sink.class, factor, chosen + size(bare), 1);
        while let Some(orbit) = live.next() {
            let chosen = chosen + usize::from(lengths[orbit]);
            self.extend_without_pairs(live - rows[orbit], bare & !covers[orbit], chosen, sink);
        }
    }

    /// Pushes a connector and the rivals that it brings. Gives the pairs that are still allowed.
    fn choose(&mut self, number: usize, mut allowed: Pairs) -> Pairs {
        let new = &self.demands[number];
        allowed &= !new.forbidden;
        if allowed & new.touching != 0 {
            self.own_rivals[new.rivals.clone()].iter().for_each(|&rivals| self.rivals.push(rivals));
            for old in self.chosen.iter().map(|&old| &self.demands[old]) {
                // They have one point in common at most. Without one, this is the empty last entry.
                let common =
                    (new.connector.points & old.connector.points).trailing_zeros() as usize;
                let crossing = new.touching & old.touching & !self.at[common];
                let linked = new.connector.up & old.connector.up != 0;
                allowed &= !if linked { crossing } else { 0 };
                if has_several(crossing & allowed) {
                    self.rivals.push(crossing);
                }
            }
        }
        self.chosen.push(number);
        allowed
    }
}

impl Sink<'_> {
    /// Adds `times` x^i y^j, and x for each line, for each set of `allowed` pairs without two rivals.
    ///
    /// Each turn of the loop takes one set of rivals. The calls make one of them a line, and the loop goes
    /// on with none. `times` counts sets of the at most 45 pairs, so it fits.
    fn add_lines(
        &mut self,
        mut rivals: &[Pairs],
        mut allowed: Pairs,
        i: usize,
        j: usize,
        times: u64,
    ) {
        while let Some((&first, others)) = rivals.split_first() {
            rivals = others;
            let mut first = first & allowed;
            if !has_several(first) {
                continue;
            }
            allowed &= !first;
            // Pairs with no other rival all leave the same choices.
            let alike = others.iter().fold(first, |alike, &rivals| alike & !rivals);
            if alike != 0 {
                self.add_lines(others, allowed, i + 1, j, times * u64::from(alike.count_ones()));
            }
            first &= !alike;
            while first != 0 {
                let pair = first & first.wrapping_neg();
                first &= !pair;
                let against = others
                    .iter()
                    .fold(0, |all, &rivals| all | if rivals & pair != 0 { rivals } else { 0 });
                self.add_lines(others, allowed & !against, i + 1, j, times);
            }
        }
        let factor = Factor { shift: self.shift + i, optional: allowed.count_ones() as usize };
        self.sums.add(self.class, factor, j, times);
    }
}
