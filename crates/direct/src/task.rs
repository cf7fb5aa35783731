//! What both engines are told: what to count, and under which settings.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rank3_core::{Cancellation, CycleType};

use crate::cost::overhead;
use crate::journal::Journal;
use crate::rule::{Counted, PeelingOrder};

/// The direct method, with its settings.
pub struct Direct<'a> {
    /// All cores for 0.
    pub threads: usize,
    /// In bytes. A lower limit costs time.
    pub memory_limit: u64,
    pub order: PeelingOrder,
    /// It hears of the work, which resumes from what it recalls.
    pub journal: &'a dyn Journal,
    /// The work ends with an error soon after this is cancelled.
    pub cancellation: Cancellation,
}

impl Default for Direct<'_> {
    fn default() -> Self {
        Self {
            threads: 0,
            memory_limit: 20_000_000_000,
            order: PeelingOrder::Fastest,
            journal: &(),
            cancellation: Cancellation::new(),
        }
    }
}

/// F_g for some cycle types.
pub(crate) type ByType = BTreeMap<CycleType, Vec<BigUint>>;

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) direct: &'a Direct<'a>,
    pub(crate) coatoms: usize,
    pub(crate) counted: Counted,
    /// Whether even quick pieces go to the journal, because others will add them up.
    pub(crate) keeps_all: bool,
}

impl Task<'_> {
    /// The bytes that the tables may take.
    pub(crate) fn room(&self) -> u64 {
        self.direct.memory_limit - overhead(self.coatoms)
    }
}
