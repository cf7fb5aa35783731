//! In a modular lattice: how many elements each level below a new one has at least, by its graph of siblings.
//!
//! Each two siblings lie on a connector, whose points are pairwise siblings. So a connector is a clique in the
//! graph of siblings, and every edge is in one.
//!
//! Let G_0 be that graph for the new level, with the loners that it has so far. Divide its edges into classes, so
//! that no clique has edges of two. Make the classes the vertices of a graph G_1, joined where they have a vertex
//! in common, and go on in this way. Then the true graph of siblings H_j, which is j levels further down, has at
//! least as many vertices as G_j. That holds whatever loners are still added, there or below.
//!
//! For there is a map from H_j onto G_j that takes each edge to an edge or a vertex. At first, it takes each further
//! loner to a sibling. From then on, an element goes to the class of the edges that its points span in G_j; or, if
//! they all go to one vertex, to any class at that vertex. Two siblings then go to classes with a vertex in common.
//! And the map is onto G_(j+1), if each class has the image of an edge of H_j. So we choose the classes thus:
//!
//! - In G_0 and G_1, two edges are in one class if a chain of triangles links them. Every edge is an image there:
//!   two classes that share a vertex of G_0 both have a connector on that point.
//! - From G_2 on, they are in one class if a cycle has both. H_j is connected, so the images of its edges connect
//!   G_j, and that takes an edge of each class.
//!
//! In a distributive lattice a triangle within one brood links nothing, and any other triangle lies on one
//! connector. So these classes are the very connectors, and G_j has the meets of the points that lie j levels down.
//! No further loner takes any of those away, and the bound is exact.

use rank3_core::members;

use super::rule::Demands;
use super::twins::{MOST_POINTS, first_of, reached, size};

/// The most levels that are looked at.
const HORIZON: usize = MOST_POINTS;

/// What puts two edges in one class.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Link {
    Triangles,
    /// Those that do not lie in one brood.
    OuterTriangles,
    Cycles,
}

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
            let link = match level {
                _ if demands.two_of_a_brood => Link::OuterTriangles,
                0 | 1 => Link::Triangles,
                _ => Link::Cycles,
            };
            match self.classes(link, parents, count) {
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
    fn classes(&mut self, link: Link, parents: usize, count: usize) -> Option<usize> {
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
        for &brood in self.broods[..parents].iter().filter(|_| link == Link::Triangles) {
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
                let class = self.flood(link, x, first_of(self.open[x]));
                members(class).for_each(|y| self.classes[y] |= 1 << classes);
                classes += 1;
            }
        }
        Some(classes)
    }

    /// Closes the open edge from `x` to `y` and all that are linked to it, and gives their ends.
    fn flood(&mut self, link: Link, x: usize, y: usize) -> u64 {
        let mut ends = 0;
        self.close(x, 1 << y);
        while let Some((x, y)) = self.edges.pop() {
            ends |= 1 << x | 1 << y;
            let thirds = self.siblings[x] & self.siblings[y];
            let [at_x, at_y] = match link {
                Link::Triangles => [thirds; 2],
                Link::OuterTriangles => {
                    [thirds & !self.broods[first_of(self.above[x] & self.above[y])]; 2]
                }
                Link::Cycles => {
                    [reached(&self.siblings, y, !(1 << x)), reached(&self.siblings, x, !(1 << y))]
                }
            };
            self.close(x, at_x);
            self.close(y, at_y);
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
