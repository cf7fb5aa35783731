//! A new level: a set of connectors, and loners that are placed once up to the group that keeps it.
//!
//! Of each orbit of placements we take the greatest, as `plain/level.rs` does. But here the loners come one at
//! a time, in the order of their points. Written so, a greatest placement is a least word, and stays one without
//! its last loner, as a set of connectors does. So a placement that is not greatest ends the search there, and so
//! does one that leaves too little room below it.

use rank3_core::{Cancellation, has_several, members};

use super::level::{Level, NextGroup, Placement};
use super::orderly::ConnectorSet;
use super::outlook::{Growing, Needs, Outlook};
use super::twins::{MOST_POINTS, first_points};
use crate::error::Error;
use crate::rule::{Follow, Guide, Room, Turn};

/// Where the placing of loners stands. The next one uses the memory again.
#[derive(Default)]
pub struct Placing {
    outlook: Box<Outlook>,
    next_group: NextGroup,
}

/// What stays the same for one set of connectors.
pub(super) struct Task<'a> {
    pub(super) set: &'a ConnectorSet<'a>,
    pub(super) room: Room<'a>,
    pub(super) cancellation: &'a Cancellation,
}

/// A placement as it grows.
struct Growth<'a, F, V> {
    task: Task<'a>,
    memory: &'a mut Placing,
    guide: &'a mut Guide<F>,
    visit: &'a mut V,
    loners: Placement,
    /// For each point, the elements under it, numbered as they came.
    under: [u64; MOST_POINTS],
    /// For each point, its twin before it, or else itself.
    twin_before: [u8; MOST_POINTS],
    /// The size of the level, less the steps that led to it.
    unguided: usize,
}

impl Placing {
    /// Hands `visit` the levels of `task` that `guide` leads to, once up to the stabiliser of their set.
    pub(super) fn some_levels<E: From<Error>>(
        &mut self,
        task: Task<'_>,
        guide: &mut Guide<impl Follow>,
        visit: &mut impl FnMut(Level<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let set = task.set;
        let mut growth = Growth {
            task,
            memory: self,
            guide,
            visit,
            loners: [0; MOST_POINTS],
            under: [0; MOST_POINTS],
            twin_before: std::array::from_fn(|v| v as u8),
            unguided: 0,
        };
        growth.under[..set.under.len()].copy_from_slice(set.under);
        set.stabiliser.neighbours().for_each(|(u, v)| growth.twin_before[v] = u as u8);

        let mut size = set.connectors.len();
        for v in (0..set.under.len())
            .filter(|&v| set.demands.two_under_each && !has_several(set.under[v]))
        {
            if size == *growth.task.room.sizes().end() {
                return Ok(());
            }
            growth.toggle_loner(v, size);
            growth.unguided += 1;
            size += 1;
        }
        let hosts = if set.demands.no_loners { 0 } else { first_points(set.above.points) };
        let (outlook, level) = growth.growing(size);
        outlook.begin(level).map_or(Ok(()), |needs| growth.place(size, hosts, needs))
    }
}

impl<E: From<Error>, F: Follow, V: FnMut(Level<'_>) -> Result<(), E>> Growth<'_, F, V> {
    /// Visits the level in hand, which has this `size`, and all that have further loners under `hosts`.
    /// It has these `needs`.
    fn place(&mut self, size: usize, mut hosts: u64, needs: Needs) -> Result<(), E> {
        let Task { set, room, cancellation, .. } = self.task;
        let steps = size - self.unguided;
        if !self.is_greatest() {
            return Ok(());
        }
        if room.sizes().contains(&size) && steps >= self.guide.fewest_steps {
            let memory = &mut self.memory.next_group;
            (self.visit)(Level { set, loners: &self.loners, size, memory, is_renumbered: false })?;
        }
        if size == *room.sizes().end() || !needs.fit(size + 1, room) {
            return Ok(());
        }
        cancellation.check().map_err(Error::from)?;

        // The last point comes first, since a loner that finds no room now will find none after others.
        for v in members(hosts.reverse_bits()).map(|reversed| MOST_POINTS - 1 - reversed) {
            let before = usize::from(self.twin_before[v]);
            if before != v && self.loners[before] == self.loners[v] {
                continue;
            }
            self.toggle_loner(v, size);
            let is_a_twin = self.loners[v] > 1;
            let (outlook, level) = self.growing(size + 1);
            let mut turn = Turn::Skip;
            if let Some(needs) = outlook.needs(level, needs, is_a_twin) {
                turn = (self.guide.follow)(steps, 1 << v);
                if turn != Turn::Skip {
                    self.place(size + 1, hosts & !first_points(v), needs)?;
                }
            } else {
                hosts ^= 1 << v;
            }
            self.toggle_loner(v, size);
            if turn == Turn::TakeAlone {
                break;
            }
        }
        Ok(())
    }

    /// Puts the element of this `number` under `v` alone, or takes it away again.
    #[inline(always)]
    fn toggle_loner(&mut self, v: usize, number: usize) {
        self.under[v] ^= 1 << number;
        match self.under[v] >> number & 1 {
            1 => self.loners[v] += 1,
            _ => self.loners[v] -= 1,
        }
    }

    #[inline(always)]
    fn growing(&mut self, size: usize) -> (&mut Outlook, Growing<'_>) {
        let Task { set, room, .. } = self.task;
        let under = &self.under[..set.under.len()];
        (
            &mut self.memory.outlook,
            Growing { demands: set.demands, room, size, under, loners: &self.loners },
        )
    }

    #[inline]
    fn is_greatest(&self) -> bool {
        let ours = &self.loners[..self.task.set.above.points];
        self.task.set.stabiliser.cosets.iter().all(|g| {
            // This is the image under the inverse of g, which is a representative too.
            let image = (0..ours.len()).map(|v| self.loners[g.image(v)]);
            image.le(ours.iter().copied())
        })
    }
}
