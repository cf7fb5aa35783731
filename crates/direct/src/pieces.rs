//! The pieces of a computation: their names, and their way into and out of the journal.

use num_bigint::BigUint;
use rank3_core::{CycleType, Part, Result};

use crate::rule::{Counted, PASSES_VERSION, PeelingOrder};
use crate::task::Task;

/// Below this many coatoms the whole computation is quicker than keeping its pieces.
const FIRST_JOURNALLED: usize = 14;

/// Some of the pieces for one number of coatoms, for one machine to compute.
#[derive(Clone, Debug)]
pub enum Portion {
    /// Cycle types other than the identity.
    CycleTypes(Vec<CycleType>),
    /// One pass of the identity. The number of passes is a power of two.
    Pass(Part),
}

impl Portion {
    /// The names of its pieces in a journal.
    pub fn names(&self, coatoms: usize) -> Vec<String> {
        let name = |piece: Piece| {
            piece.name_for(coatoms, Counted::ConnectionGraphs, PeelingOrder::Fastest)
        };
        match self {
            Self::CycleTypes(types) => types.iter().map(|&t| name(Piece::CycleType(t))).collect(),
            Self::Pass(pass) => vec![name(Piece::Pass(*pass))],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Piece {
    CycleType(CycleType),
    Pass(Part),
}

impl Piece {
    pub(crate) fn name_for(self, coatoms: usize, counted: Counted, order: PeelingOrder) -> String {
        let own = match self {
            Self::CycleType(cycle_type) => {
                let lengths: Vec<String> = cycle_type.lengths().map(|n| n.to_string()).collect();
                format!("type-{}", lengths.join("-"))
            }
            Self::Pass(pass) => format!("pass-{}-of-{}", pass.residue(), pass.modulus()),
        };
        let kind = if counted == Counted::LinearSpaces { "spaces" } else { "c" };
        let letter = if order == PeelingOrder::Fastest { 'a' } else { 'b' };
        format!("{kind}{coatoms}-{letter}{PASSES_VERSION}-{own}")
    }

    /// Its name in the journal, if it belongs there.
    fn name(self, task: &Task<'_>) -> Option<String> {
        (task.keeps_all || task.coatoms >= FIRST_JOURNALLED)
            .then(|| self.name_for(task.coatoms, task.counted, task.direct.order))
    }

    pub(crate) fn recall(self, task: &Task<'_>) -> Option<Vec<BigUint>> {
        let polynomial = task.direct.journal.recall(&self.name(task)?)?;
        task.direct.journal.resumed(match self {
            Self::CycleType(_) => "cycle types",
            Self::Pass(_) => "passes of the identity",
        });
        Some(polynomial)
    }

    /// The piece from the journal, or else computed and kept there.
    pub(crate) fn recall_or(
        self,
        task: &Task<'_>,
        compute: impl FnOnce() -> Result<Vec<BigUint>>,
    ) -> Result<Vec<BigUint>> {
        if let Some(polynomial) = self.recall(task) {
            return Ok(polynomial);
        }
        task.direct.cancellation.check()?;
        let polynomial = compute()?;
        if let Some(name) = self.name(task) {
            task.direct.journal.keep(&name, &polynomial)?;
        }
        Ok(polynomial)
    }
}
