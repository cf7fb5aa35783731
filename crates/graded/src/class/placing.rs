//! A new level: a set of connectors, and loners that are placed once up to the group that keeps it.
//!
//! Of each orbit of placements we take the greatest, as `new_points.rs` explains. But here the loners come one at
//! a time, in the order of their points. Written so, a greatest placement is a least word, and stays one without
//! its last loner, as a set of connectors does. So a placement that is not greatest ends the search there, and so
//! does one that leaves too little room below it.

use rank3_core::{first_points, has_several, members, neighbours};

use super::level::{Below, Level};
use super::orderly::ConnectorSet;
use super::outlook::{Growing, Needs, Outlook};
use super::twins::MOST_POINTS;
use crate::error::Result;
use crate::new_points::is_greatest;
use crate::search::{Guide, Room, Turn, Visit};

/// Where the placing of the loners of one set stands.
struct Placing<'a> {
    set: &'a ConnectorSet<'a>,
    level: Growing<'a>,
    /// For each point, its twin before it, or else itself.
    twin_before: [u8; MOST_POINTS],
    outlook: &'a mut Outlook,
    below: &'a mut Below,
    visit: &'a mut Visit<'a>,
}

/// Hands `visit` the levels with this `set` that `guide` leads to, once up to its stabiliser.
pub(super) fn some_levels(
    set: &ConnectorSet<'_>,
    room: Room<'_>,
    outlook: &mut Outlook,
    below: &mut Below,
    guide: &mut Guide<'_>,
    visit: &mut Visit<'_>,
) -> Result<()> {
    let ConnectorSet { demands, connectors, .. } = *set;
    let (size, points) = (connectors.len(), set.above.points);
    let (under, loners) = ([0; MOST_POINTS], [0; MOST_POINTS]);
    let level = Growing { demands, room, size, points, under, loners };
    let twin_before = std::array::from_fn(|v| v as u8);
    let mut placing = Placing { set, level, twin_before, outlook, below, visit };
    placing.level.under[..points].copy_from_slice(set.under);
    neighbours(&set.stabiliser.classes).for_each(|(u, v)| placing.twin_before[v] = u as u8);

    // These loners cannot be left out, so they are no steps.
    for v in (0..points).filter(|&v| demands.two_under_each && !has_several(set.under[v])) {
        if placing.level.size == *room.sizes().end() {
            return Ok(());
        }
        placing.level.add_loner(v);
    }
    let Some(needs) = placing.outlook.begin(&placing.level) else { return Ok(()) };
    let hosts = if demands.no_loners { 0 } else { first_points(points) };
    placing.place(connectors.len(), hosts, needs, guide)
}

impl Placing<'_> {
    /// Visits the level in hand, and all that have further loners under `hosts`. So many `steps` have led to it, and
    /// it has these `needs`.
    fn place(
        &mut self,
        steps: usize,
        mut hosts: u64,
        needs: Needs,
        guide: &mut Guide<'_>,
    ) -> Result<()> {
        let Growing { room, size, ref loners, .. } = self.level;
        self.set.work.charge(100 + 6 * self.set.stabiliser.cosets.len());
        if !is_greatest(&loners[..self.level.points], &self.set.stabiliser.cosets) {
            return Ok(());
        }
        if room.sizes().contains(&size) && steps >= guide.fewest_steps {
            let (set, below) = (self.set, &mut *self.below);
            (self.visit)(&mut Level { set, loners, size, room, below, is_renumbered: false })?;
        }
        if size == *room.sizes().end() || !needs.fit(size + 1, room) {
            return Ok(());
        }
        self.set.cancellation.check()?;

        // The last point comes first, since a loner that finds no room now will find none after others.
        for v in members(hosts.reverse_bits()).map(|reversed| MOST_POINTS - 1 - reversed) {
            let before = usize::from(self.twin_before[v]);
            if before != v && self.level.loners[before] == self.level.loners[v] {
                continue;
            }
            self.level.add_loner(v);
            self.set.work.add(45 * self.level.size);
            let is_a_twin = self.level.loners[v] > 1;
            let mut turn = Turn::Skip;
            if let Some(needs) = self.outlook.needs(&self.level, needs, is_a_twin) {
                turn = guide.turn(steps, 1 << v);
                if turn != Turn::Skip {
                    self.place(steps + 1, hosts & !first_points(v), needs, guide)?;
                }
            } else {
                hosts ^= 1 << v;
            }
            self.level.remove_loner(v);
            if turn == Turn::TakeAlone {
                break;
            }
        }
        Ok(())
    }
}
