//! Upper parts of lattices, gathered by their frontiers.

use num_bigint::BigUint;

use crate::frontier::{ByFrontier, Words};
use crate::rule::Rule;

/// How many upper parts have each frontier.
pub struct UpperParts {
    rule: Rule,
    pub(crate) counts: ByFrontier<BigUint>,
}

impl UpperParts {
    /// None, for the frontiers of `rule`.
    pub fn new(rule: Rule) -> Self {
        Self { rule, counts: ByFrontier::default() }
    }

    /// Says whether `frontier` is new.
    pub(crate) fn add(&mut self, frontier: &Words, count: &BigUint) -> bool {
        if let Some(sum) = self.counts.get_mut(frontier) {
            *sum += count;
            return false;
        }
        self.counts.insert(frontier.into(), count.clone());
        true
    }

    /// For storing: each frontier with its count, in their order.
    pub fn rows(&self) -> Vec<(&[u16], &BigUint)> {
        self.rule.sorted(self.counts.iter().map(|(frontier, count)| (&**frontier, count)))
    }

    /// Adds such a row, if it is one.
    pub fn add_row(&mut self, words: &[u16], count: &BigUint) -> Option<()> {
        self.rule.can_read(words).then(|| _ = self.add(words, count))
    }
}
