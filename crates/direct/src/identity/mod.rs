//! N(K_c) for the identity, which is nearly all of the work.
//!
//! With u = 1/(1+x), write N(H) = (1+x)^edges(H) M(H). Then
//!
//! ```text
//! M(H) = sum over sets of long lines in H of the product of (1 - u) u^(C(size, 2) - 1),
//! ```
//!
//! in which short lines cost nothing, edges in no triangle can simply be dropped, and the
//! coefficients are about half as long as those of N.
//!
//! Most graphs that the recursion meets have c - 4 points. To work within a memory limit, the
//! steps that cross down to that size are dealt into classes by degree sequence, and a *pass* adds
//! up only the paths through one class. It needs only some of those graphs, it has the
//! smaller ones in common with the other passes, and its result is one polynomial: a small checkpoint.
//! A *sweep* is a finer pass within one, which saves memory but leaves no checkpoint.

mod batch;
mod degrees;
mod hints;
mod number;
mod peel;
mod peeler;
mod polynomial;
mod slice;
mod table;
mod tables;
mod unknowns;
mod value;

use num_bigint::BigUint;
use rank3_core::{CycleType, Error, Part, Result, pair_count};

use crate::cost::{MOST_PASSES, passes_and_sweeps, steps};
use crate::pieces::Piece;
use crate::rule::Counted;
use crate::task::{ByType, Task};
use batch::Engine;
use number::Number;
use peeler::Peeler;
use polynomial::Polynomial;
use value::Sum;

/// What `pass` adds to N(K_c), on the threads of the current pool; and N of each smaller complete
/// graph from `first` points on, which is c or at least 3.
pub(crate) fn fixed_graphs(task: &Task<'_>, pass: Part, first: usize) -> Result<ByType> {
    match task.counted {
        Counted::ConnectionGraphs => summed::<Polynomial>(task, pass, first),
        Counted::LinearSpaces => summed::<Number>(task, pass, first),
    }
}

fn counts<S: Sum>(value: &[i32], points: usize) -> Result<Vec<BigUint>> {
    S::counts(value, pair_count(points))
        .ok_or_else(|| Error::self_check("a count is negative, or too large to hold"))
}

fn summed<S: Sum>(task: &Task<'_>, pass: Part, first: usize) -> Result<ByType> {
    let Task { coatoms, counted, direct, .. } = *task;
    let peeler = Peeler { coatoms, order: direct.order, pass: Part::WHOLE };
    let engine = Engine::<S>::new(peeler, task.room(), direct.cancellation.clone());
    let (modulus, sweeps) = passes_and_sweeps(coatoms, counted, direct.memory_limit);
    let mut passes = Passes { task, engine, modulus, sweeps, done: 0 };
    let mut found = ByType::new();
    found.insert(CycleType::identity(coatoms), passes.sum(pass)?);
    for points in first..coatoms {
        let value = passes.engine.smaller(points)?;
        found.insert(CycleType::identity(points), counts::<S>(&value, points)?);
    }
    Ok(found)
}

struct Passes<'a, S> {
    task: &'a Task<'a>,
    engine: Engine<S>,
    /// The number of passes, and that of all their sweeps.
    modulus: u64,
    sweeps: u64,
    /// The steps of the passes so far.
    done: u64,
}

impl<S: Sum> Passes<'_, S> {
    /// The classes nest, so that passes kept under one memory limit serve under another.
    fn sum(&mut self, pass: Part) -> Result<Vec<BigUint>> {
        let task = self.task;
        let start = self.done;
        let steps = steps(task.coatoms) / pass.modulus();
        let halves = pass.halves();
        // Passes are done first half first, so finer ones from another run would begin with these.
        let finer = std::iter::successors(Some(halves[0]), |pass| Some(pass.halves()[0]));
        let mut finer = finer.take_while(|pass| pass.modulus() <= MOST_PASSES);
        let polynomial = Piece::Pass(pass).recall_or(task, || {
            if pass.modulus() < self.modulus
                || finer.any(|pass| Piece::Pass(pass).recall(task).is_some())
            {
                let first = self.sum(halves[0])?;
                let second = self.sum(halves[1])?;
                return Ok(first.into_iter().zip(second).map(|(a, b)| a + b).collect());
            }
            let sweeps = (self.sweeps / pass.modulus()).max(1);
            let report = |done: u64| task.direct.journal.progress(start + done.min(steps));
            counts::<S>(&self.engine.complete_graph(pass, sweeps, &report)?, task.coatoms)
        })?;
        self.done = start + steps;
        task.direct.journal.progress(self.done);
        Ok(polynomial)
    }
}

#[cfg(test)]
mod tests {
    use rank3_core::Cancellation;

    use super::*;
    use crate::rule::PeelingOrder;

    #[test]
    fn sweeps_change_no_pass_even_when_tables_are_shed() {
        let peeler = Peeler { coatoms: 12, order: PeelingOrder::Fastest, pass: Part::WHOLE };
        let value = |pass, sweeps, room| {
            let mut engine = Engine::<Polynomial>::new(peeler, room, Cancellation::new());
            counts::<Polynomial>(&engine.complete_graph(pass, sweeps, &|_| {}).unwrap(), 12)
        };
        for pass in [Part::WHOLE, Part::WHOLE.halves()[1]] {
            let at_once = value(pass, 1, u64::MAX).unwrap();
            assert_eq!(value(pass, 4, u64::MAX).unwrap(), at_once);
            assert_eq!(value(pass, 2, 600_000).unwrap(), at_once);
        }
    }
}
