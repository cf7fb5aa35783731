//! In a modular lattice: how many elements each level below a new one has at least, by its graph of siblings.
//!
//! Each two siblings lie on a connector, whose points are pairwise siblings. So a
//! connector is a clique in the graph of siblings. Call two edges of that graph *linked* if a chain of triangles
//! leads from one to the other. All edges of a connector are linked, so the next level has at least as many
//! elements as there are classes of linked edges. Take those classes for the next level, as siblings where
//! they have a point in common, and repeat: that gives a bound for each later level, down to a single bottom.
//!
//! The true graph of each level, loners and all, maps onto this one, with edges going to edges or to points,
//! and each edge being met. Such a map takes linked edges to linked ones or to a point, and so gives one for
//! the next level. That is why the later bounds hold, and why more loners never lower them.
//!
//! In a distributive lattice a triangle within one brood links nothing, and any other triangle lies on one
//! connector. So the classes are the very connectors, and the bound is exact.

use rank3_core::members;

use super::demands::Demands;
use super::twins::{MOST_POINTS, first_of, lowest, size};

/// The most levels that are looked at.
const HORIZON: usize = MOST_POINTS;

/// The memory for the bounds.
pub(super) struct Links {
    /// For each element of a level, its brood in the next.
    broods: [u64; MOST_POINTS],
    /// For each element of the next level, the elements above it.
    above: [u64; MOST_POINTS],
    /// For each element of the next level, its siblings; and those with which it is in no class yet.
    siblings: [u64; MOST_POINTS],
    open: [u64; MOST_POINTS],
    classes: [u64; MOST_POINTS],
    edges: Vec<(usize, usize)>,
}

impl Default for Links {
    fn default() -> Self {
        let none = [0; MOST_POINTS];
        Self {
            broods: none,
            above: none,
            siblings: none,
            open: none,
            classes: none,
            edges: Vec::new(),
        }
    }
}

impl Links {
    /// Hands `fits` the fewest elements of each later level but the bottom, with its
    /// number from 0, and says whether all fit. `under` has the elements of the new level under each point above it.
    pub(super) fn all_fit(
        &mut self,
        demands: Demands,
        under: &[u64],
        mut fits: impl FnMut(usize, usize) -> bool,
    ) -> bool {
        let mut parents = under.len();
        let mut count = size(under.iter().fold(0, |all, brood| all | brood));
        self.broods[..parents].copy_from_slice(under);
        for level in 0..HORIZON {
            match self.link(demands, parents, count) {
                Some(..=1) => break,
                Some(classes) if fits(level, classes) => {
                    self.broods[..count].copy_from_slice(&self.classes[..count]);
                    parents = count;
                    count = classes;
                }
                _ => return false,
            }
        }
        true
    }

    /// Finds the classes of linked edges among `count` elements in the broods of so many `parents`. Notes for
    /// each element the classes that have it, and gives their number, unless they are too many for a level.
    fn link(&mut self, demands: Demands, parents: usize, count: usize) -> Option<usize> {
        self.above[..count].fill(0);
        self.siblings[..count].fill(0);
        self.classes[..count].fill(0);
        for (parent, &brood) in self.broods[..parents].iter().enumerate() {
            for x in members(brood) {
                self.above[x] |= 1 << parent;
                self.siblings[x] |= brood ^ 1 << x;
            }
        }
        self.open[..count].copy_from_slice(&self.siblings[..count]);
        let mut classes = 0;
        // Most classes are one brood, with no triangle that leaves it.
        for &brood in self.broods[..parents].iter().filter(|_| !demands.two_of_a_brood) {
            let (mut once, mut twice) = (0, 0);
            for outside in members(brood).map(|x| self.siblings[x] & !brood) {
                twice |= once & outside;
                once |= outside;
            }
            if twice == 0 && self.open[first_of(brood)] & brood != 0 {
                for x in members(brood) {
                    self.open[x] &= !brood;
                    self.classes[x] |= 1 << classes;
                }
                classes += 1;
            }
        }
        for x in 0..count {
            while self.open[x] != 0 {
                if classes == MOST_POINTS {
                    return None;
                }
                let class = self.flood(demands, x, first_of(self.open[x]));
                members(class).for_each(|y| self.classes[y] |= 1 << classes);
                classes += 1;
            }
        }
        Some(classes)
    }

    /// Closes the open edge from `x` to `y` and all that are linked to it, and gives their ends.
    fn flood(&mut self, demands: Demands, x: usize, y: usize) -> u64 {
        let mut ends = 0;
        self.close(x, 1 << y);
        while let Some((x, y)) = self.edges.pop() {
            ends |= 1 << x | 1 << y;
            let mut thirds = self.siblings[x] & self.siblings[y];
            if demands.two_of_a_brood {
                thirds &= !self.broods[first_of(lowest(self.above[x] & self.above[y]))];
            }
            self.close(x, thirds);
            self.close(y, thirds);
        }
        ends
    }

    #[inline(always)]
    fn close(&mut self, x: usize, others: u64) {
        for y in members(others & self.open[x]) {
            self.open[y] ^= 1 << x;
            self.edges.push((x, y));
        }
        self.open[x] &= !others;
    }
}
