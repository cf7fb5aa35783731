//! From the flags of a command that counts to the one question that they ask.

use std::path::PathBuf;

use num_bigint::BigUint;
use rank3_aggregator::{Format, OpenSizes};
use rank3_core::LatticeClass;
use rank3_pipeline::MOST_TERMS_IN_CLASS;

use super::arguments::{self, FormulaFormat, Method};
use super::failure::Failure;
use super::values;
use crate::Table;

pub(super) enum Question {
    Value(Vec<BigUint>, Option<LatticeClass>),
    /// A b-file up to this size.
    Counts(Source, u64),
    CountsInClass(LatticeClass, OpenSizes, u64),
    Formula(Source, Format),
    /// In both c and a, for this m; from these files, if there are any.
    FormulaOfMiddle(usize, Vec<PathBuf>, Format),
    /// A b-file.
    Table(Table),
    /// Up to this many elements, of one rank or of all.
    Totals(usize, Option<usize>, Option<LatticeClass>),
    TotalsByRank(usize, Option<LatticeClass>),
    /// Up to this sum.
    TableOfRank4(usize),
}

/// Where a sequence comes from.
pub(super) enum Source {
    /// From whichever method is best.
    Sizes(OpenSizes),
    /// From the graphs of this many coatoms, as they are listed.
    Listing(usize),
    /// From files of graphs, which must have this many coatoms.
    Files { files: Vec<PathBuf>, coatoms: Option<usize>, partial: bool },
    /// R(c,m,a) by a, from files of the graphs for m.
    FilesOfRank4 { files: Vec<PathBuf>, coatoms: usize, middle: usize },
}

const ONE_OPEN: &str = "--sizes needs exactly one _, for the size that is left open";

/// The sizes that `--sizes` gives, or else that the older flags spell.
fn spelt(
    sizes: Vec<values::OpenLevel>,
    [coatoms, middle, atoms]: [Option<usize>; 3],
) -> Result<Vec<Option<BigUint>>, Failure> {
    let flags = match middle.or(atoms) {
        _ if !sizes.is_empty() => return values::open_sizes(sizes).map_err(Failure::Message),
        Some(_) => vec![coatoms, middle, atoms],
        None => vec![coatoms, None],
    };
    Ok(flags.into_iter().map(|size| size.map(BigUint::from)).collect())
}

fn of_files(
    files: Vec<PathBuf>,
    coatoms: Option<usize>,
    middle: Option<usize>,
    partial: bool,
) -> Source {
    match coatoms.zip(middle) {
        Some((coatoms, middle)) => Source::FilesOfRank4 { files, coatoms, middle },
        None => Source::Files { files, coatoms, partial },
    }
}

impl Question {
    pub(super) fn of_value(
        levels: Vec<values::Level>,
        class: Option<LatticeClass>,
    ) -> Result<Self, Failure> {
        values::sizes(levels).map(|sizes| Self::Value(sizes, class)).map_err(Failure::Message)
    }

    /// `max_atoms` is that of the settings, which the flags have changed already.
    pub(super) fn of_count(options: arguments::Count, max_atoms: u64) -> Result<Self, Failure> {
        let arguments::Count { sizes, coatoms, middle, atoms, files, method, .. } = options;
        let source = match (method, coatoms, files.is_empty()) {
            (Some(Method::Direct), _, false) => {
                return Err("--method direct reads no graphs, so it takes no FILE".into());
            }
            (_, _, false) => of_files(files, coatoms, middle, options.partial),
            (Some(Method::Graphs), Some(coatoms), true) => Source::Listing(coatoms),
            _ => {
                let sizes = spelt(sizes, [coatoms, middle, atoms])?;
                Source::Sizes(OpenSizes::from_levels(sizes).ok_or(ONE_OPEN)?)
            }
        };
        let is_by_atoms = !matches!(&source, Source::Sizes(sizes) if !sizes.below().is_empty());
        let usual = if is_by_atoms { max_atoms } else { 1000 };
        let last = options.up_to.or(options.max_middle);
        Ok(match (values::class(&options.class)?, source) {
            (Some(class), Source::Sizes(sizes)) => {
                let last = last.or(options.max_atoms).unwrap_or(usual.min(MOST_TERMS_IN_CLASS));
                Self::CountsInClass(class, sizes, last)
            }
            (Some(_), _) => return Err("--class lists no graphs, and reads none".into()),
            (None, source) => Self::Counts(source, last.unwrap_or(usual)),
        })
    }

    pub(super) fn of_formula(options: arguments::Formula) -> Result<Self, Failure> {
        let arguments::Formula { sizes, coatoms, middle, atoms, files, .. } = options;
        let format = match options.format {
            FormulaFormat::Text => Format::Text,
            FormulaFormat::Latex => Format::Latex,
            FormulaFormat::Pari => Format::Pari,
            FormulaFormat::Json => Format::Json,
        };
        let sizes = spelt(sizes, [coatoms, middle, atoms])?;
        if let [None, Some(middle), None] = &sizes[..] {
            return Ok(Self::FormulaOfMiddle(
                middle.try_into().unwrap_or(usize::MAX),
                files,
                format,
            ));
        }
        let source = match files.is_empty() {
            true => Source::Sizes(OpenSizes::from_levels(sizes).ok_or_else(|| {
                Failure::Message(format!(
                    "{ONE_OPEN}\n  Only in rank 4 can both ends be open: --sizes _ M _"
                ))
            })?),
            false => of_files(files, coatoms, middle, false),
        };
        Ok(Self::Formula(source, format))
    }

    pub(super) fn of_totals(options: arguments::Totals) -> Result<Self, Failure> {
        let class = values::class(&options.class)?;
        Ok(match options.by_rank {
            true => Self::TotalsByRank(options.elements, class),
            false => Self::Totals(options.elements, options.rank, class),
        })
    }

    pub(super) fn of_table(options: arguments::Table) -> Self {
        let max_sum = options.max_sum.unwrap_or_default();
        Self::Table(match (options.linear_spaces, options.graded, options.rank, options.totals) {
            (Some(points), ..) if options.labelled => Table::LabelledLinearSpaces { points },
            (Some(points), ..) => Table::LinearSpaces { points },
            (_, Some(elements), ..) => Table::Graded { elements },
            (.., 3, false) => Table::Rank3 { max_sum },
            (.., 3, true) => Table::Rank3Totals { max_sum },
            (.., true) => Table::Rank4Totals { max_sum },
            (.., false) => return Self::TableOfRank4(max_sum),
        })
    }
}
