//! The levels below a frontier in a class. Of last levels, the sets of connectors are listed, and their loners counted.

use rank3_core::{Cancellation, Chance, has_several};

use super::level::Below;
use super::orderly::{ConnectorSet, Orderly};
use super::outlook::{Outlook, may_be_last};
use super::placements::{Placements, add, draw_placement};
use super::placing::some_levels;
use super::rule::ClassRule;
use crate::error::Result;
use crate::frontier::Words;
use crate::lots::Lots;
use crate::search::{Drawn, Guide, Room, Search, Visit};

pub(crate) struct ClassSearch {
    orderly: Orderly,
    outlook: Outlook,
    below: Below,
    /// Of last levels, by their size.
    counts: Vec<u128>,
    placements: Placements,
}

impl ClassSearch {
    pub(crate) fn new(rule: ClassRule, cancellation: &Cancellation) -> Self {
        Self {
            orderly: Orderly::new(rule.demands(), cancellation),
            outlook: Outlook::default(),
            below: Below::new(rule.is_regrouped()),
            counts: Vec::new(),
            placements: Placements::default(),
        }
    }
}

impl Search for ClassSearch {
    /// Connectors are steps, and so is each loner that could be left out.
    fn levels(
        &mut self,
        above: &Words,
        room: Room<'_>,
        guide: Guide<'_>,
        visit: &mut Visit<'_>,
    ) -> Result<()> {
        let Self { orderly, outlook, below, .. } = self;
        orderly.some_sets(above, room, guide, &mut |set, guide| {
            some_levels(set, room, outlook, below, guide, visit)
        })
    }

    /// Only connectors are steps.
    fn last_levels(&mut self, above: &Words, most: usize, guide: Guide) -> Result<&[u128]> {
        let Self { orderly, counts, placements, .. } = self;
        counts.clear();
        counts.resize(most + 1, 0);
        orderly.some_sets(above, Room::Sizes(&[most]), guide, &mut |set, guide| {
            let connectors = set.connectors.len();
            if connectors < guide.fewest_steps || !may_be_atoms(set) {
                return Ok(());
            }
            add(&mut counts[connectors..], placements.counts(set, most - connectors)?)
        })?;
        Ok(counts)
    }

    fn draw(&mut self, above: &Words, atoms: usize, chances: &mut [Chance]) -> Drawn {
        let mut drawn = vec![Vec::new(); chances.len()];
        let mut lots = Lots::new(&self.count(above, atoms)?.into(), &mut *chances);
        let Self { orderly, placements, .. } = self;
        let room = Room::Sizes(&[atoms]);
        Lots::all_drawn(orderly.some_sets(above, room, Guide::everywhere(), &mut |set, _| {
            if !may_be_atoms(set) {
                return Ok(());
            }
            let loners = atoms - set.connectors.len();
            let count = placements.counts(set, loners)?.get(loners).copied().unwrap_or(0);
            for draw in lots.pass(&count.into()) {
                drawn[draw].extend(set.connectors.iter().map(|connector| connector.points));
                drawn[draw].extend(draw_placement(set, loners, &mut chances[draw]));
            }
            lots.go_on()
        }))?;
        Ok(drawn)
    }

    fn normalised(&mut self, frontier: &Words) -> &Words {
        self.below.frontier.assign(frontier);
        self.below.normalised()
    }

    fn work(&self) -> u64 {
        self.orderly.work.done()
    }
}

/// Where each point needs two atoms, a loner is no help. The atoms under any other point would be its siblings,
/// and so two connectors on the same two points.
fn may_be_atoms(set: &ConnectorSet<'_>) -> bool {
    may_be_last(set.demands, set.under)
        && (!set.demands.two_under_each || set.under.iter().all(|&atoms| has_several(atoms)))
}
