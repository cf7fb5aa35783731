//! The levels below some frontiers, cut into branches that can be walked apart.
//!
//! The search below a frontier is a tree, in which a step adds one element to a level. A *stem* is the
//! steps to one node. A *branch* is a stem with all that grows from it, or else some levels of one stem
//! alone. Each level lies in exactly one branch, and the way to a branch is as short as its stem.

use std::collections::VecDeque;

use rank3_core::Part;

use crate::error::Result;
use crate::frontier::Words;
use crate::search::{Guide, Room, Search, Turn};

/// Branches differ much in size, so a part needs many to come out about even.
const BRANCHES_OF_PART: usize = 32;

pub(crate) struct Branch {
    /// The position of its frontier.
    pub(crate) frontier: usize,
    /// If the search goes no further after these steps, the branch is empty.
    stem: Vec<u64>,
    /// Which levels of the stem it has; `None` for all, and for those of all that grow from it.
    share: Option<Part>,
}

impl Branch {
    /// All that is below one frontier.
    pub(crate) fn root(frontier: usize) -> Self {
        Self { frontier, stem: Vec::new(), share: None }
    }

    /// The same for stems whose steps have the same numbers of points, and seldom for others.
    pub(crate) fn kind(&self) -> u64 {
        self.stem
            .iter()
            .map(|step| 17u64.wrapping_pow(step.count_ones()))
            .fold(0, u64::wrapping_add)
    }

    /// Whether it has all that grows from its stem. Any other stem was searched when the branches were cut.
    pub(crate) fn is_whole(&self) -> bool {
        self.share.is_none()
    }

    /// Hands `visit` the normalised frontier of each of its levels. `above` is its own frontier.
    pub(crate) fn each_frontier(
        &self,
        search: &mut dyn Search,
        above: &Words,
        room: Room<'_>,
        mut visit: impl FnMut(&Words) -> Result<()>,
    ) -> Result<()> {
        let guide = match self.share {
            None if self.stem.is_empty() => Guide::everywhere(),
            None => self.guide(|_, _| true),
            Some(_) => self.guide(|steps, _| steps < self.stem.len()),
        };
        let mut turn = 0;
        search.levels(above, room, guide, &mut |level| {
            let is_ours = self.share.is_none_or(|share| turn % share.modulus() == share.residue());
            turn += 1;
            if is_ours { visit(level.normal_frontier()?) } else { Ok(()) }
        })
    }

    /// Leads to the levels of the stem alone, and adds to `grown` the branches that grow from it.
    /// `arrive` is called where the way to the branch ends and its own work begins, unless it is a root.
    pub(crate) fn splitting<'a>(
        &'a self,
        grown: &'a mut impl Extend<Self>,
        mut arrive: impl FnMut() + 'a,
    ) -> Guide<'a> {
        self.guide(move |steps, next| {
            if steps + 1 == self.stem.len() {
                arrive();
            }
            if steps == self.stem.len() {
                grown.extend([Self { stem: [&self.stem[..], &[next]].concat(), ..*self }]);
            }
            steps < self.stem.len()
        })
    }

    /// Leads down the stem, and on from there, wherever `goes_on` lets it.
    fn guide<'a>(&'a self, mut goes_on: impl FnMut(usize, u64) -> bool + 'a) -> Guide<'a> {
        // The beginnings of the stem belong to other branches.
        Guide::new(self.stem.len(), move |steps, next| match self.stem.get(steps) {
            Some(&ours) if ours == next && goes_on(steps, next) => Turn::TakeAlone,
            None if goes_on(steps, next) => Turn::Take,
            _ => Turn::Skip,
        })
    }
}

/// Cuts the levels below `frontiers` into enough branches for this many `parts`.
pub(crate) fn cut<T>(
    search: &mut dyn Search,
    frontiers: &[(Box<Words>, T)],
    room: Room<'_>,
    parts: u64,
) -> Result<Vec<Branch>> {
    let wanted = if parts == 1 { 0 } else { BRANCHES_OF_PART * parts as usize };
    // Every level is in one of `whole`, or is a level of one stem in `split`.
    let mut whole = VecDeque::from_iter((0..frontiers.len()).map(Branch::root));
    let mut split = Vec::new();
    while whole.len() < wanted
        && let Some(branch) = whole.pop_front()
    {
        let mut levels = 0;
        let guide = branch.splitting(&mut whole, || {});
        search.levels(&frontiers[branch.frontier].0, room, guide, &mut |_| {
            levels += 1;
            Ok(())
        })?;
        split.push((branch, levels));
    }
    // Where the whole tree is small, the levels of one stem are what must be shared.
    let most_shares = (wanted / split.len().max(1)).max(1) as u64;
    let mut branches = Vec::from(whole);
    for (branch, levels) in split {
        let shared = |share| Branch { stem: branch.stem.clone(), share: Some(share), ..branch };
        branches.extend(Part::all(most_shares.min(levels)).map(shared));
    }
    Ok(branches)
}
