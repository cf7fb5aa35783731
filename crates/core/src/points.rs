//! Sets of points as bit masks.

use num_traits::{PrimInt, WrappingNeg, WrappingSub};

/// The most coatoms that a connection graph may have: one bit each in a [`PointSet`].
pub const MAX_COATOMS: usize = 16;

/// A set of points: bit `v` stands for point `v`.
pub type PointSet = u16;

/// A simple graph on the points: entry `v` is the set of neighbours of `v`.
pub type Adjacency = [PointSet; MAX_COATOMS];

/// The members of `set`, in increasing order.
#[inline]
pub fn members<S: PrimInt + WrappingSub>(mut set: S) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != S::zero()).then(|| set.trailing_zeros() as usize)?;
        set = set & set.wrapping_sub(&S::one());
        Some(member)
    })
}

/// The same, where the compiler is to know that they are below 16.
#[inline]
pub fn points(set: PointSet) -> impl Iterator<Item = usize> {
    members(set).map(|point| point % MAX_COATOMS)
}

/// The set of the points below `count`, which is at most [`MAX_COATOMS`].
#[inline]
pub const fn all_points(count: usize) -> PointSet {
    ((1u32 << count) - 1) as PointSet
}

/// The same for up to 64 points.
#[inline(always)]
pub fn first_points(count: usize) -> u64 {
    // Bound: `count` is at most 64, so this is at least 1, and less 1 it fits.
    (1u128 << count).wrapping_sub(1) as u64
}

/// The first point of `set`, as a set of one; nothing if `set` is empty.
#[inline(always)]
pub fn lowest<S: PrimInt + WrappingNeg>(set: S) -> S {
    set.wrapping_neg() & set
}

/// Each point of one of `classes` with the next in that class.
#[inline]
pub fn neighbours(classes: &[impl Copy + Into<u64>]) -> impl Iterator<Item = (usize, usize)> {
    classes.iter().flat_map(|&class| members(class.into()).zip(members(class.into()).skip(1)))
}

#[inline(always)]
pub fn has_several(set: impl Into<u64>) -> bool {
    let set = set.into();
    set & set.wrapping_sub(1) != 0
}

/// The number of pairs of `count` points, which is also the most connectors that they can have.
#[inline]
pub const fn pair_count(count: usize) -> usize {
    count * count.saturating_sub(1) / 2
}

/// Entry `set` has all bits set in the lanes of the points of `set`.
static MEMBERS: [[u16; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut i = 0;
    while i < 256 * 8 {
        table[i / 8][i % 8] = 0xffff * ((i / 8) >> (i % 8) & 1) as u16;
        i += 1;
    }
    table
};

/// Entry v has all bits set if v is in `set`, and otherwise none. It lets a loop over the points of a
/// set become one vector operation.
#[inline(always)]
pub fn lanes(set: PointSet) -> [u16; MAX_COATOMS] {
    let halves = [&MEMBERS[usize::from(set & 255)], &MEMBERS[usize::from(set >> 8)]];
    std::array::from_fn(|v| halves[v / 8][v % 8])
}

/// The complete graph on `line`.
#[inline(always)]
pub fn clique(line: PointSet) -> Adjacency {
    let on_line = lanes(line);
    std::array::from_fn(|v| on_line[v] & line & !(1 << v))
}

/// The edges of `graph` that `other` lacks.
#[inline(always)]
pub fn difference(graph: &Adjacency, other: &Adjacency) -> Adjacency {
    std::array::from_fn(|v| graph[v] & !other[v])
}

/// The edges of `graph`, each as a set of two points: by the later point, then by the earlier.
#[inline]
pub fn edges(graph: Adjacency) -> impl Iterator<Item = PointSet> {
    (1..MAX_COATOMS)
        .flat_map(move |v| points(graph[v] & all_points(v)).map(move |u| 1 << u | 1 << v))
}

#[inline]
pub fn edge_count(graph: &Adjacency) -> usize {
    // Bound: at most 256. A check on each addition would keep the loop from being vectorised.
    graph.iter().fold(0usize, |ends, row| ends.wrapping_add(row.count_ones() as usize)) / 2
}

/// The number of points in `set`.
///
/// A look-up is quicker than counting bits on a processor that we may not assume to do it.
#[inline(always)]
pub fn size(set: PointSet) -> usize {
    static SIZES: [u8; 256] = {
        let mut sizes = [0; 256];
        let mut set = 0;
        while set < 256 {
            sizes[set] = set.count_ones() as u8;
            set += 1;
        }
        sizes
    };
    usize::from(SIZES[usize::from(set & 255)]) + usize::from(SIZES[usize::from(set >> 8)])
}
