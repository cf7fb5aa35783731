//! Lattices and their indices.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use rank3::{BigUint, GradedLattice, Part};
use rank3_aggregator::Extent;
use rank3_lattices::{Expectation, Lattices, Population, Selection};

use crate::crossing::{Lattice, crossing};
use crate::errors::{raised, refused};
use crate::options::{Options, named};
use crate::worker::{Worker, run};

/// Lattices cross in batches, each of about this many covers or this much work.
const COVERS_OF_BATCH: usize = 10_000;
const TIME_OF_BATCH: Duration = Duration::from_millis(10);

#[pyfunction]
pub(crate) fn lattice(
    py: Python<'_>,
    options: &Options,
    sizes: Vec<usize>,
    index: BigUint,
) -> PyResult<Lattice> {
    let one = Lattices::new(Population::Sizes(sizes, None), Selection::Index(index), None)
        .map_err(raised)?;
    let first = |lattice: &GradedLattice| ControlFlow::Break(crossing(lattice));
    run(py, options, move |pipeline| {
        Ok(one.each(pipeline.context(), first)?.expect("an index gives a lattice"))
    })
}

/// Lattices that can be had. No work is begun.
#[pyclass(frozen, module = "rank3._native")]
pub(crate) struct Request(Arc<Lattices>);

#[pymethods]
impl Request {
    /// By `sizes`, unless there is a number of `elements`. One part of all, unless there is a random seed.
    #[new]
    fn new(
        sizes: Vec<usize>,
        elements: Option<usize>,
        rank: Option<usize>,
        part: (u64, u64),
        random_seed: Option<u64>,
        class_: Option<&str>,
    ) -> PyResult<Self> {
        let part = Part::new(part.0, part.1)
            .ok_or_else(|| refused("a part is (res, mod), with res below mod"))?;
        let selection = random_seed.map_or(Selection::Part(part), Selection::Random);
        let class = named(class_)?;
        let population = match elements {
            Some(elements) => Population::Elements(Extent { elements, rank, class }),
            None => Population::Sizes(sizes, class),
        };
        Ok(Self(Lattices::new(population, selection, None).map_err(raised)?.into()))
    }
}

#[pyclass(frozen, module = "rank3._native")]
pub(crate) struct Listing(Worker<Vec<Lattice>>);

#[pymethods]
impl Listing {
    #[new]
    fn new(py: Python<'_>, options: &Options, request: &Request) -> PyResult<Self> {
        let lattices = request.0.clone();
        let worker = Worker::start(py, options, move |pipeline, outlet| {
            let mut batch = Vec::new();
            let mut covers = 0;
            let mut begun = Instant::now();
            lattices.each(pipeline.context(), |lattice| {
                let lattice = crossing(lattice);
                covers += lattice.2.len();
                batch.push(lattice);
                if covers >= COVERS_OF_BATCH || begun.elapsed() >= TIME_OF_BATCH {
                    if !outlet.send(std::mem::take(&mut batch)) {
                        return ControlFlow::Break(());
                    }
                    covers = 0;
                    begun = Instant::now();
                }
                ControlFlow::Continue(())
            })?;
            outlet.send(batch);
            Ok(())
        });
        worker.map(Self)
    }

    /// Appends the next batch to `queue`, or says that there is none. One that was returned
    /// could be lost to a Ctrl-C on its way.
    fn fill(&self, py: Python<'_>, queue: &Bound<'_, PyAny>) -> PyResult<bool> {
        let batch = self.0.next(py)?;
        Ok(batch.map(|batch| queue.call_method1("extend", (batch,))).transpose()?.is_some())
    }
}

#[pyfunction]
pub(crate) fn index(
    py: Python<'_>,
    options: &Options,
    text: String,
    coatoms: Option<usize>,
    arcs_up: bool,
) -> PyResult<BigUint> {
    let expected = Expectation { coatoms, arcs_up, mark_others: false };
    run(py, options, move |pipeline| {
        rank3_lattices::index_of_text(pipeline.context(), &text, expected)
    })
}

#[pyfunction]
pub(crate) fn indices(
    py: Python<'_>,
    options: &Options,
    file: PathBuf,
    coatoms: Option<usize>,
    arcs_up: bool,
    mark_others: bool,
) -> PyResult<Vec<Option<BigUint>>> {
    let expected = Expectation { coatoms, arcs_up, mark_others };
    run(py, options, move |pipeline| {
        let mut indices = Vec::new();
        rank3_lattices::indices(pipeline.context(), &file, expected, &mut |index| {
            indices.push(index);
            Ok(())
        })?;
        Ok(indices)
    })
}
