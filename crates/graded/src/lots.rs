//! Many draws in one pass over a list whose items have weights.

use num_bigint::BigUint;
use rank3_core::Chance;

use crate::error::{Error, Result, was_broken_off};

/// Each draw has a *lot*: a uniform number below the sum of the weights. The items of the list take turns at
/// those numbers, from 0 on, and each has as many as its weight.
pub(crate) struct Lots {
    /// Those that have not fallen to an item yet, the least last, each with the position of its draw.
    left: Vec<(BigUint, usize)>,
    /// The weights so far.
    passed: BigUint,
}

impl Lots {
    /// The `total` of the weights is positive.
    pub(crate) fn new<'a>(
        total: &BigUint,
        chances: impl IntoIterator<Item = &'a mut Chance>,
    ) -> Self {
        let mut left =
            Vec::from_iter(chances.into_iter().map(|chance| chance.below_big(total)).zip(0..));
        left.sort_unstable_by(|one, other| other.cmp(one));
        Self { left, passed: BigUint::ZERO }
    }

    /// The draws that fall to the next item, which has this `weight`.
    pub(crate) fn pass(&mut self, weight: &BigUint) -> Vec<usize> {
        self.passed += weight;
        let next = || self.left.pop_if(|(lot, _)| *lot < self.passed);
        std::iter::from_fn(next).map(|(_, draw)| draw).collect()
    }

    /// What a visitor is to say after an item. Once no draw is left, it breaks the search off.
    pub(crate) fn go_on(&self) -> Result<()> {
        if self.left.is_empty() { Err(Error::ENOUGH) } else { Ok(()) }
    }

    /// Takes the `outcome` of such a search.
    pub(crate) fn all_drawn(outcome: Result<()>) -> Result<()> {
        let fault = Error::Inconsistent("a draw met fewer levels than were counted");
        was_broken_off(outcome)?.then_some(()).ok_or(fault)
    }
}
