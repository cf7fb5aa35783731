//! Connection graphs.

use std::fmt;

use crate::{
    Adjacency, MAX_COATOMS, Permutation, PointSet, all_points, clique, difference, edges,
    pair_count, points,
};

/// Each long line uses three of the 120 pairs.
const MAX_LONG_LINES: usize = pair_count(MAX_COATOMS) / 3;
/// For those and a faulty one, in whole vector registers, since a copy in overlapping pieces is slow to read.
const ROOM: usize = (MAX_LONG_LINES + 1).next_multiple_of(16);

/// The rule that a would-be connection graph breaks. Coatoms count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphError {
    Coatoms(usize),
    NoSuchCoatom(usize),
    ShortConnector(usize),
    SharedPair(usize, usize),
}

impl fmt::Display for GraphError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Coatoms(c) => write!(f, "there are {c} coatoms, and 1 to 16 are supported"),
            Self::NoSuchCoatom(v) => {
                write!(f, "a connector lies under coatom {v}, which does not exist")
            }
            Self::ShortConnector(k) => {
                write!(f, "a connector must lie under at least two coatoms, and one lies under {k}")
            }
            Self::SharedPair(u, v) => write!(
                f,
                "two connectors may share at most one coatom, and two share coatoms {u} and {v}"
            ),
        }
    }
}

/// Coatoms, and connectors: sets of at least two coatoms, of which two share at most one.
///
/// The connectors have no order. Those of three or more coatoms, the *long lines*, are kept as a
/// list, and the others as edges of a graph, since that is the form that refinement reads.
#[derive(Clone, Copy, Debug)]
pub struct ConnectionGraph {
    joined: Adjacency,
    long: [PointSet; ROOM],
    coatoms: u8,
    connectors: u8,
    long_count: u8,
}

#[inline(always)]
fn without_first(set: PointSet) -> PointSet {
    set & set.wrapping_sub(1)
}

/// A graph as it was when some of its connectors had been added. The default is for none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    joined: Adjacency,
    connectors: u8,
    long_count: u8,
}

impl ConnectionGraph {
    #[inline]
    pub fn new(coatoms: usize) -> Result<Self, GraphError> {
        if !(1..=MAX_COATOMS).contains(&coatoms) {
            return Err(GraphError::Coatoms(coatoms));
        }
        Ok(Self {
            joined: [0; MAX_COATOMS],
            long: [0; ROOM],
            coatoms: coatoms as u8,
            connectors: 0,
            long_count: 0,
        })
    }

    /// The graph with these connectors, or the first rule that they break.
    #[inline]
    pub fn from_connectors(coatoms: usize, connectors: &[PointSet]) -> Result<Self, GraphError> {
        let mut graph = Self::new(coatoms)?;
        if let Some(mark) = graph.add_all(Mark::default(), connectors.iter().copied(), |_| {}) {
            return Ok(graph.at(&mark));
        }
        connectors.iter().try_fold(graph, |graph, &line| graph.with(line))
    }

    /// A copy as it was at `mark`.
    #[inline(always)]
    pub fn at(&self, mark: &Mark) -> Self {
        let Mark { joined, connectors, long_count } = *mark;
        Self { joined, connectors, long_count, ..*self }
    }

    /// Adds all of `new` to the connectors that it had at `mark`, and hands `keep` a mark after each. If they break no
    /// rule it gives the last mark, for [`Self::at`]. Marks that came after `mark` before are void.
    ///
    /// All graphs of an archive come through here, so the loop does not stop at a fault: it only
    /// gathers evidence of one.
    #[inline(always)]
    pub fn add_all(
        &mut self,
        mut mark: Mark,
        new: impl Iterator<Item = PointSet>,
        mut keep: impl FnMut(Mark),
    ) -> Option<Mark> {
        let mut twice = [0; MAX_COATOMS];
        let mut used = 0;
        let mut short = false;
        for line in new {
            let pairs = clique(line);
            for v in 0..MAX_COATOMS {
                twice[v] |= mark.joined[v] & pairs[v];
                mark.joined[v] |= pairs[v];
            }
            used |= line;
            short |= without_first(line) == 0;
            // These numbers can run over only after a fault.
            if without_first(without_first(line)) != 0 {
                self.long[usize::from(mark.long_count).min(MAX_LONG_LINES)] = line;
                mark.long_count = mark.long_count.saturating_add(1);
            }
            mark.connectors = mark.connectors.wrapping_add(1);
            keep(mark);
        }
        let is_twice = twice.into_iter().fold(0, |any, row| any | row) != 0;
        (!short && used & !all_points(self.coatoms()) == 0 && !is_twice).then_some(mark)
    }

    #[inline]
    pub fn with(mut self, connector: PointSet) -> Result<Self, GraphError> {
        self.push(connector).map(|()| self)
    }

    /// Adds a connector. After an error the graph is as it was.
    #[inline(always)]
    pub fn push(&mut self, connector: PointSet) -> Result<(), GraphError> {
        if let Some(v) = points(connector & !all_points(self.coatoms())).next() {
            return Err(GraphError::NoSuchCoatom(v));
        }
        if without_first(connector) == 0 {
            return Err(GraphError::ShortConnector(usize::from(connector != 0)));
        }
        for u in points(connector) {
            if let Some(v) = points(self.joined[u] & connector).next() {
                return Err(GraphError::SharedPair(u, v));
            }
        }
        points(connector).for_each(|u| self.joined[u] |= connector & !(1 << u));
        if without_first(without_first(connector)) != 0 {
            self.long[usize::from(self.long_count)] = connector;
            self.long_count += 1;
        }
        self.connectors += 1;
        Ok(())
    }

    /// The number of coatoms, c.
    #[inline]
    pub fn coatoms(&self) -> usize {
        usize::from(self.coatoms)
    }

    /// The number of connectors, r.
    #[inline]
    pub fn connector_count(&self) -> usize {
        usize::from(self.connectors)
    }

    /// The coatoms that lie on no connector. Their number is s: each needs a loner.
    #[inline]
    pub fn isolated(&self) -> PointSet {
        all_points(self.coatoms()) & !self.joined.iter().fold(0, |all, row| all | row)
    }

    /// The graph that joins two coatoms if they share a connector.
    #[inline]
    pub fn joined(&self) -> &Adjacency {
        &self.joined
    }

    /// The connectors of three or more coatoms.
    #[inline]
    pub fn long_lines(&self) -> &[PointSet] {
        &self.long[..usize::from(self.long_count)]
    }

    /// The first 16 long lines. What follows the last one means nothing.
    #[inline]
    pub fn first_long_lines(&self) -> &[PointSet; 16] {
        self.long.first_chunk().expect("there is room for more")
    }

    /// The graph whose edges are the connectors of two coatoms.
    pub fn short_lines(&self) -> Adjacency {
        self.long_lines().iter().fold(self.joined, |rest, &line| difference(&rest, &clique(line)))
    }

    /// The connectors: first the long lines, then the pairs.
    pub fn connectors(&self) -> impl Iterator<Item = PointSet> {
        self.long_lines().iter().copied().chain(edges(self.short_lines()))
    }

    /// The graph with coatom `v` renamed to `relabelling.image(v)`, and its long lines sorted.
    ///
    /// # Panics
    /// If `relabelling` does not permute the coatoms among themselves.
    pub fn relabelled(&self, relabelling: &Permutation) -> Self {
        let all = all_points(self.coatoms());
        assert_eq!(relabelling.image_of_set(all), all, "not a permutation of the coatoms");
        let mut image = *self;
        image.joined = relabelling.image_of_graph(&self.joined);
        let long = &mut image.long[..usize::from(self.long_count)];
        for line in long.iter_mut() {
            *line = relabelling.image_of_set(*line);
        }
        long.sort_unstable();
        image
    }
}

impl PartialEq for ConnectionGraph {
    fn eq(&self, other: &Self) -> bool {
        (self.coatoms, self.long_count, self.joined)
            == (other.coatoms, other.long_count, other.joined)
            && self.long_lines().iter().all(|line| other.long_lines().contains(line))
    }
}

impl Eq for ConnectionGraph {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_has_its_error() {
        let build = |c, lines: &[u16]| ConnectionGraph::from_connectors(c, lines).unwrap_err();
        assert_eq!(build(0, &[]), GraphError::Coatoms(0));
        assert_eq!(build(17, &[]), GraphError::Coatoms(17));
        assert_eq!(build(3, &[0b1001]), GraphError::NoSuchCoatom(3));
        assert_eq!(build(3, &[0b10]), GraphError::ShortConnector(1));
        assert_eq!(build(3, &[0]), GraphError::ShortConnector(0));
        assert_eq!(build(4, &[0b0111, 0b1110]), GraphError::SharedPair(1, 2));
        assert_eq!(build(16, &[0xe000; 300]), GraphError::SharedPair(13, 14));
    }

    #[test]
    fn the_branch_free_constructor_agrees_with_adding_lines_one_by_one() {
        for code in 0..1u32 << 15 {
            let lines = [0, 5, 10].map(|shift| (code >> shift & 31) as u16 * 0x40);
            let empty = ConnectionGraph::new(11).unwrap();
            let slow = lines.iter().try_fold(empty, |graph, &line| graph.with(line));
            assert_eq!(ConnectionGraph::from_connectors(11, &lines), slow);
            if let Ok(graph) = slow {
                let mut found = graph.connectors().collect::<Vec<_>>();
                let mut given = lines;
                found.sort();
                given.sort();
                assert_eq!(found, given);
            }
        }
    }
}
