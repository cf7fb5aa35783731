//! From the flags of a command that counts to the one question that they ask.

use num_bigint::BigUint;
use rank3_aggregator::OpenSizes;
use rank3_context::Method;
use rank3_core::{Error, LatticeClass, Result};
use rank3_solver::{Graphs, Question, USUAL_TERMS_IN_CLASS};

use super::output::{Layout, USUAL};
use super::{arguments, choices, values};

const ONE_OPEN: &str = "--sizes needs exactly one _, for the size that is left open";

/// The sizes that `--sizes` gives, or else that `-c`, `-m` and `-a` spell.
fn spelt(
    sizes: Vec<values::Level>,
    [coatoms, middle, atoms]: [Option<usize>; 3],
) -> Result<Vec<Option<BigUint>>> {
    let flags = match middle.or(atoms) {
        _ if !sizes.is_empty() => return Ok(values::sizes(sizes)?.collect()),
        Some(_) => vec![coatoms, middle, atoms],
        None => vec![coatoms, None],
    };
    Ok(flags.into_iter().map(|size| size.map(BigUint::from)).collect())
}

pub(super) fn of_value(levels: Vec<values::Level>, class: &[LatticeClass]) -> Result<Question> {
    let class = choices::class(class)?;
    Ok(Question::Value(values::sizes(levels)?.flatten().collect(), class))
}

/// `usual_atoms` is the `max_atoms` of the settings.
pub(super) fn of_count(options: arguments::Count, usual_atoms: u64) -> Result<Question> {
    let arguments::Count { sizes, coatoms, middle, atoms, files, method, partial, .. } = options;
    let class = choices::class(&options.class)?;
    let last = options.up_to.or(options.max_middle).or(options.max_atoms);
    let graphs = match (method, coatoms, files.is_empty()) {
        (Some(Method::Direct), _, false) => {
            return Err(Error::input("--method direct reads no graphs, so it takes no FILE"));
        }
        (_, _, false) => Graphs::in_files(files, coatoms, middle),
        (Some(Method::Graphs), Some(coatoms), true) => Graphs::Listed(coatoms),
        _ => {
            let sizes = OpenSizes::from_levels(spelt(sizes, [coatoms, middle, atoms])?)
                .ok_or(Error::input(ONE_OPEN))?;
            let usual = if sizes.below().is_empty() { usual_atoms } else { 1000 };
            let most = class.map_or(u64::MAX, |_| USUAL_TERMS_IN_CLASS);
            return Ok(Question::Counts { sizes, last: last.unwrap_or(usual.min(most)), class });
        }
    };
    if class.is_some() {
        return Err(Error::input("--class lists no graphs, and reads none"));
    }
    Ok(Question::CountsOfGraphs { graphs, last: last.unwrap_or(usual_atoms), partial })
}

pub(super) fn of_formula(options: arguments::Formula) -> Result<(Question, Layout)> {
    let arguments::Formula { sizes, coatoms, middle, atoms, files, format, .. } = options;
    let question = Question::formula(spelt(sizes, [coatoms, middle, atoms])?, files);
    let mend = "Only in rank 4 can both ends be open: --sizes _ M _";
    Ok((question.ok_or(Error::refusal(ONE_OPEN, mend))?, Layout::Plain(format)))
}

pub(super) fn of_totals(options: arguments::Totals) -> Result<Question> {
    let arguments::Totals { elements, rank, by_rank, .. } = options;
    let class = choices::class(&options.class)?;
    Ok(if by_rank {
        Question::TotalsByRank { elements, class }
    } else {
        Question::Totals { elements, rank, class }
    })
}

pub(super) fn of_table(options: arguments::Table) -> (Question, Layout) {
    let arguments::Table { labelled, rank, .. } = options;
    let max_sum = options.max_sum.unwrap_or_default();
    let totals = |elements, rank| (Question::Totals { elements, rank, class: None }, USUAL);
    match (options.linear_spaces, options.graded) {
        // A056642 begins with one point, and A001200 with none.
        (Some(points), _) if labelled => {
            (Question::LinearSpaces { points, labelled }, Layout::Flat(1))
        }
        (Some(points), _) => (Question::LinearSpaces { points, labelled }, USUAL),
        (_, Some(elements)) => totals(elements, None),
        // A lattice has two elements besides those of its levels.
        _ if options.totals => totals(max_sum.saturating_add(2), Some(rank as usize)),
        _ if rank == 3 => (Question::Rank3Table(max_sum), Layout::Flat(0)),
        _ => (Question::Rank4Table(max_sum), USUAL),
    }
}
