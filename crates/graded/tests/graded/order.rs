//! The textbook definitions of the classes. They share no code with the engine.

use rank3_core::petgraph::graph::DiGraph;
use rank3_core::{GradedLattice, LatticeClass};

/// An order, from its covers alone.
pub(crate) struct Order {
    /// For each element, the set of those at or above it, and of those at or under it.
    up: Vec<u128>,
    down: Vec<u128>,
    covers: Vec<(usize, usize)>,
}

impl Order {
    fn new(count: usize, covers: Vec<(usize, usize)>) -> Self {
        let mut up = Vec::from_iter((0..count).map(|x| 1u128 << x));
        let mut down = up.clone();
        for _ in 0..count {
            for &(lower, upper) in &covers {
                up[lower] |= up[upper];
                down[upper] |= down[lower];
            }
        }
        Self { up, down, covers }
    }

    pub(crate) fn of(lattice: &GradedLattice) -> Self {
        Self::new(lattice.elements(), lattice.hasse_diagram().collect())
    }

    fn dual(&self) -> Self {
        Self::new(self.up.len(), self.covers.iter().map(|&(lower, upper)| (upper, lower)).collect())
    }

    /// It panics if the order is no lattice, and so does `meet`.
    fn join(&self, x: usize, y: usize) -> usize {
        self.up.iter().position(|&up| up == self.up[x] & self.up[y]).unwrap()
    }

    fn meet(&self, x: usize, y: usize) -> usize {
        self.down.iter().position(|&down| down == self.down[x] & self.down[y]).unwrap()
    }

    fn is_cover(&self, lower: usize, upper: usize) -> bool {
        (self.up[lower] & self.down[upper]).count_ones() == 2
    }

    fn for_all_pairs(&self, holds: impl Fn(usize, usize) -> bool) -> bool {
        (0..self.up.len()).all(|x| (0..self.up.len()).all(|y| holds(x, y)))
    }

    fn for_all_triples(&self, holds: impl Fn(usize, usize, usize) -> bool) -> bool {
        self.for_all_pairs(|x, y| (0..self.up.len()).all(|z| holds(x, y, z)))
    }

    /// By the covering condition, the modular law and the distributive law.
    pub(crate) fn is(&self, class: LatticeClass) -> bool {
        match class {
            LatticeClass::Semimodular => self.for_all_pairs(|x, y| {
                !self.is_cover(self.meet(x, y), x) || self.is_cover(y, self.join(x, y))
            }),
            LatticeClass::LowerSemimodular => self.dual().is(LatticeClass::Semimodular),
            LatticeClass::Modular => self.for_all_triples(|x, y, z| {
                self.join(x, z) != z
                    || self.join(x, self.meet(y, z)) == self.meet(self.join(x, y), z)
            }),
            LatticeClass::Distributive => self.for_all_triples(|x, y, z| {
                self.meet(x, self.join(y, z)) == self.join(self.meet(x, y), self.meet(x, z))
            }),
            LatticeClass::Geometric => self.is_atomistic() && self.is(LatticeClass::Semimodular),
            _ => panic!("{class} has no definition here"),
        }
    }

    fn is_atomistic(&self) -> bool {
        let elements = 0..self.up.len();
        let bottom = elements.clone().fold(0, |meet, x| self.meet(meet, x));
        elements.clone().all(|x| {
            let atoms =
                elements.clone().filter(|&a| self.is_cover(bottom, a) && self.join(a, x) == x);
            atoms.fold(bottom, |join, atom| self.join(join, atom)) == x
        })
    }

    /// Isomorphic orders have the same.
    pub(crate) fn invariant(&self) -> Vec<(u32, u32)> {
        let sizes = self.up.iter().zip(&self.down);
        let mut sizes =
            Vec::from_iter(sizes.map(|(up, down)| (up.count_ones(), down.count_ones())));
        sizes.sort_unstable();
        sizes
    }

    pub(crate) fn graph(&self) -> DiGraph<(), ()> {
        DiGraph::from_edges(self.covers.iter().map(|&(lower, upper)| (lower as u32, upper as u32)))
    }
}
