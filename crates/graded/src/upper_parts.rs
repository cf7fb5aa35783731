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

    /// For storing: a line for each frontier, in their order, with its count and its words.
    pub fn to_bytes(&self) -> Vec<u8> {
        let rows =
            self.rule.sorted(self.counts.iter().map(|(frontier, count)| (&**frontier, count)));
        let mut text = String::new();
        for (words, count) in rows {
            text += &count.to_string();
            words.iter().for_each(|word| text.extend([" ", &word.to_string()]));
            text += "\n";
        }
        text.into()
    }

    /// The reverse, if `bytes` have that form.
    pub fn from_bytes(rule: Rule, bytes: &[u8]) -> Option<Self> {
        let mut gathered = Self::new(rule);
        for row in str::from_utf8(bytes).ok()?.lines() {
            let mut numbers = row.split_ascii_whitespace();
            let count = numbers.next()?.parse().ok()?;
            let words = numbers.map(|word| word.parse().ok()).collect::<Option<Vec<u16>>>()?;
            if !rule.can_read(&words) {
                return None;
            }
            gathered.add(&words, &count);
        }
        Some(gathered)
    }
}
