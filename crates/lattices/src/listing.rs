//! Lattices of any rank, one after another.

use std::ops::ControlFlow;
use std::time::Duration;

use num_bigint::BigUint;
use rank3_aggregator::Extent;
use rank3_context::{Context, Pace, Unit};
use rank3_core::{Error, GradedLattice, Part, Result};
use rank3_graded::{Listing, VisitLattice};
use rank3_numbering::{Catalogue, Enumerator};

use crate::numbering::with_enumerator;
use crate::population::{Count, Population};
use crate::{by_elements, draws};

/// A list begins this much later at most, to learn its length from a sample.
const TIME_TO_SAMPLE: Duration = Duration::from_millis(100);

/// For a longer list, even the plan of a count may take long.
const MOST_COUNTED: u64 = 10_000_000_000;

/// Which of the lattices of one size to give.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// The one with this index, counted from 1. Only in rank 3.
    Index(BigUint),
    /// Uniform and independent draws without end, which depend on this random seed alone. Where the lattices
    /// have an index, they are the same in every release.
    Random(u64),
    /// All. In rank 3 they come by index.
    All,
    /// One part of all. In rank 3, those whose index less 1 is the part's RES, modulo its MOD.
    Part(Part),
}

impl Selection {
    /// The part of all that it is, if it is one.
    fn part(&self) -> Option<Part> {
        match *self {
            Self::All => Some(Part::WHOLE),
            Self::Part(part) => Some(part),
            Self::Index(_) | Self::Random(_) => None,
        }
    }

    /// Their indices, in rank 3.
    fn indices(&self, all: &Enumerator) -> Box<dyn Iterator<Item = BigUint>> {
        match self {
            Self::Index(index) => Box::new(std::iter::once(index.clone())),
            Self::Random(random_seed) => Box::new(all.random_indices(*random_seed)),
            Self::All => Self::Part(Part::WHOLE).indices(all),
            &Self::Part(part) => {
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
    Numbering([usize; 2], Selection, Option<u64>),
    Levels(Listing, Part),
    Elements(Extent, Part),
    /// With the random seed, and the most that are wanted.
    Draws(u64, Option<u64>),
}

impl Lattices {
    /// Draws have no end, unless there are to be `most`.
    pub fn new(population: Population, selection: Selection, most: Option<u64>) -> Result<Self> {
        let numbered = match &population {
            Population::Sizes(sizes, None)
                if !sizes.contains(&0) || matches!(selection, Selection::Index(_)) =>
            {
                <[usize; 2]>::try_from(&sizes[..]).ok()
            }
            _ => None,
        };
        let numbered =
            numbered.map(|sizes| Catalogue::points_for(sizes[0], sizes[1]).map(|_| sizes));
        let part = selection.part().unwrap_or(Part::WHOLE);
        let source = match (numbered, selection, &population) {
            (Some(Ok(sizes)), selection, _) => Source::Numbering(sizes, selection, most),
            (_, Selection::Random(random_seed), _) => {
                draws::admit(&population)?;
                Source::Draws(random_seed, most)
            }
            (Some(Err(error)), ..) => {
                let hint = "They have no list either, but can be drawn with --random.";
                let hint = draws::admit(&population).is_ok().then_some(hint);
                return Err(error.with_any_hint(hint));
            }
            (None, Selection::Index(_), _) => {
                let message =
                    "only lattices of rank 3, with two sizes and in no class, have indices";
                let hint = "These can be listed with --all, or drawn with --random.";
                return Err(Error::input(message).with_hint(hint));
            }
            (None, _, Population::Sizes(sizes, class)) => {
                Source::Levels(Listing::new(sizes, *class)?, part)
            }
            (None, _, Population::Elements(extent)) => {
                Source::Elements(extent.admitted("listed", by_elements::is_in_reach)?, part)
            }
        };
        Ok(Self { population, source })
    }

    /// Hands `visit` each, until that breaks. Gives what it broke with.
    pub fn each<B>(
        &self,
        context: Context<'_>,
        mut visit: impl FnMut(&GradedLattice) -> ControlFlow<B>,
    ) -> Result<Option<B>> {
        let mut stop = None;
        self.visit(context, &mut |lattice| visit(lattice).map_break(|with| stop = Some(with)))?;
        Ok(stop)
    }

    fn visit(&self, context: Context<'_>, visit: VisitLattice<'_>) -> Result<()> {
        let cancellation = context.cancellation;
        let is_whole = !matches!(self.source, Source::Levels(_, part) | Source::Elements(_, part) if part != Part::WHOLE);
        let warning = "a double check has no effect on a part of a list";
        context.warn((context.double_check && !is_whole).then(|| warning.to_owned()));
        let context = Context { double_check: context.double_check && is_whole, ..context };
        match self.source {
            Source::Numbering(sizes, ref selection, most) => {
                self.by_index(context, sizes, selection, most, visit)
            }
            Source::Levels(ref listing, part) => {
                // In a class, a count may take far longer than a glance says. So there it waits for the end of the list.
                let counts_first = self.population.class().is_none()
                    && listing.length(TIME_TO_SAMPLE / 20, cancellation)? < Some(MOST_COUNTED);
                let count = counts_first.then(|| self.population.count(context)).transpose()?;
                let estimate = match count {
                    Some(Some(_)) => None,
                    _ => listing.length(TIME_TO_SAMPLE, cancellation)?,
                };
                let list = |visit: VisitLattice<'_>| listing.each(part, cancellation, visit);
                self.listed(context, part, count, estimate, visit, &list)
            }
            Source::Elements(extent, part) => {
                let count = Some(self.population.count(context)?);
                let list =
                    |visit: VisitLattice<'_>| by_elements::each(extent, part, cancellation, visit);
                self.listed(context, part, count, None, visit, &list)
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

    fn by_index(
        &self,
        context: Context<'_>,
        [coatoms, atoms]: [usize; 2],
        selection: &Selection,
        most: Option<u64>,
        visit: VisitLattice<'_>,
    ) -> Result<()> {
        with_enumerator(context, coatoms, atoms, |all| {
            let length = |part: Part| (all.count() / part.modulus()).try_into().unwrap_or(u64::MAX);
            let total = selection.part().map(length).or(most);
            let indices = selection.indices(all).zip(0..most.unwrap_or(u64::MAX));
            context.stage("listing", total, Unit::Results, |context| {
                let mut pace = self.pace(context);
                for (index, _) in indices {
                    context.cancellation.check()?;
                    let lattice = all.lattice(&index)?;
                    if visit(&GradedLattice::numbered(index, &lattice)).is_break() {
                        break;
                    }
                    pace.add(1)?;
                }
                Ok(())
            })
        })
    }

    /// Has `list` make one `part` under a bar, and checks the length of a whole one. `count` is what came of
    /// asking for that, if it was asked for. Without it, the bar takes an `estimate`.
    fn listed(
        &self,
        context: Context<'_>,
        part: Part,
        count: Option<Count>,
        estimate: Option<u64>,
        visit: VisitLattice<'_>,
        list: &dyn Fn(VisitLattice<'_>) -> rank3_graded::Result<bool>,
    ) -> Result<()> {
        let length =
            count.iter().flatten().next().map(|(count, _)| count.try_into().unwrap_or(u64::MAX));
        let total = length.or(estimate).map(|length| length / part.modulus());
        let mut listed = 0u64;
        let was_broken_off = context.stage("listing", total, Unit::Results, |context| {
            let mut pace = self.pace(context);
            list(&mut |lattice| {
                listed += 1;
                // A list looks for a cancellation itself.
                let _ = pace.add(1);
                visit(lattice)
            })
        })?;
        if !was_broken_off && part == Part::WHOLE {
            let count = count.map_or_else(|| self.population.count(context), Ok)?;
            self.population.compare(context, &listed.into(), count)?;
        }
        Ok(())
    }
}
