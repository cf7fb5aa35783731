//! The recursion, a batch of graphs at a time.
//!
//! All threads first expand a batch against tables that nobody writes, adding up the values that
//! are known. The unknown ones become the next, deeper batches. When those return, the sums are
//! completed and stored. So there are no locks, each normal form is computed once, and look-ups
//! can be prefetched. Values come back from the deeper batches themselves, not through the tables,
//! so a table may forget anything at any time.

use std::sync::{Mutex, MutexGuard};

use rank3_core::{Cancellation, Cancelled, Part, all_points, clique};
use rank3_symmetry::{BatchForms, PackedGraph, vectorised};
use rayon::prelude::*;

use super::peel::{Peeler, Steps, point_count};
use super::table::{LookUp, Table};
use super::top;
use super::unknowns::Unknowns;
use super::value::{Factor, Sum, Values};

/// The least and the most [`Peeler::fan_out`] of one thread's slice.
const SLICE: (usize, usize) = (1 << 9, 1 << 13);
/// The graphs of a listed layer are taken this many at a time.
const RUN: usize = 1 << 16;
/// Steps are gathered into blocks of this many, which fill the lanes of the normal form.
const BLOCK: usize = 512;
/// Prefetches go in bursts of this many. One alone would wait for its page walk, and of very many
/// some are dropped.
const BURST: usize = 4;
/// A record is sent for this many steps before it is needed, and its slot as many before that.
const AHEAD: usize = 16;

/// Some graphs of a batch: the sums of their known terms, and the terms that are left.
#[derive(Clone, Default)]
struct Slice {
    sums: Values,
    unknown: Vec<PackedGraph>,
    factors: Vec<Factor>,
    /// For each graph, where its unknown terms end.
    ends: Vec<usize>,
    steps: u64,
}

/// What a thread reuses from slice to slice.
#[derive(Default)]
struct Scratch<S> {
    sum: S,
    steps: Steps,
    batch: BatchForms,
    /// It grows here, and a copy of the right size is handed on.
    slice: Slice,
    /// For each graph of the block, where its steps end.
    ends: Vec<usize>,
}

pub(super) struct Engine<S> {
    peeler: Peeler,
    room: u64,
    cancellation: Cancellation,
    /// For the graphs above, of, and below the size that the passes divide.
    tables: [Table; 3],
    top: Option<Vec<Vec<PackedGraph>>>,
    steps: u64,
    is_sweeping: bool,
    /// The bytes that the sweeps so far have added up.
    set_aside: u64,
    /// One for each thread.
    scratch: Vec<Mutex<Scratch<S>>>,
}

impl<S: Sum> Engine<S> {
    pub(super) fn new(peeler: Peeler, room: u64, cancellation: Cancellation) -> Self {
        let divided = peeler.divided_size();
        let tables =
            [peeler.coatoms, divided, divided.saturating_sub(1)].map(|size| Table::new(size, room));
        let scratch = (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect();
        Self {
            peeler,
            room,
            cancellation,
            tables,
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
        (pass, sweeps): (Part, u64),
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
        let listed = || top::layers(&self.peeler, complete, &self.cancellation);
        let top = self.top.take().map_or_else(listed, Ok)?;
        let lowest = Peeler::first_layer(self.peeler.divided_size() + 1);
        if sweeps > 1 {
            self.sweep(&top[lowest], (pass, sweeps), report)?;
        }
        let mut last = Vec::new();
        let layers = &top[if sweeps > 1 { lowest + 1 } else { 0 }..];
        for graphs in layers.iter().flat_map(|layer| layer.chunks(RUN)) {
            last = self.evaluate(graphs, report)?;
        }
        self.top = Some(top);
        Ok(last[0].get(0).to_vec())
    }

    /// M of a smaller complete graph, of 3 `points` or more. The tables have all that it needs.
    pub(super) fn smaller(&mut self, points: usize) -> Result<Vec<i32>, Cancelled> {
        if self.peeler.pass != Part::WHOLE {
            self.begin(Part::WHOLE);
        }
        let complete = PackedGraph::new(&clique(all_points(points)));
        Ok(self.evaluate(&[complete], &|_| {})?[0].get(0).to_vec())
    }

    /// Forgets all that depends on the pass, or is needed by one pass only.
    fn begin(&mut self, pass: Part) {
        self.tables[0] = Table::new(self.peeler.coatoms, self.room);
        self.tables[1] = Table::new(self.peeler.divided_size(), self.room);
        self.peeler.pass = pass;
    }

    /// Stores the values of `graphs`, all of whose steps cross down. Each is the sum of its values in
    /// the finer passes, so those save their memory without repeating the layers above.
    fn sweep(
        &mut self,
        graphs: &[PackedGraph],
        (pass, sweeps): (Part, u64),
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
                    _ => (std::mem::take(totals), values)
                        .into_par_iter()
                        .map(|(one, other)| one.plus(&other, &mut self.scratch().sum))
                        .collect(),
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
            self.tables[0].extend::<S>(&runs, &values, &self.cancellation)?;
        }
        Ok(())
    }

    #[inline]
    fn table_number(&self, graph: PackedGraph) -> usize {
        (self.peeler.divided_size().cmp(&point_count(graph)) as isize + 1) as usize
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
        // Large batches keep the threads busy, but each level of the recursion holds one.
        let batch: usize = match self.peeler.coatoms {
            ..=13 => 1 << 17,
            14 => 1 << 19,
            15 => 1 << 20,
            _ => 1 << 21,
        };
        let total: usize = graphs.iter().map(|&graph| self.peeler.fan_out(graph)).sum();
        let size = (total.min(batch) / (16 * rayon::current_num_threads())).clamp(SLICE.0, SLICE.1);
        let mut slices = Vec::new();
        while !graphs.is_empty() {
            let mut work = 0;
            let full = graphs.iter().position(|&graph| {
                work += self.peeler.fan_out(graph);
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
            self.cancellation.check().map(|()| self.expand(graphs, &mut self.scratch()))
        };
        let slices: Vec<Slice> =
            batch.par_iter().with_max_len(1).map(expand).collect::<Result<_, _>>()?;
        self.steps += slices.iter().map(|slice| slice.steps).sum::<u64>();
        report(self.steps);

        let lists: Vec<&[PackedGraph]> = slices.iter().map(|slice| &slice.unknown[..]).collect();
        let unknowns = Unknowns::new(&self.peeler, &lists);
        // Lowest layer first, so that no graph is met again while its own sum is still open.
        let deeper: Vec<_> = unknowns
            .layers
            .iter()
            .map(|layer| self.evaluate(layer, report))
            .collect::<Result<_, _>>()?;
        let deeper: Vec<Vec<&[i32]>> =
            deeper.iter().map(|runs| runs.iter().flat_map(Values::iter).collect()).collect();
        let complete = |slice: Slice| {
            let Scratch { sum, slice: Slice { sums, .. }, .. } = &mut *self.scratch();
            vectorised(
                #[inline(always)]
                || slice.complete((sum, sums), &unknowns, &deeper),
            )
        };
        let values: Vec<Values> = slices.into_par_iter().with_max_len(2).map(complete).collect();

        let number = self.table_number(batch[0][0]);
        if number > 0 || !self.is_sweeping {
            self.tables[number].extend::<S>(batch, &values, &self.cancellation)?;
        }
        self.stay_within_room();
        Ok(values)
    }

    fn stay_within_room(&mut self) {
        // Bounded, since empty tables too take a little room.
        for _ in 0..16 {
            let [above, divided, below] = self.tables.each_ref().map(Table::bytes);
            if above + divided + below + self.set_aside <= self.room {
                break;
            }
            // A forgotten graph costs its whole subtree again, so the large ones go last.
            let number = match divided.max(below) {
                most if most * 8 < above => 0,
                most if most == divided => 1,
                _ => 2,
            };
            self.tables[number].shed();
        }
    }

    fn expand(&self, graphs: &[PackedGraph], scratch: &mut Scratch<S>) -> Slice {
        scratch.slice.clear();
        let mut look_ups = Vec::with_capacity(2 * BLOCK);
        for (number, &graph) in graphs.iter().enumerate() {
            vectorised(
                #[inline(always)]
                || self.peeler.peel(graph, &mut scratch.steps),
            );
            scratch.ends.push(scratch.steps.factors.len());
            if scratch.steps.factors.len() >= BLOCK || number + 1 == graphs.len() {
                vectorised(
                    #[inline(always)]
                    || self.add_known(scratch, &mut look_ups),
                );
                scratch.steps.clear();
                scratch.ends.clear();
            }
        }
        scratch.slice.clone()
    }

    /// Sums the known terms of a block, and notes the others.
    #[inline(always)]
    fn add_known<'a>(&'a self, scratch: &mut Scratch<S>, look_ups: &mut Vec<LookUp<'a>>) {
        let Scratch { sum, steps, batch, slice, ends } = scratch;
        let forms = steps.forms(batch);
        look_ups.clear();
        for &form in forms {
            look_ups.push(self.tables[self.table_number(form)].look_up(form));
        }
        for front in (0..2 * AHEAD).step_by(BURST) {
            send_ahead::<S>(look_ups, front);
        }
        let mut start = 0;
        for &end in ends.iter() {
            for i in start..end {
                if i % BURST == 0 {
                    send_ahead::<S>(look_ups, i + 2 * AHEAD);
                }
                match look_ups[i].finish(forms[i]) {
                    Some(value) => sum.add(value, steps.factors[i]),
                    None if forms[i].0 == 0 => sum.add(S::ONE, steps.factors[i]),
                    None => {
                        slice.unknown.push(forms[i]);
                        slice.factors.push(steps.factors[i]);
                    }
                }
            }
            slice.sums.push_sum(sum);
            slice.ends.push(slice.unknown.len());
            start = end;
        }
        slice.steps += forms.len() as u64;
    }
}

/// Sends for a burst of slots from `front` on, and for a burst of records further back.
#[inline(always)]
fn send_ahead<S: Sum>(look_ups: &mut [LookUp<'_>], front: usize) {
    let count = look_ups.len();
    let from = |start: usize| start.min(count)..(start + BURST).min(count);
    look_ups[from(front)].iter().for_each(LookUp::send_for_slot);
    if let Some(start) = front.checked_sub(AHEAD) {
        let earlier = &mut look_ups[from(start)];
        for look_up in earlier.iter_mut() {
            look_up.find_record();
        }
        for line in 0..S::CACHE_LINES {
            earlier.iter().for_each(|look_up| look_up.send_for_record(line));
        }
    }
}

impl Slice {
    fn clear(&mut self) {
        self.sums.clear();
        self.unknown.clear();
        self.factors.clear();
        self.ends.clear();
        self.steps = 0;
    }

    /// Adds the terms that were unknown, whose values are now in `deeper`.
    #[inline(always)]
    fn complete(
        self,
        (sum, values): (&mut impl Sum, &mut Values),
        unknowns: &Unknowns,
        deeper: &[Vec<&[i32]>],
    ) -> Values {
        if self.unknown.is_empty() {
            return self.sums;
        }
        let find = |&graph: &PackedGraph| {
            let (layer, position) = unknowns.place(graph);
            deeper[layer][position]
        };
        let found: Vec<&[i32]> = self.unknown.iter().map(find).collect();
        let mut start = 0;
        values.clear();
        for (known, &end) in self.sums.iter().zip(&self.ends) {
            if start == end {
                values.push(known);
                continue;
            }
            sum.add(known, Factor::ONE);
            for (value, &factor) in found[start..end].iter().zip(&self.factors[start..end]) {
                sum.add(value, factor);
            }
            values.push_sum(sum);
            start = end;
        }
        values.clone()
    }
}
