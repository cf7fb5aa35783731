//! The recursion, a batch of graphs at a time.
//!
//! All threads first expand a batch against tables that nobody writes, adding up the values that
//! are known. The unknown ones become the next, deeper batches. When those return, the sums are
//! completed and stored. So there are no locks, each normal form is computed once, and look-ups
//! can be prefetched. Values come back from the deeper batches themselves, not through the tables,
//! so a table may forget anything at any time.

use std::sync::{Mutex, MutexGuard};

use rank3_core::{Cancellation, Cancelled, Part, all_points, clique};
use rank3_symmetry::{PackedGraph, vectorised};
use rustc_hash::FxHashSet;

use super::peeler::{LAYERS, Peeler, fan_out, first_layer, point_count};
use super::slice::{Scratch, Slice};
use super::tables::Tables;
use super::unknowns::Unknowns;
use super::value::{Sum, Values};
use crate::threads;

/// The least and the most [`fan_out`] of one thread's slice.
const SMALLEST_SLICE: usize = 1 << 9;
const LARGEST_SLICE: usize = 1 << 13;
/// The graphs of a listed layer are taken this many at a time.
const RUN: usize = 1 << 16;

pub(super) struct Engine<S> {
    peeler: Peeler,
    cancellation: Cancellation,
    tables: Tables,
    /// The graphs above the divided size, by layer, once they are listed.
    top: Option<Vec<Vec<PackedGraph>>>,
    steps: u64,
    /// In a sweep, a value above the divided size is only a summand, and must not enter the table.
    is_sweeping: bool,
    /// The bytes that the sweeps so far have added up.
    set_aside: u64,
    /// One for each thread.
    scratch: Vec<Mutex<Scratch<S>>>,
}

impl<S: Sum> Engine<S> {
    pub(super) fn new(peeler: Peeler, room: u64, cancellation: Cancellation) -> Self {
        let scratch = (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect();
        Self {
            tables: Tables::new(&peeler, room),
            peeler,
            cancellation,
            top: None,
            steps: 0,
            is_sweeping: false,
            set_aside: 0,
            scratch,
        }
    }

    fn scratch(&self) -> MutexGuard<'_, Scratch<S>> {
        self.scratch[rayon::current_thread_index().unwrap_or(0)].lock().expect("no thread panics")
    }

    /// What `pass` adds to M(K_c), in this many `sweeps`. `report` hears the number of steps so far.
    pub(super) fn complete_graph(
        &mut self,
        pass: Part,
        sweeps: u64,
        report: &dyn Fn(u64),
    ) -> Result<Vec<i32>, Cancelled> {
        self.begin(pass);
        self.steps = 0;
        if self.peeler.coatoms < 3 {
            // There is no triangle and so no step: the first pass has it all.
            return Ok(if pass.residue() == 0 { S::ONE.to_vec() } else { vec![0] });
        }
        let complete = PackedGraph::new(&clique(all_points(self.peeler.coatoms)));
        // The list costs a twentieth more work, which only threads that would be idle can repay.
        if sweeps == 1 && (rayon::current_num_threads() == 1 || self.peeler.coatoms < 14) {
            return Ok(self.evaluate(&[complete], report)?[0].get(0).to_vec());
        }
        let top = self.top.take().map_or_else(|| self.list_top(complete), Ok)?;
        let lowest = first_layer(self.peeler.divided_size() + 1);
        if sweeps > 1 {
            self.sweep(&top[lowest], pass, sweeps, report)?;
        }
        // Upwards, so the last layer is the complete graph alone.
        let mut last = Vec::new();
        let layers = &top[if sweeps > 1 { lowest + 1 } else { 0 }..];
        for graphs in layers.iter().flat_map(|layer| layer.chunks(RUN)) {
            last = self.evaluate(graphs, report)?;
        }
        self.top = Some(top);
        Ok(last[0].get(0).to_vec())
    }

    /// The graphs above the divided size that `root` leads to, by layer.
    ///
    /// Up there a step decides a line or two, so the recursion is deep and narrow, and its batches
    /// would be too small to share among threads. With this list, a pass goes up layer by layer.
    fn list_top(&self, root: PackedGraph) -> Result<Vec<Vec<PackedGraph>>, Cancelled> {
        let peeler = Peeler { pass: Part::WHOLE, ..self.peeler };
        let children = |graphs: &[PackedGraph]| {
            let mut children = self.scratch().children(graphs, &peeler);
            children.retain(|&child| point_count(child) > peeler.divided_size());
            children
        };
        let mut layers = vec![Vec::new(); LAYERS];
        let mut seen = vec![FxHashSet::default(); LAYERS];
        layers[peeler.layer(root)].push(root);
        // The lowest layer above the divided size leads only below it.
        for layer in (first_layer(peeler.divided_size() + 1) + 1..LAYERS).rev() {
            seen.truncate(layer);
            let (lower, graphs) = layers.split_at_mut(layer);
            for graphs in graphs[0].chunks(1 << 12) {
                self.cancellation.check()?;
                let runs = threads::map(graphs.chunks(8), children);
                for child in runs.into_iter().flatten() {
                    let layer = peeler.layer(child);
                    if seen[layer].insert(child) {
                        lower[layer].push(child);
                    }
                }
            }
        }
        Ok(layers)
    }

    /// M of a smaller complete graph, of 3 `points` or more. The tables have all that it needs.
    pub(super) fn smaller(&mut self, points: usize) -> Result<Vec<i32>, Cancelled> {
        if self.peeler.pass != Part::WHOLE {
            self.begin(Part::WHOLE);
        }
        let complete = PackedGraph::new(&clique(all_points(points)));
        Ok(self.evaluate(&[complete], &|_| {})?[0].get(0).to_vec())
    }

    fn begin(&mut self, pass: Part) {
        self.tables.forget_pass();
        self.peeler.pass = pass;
    }

    /// Stores the values of `graphs`, all of whose steps cross down. Each is the sum of its values in
    /// the finer passes, so those save their memory without repeating the layers above.
    fn sweep(
        &mut self,
        graphs: &[PackedGraph],
        pass: Part,
        sweeps: u64,
        report: &dyn Fn(u64),
    ) -> Result<(), Cancelled> {
        let mut totals: Vec<Vec<Values>> = graphs.chunks(RUN).map(|_| Vec::new()).collect();
        for sweep in 0..sweeps {
            let residue = pass.residue() + sweep * pass.modulus();
            self.begin(Part::new(residue, sweeps * pass.modulus()).expect("a finer pass"));
            for (graphs, totals) in graphs.chunks(RUN).zip(&mut totals) {
                self.is_sweeping = true;
                let values = self.evaluate(graphs, report)?;
                let bytes = |runs: &[Values]| runs.iter().map(Values::bytes).sum::<u64>();
                self.set_aside -= bytes(totals);
                // The same graphs come back in the same runs.
                *totals = match sweep {
                    0 => values,
                    _ => threads::map(totals.drain(..).zip(values), |(one, other)| {
                        one.plus(&other, &mut self.scratch().sum)
                    }),
                };
                self.set_aside += bytes(totals);
            }
        }
        self.begin(pass);
        self.is_sweeping = false;
        self.set_aside = 0;
        for (mut graphs, values) in graphs.chunks(RUN).zip(totals) {
            let runs: Vec<_> =
                values.iter().flat_map(|run| graphs.split_off(..run.len())).collect();
            self.store(&runs, &values)?;
        }
        Ok(())
    }

    /// The values of `graphs`, which lie in one layer: in order, in runs.
    fn evaluate(
        &mut self,
        mut graphs: &[PackedGraph],
        report: &dyn Fn(u64),
    ) -> Result<Vec<Values>, Cancelled> {
        if graphs.is_empty() {
            return Ok(Vec::new());
        }
        let layer = |&graph: &PackedGraph| self.peeler.layer(graph);
        debug_assert!(graphs.iter().all(|graph| layer(graph) == layer(&graphs[0])));
        // Large batches keep the threads busy, but each level of the recursion holds one.
        let batch: usize = match self.peeler.coatoms {
            ..=13 => 1 << 17,
            14 => 1 << 19,
            15 => 1 << 20,
            _ => 1 << 21,
        };
        let total: usize = graphs.iter().map(|&graph| fan_out(graph)).sum();
        let share = total.min(batch) / (16 * rayon::current_num_threads());
        let size = share.clamp(SMALLEST_SLICE, LARGEST_SLICE);
        let mut slices = Vec::new();
        while !graphs.is_empty() {
            let mut work = 0;
            let full = graphs.iter().position(|&graph| {
                work += fan_out(graph);
                work >= size
            });
            slices.extend(graphs.split_off(..full.map_or(graphs.len(), |last| last + 1)));
        }
        let mut values = Vec::new();
        for slices in slices.chunks(batch / size) {
            values.extend(self.evaluate_batch(slices, report)?);
        }
        Ok(values)
    }

    fn evaluate_batch(
        &mut self,
        batch: &[&[PackedGraph]],
        report: &dyn Fn(u64),
    ) -> Result<Vec<Values>, Cancelled> {
        let expand = |graphs: &&[PackedGraph]| {
            self.cancellation.check()?;
            Ok(self.scratch().expand(graphs, &self.peeler, &self.tables))
        };
        let slices: Vec<Slice> =
            threads::map(batch, expand).into_iter().collect::<Result<_, Cancelled>>()?;
        self.steps += slices.iter().map(|slice| slice.steps).sum::<u64>();
        report(self.steps);

        let lists: Vec<&[PackedGraph]> = slices.iter().map(|slice| &slice.unknown[..]).collect();
        let unknowns = Unknowns::new(&self.peeler, &lists);
        // Lowest layer first, so that no graph is met again while its own sum is still open.
        let deeper = unknowns.layers.iter().map(|layer| self.evaluate(layer, report));
        let deeper: Vec<_> = deeper.collect::<Result<_, _>>()?;
        let deeper: Vec<Vec<&[i32]>> =
            deeper.iter().map(|runs| runs.iter().flat_map(Values::iter).collect()).collect();
        let complete = |slice: Slice| {
            let scratch = &mut *self.scratch();
            vectorised(
                #[inline(always)]
                || scratch.complete(slice, &unknowns, &deeper),
            )
        };
        let values = threads::map(slices, complete);

        let is_summand = self.is_sweeping && point_count(batch[0][0]) > self.peeler.divided_size();
        if !is_summand {
            self.store(batch, &values)?;
        }
        self.tables.stay_within_room(self.set_aside);
        Ok(values)
    }

    /// The `runs` lie in one layer. So their graphs have one size, and one table.
    fn store(&mut self, runs: &[&[PackedGraph]], values: &[Values]) -> Result<(), Cancelled> {
        self.tables.of_mut(runs[0][0]).extend(runs, values, S::length, &self.cancellation)
    }
}
