//! The levels below a frontier in a class. Of last levels, the sets of connectors are listed, and their loners counted.

use num_bigint::BigInt;
use rank3_core::{Cancellation, Chance};

use super::audit::Audit;
use super::level::Below;
use super::orderly::{Orderly, VisitSet};
use super::outlook::Outlook;
use super::placements::{Placements, add, draw_placement, may_be_atoms};
use super::placing::some_levels;
use super::rule::{ClassRule, Demands};
use crate::error::Result;
use crate::frontier::Words;
use crate::lots::Lots;
use crate::search::{Drawn, Guide, Room, Search, Visit};
use crate::work::Work;

pub(crate) struct ClassSearch<'a> {
    sets: Sets<'a>,
    outlook: Outlook,
    below: Below,
    /// Of last levels, by their size.
    counts: Vec<u128>,
    placements: Placements,
}

/// The search for the sets of connectors, and its check if it has one.
struct Sets<'a> {
    orderly: Orderly<'a>,
    audit: Option<Audit>,
}

impl Sets<'_> {
    fn some(
        &mut self,
        above: &Words,
        room: Room<'_>,
        guide: Guide<'_>,
        visit: &mut VisitSet<'_>,
    ) -> Result<()> {
        match &mut self.audit {
            Some(audit) => audit.some_sets(&mut self.orderly, above, room, guide, visit),
            None => self.orderly.some_sets(above, room, guide, visit),
        }
    }
}

impl<'a> ClassSearch<'a> {
    pub(crate) fn new(
        rule: ClassRule,
        is_audited: bool,
        work: Work<'a>,
        cancellation: &Cancellation,
    ) -> Self {
        let mut search = Self::without_scout(rule.demands(), work, cancellation);
        search.below = Below::new(rule.is_regrouped(), cancellation.claim());
        search.below.scout = Some(|demands, work, cancellation| {
            Box::new(ClassSearch::without_scout(demands, work, cancellation))
        });
        search.sets.audit = is_audited.then(|| Audit::new(rule.demands(), cancellation));
        search
    }

    fn without_scout(demands: Demands, work: Work<'a>, cancellation: &Cancellation) -> Self {
        Self {
            sets: Sets { orderly: Orderly::new(demands, work, cancellation), audit: None },
            outlook: Outlook::default(),
            below: Below::default(),
            counts: Vec::new(),
            placements: Placements::default(),
        }
    }
}

impl Search for ClassSearch<'_> {
    /// Connectors are steps, and so is each loner that could be left out.
    fn levels(
        &mut self,
        above: &Words,
        room: Room<'_>,
        guide: Guide<'_>,
        visit: &mut Visit<'_>,
    ) -> Result<()> {
        let Self { sets, outlook, below, .. } = self;
        sets.some(above, room, guide, &mut |set, guide| {
            some_levels(set, room, outlook, below, guide, visit)
        })
    }

    /// Only connectors are steps.
    fn last_levels(&mut self, above: &Words, most: usize, guide: Guide) -> Result<&[u128]> {
        let Self { sets, counts, placements, .. } = self;
        counts.clear();
        counts.resize(most + 1, 0);
        sets.some(above, Room::Sizes(&[most]), guide, &mut |set, guide| {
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
        let Self { sets, placements, .. } = self;
        let room = Room::Sizes(&[atoms]);
        Lots::all_drawn(sets.some(above, room, Guide::everywhere(), &mut |set, _| {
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

    fn take_flow(&mut self) -> BigInt {
        self.sets.audit.as_mut().map(|audit| std::mem::take(&mut audit.flow)).unwrap_or_default()
    }
}
