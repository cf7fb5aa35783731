//! Each set of connectors below a frontier, once up to its group: orderly generation.
//!
//! Two levels give isomorphic lattices exactly if a symmetry of the frontier takes one to the other. So
//! we want one set of connectors from each orbit, and take the least, in the sense of `least.rs`. Then
//! `level.rs` places the loners, once up to the stabiliser of that set.
//!
//! **A least set stays least without its last connector.** For suppose that g takes the shorter set to
//! a lesser one. Adding the image of the last connector to that can only lower what is written in each
//! place, so g takes the longer set to a lesser one too.
//!
//! Hence the least sets form a tree. Its root is the empty set, and a child has one more connector,
//! which is written after all others. We walk that tree: try each such connector, and go on if the set
//! is still least. Each least set is met once, by way of its own beginnings, and no set is ever compared
//! with another that was found.

use std::cmp::Reverse;
use std::ops::Range;

use rank3_core::{Cancellation, Claim, Permutation, PointSet, all_points, size};
use rank3_levels::{Connector, Upper};
use rank3_symmetry::Twins;

use super::frontier::Frontier;
use super::least::Written;
use super::level::ConnectorSet;
use crate::error::Result;
use crate::frontier::Words;
use crate::search::{Guide, Turn};
use crate::work::Work;

type VisitSet<'a> = dyn FnMut(&ConnectorSet<'_>) -> Result<()> + 'a;

/// Where a search stands. The next search uses the memory again.
#[derive(Default)]
pub(crate) struct Orderly<'a> {
    pub(crate) work: Work<'a>,
    cancellation: Cancellation,
    above: Frontier,
    /// The poset of its shadows.
    upper: Upper,
    /// The set in hand, as it is written. Its connectors are admissible and compatible.
    chosen: Vec<PointSet>,
    /// Entry m has the classes whose permutations fix each of the first m of `chosen`.
    twins: Vec<Twins>,
    /// A stack of lists: for each beginning of `chosen`, the connectors that may follow it.
    candidates: Vec<Connector>,
    /// Right after a set has proved least, the representatives of its stabiliser.
    cosets: Vec<Permutation>,
    claim: Claim,
}

impl<'a> Orderly<'a> {
    pub(crate) fn new(work: Work<'a>, cancellation: &Cancellation) -> Self {
        let claim = cancellation.claim();
        Self { work, cancellation: cancellation.clone(), claim, ..Self::default() }
    }

    /// Hands `visit` each least set of connectors that `guide` leads to, and that a level of at most `most`
    /// elements can have.
    pub(crate) fn some_sets(
        &mut self,
        above: &Words,
        most: usize,
        mut guide: Guide<'_>,
        visit: &mut VisitSet<'_>,
    ) -> Result<()> {
        debug_assert!(most > 0);
        // Its group is most of a large frontier, and each step to the next one makes a copy.
        self.claim.cover(6 * size_of_val(above))?;
        self.above.assign(above);
        self.upper.assign(self.above.points, &self.above.shadows);
        self.chosen.clear();
        self.twins.clear();
        self.twins.push(self.above.group.twins);
        self.candidates = self.upper.connectors_unsorted();
        self.work.charge((2 << self.above.points) + 10 * self.candidates.len());
        // They came by their masks, and this sort is stable, so they are now as a set is written.
        self.candidates.sort_by_key(|connector| Reverse(size(connector.points)));
        self.grow(0..self.candidates.len(), all_points(self.above.points), most, &mut guide, visit)
    }

    /// If `chosen` is least, visits it and all least sets that begin with it. Unless that fails, the
    /// stacks are then as they were.
    ///
    /// `bare` are the points on none of `chosen`. `candidates` is a list on the stack: the connectors
    /// that are written after all of `chosen`, and are compatible with them, in their order. It lacks
    /// only those that there is no `room` for: a level may have so many elements besides `chosen`.
    fn grow(
        &mut self,
        candidates: Range<usize>,
        bare: PointSet,
        room: usize,
        guide: &mut Guide<'_>,
        visit: &mut VisitSet<'_>,
    ) -> Result<()> {
        let depth = self.chosen.len();
        let twins = self.twins[depth];
        // Each bare point needs a loner.
        let has_a_level = size(bare) <= room;
        if !has_a_level && candidates.is_empty() {
            return Ok(());
        }

        let written = Written { connectors: &self.chosen, twins: &self.twins, work: &self.work };
        if !written.is_least(&self.above.group, &mut self.cosets)? {
            return Ok(());
        }
        self.cancellation.check()?;
        self.work.charge(30 + candidates.len());
        if has_a_level && depth >= guide.fewest_steps {
            visit(&ConnectorSet {
                above: &self.above,
                connectors: &self.chosen,
                bare,
                twins: &twins,
                cosets: &self.cosets,
                work: &self.work,
            })?;
        }

        for i in candidates.clone() {
            let next = self.candidates[i];
            let still_bare = bare & !next.points;
            let room_after = room - 1;
            // Each point that is still bare needs a later element, and none of those is larger.
            if size(still_bare) > room_after * size(next.points) {
                continue;
            }
            // Otherwise a permutation of twins would make `next` less, and fix each of `chosen`. It stays in
            // the lists of later connectors, since it may be packed once the classes are smaller.
            if !twins.is_packed(next.points) {
                continue;
            }
            let turn = guide.turn(depth, next.points.into());
            if turn == Turn::Skip {
                continue;
            }

            let later = i + 1..candidates.end;
            let followers = self.push_followers(next, later, room_after, still_bare);
            self.chosen.push(next.points);
            self.twins.push(twins.fixing(next.points));
            self.grow(followers.clone(), still_bare, room_after, guide, visit)?;
            self.twins.pop();
            self.chosen.pop();
            self.candidates.truncate(followers.start);

            if turn == Turn::TakeAlone {
                break;
            }
        }
        Ok(())
    }

    /// Puts a new list on the stack, and says where: those of `later` that may follow `next`, which
    /// leaves this `room` and these points `bare`.
    fn push_followers(
        &mut self,
        next: Connector,
        later: Range<usize>,
        room: usize,
        bare: PointSet,
    ) -> Range<usize> {
        let start = self.candidates.len();
        if room == 0 {
            return start..start;
        }
        // The last element that there is room for must leave no point bare.
        let must_cover = if room == 1 { bare } else { 0 };
        self.work.add(later.len() << 2);
        for j in later {
            let follower = self.candidates[j];
            if self.upper.has_least_or_none(next.up & follower.up)
                && must_cover & !follower.points == 0
            {
                self.candidates.push(follower);
            }
        }
        start..self.candidates.len()
    }
}
