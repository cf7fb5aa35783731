//! The entry point.

use std::ops::{ControlFlow, RangeInclusive};

use rank3_core::{Cancellation, Cancelled, ConnectionGraph, GraphError, Part};

use crate::dealer::Dealer;
use crate::family::Family;
use crate::{orderly, spaces};

/// The connection graphs on some number of coatoms, or a part of them.
///
/// The order is fixed. The parts of one split are disjoint and cover everything, given the same
/// range of connectors; parts of different splits are unrelated.
#[derive(Clone, Debug)]
pub struct Generator {
    empty: ConnectionGraph,
    connectors: RangeInclusive<usize>,
    part: Part,
}

impl Generator {
    /// All the graphs on `coatoms` coatoms, from 1 to 16.
    pub fn new(coatoms: usize) -> Result<Self, GraphError> {
        Ok(Self {
            empty: ConnectionGraph::new(coatoms)?,
            connectors: 0..=usize::MAX,
            part: Part::WHOLE,
        })
    }

    /// Only those with a number of connectors in this range. The search is pruned to it.
    pub fn connectors(self, connectors: RangeInclusive<usize>) -> Self {
        Self { connectors, ..self }
    }

    pub fn part(self, part: Part) -> Self {
        Self { part, ..self }
    }

    /// Hands each family to `visit`, until that fails or the work is cancelled.
    pub fn families<E: From<Cancelled>>(
        &self,
        cancellation: &Cancellation,
        mut visit: impl FnMut(&Family<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut failure = None;
        let mut visit = |family: &Family<'_>| {
            let flow = visit(family).map_or_else(ControlFlow::Break, ControlFlow::Continue);
            flow.map_break(|error| failure = Some(error))
        };
        let mut dealer =
            Dealer::new(self.empty.coatoms(), self.connectors.clone(), self.part, cancellation);
        let mut scratch = orderly::Scratch::default();
        let _ = spaces::walk(&self.empty, &mut dealer, &mut |seed, dealer| {
            orderly::walk(seed, dealer, &mut scratch, &mut visit)
        });
        failure.map_or_else(|| Ok(cancellation.check()?), Err)
    }
}
