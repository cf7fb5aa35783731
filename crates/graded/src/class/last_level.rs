//! The number of last levels below a frontier, and one of them at random. Their sets of connectors are listed,
//! and their loners counted.

use rank3_core::{Cancellation, Chance, has_several};

use super::demands::Demands;
use super::frontier::Frontier;
use super::orderly::{ConnectorSet, Orderly};
use super::outlook::may_be_last;
use super::placements::{Placements, add, draw_placement};
use crate::error::Error;
use crate::lots::Lots;
use crate::rule::{Atoms, Follow, Guide, LastLevels, everywhere};

pub struct LastLevel {
    demands: Demands,
    orderly: Orderly,
    /// By the size of the level.
    counts: Vec<u128>,
    placements: Placements,
    cancellation: Cancellation,
}

impl LastLevel {
    pub(super) fn new(demands: Demands, cancellation: &Cancellation) -> Self {
        Self {
            demands,
            orderly: Orderly::default(),
            counts: Vec::new(),
            placements: Placements::default(),
            cancellation: cancellation.clone(),
        }
    }
}

impl LastLevels<Frontier> for LastLevel {
    fn counts(&mut self, frontier: &Frontier, most: usize) -> Result<&[u128], Error> {
        self.searched(frontier, most, everywhere())
    }

    /// Only connectors are steps.
    fn searched(
        &mut self,
        frontier: &Frontier,
        most: usize,
        mut guide: Guide<impl Follow>,
    ) -> Result<&[u128], Error> {
        let Self { demands, orderly, counts, placements, cancellation } = self;
        counts.clear();
        counts.resize(most + 1, 0);
        orderly.some_sets(
            *demands,
            frontier,
            [most, most],
            cancellation,
            &mut guide,
            |set, guide| {
                let connectors = set.connectors.len();
                if connectors < guide.fewest_steps || !may_be_atoms(set) {
                    return Ok(());
                }
                add(&mut counts[connectors..], placements.counts(set, most - connectors)?)
            },
        )?;
        Ok(counts)
    }

    fn draw(
        &mut self,
        frontier: &Frontier,
        atoms: usize,
        chances: &mut [Chance],
    ) -> Result<Vec<Atoms>, Error> {
        let mut drawn = vec![Atoms::new(); chances.len()];
        let mut lots = Lots::new(&self.count(frontier, atoms)?.into(), &mut *chances);
        let Self { demands, orderly, placements, cancellation, .. } = self;
        let visit = |set: &ConnectorSet<'_>, _: &mut _| {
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
        };
        let guide = &mut everywhere();
        Lots::all_drawn(orderly.some_sets(
            *demands,
            frontier,
            [atoms; 2],
            cancellation,
            guide,
            visit,
        ))?;
        Ok(drawn)
    }
}

/// Where each point needs two atoms, a loner is no help. The atoms under any other point would be its siblings,
/// and so two connectors on the same two points.
fn may_be_atoms(set: &ConnectorSet<'_>) -> bool {
    may_be_last(set.demands, set.under)
        && (!set.demands.two_under_each || set.under.iter().all(|&atoms| has_several(atoms)))
}
