//! The admissible sets of points, each of which may be a column, and the series of what may lie within one.

use rank3_core::{
    Cancellation, MAX_COATOMS, Permutation, PointSet, all_points, over_one_minus_power_by, points,
    size,
};
use rustc_hash::FxHashMap;

use crate::bits::Bits;
use crate::connectors::Connector;
use crate::error::{Error, Result};
use crate::independent_sets::{AnyRecurrence, Recurrence};
use crate::orbits::Orbits;
use crate::upper::Upper;

/// The connectors and then the single points, by their numbers.
pub(super) struct Columns<'a, const W: usize> {
    pub(super) upper: &'a Upper,
    pub(super) twins: &'a [PointSet],
    cancellation: &'a Cancellation,
    pub(super) sets: &'a [Connector],
    /// Not yet gathered.
    pub(super) graph: Orbits<W>,
    /// For each point, the sets that have it.
    pub(super) at: [Bits<W>; MAX_COATOMS],
    /// For each size, the sets that are no larger.
    pub(super) up_to_size: [Bits<W>; MAX_COATOMS + 1],
    /// For each set: the connectors that lie in it; those that are not compatible with it; and the sets that touch it.
    within: Vec<Bits<W>>,
    pub(super) against: Vec<Bits<W>>,
    pub(super) touching: Vec<Bits<W>>,
    symmetries: Vec<Fixed<W>>,
    /// The terms of each series, one series after another.
    terms: Vec<u64>,
    most: usize,
}

/// What is known of one symmetry.
struct Fixed<const W: usize> {
    g: Permutation,
    /// The sets that it fixes.
    sets: Bits<W>,
    recurrence: Recurrence<W>,
    /// By the live items, the column, and its bare points.
    series: FxHashMap<(Bits<W>, PointSet, PointSet), Series>,
}

/// A power series, up to the degree `most`.
#[derive(Clone, Copy, Default)]
pub(super) struct Series {
    /// The degree of its first term that is not 0, or else `most` + 1.
    pub(super) lowest: usize,
    start: usize,
}

impl<'a, const W: usize> Columns<'a, W> {
    pub(super) fn new(
        upper: &'a Upper,
        sets: &'a [Connector],
        twins: &'a [PointSet],
        most: usize,
        cancellation: &'a Cancellation,
    ) -> Self {
        let mut graph = Orbits::default();
        graph.assign(upper, sets);
        let mut at = [Bits::EMPTY; MAX_COATOMS];
        let mut up_to_size = [Bits::EMPTY; MAX_COATOMS + 1];
        for (i, set) in sets.iter().enumerate() {
            points(set.points).for_each(|v| at[v].insert(i));
            up_to_size[size(set.points)..=upper.points()]
                .iter_mut()
                .for_each(|sets| sets.insert(i));
        }
        let touching =
            |set: PointSet| points(set).fold(Bits::EMPTY, |touching, v| touching | at[v]);
        let connectors = Bits::from_iter(0..sets.len() - upper.points());
        let within =
            |set: &Connector| connectors - touching(all_points(upper.points()) & !set.points);
        // No connector stands twice.
        let against = |i: usize| graph.conflicts[i] | connectors & Bits::from_iter([i]);
        Self {
            upper,
            twins,
            cancellation,
            sets,
            within: sets.iter().map(within).collect(),
            against: (0..sets.len()).map(against).collect(),
            touching: sets.iter().map(|set| touching(set.points)).collect(),
            graph,
            at,
            up_to_size,
            symmetries: Vec::new(),
            terms: Vec::new(),
            most,
        }
    }

    /// The number by which the other methods know the symmetry `g`.
    pub(super) fn number_of(&mut self, g: Permutation) -> usize {
        if let Some(known) = self.symmetries.iter().position(|fixed| fixed.g == g) {
            return known;
        }
        let mut recurrence = Recurrence::new(self.cancellation);
        recurrence.items = self.graph.clone();
        recurrence.gather(&g, self.twins);
        let Orbits { usable, lengths, .. } = &recurrence.items;
        let sets = usable.filter(|&i| lengths[i] == 1).collect();
        self.symmetries.push(Fixed { g, sets, recurrence, series: FxHashMap::default() });
        self.symmetries.len() - 1
    }

    pub(super) fn fixed_by(&self, symmetry: usize) -> Bits<W> {
        self.symmetries[symmetry].sets
    }

    /// The sets of elements within `column` that the symmetry fixes, by their size: compatible connectors, none
    /// of them `barred`, and loners, which together leave none of the points `bare` so. The symmetry must fix
    /// `column`, `barred` and `bare`.
    #[inline]
    pub(super) fn series(
        &mut self,
        symmetry: usize,
        column: usize,
        barred: Bits<W>,
        bare: PointSet,
    ) -> Result<Series> {
        let fixed = &mut self.symmetries[symmetry];
        let live = (fixed.recurrence.items.usable & self.within[column]) - barred;
        let column = self.sets[column].points;
        if let Some(&series) = fixed.series.get(&(live, column, bare)) {
            return Ok(series);
        }
        let b = fixed.recurrence.subproblem(live, bare)?;
        let start = self.terms.len();
        self.terms.extend(b.iter().take(self.most + 1));
        self.terms.resize(start + self.most + 1, 0);
        let terms = &mut self.terms[start..];
        let add = |term: &mut u64, earlier: &u64| *term = term.saturating_add(*earlier);
        fixed.g.cycles(column).for_each(|cycle| over_one_minus_power_by(terms, size(cycle), add));
        if terms.contains(&u64::MAX) {
            return Err(Error::TOO_LARGE);
        }
        let lowest = terms.iter().take_while(|&&term| term == 0).count();
        let series = Series { lowest, start };
        fixed.series.insert((live, column, bare), series);
        Ok(series)
    }

    /// The terms of `series`, from its lowest on.
    #[inline]
    pub(super) fn terms(&self, series: Series) -> &[u64] {
        &self.terms[series.start..][series.lowest..=self.most]
    }
}
