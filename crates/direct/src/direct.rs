//! What can be asked of the method, and the division of the cycle types between the two engines.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use rank3_core::{
    CycleType, Error, ErrorKind, FixedGraphs, MAX_COATOMS, Part, Result, factorial, pair_count,
};

use crate::cost::{engines_overlap, least_memory};
use crate::pieces::{Piece, Portion};
use crate::rule::Counted;
use crate::task::{ByType, Direct, Task};
use crate::{general, identity, threads};

/// The numbers of linear spaces on some number of points.
#[derive(Debug)]
pub struct LinearSpaces {
    /// On labelled points: OEIS A056642.
    pub labelled: BigUint,
    /// Up to isomorphism: OEIS A001200.
    pub unlabelled: BigUint,
}

impl Direct<'_> {
    /// Says at once whether what is `counted` on so many `coatoms` is within reach.
    pub fn admits(&self, coatoms: usize, counted: Counted) -> Result<()> {
        if coatoms > MAX_COATOMS {
            let message = format!("the direct method goes up to 16 coatoms, not {coatoms}");
            return Err(Error::out_of_reach(message));
        }
        let needed = least_memory(coatoms, counted);
        if self.memory_limit < needed {
            return Err(Error::out_of_reach(format!(
                "the direct method needs {} MB for c = {coatoms}, and the memory limit is {} MB",
                needed.div_ceil(1_000_000),
                self.memory_limit / 1_000_000
            )));
        }
        Ok(())
    }

    /// F_g for every cycle type on `coatoms` points.
    pub fn fixed_graphs(&self, coatoms: usize) -> Result<FixedGraphs> {
        checked(coatoms, self.all_types(coatoms..=coatoms, Counted::ConnectionGraphs)?)
    }

    /// The same for several numbers of `coatoms`. They share their tables and threads, so that the
    /// smaller ones cost next to nothing.
    pub fn fixed_graphs_together(
        &self,
        coatoms: RangeInclusive<usize>,
    ) -> Result<Vec<FixedGraphs>> {
        let mut by_degree = vec![ByType::new(); MAX_COATOMS + 1];
        for (cycle_type, f) in self.all_types(coatoms.clone(), Counted::ConnectionGraphs)? {
            by_degree[cycle_type.degree()].insert(cycle_type, f);
        }
        coatoms.map(|c| checked(c, std::mem::take(&mut by_degree[c]))).collect()
    }

    /// Computes the pieces of `portion`, for the journal to keep.
    pub fn keep_portion(&self, coatoms: usize, portion: &Portion) -> Result<()> {
        let counted = Counted::ConnectionGraphs;
        self.admits(coatoms, counted)?;
        let task = &Task { direct: self, coatoms, counted, keeps_all: true };
        let work = || match portion {
            Portion::CycleTypes(types) => general::fixed_graphs(task, types, None),
            Portion::Pass(pass) => identity::fixed_graphs(task, *pass, coatoms),
        };
        threads::pool(self.threads)?.install(work).map(drop)
    }

    /// F_g for every cycle type, from a journal that has all portions, with this many `passes`.
    pub fn assemble(&self, coatoms: usize, passes: u64) -> Result<FixedGraphs> {
        let recall = |piece: Piece| {
            let name = piece.name_for(coatoms, Counted::ConnectionGraphs, self.order);
            let lost = || Error::new(ErrorKind::Io, format!("the piece {name} is gone"));
            self.journal.recall(&name).ok_or_else(lost)
        };
        let mut sum = vec![BigUint::ZERO; pair_count(coatoms) + 1];
        for pass in Part::all(passes) {
            sum.iter_mut().zip(recall(Piece::Pass(pass))?).for_each(|(sum, term)| *sum += term);
        }
        let mut polynomials = ByType::new();
        polynomials.insert(CycleType::identity(coatoms), sum);
        for cycle_type in other_types(coatoms..=coatoms) {
            polynomials.insert(cycle_type, recall(Piece::CycleType(cycle_type))?);
        }
        checked(coatoms, polynomials)
    }

    /// The numbers of linear spaces on `points` points, by the same recursion with other weights.
    pub fn linear_spaces(&self, points: usize) -> Result<LinearSpaces> {
        let polynomials = self.all_types(points..=points, Counted::LinearSpaces)?;
        let labelled = polynomials[&CycleType::identity(points)][0].clone();
        let unlabelled = &checked(points, polynomials)?.sum()[0] / factorial(points);
        Ok(LinearSpaces { labelled, unlabelled })
    }

    fn all_types(&self, degrees: RangeInclusive<usize>, counted: Counted) -> Result<ByType> {
        let (first, coatoms) = degrees.into_inner();
        self.admits(coatoms, counted)?;
        let task = &Task { direct: self, coatoms, counted, keeps_all: false };
        // The identity's tables hold the smaller cases only from 3 points on.
        let first_in_tables = first.max(3).min(coatoms);
        let mut others = other_types(first..=coatoms);
        others.extend((first..first_in_tables).map(CycleType::identity));
        let identities = &|| identity::fixed_graphs(task, Part::WHOLE, first_in_tables);
        threads::pool(self.threads)?.install(|| {
            // The identity begins with little to share, and the other types end so.
            if engines_overlap(coatoms, self.memory_limit) {
                return general::fixed_graphs(task, &others, Some(identities));
            }
            let mut polynomials = general::fixed_graphs(task, &others, None)?;
            polynomials.extend(identities()?);
            Ok(polynomials)
        })
    }
}

/// All cycle types but the identities.
fn other_types(degrees: RangeInclusive<usize>) -> Vec<CycleType> {
    degrees.flat_map(CycleType::all).filter(|cycle_type| !cycle_type.is_identity()).collect()
}

/// That the division in Burnside's lemma is exact is a strong check on every term.
fn checked(coatoms: usize, polynomials: ByType) -> Result<FixedGraphs> {
    let fixed = FixedGraphs::new(coatoms, polynomials)
        .ok_or_else(|| Error::self_check("more connectors than pairs"))?;
    match fixed.sum().iter().all(|sum| sum % factorial(coatoms) == BigUint::ZERO) {
        true => Ok(fixed),
        false => Err(Error::self_check("Burnside's sum is not divisible by c!")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    use crate::cost::overhead;
    use crate::rule::PeelingOrder;

    /// What the general engine and the identity's give, with this much room for their tables.
    fn by_both_engines(cycle_type: CycleType, order: PeelingOrder, room: u64) -> [ByType; 2] {
        let coatoms = cycle_type.degree();
        let direct = &Direct { order, memory_limit: overhead(coatoms) + room, ..Direct::default() };
        let task = &Task { direct, coatoms, counted: Counted::ConnectionGraphs, keeps_all: false };
        let general = general::fixed_graphs(task, &[cycle_type], None);
        [general.unwrap(), identity::fixed_graphs(task, Part::WHOLE, coatoms).unwrap()]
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
        let apart = Vec::from_iter((0..=12).map(|c| Direct::default().fixed_graphs(c).unwrap()));
        let least = least_memory(12, Counted::ConnectionGraphs);
        for (threads, limit) in [(1, u64::MAX), (3, u64::MAX), (1, least + 400_000), (2, least)] {
            let direct = Direct { threads, memory_limit: limit, ..Direct::default() };
            assert_eq!(direct.fixed_graphs_together(0..=12).unwrap(), apart);
        }
        for last in 0..=4 {
            assert_eq!(Direct::default().fixed_graphs_together(0..=last).unwrap(), apart[..=last]);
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
        let only_identity = |t: CycleType| (t, vec![u8::from(t.is_identity()).into()]);
        let error = checked(3, CycleType::all(3).into_iter().map(only_identity).collect());
        assert!(error.unwrap_err().message().contains("not divisible"));
    }
}
