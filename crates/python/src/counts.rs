//! Numbers of lattices.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyList;
use rank3::{BigUint, Counts, Error, OpenSizes, Pipeline, Verdict, in_class};
use rank3_pipeline::{MAX_ATOMS, MOST_TERMS_IN_CLASS};

use crate::errors::{input, raised};
use crate::options::{Options, named};
use crate::worker::{observed, run};

/// The sizes of the levels, with `None` for those that are open.
pub(crate) type Sizes = Vec<Option<BigUint>>;

pub(crate) fn one_open(sizes: Sizes) -> Result<OpenSizes, Error> {
    OpenSizes::from_levels(sizes)
        .ok_or_else(|| input("exactly one size must be None: that of the level that varies"))
}

#[pyfunction]
pub(crate) fn value(
    py: Python<'_>,
    options: &Options,
    sizes: Vec<BigUint>,
    class_: Option<&str>,
) -> PyResult<BigUint> {
    let class = named(class_)?;
    run(py, options, move |pipeline| match class {
        Some(class) => in_class::value(pipeline, class, &sizes),
        None => rank3::value(pipeline, &sizes),
    })
}

/// The counts for the sizes 0 to `last`, which `work` is told.
fn listed<'py>(
    py: Python<'py>,
    options: &Options,
    last: Option<u64>,
    work: impl FnOnce(&Pipeline<'_>, u64) -> Result<Counts, Error> + Send + 'static,
) -> PyResult<Bound<'py, PyList>> {
    let mut settings = options.settings.clone();
    let last = last.unwrap_or(settings.max_atoms);
    if last > MAX_ATOMS {
        let message = format!("a list of counts ends at {MAX_ATOMS}; for one count, use value()");
        return Err(raised(input(message)));
    }
    settings.max_atoms = last;
    let listener = options.listener.as_ref().map(|listener| listener.clone_ref(py));
    let counts = observed(py, &Options { settings, listener }, move |pipeline, observer| {
        work(pipeline, last)
            .inspect(|counts| counts.warning().iter().for_each(|text| observer.warn(text)))
    })?;
    // No lattice has an empty level.
    let list = PyList::new(py, [0])?;
    let mut terms = counts.values().map(|(_, count)| count);
    loop {
        let some: Vec<BigUint> = py.detach(|| terms.by_ref().take(1000).collect());
        if some.is_empty() {
            return Ok(list);
        }
        some.into_iter().try_for_each(|count| list.append(count))?;
        py.check_signals()?;
    }
}

#[pyfunction]
pub(crate) fn counts<'py>(
    py: Python<'py>,
    options: &Options,
    sizes: Sizes,
    last: Option<u64>,
    class_: Option<&str>,
) -> PyResult<Bound<'py, PyList>> {
    let class = named(class_)?;
    let last = last.or(class.map(|_| options.settings.max_atoms.min(MOST_TERMS_IN_CLASS)));
    listed(py, options, last, move |pipeline, last| match class {
        Some(class) => in_class::counts_by_sizes(pipeline, class, &one_open(sizes)?, last),
        None => rank3::counts_by_sizes(pipeline, &one_open(sizes)?, last),
    })
}

#[pyfunction]
pub(crate) fn count_files<'py>(
    py: Python<'py>,
    options: &Options,
    files: Vec<PathBuf>,
    coatoms: Option<usize>,
    middle: Option<usize>,
    last: Option<u64>,
) -> PyResult<Bound<'py, PyList>> {
    listed(py, options, last, move |pipeline, last| match (coatoms, middle) {
        (_, None) => rank3::count_files(pipeline, &files, coatoms),
        (Some(coatoms), Some(middle)) => {
            let function = pipeline.rank4_formula(middle, &files)?.by_atoms(coatoms)?;
            Ok(Counts::new(function, last, Verdict::Certified))
        }
        (None, Some(_)) => Err(input("with middle, give coatoms too")),
    })
}

#[pyfunction]
pub(crate) fn totals(
    py: Python<'_>,
    options: &Options,
    elements: usize,
    rank: Option<usize>,
    class_: Option<&str>,
) -> PyResult<Vec<BigUint>> {
    let class = named(class_)?;
    run(py, options, move |pipeline| match class {
        Some(class) => in_class::totals(pipeline, class, elements, rank),
        None => rank3::totals(pipeline, elements, rank),
    })
}

#[pyfunction]
pub(crate) fn totals_by_rank(
    py: Python<'_>,
    options: &Options,
    elements: usize,
    class_: Option<&str>,
) -> PyResult<Vec<Vec<BigUint>>> {
    let class = named(class_)?;
    run(py, options, move |pipeline| pipeline.totals(elements, None, class))
}

/// For each number of points, those up to isomorphism and the labelled ones.
#[pyfunction]
pub(crate) fn linear_spaces(
    py: Python<'_>,
    options: &Options,
    points: usize,
) -> PyResult<Vec<[BigUint; 2]>> {
    run(py, options, move |pipeline| pipeline.linear_spaces(points))
}

#[pyfunction]
pub(crate) fn antidiagonals(
    py: Python<'_>,
    options: &Options,
    max_sum: usize,
) -> PyResult<Vec<Vec<BigUint>>> {
    run(py, options, move |pipeline| pipeline.antidiagonals(max_sum))
}

#[pyfunction]
pub(crate) fn rank4_table(
    py: Python<'_>,
    options: &Options,
    max_sum: usize,
) -> PyResult<Vec<([usize; 3], BigUint)>> {
    run(py, options, move |pipeline| rank3::rank4_table(pipeline, max_sum))
}
