//! Which next levels there are. Only this file tells the rules apart.

use num_bigint::BigInt;
use rank3_core::{Cancellation, LatticeClass, Watch};

use crate::class::{self, ClassRule, ClassSearch};
use crate::error::Result;
use crate::flow::WithFlow;
use crate::frontier::Words;
use crate::plain::{self, MOST_POINTS_OF_SERIES, PlainSearch};
use crate::search::Search;
use crate::work::Work;

/// A kind of lattice, and the way in which it is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Plain,
    InClass(ClassRule),
}

impl From<Option<ClassRule>> for Rule {
    fn from(rule: Option<ClassRule>) -> Self {
        rule.map_or(Self::Plain, Self::InClass)
    }
}

impl Rule {
    pub(crate) fn search(self, watch: &dyn Watch) -> Box<dyn Search + '_> {
        self.search_with(Work::told_to(watch), watch.cancellation())
    }

    /// One that adds to this `work`.
    pub(crate) fn search_with<'a>(
        self,
        work: Work<'a>,
        cancellation: &Cancellation,
    ) -> Box<dyn Search + 'a> {
        match self {
            Self::Plain => Box::new(PlainSearch::new(work, cancellation)),
            Self::InClass(rule) => Box::new(ClassSearch::new(rule, false, work, cancellation)),
        }
    }

    /// Whether its counts check their own search, for lack of a check by duality.
    pub fn is_audited(self) -> bool {
        matches!(self, Self::InClass(rule) if !rule.class().has_duals())
    }

    /// The search for a count.
    pub(crate) fn audited_search(self, watch: &dyn Watch) -> Box<dyn Search + '_> {
        match self {
            Self::InClass(rule) => {
                let work = Work::told_to(watch);
                Box::new(ClassSearch::new(rule, self.is_audited(), work, watch.cancellation()))
            }
            Self::Plain => self.search(watch),
        }
    }

    /// The `result` of a part of a count, whose searches have had this `flow`.
    pub(crate) fn with_flow<T>(self, result: T, flow: BigInt) -> WithFlow<T> {
        WithFlow { result, flow: self.is_audited().then_some(flow) }
    }

    /// The frontier of so many `coatoms`.
    pub(crate) fn first(self, coatoms: usize) -> Box<Words> {
        let mut words = Vec::new();
        match self {
            Self::Plain => plain::Frontier::first(coatoms).write(&mut words),
            Self::InClass(_) => class::Frontier::first(coatoms).write(&mut words),
        };
        words.into()
    }

    /// Whether `words` have the shape of a frontier.
    pub(crate) fn can_read(self, words: &Words) -> bool {
        match self {
            Self::Plain => plain::Frontier::default().read(words).is_some(),
            Self::InClass(_) => class::Frontier::default().read(words).is_some(),
        }
    }

    /// In the order of their frontiers. That of a hash table depends on the processor.
    pub(crate) fn sorted<F: AsRef<Words>, T>(
        self,
        entries: impl IntoIterator<Item = (F, T)>,
    ) -> Vec<(F, T)> {
        let compare = if self == Self::Plain { Words::cmp } else { class::compare };
        let mut sorted = Vec::from_iter(entries);
        sorted.sort_unstable_by(|one, other| compare(one.0.as_ref(), other.0.as_ref()));
        sorted
    }

    /// Whether so many `atoms` below so many `points` are counted without a tree.
    pub(crate) fn needs_no_tree(self, points: usize, atoms: usize) -> bool {
        self == Self::Plain && (points <= MOST_POINTS_OF_SERIES || atoms <= 2)
    }

    /// Refuses a storey of these `sizes`, unless each level can be listed below the one before.
    pub(crate) fn check_listable(self, sizes: &[usize]) -> Result<()> {
        match self {
            Self::Plain => plain::check_listable(sizes),
            Self::InClass(_) => class::check_listable(sizes),
        }
    }

    /// Refuses a storey of these `sizes`, if it cannot be counted from the first however long it may take.
    pub fn check_countable(self, sizes: &[usize]) -> Result<()> {
        match self {
            Self::Plain => plain::check_countable(sizes),
            Self::InClass(_) => class::check_countable(sizes),
        }
    }

    /// Whether a descent finds only the storeys that have at least as many atoms as coatoms. No geometric lattice has
    /// fewer coatoms than atoms (a theorem of C. Greene).
    pub(crate) fn has_no_fewer_atoms(self) -> bool {
        match self {
            Self::Plain => true,
            Self::InClass(rule) => rule.class() == LatticeClass::Geometric && rule.is_upside_down(),
        }
    }

    /// Whether those with more atoms then stand for their duals too.
    pub(crate) fn stands_for_duals(self) -> bool {
        self == Self::Plain
    }
}
