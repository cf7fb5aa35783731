//! A group on the points, as twins and cosets.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, has_several, points};
use rank3_symmetry::Group;

#[inline(always)]
pub(crate) fn lowest(set: PointSet) -> PointSet {
    set & set.wrapping_neg()
}

/// Disjoint sets of two or more points, each of which may be permuted at will.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cells {
    sets: [PointSet; MAX_COATOMS / 2],
    count: u8,
}

impl Cells {
    #[inline(always)]
    pub(crate) fn sets(&self) -> &[PointSet] {
        &self.sets[..usize::from(self.count)]
    }

    /// Adds `set`, unless it is too small to be permuted.
    #[inline(always)]
    pub(crate) fn push(&mut self, set: PointSet) {
        if has_several(set) {
            self.sets[usize::from(self.count)] = set;
            self.count += 1;
        }
    }

    /// What is left of them when `set` must stay in place.
    #[inline(always)]
    pub(crate) fn split_by(&self, set: PointSet) -> Self {
        let mut split = Self::default();
        for &cell in self.sets() {
            split.push(cell & set);
            split.push(cell & !set);
        }
        split
    }

    /// The least image of `set`: it has the first points of each cell.
    #[inline(always)]
    pub(crate) fn packed(&self, mut set: PointSet) -> PointSet {
        for &cell in self.sets() {
            let mut inside = set & cell;
            let mut free = cell;
            while inside != 0 {
                inside = inside & (inside - 1);
                free = free & (free - 1);
            }
            set = (set | cell) & !free;
        }
        set
    }

    #[inline(always)]
    pub(crate) fn is_packed(&self, set: PointSet) -> bool {
        self.sets().iter().all(|&cell| set & cell <= lowest(cell & !set).wrapping_sub(1))
    }

    fn sorted(sets: impl Iterator<Item = PointSet>) -> Self {
        let mut cells = Self::default();
        sets.for_each(|set| cells.push(set));
        cells.sets[..usize::from(cells.count)].sort_unstable();
        cells
    }
}

/// The permutations within the classes of `twins` are a normal subgroup. Of each of its cosets, `cosets`
/// has the element that keeps the order within every class. They are sorted, so the identity is first.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symmetry {
    pub(crate) twins: Cells,
    pub(crate) cosets: Vec<Permutation>,
}

impl Symmetry {
    /// Sorts the cosets, drops repeats, and makes twins of points that a coset swaps and no more.
    #[inline]
    pub(crate) fn tidy(&mut self, degree: usize) {
        if self.cosets.len() == 1 {
            return;
        }
        self.cosets.sort_unstable();
        self.cosets.dedup();
        let mut swappable = [0; MAX_COATOMS];
        for g in &self.cosets {
            let moved = (0..degree)
                .fold(0 as PointSet, |set, v| set | PointSet::from(g.image(v) != v) << v);
            if !has_several(moved ^ lowest(moved)) {
                points(moved).for_each(|v| swappable[v] |= moved);
            }
        }
        // To be swappable is transitive, so these are whole classes.
        for class in
            (0..degree).map(|v| (v, swappable[v])).filter(|&(v, class)| lowest(class) == 1 << v)
        {
            self.twins.push(class.1);
            self.cosets.retain(|g| points(class.1).map(|v| g.image(v)).is_sorted());
        }
    }

    /// `relabelling` must keep the order within each class.
    #[inline]
    pub(crate) fn relabel(&mut self, relabelling: &Permutation) {
        self.twins =
            Cells::sorted(self.twins.sets().iter().map(|&class| relabelling.image_of_set(class)));
        if self.cosets.len() > 1 {
            let back = relabelling.inverse();
            self.cosets.iter_mut().for_each(|g| *g = back.then(g).then(relabelling));
            self.cosets.sort_unstable();
        }
    }

    pub(crate) fn group(&self, degree: usize) -> Group {
        let class = |v: usize| {
            self.twins.sets().iter().copied().find(|class| class >> v & 1 == 1).unwrap_or(1 << v)
        };
        Group::from_parts(degree, std::array::from_fn(class), self.cosets.clone())
    }
}
