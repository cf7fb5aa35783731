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
pub mod storeys;
pub mod term;
pub mod verdict;
