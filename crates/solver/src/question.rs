//! What can be asked about numbers of lattices. The command, Python and Rust each resolve a request into one
//! [`Question`], and [`answer`] is the one place from which its plan is made.

use std::path::PathBuf;
use std::sync::Arc;

use num_bigint::BigUint;
use rank3_aggregator::{ClosedForm, OpenSizes, Rank4Formula};
use rank3_context::Context;
use rank3_core::{LatticeClass, Result};

use crate::methods::linear_spaces;
use crate::methods::term::word;
use crate::methods::verdict::Counts;
use crate::plan::{Evidence, Plan};
use crate::questions::from_graphs::{self, Graphs};
use crate::questions::totals::{Totals, of_rank, rows_by_rank};
use crate::questions::{sequence, tables, value};

/// A question about numbers of lattices, up to isomorphism. Sizes go from the coatoms down to the atoms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Question {
    /// How many have these level sizes, in one class or in all. The answer is a [`Answer::Number`].
    Value(Vec<BigUint>, Option<LatticeClass>),
    /// The [`Answer::Counts`] for the sizes 1 to `last` of the open level.
    Counts { sizes: OpenSizes, last: u64, class: Option<LatticeClass> },
    /// The [`Answer::Formula`] for all sizes of the open level.
    Formula(OpenSizes),
    /// The [`Answer::Counts`] for 1 to `last` atoms, from connection graphs. They are certified, unless only their
    /// `partial` sum is wanted.
    CountsOfGraphs { graphs: Graphs, last: u64, partial: bool },
    /// The [`Answer::Formula`] from connection graphs, which must be all.
    FormulaOfGraphs(Graphs),
    /// The [`Answer::Rank4Formula`] for this m: from these files of graphs, if there are any.
    Rank4Formula { middle: usize, files: Vec<PathBuf> },
    /// How many have n elements, of one rank or of all: the [`Answer::Table`] by `[n]`, from 1.
    Totals { elements: usize, rank: Option<usize>, class: Option<LatticeClass> },
    /// The same by `[n, rank]`, for each count that is not 0.
    TotalsByRank { elements: usize, class: Option<LatticeClass> },
    /// The [`Answer::Table`] of R(c,a) by `[c, a]`, with c + a up to this sum: by that sum, then by c.
    Rank3Table(usize),
    /// That of R(c,m,a) by `[c, m, a]`: by their sum, then by c, then by m.
    Rank4Table(usize),
    /// That of the linear spaces by `[points]`, from 0: up to isomorphism, or on `labelled` points.
    LinearSpaces { points: usize, labelled: bool },
}

impl Question {
    /// The closed form in the sizes that are `None`, from `files` of graphs if there are any. There is one for a
    /// single open size, which with files must be the atoms of rank 3 or 4; and for both ends of rank 4.
    pub fn formula(sizes: Vec<Option<BigUint>>, files: Vec<PathBuf>) -> Option<Self> {
        let words = Vec::from_iter(sizes.iter().map(|size| size.as_ref().map(word)));
        Some(match words[..] {
            [None, Some(middle), None] => Self::Rank4Formula { middle, files },
            _ if files.is_empty() => Self::Formula(OpenSizes::from_levels(sizes)?),
            [coatoms, None] => Self::FormulaOfGraphs(Graphs::in_files(files, coatoms, None)),
            [coatoms, middle, None] => {
                Self::FormulaOfGraphs(Graphs::in_files(files, coatoms, middle))
            }
            _ => return None,
        })
    }
}

/// The answer to a [`Question`], which says of what kind it is.
#[derive(Clone, Debug)]
pub enum Answer {
    /// One count.
    Number(BigUint),
    /// The first terms of a sequence.
    Counts(Counts),
    /// The generating function, quasipolynomial and recurrence of a sequence.
    Formula(Arc<ClosedForm>),
    /// R(c,m,a) for one m, and all c and a.
    Rank4Formula(Arc<Rank4Formula>),
    /// Counts, each after the numbers that say what it counts.
    Table(Vec<(Vec<usize>, BigUint)>),
}

/// Finds the cheapest way to the answer, says what it will take if that is much, and goes it.
pub fn answer(context: Context<'_>, question: &Question) -> Result<(Answer, Evidence)> {
    plan(context, question)?.carry_out_with_evidence(context)
}

fn plan(context: Context<'_>, question: &Question) -> Result<Plan<Answer>> {
    Ok(match *question {
        Question::Value(ref sizes, class) => {
            value::plan(context, sizes, class)?.map(Answer::Number)
        }
        Question::Counts { ref sizes, last, class } => {
            sequence::counts(context, sizes, last, class)?.map(Answer::Counts)
        }
        Question::Formula(ref sizes) => sequence::closed_form(context, sizes)?.map(Answer::Formula),
        Question::CountsOfGraphs { ref graphs, last, partial } => {
            from_graphs::counts(context, graphs, last, partial)?.map(Answer::Counts)
        }
        Question::FormulaOfGraphs(ref graphs) => {
            from_graphs::closed_form(context, graphs)?.map(|form| Answer::Formula(form.into()))
        }
        Question::Rank4Formula { middle, ref files } => {
            from_graphs::rank_4_formula(context, middle, files)?.map(Answer::Rank4Formula)
        }
        Question::Totals { elements, rank, class } => {
            let table = Totals::new(elements, rank, class)?.plan(context, None)?;
            let totals = table.map(move |table| of_rank(&table, rank));
            by_position(totals).map(|mut rows| Answer::Table(rows.split_off(1)))
        }
        Question::TotalsByRank { elements, class } => {
            let table = Totals::new(elements, None, class)?.plan(context, None)?;
            table.map(|table| Answer::Table(rows_by_rank(&table)))
        }
        Question::Rank3Table(max_sum) => tables::rank_3(context, max_sum)?.map(Answer::Table),
        Question::Rank4Table(max_sum) => tables::rank_4(context, max_sum)?.map(Answer::Table),
        Question::LinearSpaces { points, labelled } => {
            by_position(linear_spaces::plan(context, points, labelled)?).map(Answer::Table)
        }
    })
}

fn by_position(terms: Plan<Vec<BigUint>>) -> Plan<Vec<(Vec<usize>, BigUint)>> {
    terms.map(|terms| terms.into_iter().enumerate().map(|(n, term)| (vec![n], term)).collect())
}
