//! The ends from which a storey can be made.

use rank3_core::{LatticeClass, Result};
use rank3_graded::{ClassRule, Rule, Variant};

/// One way to make the storeys with some sizes.
#[derive(Clone)]
pub struct WayUp {
    pub rule: Option<ClassRule>,
    /// From the end at which it begins, and whether that is the atoms.
    pub sizes: Vec<usize>,
    pub is_turned: bool,
}

impl WayUp {
    /// For `sizes` from the coatoms down.
    pub(super) fn new(rule: Option<ClassRule>, sizes: &[usize], is_turned: bool) -> Self {
        let sizes = if is_turned { sizes.iter().rev().copied().collect() } else { sizes.to_vec() };
        Self { rule, sizes, is_turned }
    }

    /// Those that can count these `sizes`, however long it may take, in their order of merit. There are some.
    pub fn all(class: Option<LatticeClass>, sizes: &[usize]) -> Result<Vec<Self>> {
        let way = |rule, is_turned| Self::new(rule, sizes, is_turned);
        let ways = match class.map(ClassRule::best) {
            Some(best) if !best.class().has_duals() => {
                [best, best.turned()].map(|rule| way(Some(rule), rule.is_upside_down())).to_vec()
            }
            rule if sizes.iter().eq(sizes.iter().rev()) => vec![way(rule, false)],
            rule => vec![way(rule, false), way(rule, true)],
        };
        let check = |way: &Self| Rule::from(way.rule).check_countable(&way.sizes);
        let first = check(&ways[0]);
        let countable = Vec::from_iter(ways.into_iter().filter(|way| check(way).is_ok()));
        if countable.is_empty() {
            first?;
        }
        Ok(countable)
    }

    /// Its name in a contest.
    pub(super) fn method(&self) -> &'static str {
        match self.rule {
            Some(rule) if rule == rule.with(Variant::Unpruned) => "the levels in another grouping",
            _ if self.is_turned => "the levels in their reverse order",
            _ => "the levels in their order",
        }
    }
}
