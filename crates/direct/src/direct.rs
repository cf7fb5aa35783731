//! The entry point: settings, and the division of the cycle types between the two engines.

use std::collections::BTreeMap;
use std::sync::Mutex;

use num_bigint::BigUint;
use num_integer::Integer;
use rank3_core::{CycleType, FixedGraphs, factorial};

use crate::cost::{cost, overhead, twisted_table};
use crate::identity;
use crate::journal::Journal;
use crate::rule::{PeelingOrder, Weights};
use crate::twisted::Twisted;

/// Below this many coatoms the whole computation is quicker than keeping its pieces.
const FIRST_JOURNALLED: usize = 14;

/// Why the direct method gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// More than 16 coatoms.
    #[error("the direct method goes up to 16 coatoms, not {0}")]
    TooManyCoatoms(usize),
    /// The memory limit is below [`Cost::least_memory`](crate::Cost::least_memory).
    #[error("the direct method needs {} MB for c = {coatoms}, and the memory limit is {} MB",
        u64::div_ceil(*needed, 1_000_000), limit / 1_000_000)]
    Memory {
        /// The number of coatoms.
        coatoms: usize,
        /// The least limit that would do, in bytes.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
    },
    /// The threads could not be started.
    #[error("cannot start threads: {0}")]
    Threads(String),
    /// A check on the result failed: a fault in the program or the machine.
    #[error("a self-check of the direct method failed: {0}")]
    Inconsistent(&'static str),
}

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
    pub(crate) memory_limit: u64,
    pub(crate) order: PeelingOrder,
    pub(crate) journal: &'a dyn Journal,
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
            order: PeelingOrder::Fastest,
            journal: &(),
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
        Self { order, ..self }
    }

    /// Reports to `journal`, and resumes from what it recalls.
    pub fn journal(self, journal: &'a dyn Journal) -> Self {
        Self { journal, ..self }
    }

    /// Says at once whether `coatoms` is within reach.
    pub fn admits(&self, coatoms: usize) -> Result<(), Error> {
        let needed = cost(coatoms).ok_or(Error::TooManyCoatoms(coatoms))?.least_memory;
        if self.memory_limit < needed {
            return Err(Error::Memory { coatoms, needed, limit: self.memory_limit });
        }
        Ok(())
    }

    /// F_g for every cycle type on `coatoms` points.
    pub fn fixed_graphs(&self, coatoms: usize) -> Result<FixedGraphs, Error> {
        let polynomials = self.all_types(coatoms, Weights::ConnectionGraphs)?;
        let fixed = FixedGraphs::new(coatoms, polynomials)
            .ok_or(Error::Inconsistent("more connectors than pairs"))?;
        for r in 0..=rank3_core::pair_count(coatoms) {
            orbits(coatoms, fixed.polynomials().map(|(cycle_type, f)| (cycle_type, &f[r])))?;
        }
        Ok(fixed)
    }

    /// The numbers of linear spaces on `points` points, by the same recursion with other weights.
    pub fn linear_spaces(&self, points: usize) -> Result<LinearSpaces, Error> {
        let fixed = self.journal(&()).all_types(points, Weights::LinearSpaces)?;
        Ok(LinearSpaces {
            labelled: fixed[&CycleType::identity(points)][0].clone(),
            unlabelled: orbits(points, fixed.iter().map(|(&cycle_type, f)| (cycle_type, &f[0])))?,
        })
    }

    fn all_types(
        &self,
        coatoms: usize,
        weights: Weights,
    ) -> Result<BTreeMap<CycleType, Vec<BigUint>>, Error> {
        self.admits(coatoms)?;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
        let pool = pool.map_err(|error| Error::Threads(error.to_string()))?;
        let mut waiting = CycleType::all(coatoms);
        let identity = waiting.pop().expect("the identity is last");
        // The types with the most cycles take longest, so they start first.
        waiting.sort_by_key(|cycle_type| cycle_type.lengths().count());
        let waiting = Mutex::new(waiting);
        // Each thread has a table of its own, and one that is too small would thrash.
        let room = self.memory_limit - overhead(coatoms);
        let tables = (room / twisted_table(coatoms)).clamp(1, pool.current_num_threads() as u64);
        let room = room / tables;
        let shares = pool.broadcast(|thread| {
            let mut engine = Twisted::new(weights, self.order, room);
            std::iter::from_fn(|| waiting.lock().ok()?.pop())
                .take(if (thread.index() as u64) < tables { usize::MAX } else { 0 })
                .map(|cycle_type| {
                    let lengths: Vec<String> =
                        cycle_type.lengths().map(|n| n.to_string()).collect();
                    let name = format!("type-{}", lengths.join("-"));
                    Ok((
                        cycle_type,
                        self.piece(coatoms, &name, || engine.fixed_graphs(cycle_type))?,
                    ))
                })
                .collect::<Result<Vec<_>, Error>>()
        });
        let mut polynomials = BTreeMap::new();
        for share in shares {
            polynomials.extend(share?);
        }
        polynomials
            .insert(identity, pool.install(|| identity::fixed_graphs(self, coatoms, weights))?);
        Ok(polynomials)
    }

    pub(crate) fn recall(&self, coatoms: usize, name: &str) -> Option<Vec<BigUint>> {
        self.journal.recall(&self.piece_name(coatoms, name)?)
    }

    /// A piece from the journal, or else computed and kept there.
    pub(crate) fn piece(
        &self,
        coatoms: usize,
        name: &str,
        compute: impl FnOnce() -> Result<Vec<BigUint>, Error>,
    ) -> Result<Vec<BigUint>, Error> {
        if let Some(polynomial) = self.recall(coatoms, name) {
            return Ok(polynomial);
        }
        let polynomial = compute()?;
        if let Some(name) = self.piece_name(coatoms, name) {
            self.journal.keep(&name, &polynomial);
        }
        Ok(polynomial)
    }

    fn piece_name(&self, coatoms: usize, name: &str) -> Option<String> {
        (coatoms >= FIRST_JOURNALLED).then(|| format!("c{coatoms}-{}-{name}", self.order.name()))
    }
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

    #[test]
    fn both_engines_agree_on_the_identity() {
        for c in 0..=12 {
            let plain = Twisted::new(Weights::ConnectionGraphs, PeelingOrder::Second, u64::MAX)
                .fixed_graphs(CycleType::identity(c));
            assert_eq!(identity::fixed_graphs(&Direct::new(), c, Weights::ConnectionGraphs), plain);
        }
    }

    #[test]
    fn full_tables_are_dropped_without_harm() {
        let cramped = Direct::new().memory_limit(overhead(11) + 60_000);
        let count = |direct| identity::fixed_graphs(&direct, 11, Weights::ConnectionGraphs);
        assert_eq!(count(cramped), count(Direct::new()));
        let cycle_type = "x_1^2*x_2^4".parse().unwrap();
        let count = |room| {
            Twisted::new(Weights::ConnectionGraphs, PeelingOrder::Fastest, room)
                .fixed_graphs(cycle_type)
        };
        assert_eq!(count(10_000), count(u64::MAX));
    }

    #[test]
    fn a_sum_that_is_no_multiple_of_the_group_order_is_caught() {
        let one = BigUint::from(1u8);
        assert!(orbits(3, [(CycleType::identity(3), &one)].into_iter()).is_err());
    }
}
