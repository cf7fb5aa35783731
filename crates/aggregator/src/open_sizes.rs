//! Level sizes of which one is left open.

use std::fmt;

use num_bigint::BigUint;

/// The sizes of the levels from the coatoms down, with one left open. They name a sequence: the
/// numbers of lattices by the size of the open level.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OpenSizes {
    above: Vec<BigUint>,
    below: Vec<BigUint>,
}

impl OpenSizes {
    /// With these sizes `above` the open level, and these `below` it.
    pub fn new<N: Into<BigUint>>(
        above: impl IntoIterator<Item = N>,
        below: impl IntoIterator<Item = N>,
    ) -> Self {
        Self {
            above: above.into_iter().map(N::into).collect(),
            below: below.into_iter().map(N::into).collect(),
        }
    }

    /// From all sizes, if exactly one is `None`.
    pub fn from_levels(sizes: impl IntoIterator<Item = Option<BigUint>>) -> Option<Self> {
        let sizes = Vec::from_iter(sizes);
        let open = sizes.iter().position(Option::is_none)?;
        let fixed = |sizes: &[Option<BigUint>]| sizes.iter().cloned().collect::<Option<_>>();
        Some(Self { above: fixed(&sizes[..open])?, below: fixed(&sizes[open + 1..])? })
    }

    /// The sizes above the open level.
    pub fn above(&self) -> &[BigUint] {
        &self.above
    }

    /// The sizes below the open level.
    pub fn below(&self) -> &[BigUint] {
        &self.below
    }

    /// All sizes, with `size` for the open one.
    pub fn with(&self, size: BigUint) -> Vec<BigUint> {
        [&self.above[..], &[size], &self.below].concat()
    }

    /// All sizes, with `None` for the open one.
    pub fn levels(&self) -> Vec<Option<&BigUint>> {
        let above = self.above.iter().map(Some);
        above.chain([None]).chain(self.below.iter().map(Some)).collect()
    }

    /// The letter for the open size.
    pub fn variable(&self) -> &'static str {
        match (self.above.is_empty(), self.below.is_empty()) {
            (_, true) => "a",
            (true, false) => "c",
            (false, false) => "m",
        }
    }

    /// The name of one count, such as `R(5,a-1)` for `a-1`.
    pub(crate) fn term(&self, argument: &str) -> String {
        let size = |size: Option<&BigUint>| size.map_or(argument.to_owned(), BigUint::to_string);
        format!("R({})", Vec::from_iter(self.levels().into_iter().map(size)).join(","))
    }
}

impl fmt::Display for OpenSizes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.term(self.variable()))
    }
}
