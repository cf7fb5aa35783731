//! One lattice on its way to Python and back, and what is made of it.

use pyo3::prelude::*;
use rank3::{BigUint, GradedLattice};
use rank3_formats::{to_dot, to_svg, to_tikz};
use rank3_stream::Writer;

use crate::worker::evaluate;

/// Its sizes, its index and its covers.
pub(crate) type Lattice = (Vec<usize>, Option<BigUint>, Vec<(usize, usize)>);

pub(crate) fn crossing(lattice: &GradedLattice) -> Lattice {
    (lattice.sizes().to_vec(), lattice.index().cloned(), lattice.hasse_diagram().collect())
}

/// The reverse.
fn returned((sizes, index, covers): Lattice) -> GradedLattice {
    if covers.is_empty() {
        return GradedLattice::trivial();
    }
    let bottom = sizes.iter().sum();
    let inner_covers = covers.into_iter().filter(|&(lower, upper)| lower.max(upper) < bottom);
    let mut lattice = GradedLattice::new(sizes, inner_covers.collect());
    lattice.index = index;
    lattice
}

/// It has no index.
#[pyfunction]
pub(crate) fn dual(lattice: Lattice) -> Lattice {
    crossing(&returned(lattice).dual())
}

#[pyfunction]
pub(crate) fn digraph6(lattice: Lattice) -> PyResult<String> {
    let mut line = Vec::new();
    let mut writer = Writer::new(&mut line);
    writer.digraph6(&returned(lattice))?;
    writer.finish()?;
    Ok(String::from_utf8_lossy(line.trim_ascii_end()).into_owned())
}

#[pyfunction]
pub(crate) fn dot(lattice: Lattice) -> String {
    to_dot(&returned(lattice))
}

#[pyfunction]
pub(crate) fn tikz(py: Python<'_>, lattice: Lattice) -> PyResult<String> {
    evaluate(py, u64::MAX, move || Ok(to_tikz(&returned(lattice))))
}

#[pyfunction]
pub(crate) fn svg(py: Python<'_>, lattices: Vec<Lattice>) -> PyResult<String> {
    evaluate(py, u64::MAX, move || Ok(to_svg(&Vec::from_iter(lattices.into_iter().map(returned)))))
}
