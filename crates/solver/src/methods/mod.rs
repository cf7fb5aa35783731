//! The methods of counting, each with its cache and its checks; and counts from certified graphs.
//!
//! A method gives a [`Plan`](crate::plan::Plan) for what it reaches, and else the reason why not.

pub mod certification;
pub mod direct;
pub mod ends;
pub mod graph_numbers;
pub mod journal;
pub mod levels;
pub mod linear_spaces;
pub mod middle;
pub mod peeling;
pub mod polynomials;
pub(crate) mod route;
pub mod storeys;
pub mod term;
pub mod verdict;

use rank3_core::LatticeClass;
use rank3_graded::ClassRule;

/// That of the classes without duals. A count has passed it if all its pieces have a flow, which those of earlier releases lack.
pub const AUDIT: &str = "orbit sums on a sample of frontiers, and the flow that must cancel";

/// What a `rule` has of that. Under the upper rule nothing flows.
fn audit(rule: Option<ClassRule>) -> &'static str {
    if rule.is_some_and(ClassRule::is_best_way_up) {
        AUDIT
    } else {
        "orbit sums on a sample of frontiers"
    }
}

const DIVISIBILITY: &str = "divisibility of Burnside's sums";

/// The check that each count by levels makes. Geometric lattices have no loners, and so no sum to divide.
fn divisibility(rule: Option<ClassRule>) -> Option<&'static str> {
    rule.is_none_or(|rule| rule.class() != LatticeClass::Geometric).then_some(DIVISIBILITY)
}
