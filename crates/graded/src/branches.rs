//! The levels below some frontiers, cut into branches that can be walked apart.
//!
//! The sets of connectors below a frontier form a tree, in which a set grows from the one without its
//! last connector. A *branch* is a set with all that grow from it, or else some levels of one set
//! alone. Each level lies in exactly one branch, and the way to a branch is as short as its set.

use std::collections::VecDeque;

use rank3_core::{Cancellation, Part, PointSet};

use crate::error::Error;
use crate::frontier::Frontier;
use crate::level::{ConnectorSet, Level};
use crate::orderly::{Orderly, Turn};

/// Branches differ much in size, so a part needs many to come out about even. Stored parts rest on
/// this number, and on the order in which [`cut`] gives the branches.
const BRANCHES_OF_PART: usize = 32;

pub(crate) struct Branch {
    /// The position of its frontier.
    pub(crate) frontier: usize,
    /// Its set of connectors. If that is not the least of its orbit, the branch is empty.
    pub(crate) stem: Vec<PointSet>,
    /// Which levels of the stem it has; `None` for all, and for those of all that grow from it.
    share: Option<Part>,
}

impl Branch {
    /// All that is below one frontier.
    pub(crate) fn root(frontier: usize) -> Self {
        Self { frontier, stem: Vec::new(), share: None }
    }

    /// Hands `visit` each of its levels. `above` is its frontier.
    pub(crate) fn each_level(
        &self,
        above: &Frontier,
        size: usize,
        orderly: &mut Orderly,
        cancellation: &Cancellation,
        mut visit: impl FnMut(Level<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some(share) = self.share else {
            return self.walk(above, size, orderly, cancellation, |_, _| true, visit);
        };
        let mut turns = (0..share.modulus()).cycle();
        let visit_ours = |level: Level<'_>| match turns.next() == Some(share.residue()) {
            true => visit(level),
            false => Ok(()),
        };
        let is_on_stem = |chosen: usize, _| chosen < self.stem.len();
        self.walk(above, size, orderly, cancellation, is_on_stem, visit_ours)
    }

    /// Hands `visit` the levels of the stem alone, and gives the branches that grow from it.
    /// `arrive` is called where the way to the branch ends and its own work begins, unless it is a root.
    pub(crate) fn split(
        &self,
        above: &Frontier,
        size: usize,
        orderly: &mut Orderly,
        cancellation: &Cancellation,
        mut arrive: impl FnMut(),
        visit: impl FnMut(Level<'_>) -> Result<(), Error>,
    ) -> Result<Vec<Self>, Error> {
        let mut grown = Vec::new();
        let is_on_stem = |chosen: usize, next: PointSet| {
            if chosen + 1 == self.stem.len() {
                arrive();
            }
            if chosen == self.stem.len() {
                grown.push(Self { stem: [&self.stem[..], &[next]].concat(), ..*self });
            }
            chosen < self.stem.len()
        };
        self.walk(above, size, orderly, cancellation, is_on_stem, visit)?;
        Ok(grown)
    }

    /// Goes down the stem, and on from there, wherever `follow` lets it.
    fn walk(
        &self,
        above: &Frontier,
        size: usize,
        orderly: &mut Orderly,
        cancellation: &Cancellation,
        mut follow: impl FnMut(usize, PointSet) -> bool,
        mut visit: impl FnMut(Level<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let follow = |chosen: usize, next: PointSet| match self.stem.get(chosen) {
            Some(&ours) if ours == next && follow(chosen, next) => Turn::TakeAlone,
            None if follow(chosen, next) => Turn::Take,
            _ => Turn::Skip,
        };
        // The beginnings of the stem belong to other branches.
        let visit = |set: &ConnectorSet<'_>| match set.connectors.len() < self.stem.len() {
            true => Ok(()),
            false => set.each_level(size, &mut visit),
        };
        orderly.some_sets(above, size, cancellation, follow, visit)
    }
}

/// Cuts the levels of this `size` below `frontiers` into enough branches for this many `parts`.
pub(crate) fn cut(
    frontiers: &[&Frontier],
    size: usize,
    parts: u64,
    cancellation: &Cancellation,
) -> Result<Vec<Branch>, Error> {
    let wanted = if parts == 1 { 0 } else { BRANCHES_OF_PART * parts as usize };
    let mut orderly = Orderly::default();
    // Every level is in one of `whole`, or is a level of one stem in `split`.
    let mut whole = VecDeque::from_iter((0..frontiers.len()).map(Branch::root));
    let mut split = Vec::new();
    while whole.len() < wanted
        && let Some(branch) = whole.pop_front()
    {
        let mut levels = 0;
        let count = |_: Level<'_>| {
            levels += 1;
            Ok(())
        };
        let above = frontiers[branch.frontier];
        whole.extend(branch.split(above, size, &mut orderly, cancellation, || {}, count)?);
        split.push((branch, levels));
    }
    // Where the whole tree is small, the levels of one set are what must be shared.
    let most_shares = (wanted / split.len().max(1)).max(1) as u64;
    let mut branches = Vec::from(whole);
    for (branch, levels) in split {
        let shared = |share| Branch { stem: branch.stem.clone(), share: Some(share), ..branch };
        branches.extend(Part::all(most_shares.min(levels)).map(shared));
    }
    Ok(branches)
}
