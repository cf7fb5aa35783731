//! From a question to its answer on standard output.

use num_bigint::BigUint;
use rank3_aggregator::ClosedForm;
use rank3_pipeline::{Counts, Pipeline, Verdict, of_rank, write_by_rank};

use super::failure::{Failure, Outcome, print};
use super::progress::Terminal;
use super::question::{Question, Source};
use crate::{counts as library, in_class};

pub(super) fn answer(pipeline: &Pipeline<'_>, terminal: &Terminal, question: Question) -> Outcome {
    let text = |text: String| print(|output| Ok(output.write_all(text.as_bytes())?));
    let sequence = |counts: Counts| {
        terminal.warn_of(counts.warning());
        terminal.make_way_for_results();
        print(|output| Ok(pipeline.write_counts(&counts, output)?))
    };
    match question {
        Question::Value(sizes, None) => text(format!("{}\n", library::value(pipeline, &sizes)?)),
        Question::Value(sizes, Some(class)) => {
            text(format!("{}\n", in_class::value(pipeline, class, &sizes)?))
        }
        Question::Counts(source, last) => sequence(counts(pipeline, source, last)?),
        Question::CountsInClass(class, sizes, last) => {
            sequence(in_class::counts_by_sizes(pipeline, class, &sizes, last)?)
        }
        Question::Formula(source, format) => text(formula(pipeline, source)?.render(format)),
        Question::FormulaOfMiddle(middle, files, format) => {
            text(pipeline.rank4_formula(middle, &files)?.render(format))
        }
        Question::Table(table) => text(b_file(table.offset(), &library::table(pipeline, table)?)),
        Question::Totals(elements, rank, class) => {
            text(b_file(1, &of_rank(&pipeline.totals(elements, rank, class)?, rank)[1..]))
        }
        Question::TotalsByRank(elements, class) => {
            let table = pipeline.totals(elements, None, class)?;
            print(|output| Ok(write_by_rank(output, &table)?))
        }
        Question::TableOfRank4(max_sum) => {
            let counts = library::rank4_table(pipeline, max_sum)?;
            text(counts.iter().map(|([c, m, a], count)| format!("{c} {m} {a} {count}\n")).collect())
        }
    }
}

fn b_file(offset: usize, terms: &[BigUint]) -> String {
    (offset..).zip(terms).map(|(n, term)| format!("{n} {term}\n")).collect()
}

fn counts(pipeline: &Pipeline<'_>, source: Source, last: u64) -> Result<Counts, Failure> {
    Ok(match source {
        Source::Sizes(sizes) => library::counts_by_sizes(pipeline, &sizes, last)?,
        Source::Listing(coatoms) => {
            pipeline.certified_counts(&pipeline.census_by_listing(coatoms)?)?
        }
        Source::Files { files, coatoms, partial: false } => {
            library::count_files(pipeline, &files, coatoms)?
        }
        Source::Files { files, coatoms, partial: true } => {
            pipeline.partial_counts(&pipeline.census_of_files(&files, coatoms)?)?
        }
        Source::FilesOfRank4 { files, coatoms, middle } => {
            let function = pipeline.rank4_formula(middle, &files)?.by_atoms(coatoms)?;
            Counts::new(function, last, Verdict::Certified)
        }
    })
}

fn formula(pipeline: &Pipeline<'_>, source: Source) -> Result<ClosedForm, Failure> {
    Ok(match source {
        Source::Sizes(sizes) => library::formula_by_sizes(pipeline, &sizes)?,
        Source::Listing(coatoms) => {
            ClosedForm::new(&pipeline.certified_function(&pipeline.census_by_listing(coatoms)?)?)?
        }
        Source::Files { files, coatoms, .. } => {
            library::formula_of_files(pipeline, &files, coatoms)?
        }
        Source::FilesOfRank4 { files, coatoms, middle } => {
            ClosedForm::new(&pipeline.rank4_formula(middle, &files)?.by_atoms(coatoms)?)?
        }
    })
}
