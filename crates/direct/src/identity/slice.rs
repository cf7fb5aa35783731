//! What one thread does for its share of a batch: peel each graph, and add up its terms.
//!
//! The terms whose graphs are in the tables are added at once. The others wait in the [`Slice`] until a
//! deeper batch has found their values.

use rank3_symmetry::{BatchForms, PackedGraph, vectorised};

use super::peel::Steps;
use super::peeler::Peeler;
use super::table::LookUp;
use super::tables::Tables;
use super::unknowns::Unknowns;
use super::value::{Factor, Sum, Values};

/// Steps are gathered into bundles of this many, which fill the lanes of the normal form.
const BUNDLE: usize = 512;
/// Prefetches go in bursts of this many. One alone would wait for its page walk, and of very many
/// some are dropped.
const BURST: usize = 4;
/// A record is sent for this many steps before it is needed, and its slot as many before that.
const AHEAD: usize = 16;

/// Some graphs of a batch. The value of each is its entry of `sums`, plus each of its `unknown` graphs
/// times the factor that stands at the same place.
#[derive(Clone, Default)]
pub(super) struct Slice {
    sums: Values,
    pub(super) unknown: Vec<PackedGraph>,
    factors: Vec<Factor>,
    /// For each graph, where its unknown terms end.
    ends: Vec<usize>,
    pub(super) steps: u64,
}

/// What a thread reuses from slice to slice.
#[derive(Default)]
pub(super) struct Scratch<S> {
    /// Zero between graphs.
    pub(super) sum: S,
    /// The bundle, and for each of its graphs where its steps end.
    steps: Steps,
    ends: Vec<usize>,
    forms: BatchForms,
    /// It grows here, and a copy of the right size is handed on.
    slice: Slice,
}

impl<S: Sum> Scratch<S> {
    pub(super) fn expand(
        &mut self,
        graphs: &[PackedGraph],
        peeler: &Peeler,
        tables: &Tables,
    ) -> Slice {
        self.slice.clear();
        let mut look_ups = Vec::with_capacity(2 * BUNDLE);
        for (number, &graph) in graphs.iter().enumerate() {
            self.steps.peel(graph, peeler);
            self.ends.push(self.steps.factors.len());
            if self.steps.factors.len() >= BUNDLE || number + 1 == graphs.len() {
                vectorised(
                    #[inline(always)]
                    || self.add_known(tables, &mut look_ups),
                );
                self.steps.clear();
                self.ends.clear();
            }
        }
        debug_assert_eq!(self.slice.sums.len(), graphs.len());
        self.slice.clone()
    }

    /// The graphs that one step from any of `graphs` leads to.
    pub(super) fn children(&mut self, graphs: &[PackedGraph], peeler: &Peeler) -> Vec<PackedGraph> {
        graphs.iter().for_each(|&graph| self.steps.peel(graph, peeler));
        let children = self.steps.forms(&mut self.forms).to_vec();
        self.steps.clear();
        children
    }

    /// Sums the known terms of the bundle, and notes the others.
    #[inline(always)]
    fn add_known<'a>(&mut self, tables: &'a Tables, look_ups: &mut Vec<LookUp<'a>>) {
        let Self { sum, steps, ends, forms, slice } = self;
        let forms = steps.forms(forms);
        look_ups.clear();
        for &form in forms {
            look_ups.push(tables.of(form).look_up(form));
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
                // The recursion ends at the graph without edges.
                let without_edges = || (forms[i].0 == 0).then_some(S::ONE);
                match look_ups[i].finish(forms[i]).or_else(without_edges) {
                    Some(value) => sum.add(value, steps.factors[i]),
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

    /// The values of the graphs of `slice`. Those of the `unknowns` are now in `deeper`, by layer.
    #[inline(always)]
    pub(super) fn complete(
        &mut self,
        slice: Slice,
        unknowns: &Unknowns,
        deeper: &[Vec<&[i32]>],
    ) -> Values {
        if slice.unknown.is_empty() {
            return slice.sums;
        }
        let find = |&graph: &PackedGraph| {
            let (layer, position) = unknowns.place(graph);
            deeper[layer][position]
        };
        let found: Vec<&[i32]> = slice.unknown.iter().map(find).collect();
        let values = &mut self.slice.sums;
        values.clear();
        let mut start = 0;
        for (known, &end) in slice.sums.iter().zip(&slice.ends) {
            if start == end {
                values.push(known);
                continue;
            }
            self.sum.add(known, Factor::ONE);
            for (value, &factor) in found[start..end].iter().zip(&slice.factors[start..end]) {
                self.sum.add(value, factor);
            }
            values.push_sum(&mut self.sum);
            start = end;
        }
        values.clone()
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
}
