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
//! up only the paths through one class. It needs just its share of those graphs, it shares the
//! smaller ones with the other passes, and its result is one polynomial: a small checkpoint.

mod batch;
mod hints;
mod peel;
mod table;
mod top;
mod unknowns;
mod value;

use num_bigint::BigUint;
use rank3_core::pair_count;

use crate::cost::{MOST_PASSES, cost, overhead, passes};
use crate::direct::{Direct, Error};
use crate::rule::Weights;
use batch::Engine;
use peel::{Pass, Peeler};

/// N(K_c), on the threads of the current pool.
pub(crate) fn fixed_graphs(
    direct: &Direct<'_>,
    coatoms: usize,
    weights: Weights,
) -> Result<Vec<BigUint>, Error> {
    let peeler = Peeler { coatoms, weights, order: direct.order, pass: Pass::WHOLE };
    let mut passes = Passes {
        direct,
        engine: Engine::new(peeler, direct.memory_limit - overhead(coatoms)),
        modulus: passes(coatoms, direct.memory_limit),
        peeler,
        steps: cost(coatoms).map_or(0, |cost| cost.steps),
        done: 0,
    };
    passes.sum(peeler.pass)
}

struct Passes<'a> {
    direct: &'a Direct<'a>,
    engine: Engine,
    peeler: Peeler,
    modulus: u64,
    steps: u64,
    done: u64,
}

impl Passes<'_> {
    /// The classes nest, so that passes kept under one memory limit serve under another.
    fn sum(&mut self, pass: Pass) -> Result<Vec<BigUint>, Error> {
        let (direct, Peeler { coatoms, weights, .. }) = (self.direct, self.peeler);
        let name = |pass: Pass| format!("pass-{}-of-{}", pass.residue, pass.modulus);
        let (start, share) = (self.done, self.steps / pass.modulus);
        let halves = pass.halves();
        // Passes are done first half first, so finer ones from another run would begin with these.
        let finer = std::iter::successors(Some(halves[0]), |pass| Some(pass.halves()[0]));
        let mut finer = finer.take_while(|pass| pass.modulus <= MOST_PASSES);
        let polynomial = direct.piece(coatoms, &name(pass), || {
            if pass.modulus < self.modulus
                || finer.any(|pass| direct.recall(coatoms, &name(pass)).is_some())
            {
                let (first, second) = (self.sum(halves[0])?, self.sum(halves[1])?);
                return Ok(first.into_iter().zip(second).map(|(a, b)| a + b).collect());
            }
            let report = |steps: u64| direct.journal.progress(start + steps.min(share));
            let coefficients = value::coefficients(&self.engine.complete_graph(pass, &report));
            let polynomial = match weights {
                Weights::ConnectionGraphs => {
                    value::in_powers_of_x(&coefficients, pair_count(coatoms))
                }
                Weights::LinearSpaces => coefficients[..1].to_vec(),
            };
            let counts = polynomial.into_iter().map(BigUint::try_from).collect::<Result<_, _>>();
            counts.map_err(|_| Error::Inconsistent("a negative count"))
        })?;
        self.done = start + share;
        direct.journal.progress(self.done);
        Ok(polynomial)
    }
}
