//! Lattices of any rank, one after another.

use std::ops::ControlFlow;
use std::time::Duration;

use num_bigint::BigUint;
use rank3_core::{GradedLattice, Part};
use rank3_enumerator::{Catalogue, Enumerator};
use rank3_graded::Listing;

use super::numbering::with_enumerator;
use super::population::Population;
use super::{by_elements, draws};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::observer::Unit;
use crate::pace::Pace;
use crate::questions::stacks::Extent;

/// A list begins this much later at most, to learn its length from a sample.
const TIME_TO_SAMPLE: Duration = Duration::from_millis(100);

/// For a longer list, even the plan of a count may take long.
const MOST_COUNTED: u64 = 10_000_000_000;

/// Which lattices of a population.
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
    population: Population,
    source: Source,
}

enum Source {
    /// In rank 3, with the sizes, and the most that are wanted.
    Numbering([usize; 2], Choice, Option<u64>),
    Levels(Listing, Part),
    Elements(Extent, Part),
    /// With the random seed, and the most that are wanted.
    Draws(u64, Option<u64>),
}

impl Lattices {
    /// Draws have no end, unless there are to be `most`.
    pub fn new(population: Population, choice: Choice, most: Option<u64>) -> Result<Self> {
        let numbered = match &population {
            Population::Sizes(sizes, None) => <[usize; 2]>::try_from(&sizes[..]).ok(),
            _ => None,
        };
        let numbered =
            numbered.map(|sizes| Catalogue::points_for(sizes[0], sizes[1]).map(|_| sizes));
        let source = match (numbered, choice, &population) {
            (Some(Ok(sizes)), choice, _) => Source::Numbering(sizes, choice, most),
            (_, Choice::Random(random_seed), _) => {
                draws::admit(&population)?;
                Source::Draws(random_seed, most)
            }
            (Some(Err(error)), ..) => {
                let hint = "They have no list either, but can be drawn with --random.";
                let hint = draws::admit(&population).is_ok().then_some(hint);
                return Err(Error::from(error).with_any_hint(hint));
            }
            (None, Choice::Part(part), Population::Sizes(sizes, class)) => {
                Source::Levels(Listing::new(sizes, *class)?, part)
            }
            (None, Choice::Part(part), Population::Elements(extent)) => {
                Source::Elements(extent.admitted("listed", by_elements::is_in_reach)?, part)
            }
            (None, Choice::Index(_), _) => {
                let message =
                    "only lattices of rank 3, with two sizes and in no class, have indices";
                let hint = "These can be listed with --all, or drawn with --random.";
                return Err(Error::input(message).with_hint(hint));
            }
        };
        Ok(Self { population, source })
    }

    /// Hands `visit` each, until that breaks.
    pub(crate) fn each<B>(
        &self,
        context: Context<'_>,
        visit: impl FnMut(&GradedLattice) -> ControlFlow<B>,
    ) -> Result<Option<B>> {
        let cancellation = context.cancellation;
        let is_whole = !matches!(self.source, Source::Levels(_, part) | Source::Elements(_, part) if part != Part::WHOLE);
        let warning = "a double check has no effect on a part of a list";
        context.warn((context.double_check && !is_whole).then(|| warning.to_owned()));
        let context = Context { double_check: context.double_check && is_whole, ..context };
        match self.source {
            Source::Numbering(sizes, ref choice, most) => {
                self.by_index(context, sizes, choice, most, visit)
            }
            Source::Levels(ref listing, part) => {
                // In a class, a count may take far longer than a glance says. So there it waits for the end of the list.
                let counts_first = self.population.class().is_none()
                    && listing.length(TIME_TO_SAMPLE / 20, cancellation)? < Some(MOST_COUNTED);
                let count = counts_first.then(|| self.population.count(context)).transpose()?;
                let length = || listing.length(TIME_TO_SAMPLE, cancellation);
                self.listed(context, part, count, length, visit, |counting| {
                    Ok(listing.each(part, cancellation, |lattice| counting.visit(lattice))?)
                })
            }
            Source::Elements(extent, part) => {
                let count = Some(self.population.count(context)?);
                self.listed(
                    context,
                    part,
                    count,
                    || Ok(None),
                    visit,
                    |counting| {
                        by_elements::each(extent, part, cancellation, |lattice| {
                            counting.visit(lattice)
                        })
                    },
                )
            }
            Source::Draws(random_seed, most) => {
                draws::each(context, &self.population, (random_seed, most), visit)
            }
        }
    }

    fn pace<'a>(&self, context: Context<'a>) -> Pace<'a> {
        // To write a lattice can take a time that grows as the square of its size.
        Pace::new(context, 500_000 / (self.population.elements() as u64).pow(2))
    }

    fn by_index<B>(
        &self,
        context: Context<'_>,
        [coatoms, atoms]: [usize; 2],
        choice: &Choice,
        most: Option<u64>,
        mut visit: impl FnMut(&GradedLattice) -> ControlFlow<B>,
    ) -> Result<Option<B>> {
        with_enumerator(context, coatoms, atoms, |all| {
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

    /// Has `list` make one `part` under a bar, and checks the length of a whole one. `count` is what came of
    /// asking for that, if it was asked for. Without it, the bar takes an `estimate`.
    fn listed<B, V: FnMut(&GradedLattice) -> ControlFlow<B>>(
        &self,
        context: Context<'_>,
        part: Part,
        count: Option<Option<BigUint>>,
        estimate: impl FnOnce() -> std::result::Result<Option<u64>, rank3_graded::Error>,
        visit: V,
        list: impl FnOnce(&mut Counting<'_, V>) -> Result<Option<B>>,
    ) -> Result<Option<B>> {
        let length = match &count {
            Some(Some(count)) => Some(count.try_into().unwrap_or(u64::MAX)),
            _ => estimate()?,
        };
        let total = length.map(|length| length / part.modulus());
        let (stop, listed) = context.stage("listing", total, Unit::Results, |context| {
            let mut counting = Counting { pace: self.pace(context), listed: 0, visit };
            list(&mut counting).map(|stop| (stop, counting.listed))
        })?;
        if stop.is_none() && part == Part::WHOLE {
            let count = count.map_or_else(|| self.population.count(context), Ok)?;
            self.population.compare(context, &listed.into(), count)?;
        }
        Ok(stop)
    }
}

/// A visitor that counts its lattices.
struct Counting<'a, V> {
    pace: Pace<'a>,
    listed: u64,
    visit: V,
}

impl<B, V: FnMut(&GradedLattice) -> ControlFlow<B>> Counting<'_, V> {
    #[inline]
    fn visit(&mut self, lattice: &GradedLattice) -> ControlFlow<B> {
        self.listed += 1;
        // A list looks for a cancellation itself.
        let _ = self.pace.add(1);
        (self.visit)(lattice)
    }
}
