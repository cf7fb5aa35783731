//! The methods of counting, each with its cache and its checks; and counts from certified graphs.
//!
//! A method gives a [`Plan`](crate::plan::Plan) for what it reaches, and else the reason why not.

pub(crate) mod certification;
pub(crate) mod direct;
pub(crate) mod ends;
pub(crate) mod graph_numbers;
pub(crate) mod journal;
pub(crate) mod levels;
pub(crate) mod linear_spaces;
pub(crate) mod middle;
pub(crate) mod peeling;
mod storey_figures;
pub(crate) mod storeys;
pub(crate) mod term;
pub(crate) mod verdict;
mod watch;
