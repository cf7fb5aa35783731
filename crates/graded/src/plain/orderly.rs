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

use std::ops::Range;

use rank3_core::{Cancellation, Permutation, PointSet, all_points, size};
use rank3_levels::Connector;

use super::connectors::{Containment, admissible_connectors};
use super::frontier::Frontier;
use super::least::Written;
use super::level::ConnectorSet;
use super::twins::Twins;
use crate::error::Error;
use crate::rule::{Follow, Guide, Turn};

/// Where a search stands. The next search uses the memory again.
#[derive(Default)]
pub struct Orderly {
    /// The set in hand, as it is written. Its connectors are admissible and compatible.
    chosen: Vec<PointSet>,
    /// Entry m has the classes whose permutations fix each of the first m of `chosen`.
    twins: Vec<Twins>,
    /// A stack of lists: for each beginning of `chosen`, the connectors that may follow it.
    candidates: Vec<Connector>,
    /// Right after a set has proved least, the representatives of its stabiliser.
    cosets: Vec<Permutation>,
}

/// What stays the same during one search.
struct Search<'a, F, V> {
    frontier: &'a Frontier,
    containment: Containment,
    /// The most elements of a level.
    most: usize,
    cancellation: &'a Cancellation,
    guide: Guide<F>,
    visit: V,
}

impl Orderly {
    /// Hands `visit` each least set of connectors that `guide` leads to, and that a level of at most `most`
    /// elements can have.
    pub(crate) fn some_sets<E: From<Error>>(
        &mut self,
        frontier: &Frontier,
        most: usize,
        cancellation: &Cancellation,
        guide: Guide<impl Follow>,
        visit: impl FnMut(&ConnectorSet<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        debug_assert!(most > 0);
        self.chosen.clear();
        self.twins.clear();
        self.twins.push(frontier.symmetry.twins);
        let containment = Containment::of(frontier);
        admissible_connectors(frontier, &containment, &mut self.candidates);
        let mut search = Search { frontier, containment, most, cancellation, guide, visit };
        self.grow(&mut search, 0..self.candidates.len(), all_points(frontier.points))
    }

    /// If `chosen` is least, visits it and all least sets that begin with it. Unless that fails, the
    /// stacks are then as they were.
    ///
    /// `bare` are the points on none of `chosen`. `candidates` is a list on the stack: the connectors
    /// that are written after all of `chosen`, and are compatible with them, in their order. It lacks
    /// only those that there is no room for.
    fn grow<E: From<Error>>(
        &mut self,
        search: &mut Search<'_, impl Follow, impl FnMut(&ConnectorSet<'_>) -> Result<(), E>>,
        candidates: Range<usize>,
        bare: PointSet,
    ) -> Result<(), E> {
        let depth = self.chosen.len();
        let twins = self.twins[depth];
        // The elements that a level may have besides `chosen`. Each bare point needs one as its loner.
        let room = search.most - depth;
        let has_a_level = size(bare) <= room;
        if !has_a_level && candidates.is_empty() {
            return Ok(());
        }

        let written = Written { connectors: &self.chosen, twins: &self.twins };
        if !written.is_least(&search.frontier.symmetry, &mut self.cosets)? {
            return Ok(());
        }
        search.cancellation.check().map_err(Error::from)?;
        if has_a_level && depth >= search.guide.fewest_steps {
            (search.visit)(&ConnectorSet {
                above: search.frontier,
                connectors: &self.chosen,
                bare,
                twins: &twins,
                cosets: &self.cosets,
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
            let turn = (search.guide.follow)(depth, next.points.into());
            if turn == Turn::Skip {
                continue;
            }

            let later = i + 1..candidates.end;
            let followers =
                self.push_followers(&search.containment, next, later, room_after, still_bare);
            self.chosen.push(next.points);
            self.twins.push(twins.fixing(next.points));
            self.grow(search, followers.clone(), still_bare)?;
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
    #[inline]
    fn push_followers(
        &mut self,
        containment: &Containment,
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
        for j in later {
            let follower = self.candidates[j];
            if containment.are_compatible(&next, &follower) && must_cover & !follower.points == 0 {
                self.candidates.push(follower);
            }
        }
        start..self.candidates.len()
    }
}
