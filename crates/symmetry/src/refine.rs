//! Colour refinement, one lane a point.
//!
//! A round replaces the hash of each point by a mix of it and the others, each times a constant
//! for how the two are related. The hashes then split the colour classes of an ordered partition.
//! Those never merge or change places, and all of it commutes with relabelling, which is all that
//! correctness needs.
//!
//! `N` bounds the number of points, so that the loops unroll. Lanes from `N` on hold rubbish.

use rank3_core::{Permutation, all_points};

use crate::constants::{MIX, ROUND, START};
use crate::simd::{Array, INDICES, Lanes, SINGLETONS};

#[inline(always)]
pub(crate) fn mix<L: Lanes>(hash: L) -> L {
    let hash = hash.mul(L::splat(MIX));
    hash.xor(hash.shr::<7>())
}

/// Lane `v` of entry `u` says how `u` is related to `v`.
pub(crate) struct Relations<L, const N: usize>(pub(crate) [L; N]);

impl<L: Lanes, const N: usize> Relations<L, N> {
    #[inline(always)]
    pub(crate) fn zero() -> Self {
        Self([L::splat(0); N])
    }

    /// Adds `constant` for each point `u` in lane `v` of `relation`.
    #[inline(always)]
    pub(crate) fn add(&mut self, relation: L, constant: u16) {
        for u in 0..N {
            self.0[u] = self.0[u].add(relation.contains(u).and(L::splat(constant)));
        }
    }

    /// For each point, the sum of its relations.
    #[inline(always)]
    pub(crate) fn totals(&self) -> L {
        let mut total = L::splat(0);
        for u in 0..N {
            total = total.add(self.0[u]);
        }
        total
    }

    #[inline(always)]
    pub(crate) fn round(&self, hash: L) -> L {
        let each = hash.store();
        // Two sums halve the chain of dependent additions.
        let mut sums = [hash.shl::<3>().add(hash), L::splat(ROUND)];
        for u in 0..N {
            sums[u % 2] = sums[u % 2].add(self.0[u].mul(L::splat(each[u])));
        }
        mix(sums[0].add(sums[1]))
    }

    /// A hash of each point's surroundings, two steps deep, from its colour.
    #[inline(always)]
    pub(crate) fn hash(&self, colours: L) -> L {
        self.round(self.round(mix(mix(colours.add(L::splat(START))))))
    }
}

/// An ordered partition of the points.
#[derive(Clone, Copy)]
pub(crate) struct Partition<L, const N: usize> {
    /// The number of points in earlier classes.
    pub(crate) colours: L,
    /// The class of each point, as a set.
    pub(crate) classes: L,
}

impl<L: Lanes, const N: usize> Partition<L, N> {
    /// Orders the points by `colours`, which are below 16, and then by `hash`.
    #[inline(always)]
    pub(crate) fn by(colours: L, hash: L) -> Self {
        // The colour, then 12 bits of the hash. Lanes are compared as signed, so the top bit is flipped.
        let keys = colours.shl::<12>().or(hash.shr::<4>()).xor(L::splat(0x8000));
        let each = keys.store();
        let mut colours = L::splat(0);
        let mut classes = L::splat(0);
        for (u, &key) in each.iter().enumerate().take(N) {
            let key = L::splat(key);
            // A true lane is -1, so this counts the lesser keys.
            colours = colours.sub(keys.greater(key));
            classes = classes.or(keys.equals(key).and(L::splat(1 << u)));
        }
        Self { colours, classes }
    }

    #[inline(always)]
    pub(crate) fn split(&self, hash: L) -> Self {
        Self::by(self.colours, hash)
    }

    /// The points whose class is not within their lane of `alike`.
    #[inline(always)]
    pub(crate) fn unsettled(&self, alike: L) -> u16 {
        self.classes.without(alike).support() & all_points(N)
    }

    /// The points that share their class.
    #[inline(always)]
    pub(crate) fn tied(&self) -> u16 {
        self.unsettled(L::load(&SINGLETONS))
    }

    #[inline(always)]
    pub(crate) fn same_as(&self, other: &Self) -> bool {
        self.classes.xor(other.classes).support() & all_points(N) == 0
    }

    /// The earliest class that meets `set`, which is not empty.
    #[inline(always)]
    pub(crate) fn first_class(&self, set: u16) -> u16 {
        let colours = self.colours.store();
        let mut first = usize::MAX;
        for v in rank3_core::points(set) {
            first = first.min(usize::from(colours[v]) << 4 | v);
        }
        self.classes.store()[first % 16]
    }

    /// Moves `chosen` to the front of `class`, as a class of its own.
    #[inline(always)]
    pub(crate) fn individualise(&self, class: u16, chosen: u16) -> Self {
        let front = L::members(chosen);
        let back = L::members(class & !chosen);
        let moved = front.and(L::splat(!chosen)).or(back.and(L::splat(chosen)));
        Self {
            colours: self.colours.add(back.and(L::splat(chosen.count_ones() as u16))),
            classes: self.classes.without(moved),
        }
    }

    /// A place for each point: by class, and within a class by its present label.
    #[inline(always)]
    pub(crate) fn places(&self) -> L {
        let mut places = self.colours;
        if self.tied() != 0 {
            let earlier = self.classes.and(L::load(&SINGLETONS).sub(L::splat(1)));
            for u in 0..N {
                places = places.sub(earlier.contains(u));
            }
        }
        let used = L::members(all_points(N));
        places.and(used).or(L::load(&INDICES).without(used))
    }
}

/// For each point `v`, the points `u` for which swapping `u` and `v` preserves `graph`.
#[inline(always)]
pub(crate) fn twins<L: Lanes, const N: usize>(graph: L) -> L {
    let rows = graph.store();
    let mut twins = L::splat(0);
    for (u, &row) in rows.iter().enumerate().take(N) {
        let point = L::splat(1 << u);
        let differ = graph.xor(L::splat(row)).without(point.or(L::load(&SINGLETONS)));
        twins = twins.or(differ.equals(L::splat(0)).and(point));
    }
    twins
}

/// `graph` with each point moved to its lane of `places`.
#[inline(always)]
pub(crate) fn relabel<L: Lanes, const N: usize>(graph: L, places: &Array) -> Array {
    let mut renamed = L::splat(0);
    for (u, &place) in places.iter().enumerate().take(N) {
        renamed = renamed.or(graph.contains(u).and(L::splat(1 << (place % 16))));
    }
    let renamed = renamed.store();
    let mut rows = [0; 16];
    for v in 0..N {
        rows[usize::from(places[v] % 16)] = renamed[v];
    }
    rows
}

#[inline(always)]
pub(crate) fn permutation(places: &Array) -> Permutation {
    Permutation::from_fn(|v| places[v].into())
}
