//! Sets of up to 64 points, and classes of twins that are runs of consecutive points, so that one word holds them all.
//! A search of the classes splits them at each step, which for runs takes one instruction.

use rank3_core::{PermutationOf, first_points, lowest, members};

/// A set of points is one word.
pub const MOST_POINTS: usize = 64;

pub(super) type Permutation = PermutationOf<MOST_POINTS>;

/// The number of the first point of `set`, which is not empty.
pub(super) fn first_of(set: u64) -> usize {
    set.trailing_zeros() as usize % MOST_POINTS
}

pub(super) fn size(set: u64) -> usize {
    set.count_ones() as usize
}

/// Numbers whose product is the order of the group that has these `classes` of twins and so many further `cosets`.
pub(super) fn factors_of_order(
    classes: impl Iterator<Item = u64>,
    cosets: usize,
) -> impl Iterator<Item = u64> {
    classes.flat_map(|class| 2..=size(class) as u64).chain([cosets as u64 + 1])
}

/// The points to which a path in `graph` leads from `start`, if it stays `within` those points.
pub(super) fn reached(graph: &[u64; MOST_POINTS], start: usize, within: u64) -> u64 {
    let mut reached = 1 << start;
    let mut new = reached;
    while new != 0 {
        new = members(new).fold(0, |set, v| set | graph[v]) & within & !reached;
        reached |= new;
    }
    reached
}

/// The set of the points that are twins of the point before them. It stands for the group of all
/// permutations that move points only within their classes, the *permutations of twins*.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Twins(pub(super) u64);

impl Twins {
    /// With this one class, which is a run.
    pub(super) fn of_class(class: u64) -> Self {
        Self(class ^ lowest(class))
    }

    /// The point `v`, and its later twins.
    pub(super) fn with_later_twins(self, v: usize) -> u64 {
        first_points(1 + (self.0 >> v >> 1).trailing_ones() as usize) << v
    }

    /// The point `v`, and all its twins.
    fn class_of(self, v: usize) -> u64 {
        // The point 0 has no point before it, so there is a first one.
        self.with_later_twins((!self.0 & first_points(v + 1)).ilog2() as usize)
    }

    /// Those of two or more points.
    pub(super) fn classes(self) -> impl Iterator<Item = u64> {
        members(self.0 >> 1 & !self.0).map(move |first| self.with_later_twins(first))
    }

    /// The points outside `set` that stand right before a twin in it. If there is none, the set is *packed*:
    /// it has the first points of each class.
    pub(super) fn gaps(self, set: u64) -> u64 {
        (set & self.0) >> 1 & !set
    }

    /// The packed image of `set`.
    #[inline(always)]
    pub(super) fn packed(self, mut set: u64) -> u64 {
        while let gaps @ 1.. = self.gaps(set) {
            let class = self.class_of(first_of(gaps));
            set = set & !class | first_points(size(set & class)) << first_of(class);
        }
        set
    }

    /// The subgroup that takes the packed `set` to itself. Its classes are runs again.
    pub(super) fn fixing(self, set: u64) -> Self {
        debug_assert_eq!(self.gaps(set), 0);
        Self(self.0 & !(set ^ set << 1))
    }
}
