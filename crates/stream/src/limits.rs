//! How large a line and a graph may be.

/// Bounds on what an input may make us allocate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) line: usize,
    pub(crate) vertices: usize,
    /// Whether orders are read too: digraph6 that lacks its `&`, and tables of pairs.
    pub(crate) orders: bool,
}

impl Limits {
    /// Lines of 1 MiB, and 136 vertices: 16 coatoms have at most 120 connectors.
    pub const CONNECTION_GRAPHS: Self = Self { line: 1 << 20, vertices: 136, orders: false };

    /// Lines of 80 MiB, and 21,000 vertices.
    pub const LATTICES: Self = Self { line: 80 << 20, vertices: 21_000, orders: true };
}

impl Default for Limits {
    fn default() -> Self {
        Self::CONNECTION_GRAPHS
    }
}
