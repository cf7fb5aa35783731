//! The entry point: settings, and the division of the cycle types between the two engines.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_integer::Integer;
use rank3_core::{Cancellation, CycleType, FixedGraphs, MAX_COATOMS, Part, factorial, pair_count};

use crate::cost::{engines_overlap, least_memory};
use crate::error::Error;
use crate::journal::Journal;
use crate::pieces::{Piece, Portion};
use crate::rule::{Counted, PeelingOrder};
use crate::task::Task;
use crate::{general, identity, threads};

/// The numbers of linear spaces on some number of points.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinearSpaces {
    /// On labelled points: OEIS A056642.
    pub labelled: BigUint,
    /// Up to isomorphism: OEIS A001200.
    pub unlabelled: BigUint,
}

/// The direct method, with its settings.
#[derive(Clone, Copy)]
pub struct Direct<'a> {
    threads: usize,
    memory_limit: u64,
    peeling: PeelingOrder,
    journal: &'a dyn Journal,
    cancellation: Option<&'a Cancellation>,
}

impl Default for Direct<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Direct<'a> {
    /// All cores, 20 GB, the fastest order, and no journal.
    pub fn new() -> Self {
        Self {
            threads: 0,
            memory_limit: 20_000_000_000,
            peeling: PeelingOrder::Fastest,
            journal: &(),
            cancellation: None,
        }
    }

    /// Uses this many threads, or all cores for 0.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Works within this many bytes. A lower limit costs time.
    pub fn memory_limit(self, memory_limit: u64) -> Self {
        Self { memory_limit, ..self }
    }

    /// Peels in this order.
    pub fn order(self, order: PeelingOrder) -> Self {
        Self { peeling: order, ..self }
    }

    /// Reports to `journal`, and resumes from what it recalls.
    pub fn journal(self, journal: &'a dyn Journal) -> Self {
        Self { journal, ..self }
    }

    /// Ends with [`Error::Cancelled`] soon after `cancellation` is cancelled.
    pub fn cancellation(self, cancellation: &'a Cancellation) -> Self {
        Self { cancellation: Some(cancellation), ..self }
    }

    /// Says at once whether `coatoms` is within reach.
    pub fn admits(&self, coatoms: usize) -> Result<(), Error> {
        self.admits_for(coatoms, Counted::ConnectionGraphs)
    }

    /// The same for linear spaces on this many `points`.
    #[doc(hidden)]
    pub fn admits_linear_spaces(&self, points: usize) -> Result<(), Error> {
        self.admits_for(points, Counted::LinearSpaces)
    }

    fn admits_for(&self, coatoms: usize, counted: Counted) -> Result<(), Error> {
        if coatoms > MAX_COATOMS {
            return Err(Error::TooManyCoatoms(coatoms));
        }
        let needed = least_memory(coatoms, counted);
        if self.memory_limit < needed {
            return Err(Error::Memory { coatoms, needed, limit: self.memory_limit });
        }
        Ok(())
    }

    /// F_g for every cycle type on `coatoms` points.
    pub fn fixed_graphs(&self, coatoms: usize) -> Result<FixedGraphs, Error> {
        checked(coatoms, self.all_types(coatoms..=coatoms, Counted::ConnectionGraphs)?)
    }

    /// The same for several numbers of `coatoms`, from 3 on. They share their tables, so that the
    /// smaller ones cost next to nothing.
    #[doc(hidden)]
    pub fn fixed_graphs_together(
        &self,
        coatoms: RangeInclusive<usize>,
    ) -> Result<Vec<FixedGraphs>, Error> {
        let all = self.all_types(coatoms.clone(), Counted::ConnectionGraphs)?;
        let of_degree = |c| {
            checked(
                c,
                CycleType::all(c).into_iter().map(|each| (each, all[&each].clone())).collect(),
            )
        };
        coatoms.map(of_degree).collect()
    }

    /// Computes the pieces of `portion`, for the journal to keep.
    #[doc(hidden)]
    pub fn keep_portion(&self, coatoms: usize, portion: &Portion) -> Result<(), Error> {
        self.admits(coatoms)?;
        self.on_threads(coatoms, Counted::ConnectionGraphs, |task| {
            let task = &Task { keeps_all: true, ..task };
            match portion {
                Portion::CycleTypes(types) => general::fixed_graphs(task, types.clone()).map(drop),
                Portion::Pass(pass) => identity::fixed_graphs(task, *pass).map(drop),
            }
        })
    }

    /// F_g for every cycle type, from a journal that has all portions, with this many `passes`.
    #[doc(hidden)]
    pub fn assemble(&self, coatoms: usize, passes: u64) -> Result<FixedGraphs, Error> {
        let recall = |piece: Piece| {
            let name = piece.name_for(coatoms, Counted::ConnectionGraphs, self.peeling);
            self.journal.recall(&name).ok_or(Error::Lost(name))
        };
        let mut types = CycleType::all(coatoms);
        let identity = types.pop().expect("the identity is last");
        let mut sum = vec![BigUint::ZERO; pair_count(coatoms) + 1];
        for pass in Part::all(passes) {
            sum.iter_mut().zip(recall(Piece::Pass(pass))?).for_each(|(sum, term)| *sum += term);
        }
        let others = types
            .into_iter()
            .map(|cycle_type| Ok((cycle_type, recall(Piece::CycleType(cycle_type))?)));
        checked(coatoms, others.chain([Ok((identity, sum))]).collect::<Result<_, Error>>()?)
    }

    /// The numbers of linear spaces on `points` points, by the same recursion with other weights.
    pub fn linear_spaces(&self, points: usize) -> Result<LinearSpaces, Error> {
        let fixed = self.all_types(points..=points, Counted::LinearSpaces)?;
        Ok(LinearSpaces {
            labelled: fixed[&CycleType::identity(points)][0].clone(),
            unlabelled: orbits(points, fixed.iter().map(|(&cycle_type, f)| (cycle_type, &f[0])))?,
        })
    }

    fn all_types(
        &self,
        degrees: RangeInclusive<usize>,
        counted: Counted,
    ) -> Result<BTreeMap<CycleType, Vec<BigUint>>, Error> {
        let first = *degrees.start();
        let coatoms = *degrees.end();
        self.admits_for(coatoms, counted)?;
        let (identities, others): (Vec<_>, Vec<_>) =
            degrees.flat_map(CycleType::all).partition(|cycle_type| cycle_type.is_identity());
        self.on_threads(coatoms, counted, |task| {
            let identity_only = || identity::with_smaller(&task, Part::WHOLE, first);
            let (mut polynomials, of_identity) = match engines_overlap(coatoms, task.memory_limit) {
                // The identity begins with little to share, and the other types end so.
                true => general::beside(&task, others, identity_only)?,
                false => (general::fixed_graphs(&task, others)?, identity_only()?),
            };
            polynomials.extend(identities.into_iter().zip(of_identity));
            Ok(polynomials)
        })
    }

    fn on_threads<T: Send>(
        &self,
        coatoms: usize,
        counted: Counted,
        work: impl FnOnce(Task<'_>) -> Result<T, Error> + Send,
    ) -> Result<T, Error> {
        let pool = threads::pool(self.threads)?;
        let Self { peeling, memory_limit, journal, .. } = *self;
        let cancellation = &self.cancellation.cloned().unwrap_or_default();
        pool.install(|| {
            work(Task {
                coatoms,
                counted,
                peeling,
                memory_limit,
                keeps_all: false,
                journal,
                cancellation,
            })
        })
    }
}

fn checked(
    coatoms: usize,
    polynomials: BTreeMap<CycleType, Vec<BigUint>>,
) -> Result<FixedGraphs, Error> {
    let fixed = FixedGraphs::new(coatoms, polynomials)
        .ok_or(Error::Inconsistent("more connectors than pairs"))?;
    for r in 0..=pair_count(coatoms) {
        orbits(coatoms, fixed.polynomials().map(|(cycle_type, f)| (cycle_type, &f[r])))?;
    }
    Ok(fixed)
}

/// Burnside's lemma. That the division is exact is a strong check on every term.
fn orbits<'a>(
    points: usize,
    fixed: impl Iterator<Item = (CycleType, &'a BigUint)>,
) -> Result<BigUint, Error> {
    let sum: BigUint = fixed.map(|(cycle_type, count)| count * cycle_type.class_size()).sum();
    match sum.div_rem(&factorial(points).into()) {
        (orbits, remainder) if remainder == BigUint::ZERO => Ok(orbits),
        _ => Err(Error::Inconsistent("Burnside's sum is not divisible by c!")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    use crate::cost::overhead;

    /// What the general engine and the identity's give, with this much room for their tables.
    fn by_both_engines(
        cycle_type: CycleType,
        peeling: PeelingOrder,
        room: u64,
    ) -> [Vec<BigUint>; 2] {
        let coatoms = cycle_type.degree();
        let task = Task {
            coatoms,
            counted: Counted::ConnectionGraphs,
            peeling,
            memory_limit: overhead(coatoms) + room,
            keeps_all: false,
            journal: &(),
            cancellation: &Cancellation::new(),
        };
        let general = general::fixed_graphs(&task, vec![cycle_type]).unwrap().remove(&cycle_type);
        [general.unwrap(), identity::fixed_graphs(&task, Part::WHOLE).unwrap()]
    }

    #[test]
    fn both_engines_agree_on_the_identity() {
        for identity in (0..=12).map(CycleType::identity) {
            let [general, _] = by_both_engines(identity, PeelingOrder::Second, 1 << 30);
            assert_eq!(general, by_both_engines(identity, PeelingOrder::Fastest, 1 << 30)[1]);
        }
    }

    #[test]
    fn passes_and_shared_tables_change_nothing() {
        let apart = Vec::from_iter((3..=12).map(|c| Direct::new().fixed_graphs(c).unwrap()));
        let least = least_memory(12, Counted::ConnectionGraphs);
        for (threads, limit) in [(1, u64::MAX), (3, u64::MAX), (1, least + 400_000), (2, least)] {
            let direct = Direct::new().threads(threads).memory_limit(limit);
            assert_eq!(direct.fixed_graphs_together(3..=12).unwrap(), apart);
        }
    }

    #[test]
    fn full_tables_are_dropped_without_harm() {
        for (cycle_type, room) in [("x_1*x_2^5", 60_000), ("x_1^2*x_2^4", 10_000)] {
            let count =
                |room| by_both_engines(cycle_type.parse().unwrap(), PeelingOrder::Fastest, room);
            assert_eq!(count(room), count(1 << 30));
        }
    }

    #[test]
    fn a_sum_that_is_no_multiple_of_the_group_order_is_caught() {
        let one = BigUint::from(1u8);
        assert!(orbits(3, [(CycleType::identity(3), &one)].into_iter()).is_err());
    }
}
