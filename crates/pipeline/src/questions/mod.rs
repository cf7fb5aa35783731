//! From each question about counts to its plan. Only here do methods meet.

pub(crate) mod in_class;
pub(crate) mod offers;
pub(crate) mod sequence;
pub(crate) mod stacks;
pub(crate) mod tables;
pub(crate) mod totals;
pub(crate) mod value;
