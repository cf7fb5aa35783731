//! How the results and the parts of methods are written into entries of a cache.

pub(crate) mod count_table;
pub(crate) mod levels;
pub(crate) mod series;
