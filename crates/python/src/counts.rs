//! Numbers of lattices: from Python's arguments to a question, and from its answer to Python's types.

use std::cell::RefCell;
use std::path::PathBuf;
use std::time::SystemTime;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyList;
use rank3::{Answer, BigUint, Counts, Graphs, OpenSizes, Question};
use rank3_context::MAX_ATOMS;
use rank3_solver::{Evidence, USUAL_TERMS_IN_CLASS};

use crate::errors::refused;
use crate::formulas::{ClosedForm, Rank4Formula};
use crate::options::{Options, named};
use crate::worker::run;

/// The sizes of the levels, with `None` for those that are open.
type Sizes = Vec<Option<BigUint>>;

type Answered = PyResult<Py<PyAny>>;

const ONE_OPEN: &str = "exactly one size must be None: that of the level that varies";

thread_local! {
    /// Of the last answer, with its date. It is put in words only for one who asks.
    static EVIDENCE: RefCell<Option<(Evidence, SystemTime)>> = const { RefCell::new(None) };
}

/// As JSON.
#[pyfunction]
pub(crate) fn provenance() -> Option<String> {
    let (evidence, date) = EVIDENCE.with_borrow(Clone::clone)?;
    Some(evidence.provenance(&[], date).to_json().to_string())
}

fn ask(py: Python<'_>, options: &Options, question: Question) -> Answered {
    let (answer, evidence) =
        run(py, options, move |pipeline| rank3_solver::answer(pipeline.context(), &question))?;
    EVIDENCE.set(Some((evidence, SystemTime::now())));
    match answer {
        Answer::Number(count) => count.into_py_any(py),
        Answer::Counts(counts) => list_from_0(py, &counts)?.into_py_any(py),
        Answer::Formula(form) => ClosedForm(form).into_py_any(py),
        Answer::Rank4Formula(formula) => Rank4Formula(formula).into_py_any(py),
        Answer::Table(rows) => rows.into_py_any(py),
    }
}

fn list_from_0<'py>(py: Python<'py>, counts: &Counts) -> PyResult<Bound<'py, PyList>> {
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

/// The last size of a list of counts.
fn last_or(usual: u64, last: Option<u64>) -> PyResult<u64> {
    let message = format!("a list of counts ends at {MAX_ATOMS}; for one count, use value()");
    Some(last.unwrap_or(usual)).filter(|&last| last <= MAX_ATOMS).ok_or_else(|| refused(message))
}

#[pyfunction]
pub(crate) fn value(
    py: Python<'_>,
    options: &Options,
    sizes: Vec<BigUint>,
    class_: Option<&str>,
) -> Answered {
    ask(py, options, Question::Value(sizes, named(class_)?))
}

#[pyfunction]
pub(crate) fn counts(
    py: Python<'_>,
    options: &Options,
    sizes: Sizes,
    last: Option<u64>,
    class_: Option<&str>,
) -> Answered {
    let class = named(class_)?;
    let most = class.map_or(u64::MAX, |_| USUAL_TERMS_IN_CLASS);
    let last = last_or(options.settings.max_atoms.min(most), last)?;
    let sizes = OpenSizes::from_levels(sizes).ok_or_else(|| refused(ONE_OPEN))?;
    ask(py, options, Question::Counts { sizes, last, class })
}

#[pyfunction]
pub(crate) fn count_files(
    py: Python<'_>,
    options: &Options,
    files: Vec<PathBuf>,
    coatoms: Option<usize>,
    middle: Option<usize>,
    last: Option<u64>,
) -> Answered {
    let last = last_or(options.settings.max_atoms, last)?;
    if middle.is_some() && coatoms.is_none() {
        return Err(refused("with middle, give coatoms too"));
    }
    let graphs = Graphs::in_files(files, coatoms, middle);
    ask(py, options, Question::CountsOfGraphs { graphs, last, partial: false })
}

#[pyfunction]
pub(crate) fn formula(
    py: Python<'_>,
    options: &Options,
    sizes: Sizes,
    files: Vec<PathBuf>,
) -> Answered {
    let refusal = if files.is_empty() {
        ONE_OPEN
    } else {
        "files serve only for the counts by atoms, in rank 3 or 4"
    };
    ask(py, options, Question::formula(sizes, files).ok_or_else(|| refused(refusal))?)
}

#[pyfunction]
pub(crate) fn totals(
    py: Python<'_>,
    options: &Options,
    elements: usize,
    rank: Option<usize>,
    by_rank: bool,
    class_: Option<&str>,
) -> Answered {
    let class = named(class_)?;
    let question = match by_rank {
        true => Question::TotalsByRank { elements, class },
        false => Question::Totals { elements, rank, class },
    };
    ask(py, options, question)
}

#[pyfunction]
pub(crate) fn linear_spaces(
    py: Python<'_>,
    options: &Options,
    points: usize,
    labelled: bool,
) -> Answered {
    ask(py, options, Question::LinearSpaces { points, labelled })
}

#[pyfunction]
pub(crate) fn table(
    py: Python<'_>,
    options: &Options,
    max_sum: usize,
    of_rank_4: bool,
) -> Answered {
    let table = if of_rank_4 { Question::Rank4Table } else { Question::Rank3Table };
    ask(py, options, table(max_sum))
}
