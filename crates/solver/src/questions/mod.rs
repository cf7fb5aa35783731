//! From each question about counts to its plan. Only here do methods meet.

pub mod from_graphs;
pub mod sequence;
pub mod tables;
pub mod totals;
pub mod value;
