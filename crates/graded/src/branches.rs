//! The levels below some frontiers, cut into branches that can be walked apart.
//!
//! The search below a frontier is a tree, in which a step adds one element to a level. A *stem* is the
//! steps to one node. A *branch* is a stem with all that grows from it, or else some levels of one stem
//! alone. Each level lies in exactly one branch, and the way to a branch is as short as its stem.

use std::collections::VecDeque;

use rank3_core::{Cancellation, Part};

use crate::error::Error;
use crate::rule::{Follow, Guide, Room, Rule, Turn};

/// Branches differ much in size, so a part needs many to come out about even. Stored parts rest on
/// this number, and on the order in which [`cut`] gives the branches.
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

    /// Hands `visit` each of its levels. `above` is its frontier.
    pub(crate) fn each_level<R: Rule>(
        &self,
        rule: R,
        search: &mut R::Search,
        above: &R::Frontier,
        room: Room<'_>,
        cancellation: &Cancellation,
        mut visit: impl FnMut(R::Level<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let guide = self.guide(|steps, _| self.share.is_none() || steps < self.stem.len());
        let mut turn = 0;
        rule.some_levels(search, above, room, cancellation, guide, |level| {
            let is_ours = self.share.is_none_or(|share| turn % share.modulus() == share.residue());
            turn += 1;
            if is_ours { visit(level) } else { Ok(()) }
        })
    }

    /// Leads to the levels of the stem alone, and adds to `grown` the branches that grow from it.
    /// `arrive` is called where the way to the branch ends and its own work begins, unless it is a root.
    pub(crate) fn splitting(
        &self,
        grown: &mut impl Extend<Self>,
        mut arrive: impl FnMut(),
    ) -> Guide<impl Follow> {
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
    fn guide(&self, mut goes_on: impl FnMut(usize, u64) -> bool) -> Guide<impl Follow> {
        let follow = move |steps: usize, next: u64| match self.stem.get(steps) {
            Some(&ours) if ours == next && goes_on(steps, next) => Turn::TakeAlone,
            None if goes_on(steps, next) => Turn::Take,
            _ => Turn::Skip,
        };
        // The beginnings of the stem belong to other branches.
        Guide { fewest_steps: self.stem.len(), follow }
    }
}

/// Cuts the levels below `frontiers` into enough branches for this many `parts`.
pub(crate) fn cut<R: Rule>(
    rule: R,
    frontiers: &[&R::Frontier],
    room: Room<'_>,
    parts: u64,
    cancellation: &Cancellation,
) -> Result<Vec<Branch>, Error> {
    let wanted = if parts == 1 { 0 } else { BRANCHES_OF_PART * parts as usize };
    let mut search = R::Search::default();
    // Every level is in one of `whole`, or is a level of one stem in `split`.
    let mut whole = VecDeque::from_iter((0..frontiers.len()).map(Branch::root));
    let mut split = Vec::new();
    while whole.len() < wanted
        && let Some(branch) = whole.pop_front()
    {
        let mut levels = 0;
        let guide = branch.splitting(&mut whole, || {});
        rule.some_levels(
            &mut search,
            frontiers[branch.frontier],
            room,
            cancellation,
            guide,
            |_| {
                levels += 1;
                Ok::<_, Error>(())
            },
        )?;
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
