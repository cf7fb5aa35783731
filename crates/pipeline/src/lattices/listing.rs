//! Lattices of any rank, one after another.

use std::ops::ControlFlow;
use std::time::Duration;

use num_bigint::BigUint;
use rank3_core::{GradedLattice, LatticeClass, Part};
use rank3_enumerator::{Catalogue, Enumerator};
use rank3_graded::Listing;

use super::numbering::with_enumerator;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::observer::Unit;
use crate::pace::Pace;
use crate::questions::{in_class, value};

/// A list begins this much later at most, to learn its length: by counting, or else from a sample.
const TIME_TO_COUNT: Duration = Duration::from_millis(200);
const TIME_TO_SAMPLE: Duration = Duration::from_millis(100);

/// For a longer list, even the plan of a count may take long.
const MOST_COUNTED: u64 = 10_000_000_000;

/// Which lattices of one size.
#[derive(Clone, Debug)]
pub enum Choice {
    /// The one with this index.
    Index(BigUint),
    /// Draws from this random seed.
    Random(u64),
    /// One part of all.
    Part(Part),
}

impl Choice {
    /// Their indices, in rank 3.
    pub fn indices(self, all: &Enumerator) -> Box<dyn Iterator<Item = BigUint> + Send> {
        match self {
            Self::Index(index) => Box::new(std::iter::once(index)),
            Self::Random(random_seed) => Box::new(all.random_indices(random_seed)),
            Self::Part(part) => {
                let first = BigUint::from(part.residue()) + 1u8;
                let last = all.count();
                let indices =
                    std::iter::successors(Some(first), move |index| Some(index + part.modulus()));
                Box::new(indices.take_while(move |index| *index <= last))
            }
        }
    }
}

/// A request for lattices that passes no limit.
pub struct Lattices {
    sizes: Vec<usize>,
    class: Option<LatticeClass>,
    source: Source,
}

enum Source {
    /// In rank 3, with the most that are wanted.
    Numbering(Choice, Option<u64>),
    Levels(Listing, Part),
}

impl Lattices {
    /// Draws have no end, unless there are to be `most`.
    pub fn new(
        sizes: &[usize],
        class: Option<LatticeClass>,
        choice: Choice,
        most: Option<u64>,
    ) -> Result<Self> {
        let source = match (sizes, choice) {
            (&[coatoms, atoms], choice) if class.is_none() => {
                Catalogue::points_for(coatoms, atoms)?;
                Source::Numbering(choice, most)
            }
            (_, Choice::Part(part)) => Source::Levels(Listing::new(sizes, class)?, part),
            _ => {
                let message = match class {
                    Some(_) => {
                        "the lattices of a class have no indices, and cannot be drawn at random"
                    }
                    None => {
                        "only lattices of rank 3, with two sizes, have indices and can be drawn at random"
                    }
                };
                return Err(
                    Error::input(message).with_hint("All of these can be listed, with --all.")
                );
            }
        };
        Ok(Self { sizes: sizes.to_vec(), class, source })
    }

    /// Hands `visit` each, until that breaks.
    pub(crate) fn each<B>(
        &self,
        context: Context<'_>,
        visit: impl FnMut(&GradedLattice) -> ControlFlow<B>,
    ) -> Result<Option<B>> {
        match &self.source {
            Source::Numbering(choice, most) => self.by_index(context, choice, *most, visit),
            Source::Levels(listing, part) => self.by_levels(context, listing, *part, visit),
        }
    }

    fn pace<'a>(&self, context: Context<'a>) -> Pace<'a> {
        // To write a lattice can take a time that grows as the square of its size.
        let elements = self.sizes.iter().sum::<usize>() as u64 + 2;
        Pace::new(context, 500_000 / elements.pow(2))
    }

    fn by_index<B>(
        &self,
        context: Context<'_>,
        choice: &Choice,
        most: Option<u64>,
        mut visit: impl FnMut(&GradedLattice) -> ControlFlow<B>,
    ) -> Result<Option<B>> {
        with_enumerator(context, self.sizes[0], self.sizes[1], |all| {
            let total = match choice {
                Choice::Part(part) => {
                    Some((all.count() / part.modulus()).try_into().unwrap_or(u64::MAX))
                }
                _ => most,
            };
            let indices = choice.clone().indices(all).zip(0..most.unwrap_or(u64::MAX));
            context.stage("listing", total, Unit::Results, |context| {
                let mut pace = self.pace(context);
                for (index, _) in indices {
                    context.cancellation.check()?;
                    let lattice = all.lattice(&index)?;
                    if let ControlFlow::Break(stop) =
                        visit(&GradedLattice::numbered(index, &lattice))
                    {
                        return Ok(Some(stop));
                    }
                    pace.add(1)?;
                }
                Ok(None)
            })
        })
    }

    fn by_levels<B>(
        &self,
        context: Context<'_>,
        listing: &Listing,
        part: Part,
        mut visit: impl FnMut(&GradedLattice) -> ControlFlow<B>,
    ) -> Result<Option<B>> {
        let warning = "a double check has no effect on a list that is made by levels";
        context.warn(context.double_check.then(|| warning.to_owned()));
        // In a class, a count may take far longer than a glance says. So there it waits for the end of the list.
        let counts_first = self.class.is_none()
            && listing.length(TIME_TO_SAMPLE / 20, context.cancellation)? < Some(MOST_COUNTED);
        let count = if counts_first { self.quick_count(context)? } else { None };
        let length = match &count {
            Some(count) => Some(count.try_into().unwrap_or(u64::MAX)),
            None => listing.length(TIME_TO_SAMPLE, context.cancellation)?,
        };
        let mut listed = 0u64;
        let total = length.map(|length| length / part.modulus());
        let stop = context.stage("listing", total, Unit::Results, |context| {
            let mut pace = self.pace(context);
            listing.each(part, context.cancellation, |lattice| {
                listed += 1;
                // The listing looks for a cancellation itself.
                let _ = pace.add(1);
                visit(lattice)
            })
        })?;
        if stop.is_some() || part != Part::WHOLE {
            return Ok(stop);
        }
        match if self.class.is_some() { self.quick_count(context)? } else { count } {
            Some(count) if count != listed.into() => {
                let message = format!(
                    "a self-check failed: {listed} lattices were listed, and {count} counted"
                );
                Err(Error::new(ErrorKind::SelfCheck, message))
            }
            _ => Ok(stop),
        }
    }

    fn quick_count(&self, context: Context<'_>) -> Result<Option<BigUint>> {
        let context = Context { double_check: false, ..context.silent().in_haste() };
        let sizes = Vec::from_iter(self.sizes.iter().map(|&size| size.into()));
        let plan = match self.class {
            Some(class) => in_class::value(context, class, &sizes),
            None => value::plan(context, &sizes),
        };
        match plan {
            Ok(plan) if plan.time() <= TIME_TO_COUNT => plan.carry_out(context).map(Some),
            Err(error) if error.kind() != ErrorKind::OutOfReach => Err(error),
            _ => Ok(None),
        }
    }
}
