//! Classes of twins: sets of points that a group permutes at will.

use rank3_core::{MAX_COATOMS, Permutation, PointSet, has_several, lowest, points};

/// Disjoint classes of two or more points. They stand for the group of all permutations that move
/// points only within their classes, the *permutations of twins*.
///
/// Only points of one class are called twins here. A larger group may well swap further pairs, and
/// nothing rests on the classes being as large as they could be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Twins {
    classes: [PointSet; MAX_COATOMS / 2],
    count: u8,
}

impl Twins {
    #[inline]
    pub fn of(classes: &[PointSet]) -> Self {
        let mut twins = Self::default();
        classes.iter().for_each(|&class| twins.push(class));
        twins
    }

    #[inline(always)]
    pub fn classes(&self) -> &[PointSet] {
        &self.classes[..usize::from(self.count)]
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Adds `class`, unless it is too small to be permuted.
    #[inline(always)]
    pub fn push(&mut self, class: PointSet) {
        debug_assert!(self.classes().iter().all(|other| other & class == 0));
        if has_several(class) {
            self.classes[usize::from(self.count)] = class;
            self.count += 1;
        }
    }

    /// The subgroup that takes `set` to itself: each class falls into its points in `set` and the rest.
    #[inline(always)]
    pub fn fixing(&self, set: PointSet) -> Self {
        let mut subgroup = Self::default();
        for &class in self.classes() {
            subgroup.push(class & set);
            subgroup.push(class & !set);
        }
        subgroup
    }

    /// The least image of `set`, as a number. It has as many points of each class as `set`, but the
    /// first ones. Such a set is *packed*.
    #[inline(always)]
    pub fn packed(&self, set: PointSet) -> PointSet {
        let mut packed = set;
        for &class in self.classes() {
            // For each point of `set` in the class, strike the first point off `later`.
            let mut inside = set & class;
            let mut later = class;
            while inside != 0 {
                inside ^= lowest(inside);
                later ^= lowest(later);
            }
            packed = (packed | class) & !later;
        }
        packed
    }

    #[inline(always)]
    pub fn is_packed(&self, set: PointSet) -> bool {
        self.come_before(set, !set)
    }

    /// Whether, within each class, every point of `early` comes before every point of `late`.
    #[inline(always)]
    pub fn come_before(&self, early: PointSet, late: PointSet) -> bool {
        self.classes().iter().all(|&class| {
            // These are all points, if `late` has none in the class.
            let before_late = lowest(late & class).wrapping_sub(1);
            early & class & !before_late == 0
        })
    }

    /// First `g`, and then swaps of twins that take the set `from` to the set `to`. The two must have
    /// equally many points in each class, and the same points outside the classes.
    #[inline(always)]
    pub fn then_moving(&self, g: Permutation, from: PointSet, to: PointSet) -> Permutation {
        debug_assert_eq!(self.packed(from), self.packed(to));
        let mut product = g;
        for &class in self.classes() {
            let leaving = points(class & from & !to);
            let arriving = points(class & to & !from);
            for (u, v) in leaving.zip(arriving) {
                product = product.then_swap(u, v);
            }
        }
        product
    }

    /// The class of `point`, or else that alone.
    #[inline]
    pub fn class_of(&self, point: usize) -> PointSet {
        self.classes().iter().copied().find(|class| class >> point & 1 == 1).unwrap_or(1 << point)
    }

    /// Adds the classes of `rows`, which has that of each point, by their first points.
    #[inline(always)]
    pub(crate) fn push_rows(&mut self, rows: &[PointSet]) {
        let firsts = rows.iter().enumerate().filter(|&(v, &class)| lowest(class) == 1 << v);
        firsts.for_each(|(_, &class)| self.push(class));
    }

    /// Makes the classes their images under `g`, sorted.
    #[inline]
    pub(crate) fn relabel(&mut self, g: &Permutation) {
        let classes = &mut self.classes[..usize::from(self.count)];
        classes.iter_mut().for_each(|class| *class = g.image_of_set(*class));
        classes.sort_unstable();
    }
}
