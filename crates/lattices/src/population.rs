//! Which lattices are listed or drawn from, and the check of their number.

use std::fmt;
use std::time::Duration;

use num_bigint::BigUint;
use rank3_aggregator::Extent;
use rank3_context::Context;
use rank3_core::{Error, ErrorKind, LatticeClass, Result};
use rank3_solver::questions::totals::{Totals, of_rank};
use rank3_solver::questions::value;
use rank3_solver::{Evidence, Plan};

/// A count that takes longer is made only as a double check.
const TIME_TO_COUNT: Duration = Duration::from_millis(200);

/// Their number by the methods that only count, if it could be had.
pub(crate) type Count = Option<(BigUint, Evidence)>;

/// Some lattices, up to isomorphism.
#[derive(Clone, Debug)]
pub enum Population {
    /// With these level sizes, in one class or in none.
    Sizes(Vec<usize>, Option<LatticeClass>),
    Elements(Extent),
}

impl fmt::Display for Population {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let extent = Extent { elements: 0, rank: None, class: self.class() };
        match self {
            Self::Sizes(..) => write!(f, "{} with these sizes", extent.name()),
            Self::Elements(one) if one.elements == 1 => write!(f, "{} with 1 element", one.name()),
            Self::Elements(all) => write!(f, "{} with {} elements", all.name(), all.elements),
        }
    }
}

impl Population {
    /// Those of each lattice, with top and bottom.
    pub fn elements(&self) -> usize {
        match self {
            Self::Sizes(sizes, _) => sizes.iter().fold(2, |sum, &size| size.saturating_add(sum)),
            Self::Elements(extent) => extent.elements,
        }
    }

    /// The rank, if all have the same.
    pub fn rank(&self) -> Option<usize> {
        match self {
            Self::Sizes(sizes, _) => Some(sizes.len() + 1),
            Self::Elements(extent) => extent.rank,
        }
    }

    pub(crate) fn class(&self) -> Option<LatticeClass> {
        match *self {
            Self::Sizes(_, class) | Self::Elements(Extent { class, .. }) => class,
        }
    }

    fn plan(&self, context: Context<'_>) -> Result<Plan<BigUint>> {
        match *self {
            Self::Sizes(ref sizes, class) => {
                let sizes = Vec::from_iter(sizes.iter().map(|&size| size.into()));
                value::plan(context, &sizes, class)
            }
            Self::Elements(Extent { elements, rank, class }) => {
                let totals = Totals::new(elements, rank, class)?.plan(context, None)?;
                Ok(totals.map(move |table| of_rank(&table, rank).swap_remove(elements)))
            }
        }
    }

    /// Their number by the methods that only count, if that is quick, or in reach of a double check.
    pub(crate) fn count(&self, context: Context<'_>) -> Result<Count> {
        let once = Context { double_check: false, ..context };
        let (context, most) = match context.double_check {
            true => (once, Duration::MAX),
            false => (once.silent().in_haste(), TIME_TO_COUNT),
        };
        match self.plan(context) {
            Ok(plan) if plan.time() <= most => plan.carry_out_with_evidence(context).map(Some),
            Err(error) if error.kind() != ErrorKind::OutOfReach => Err(error),
            _ => Ok(None),
        }
    }

    /// Holds the number that a list or the draws have `found` against that.
    pub(crate) fn check(&self, context: Context<'_>, found: &BigUint) -> Result<()> {
        self.compare(context, found, self.count(context)?)
    }

    /// The same, where it was asked for already.
    pub(crate) fn compare(
        &self,
        context: Context<'_>,
        found: &BigUint,
        count: Count,
    ) -> Result<()> {
        match count {
            Some((count, evidence)) if count != *found => {
                let message = format!("{found} {self} were found, and {count} counted");
                return Err(evidence.after(context, Error::self_check(message)));
            }
            Some((count, _)) if context.double_check => {
                context.note(format!("Double check: a count also gives {count} {self}."));
            }
            None if context.double_check => {
                context.warn(Some(
                    "no count reaches these lattices, so there is no double check".to_owned(),
                ));
            }
            _ => {}
        }
        Ok(())
    }
}
