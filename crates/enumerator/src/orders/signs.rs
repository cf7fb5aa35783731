//! Signs that a relation is meant the other way up.
//!
//! A sign leaves a doubt and is not heeded, since names and numbers often stay as they are when an
//! order is turned over.

use super::direction::Arcs;
use super::elements::{Declared, element_of_node};
use super::literal::Literal;
use super::relation::Relation;
use super::words::{Manner, Phrase};

pub(super) const RANKS: [&str; 4] = ["rank", "ranks", "height", "heights"];

/// A relation, and the way in which its arcs seem to point.
pub(super) struct Seeming<'a> {
    pub(super) relation: &'a Relation<'a>,
    pub(super) arcs: Arcs,
    pub(super) declared: Option<Declared<'a>>,
}

impl Seeming<'_> {
    pub(super) fn has_rank(&self, element: &Literal, rank: usize) -> bool {
        self.relation.rank(element, self.arcs) == Some(rank)
    }

    /// Whether `element` is the top and `name` is that of a bottom, or the other way round.
    fn is_misnamed(&self, element: &Literal, name: &Literal) -> bool {
        [(3, Arcs::Down, "⊥"), (0, Arcs::Up, "⊤")].into_iter().any(|(rank, other_end, symbol)| {
            self.has_rank(element, rank)
                && (name.is(symbol)
                    || Phrase::of_key(name).points(Manner::AsAnEnd) == Some(other_end))
        })
    }

    /// A top that is called "bottom" or is given rank 0, or a bottom that is called "top".
    pub(super) fn misplaced_end(&self) -> Option<String> {
        let nodes = self.declared.map(Declared::nodes).unwrap_or_default();
        for end in [3, 0].into_iter().flat_map(|rank| self.relation.level(rank, self.arcs)) {
            let node = nodes.iter().find(|node| element_of_node(node) == end);
            let labels = ["label", "name"].into_iter().filter_map(|key| node?.get(key));
            if let Some(name) = labels.chain([end]).find(|name| self.is_misnamed(end, name)) {
                return Some(format!("the name {}", name.shown()));
            }
        }
        let has_rank_0 =
            |node: &&Literal| RANKS.iter().filter_map(|key| node.get(key)).any(|rank| rank.is("0"));
        let lowest = element_of_node(nodes.iter().find(has_rank_0)?);
        self.has_rank(lowest, 3).then(|| format!("rank 0 for {}", lowest.shown()))
    }

    /// Whether `value` has the elements of this `rank`, or their number and not that of the other
    /// inner level.
    pub(super) fn is_level(&self, value: &Literal, rank: usize) -> bool {
        let size = |rank| self.relation.level(rank, self.arcs).count();
        match value.as_number() {
            Some(number) => number == size(rank) && number != size(3 - rank),
            None => value.members().next().is_some_and(|element| self.has_rank(element, rank)),
        }
    }

    /// Whether the top has rank 0 in `ranks`, which has the rank of each element or the elements of each
    /// rank, in a map or in a list.
    pub(super) fn has_top_lowest(&self, ranks: &Literal) -> bool {
        let level = ranks.get("0").or(ranks.listed().and_then(<[_]>::first));
        let Some(at) = ranks.values().position(|rank| rank.is("0")) else {
            return level.is_some_and(|level| !level.is_word() && self.is_level(level, 3));
        };
        self.has_rank(&self.owner(ranks, at), 3)
    }

    /// Whether an end is misnamed in `labels`, which has a name for each element, in a map or in a list.
    pub(super) fn has_end_mislabelled(&self, labels: &Literal) -> bool {
        labels
            .values()
            .enumerate()
            .any(|(at, name)| self.is_misnamed(&self.owner(labels, at), name))
    }

    /// The element to which the value with the position `at` in a map or a list belongs.
    fn owner(&self, values: &Literal, at: usize) -> Literal {
        let key = values.entries().get(at).map(|(key, _)| key);
        let name = key.or(self.declared.and_then(|declared| declared.element(at)));
        name.cloned().unwrap_or_else(|| Literal::number(at))
    }
}
