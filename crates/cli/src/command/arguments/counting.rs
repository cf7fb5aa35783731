//! The flags of the commands that ask for counts.

use std::path::PathBuf;

use clap::Args;
use rank3_aggregator::Format;
use rank3_context::Method;
use rank3_core::LatticeClass;

use crate::command::choices::{ClassName, FORMULA_FORMATS, METHODS, one_of};
use crate::command::values;

/// clap waives an option that is required if it conflicts with a given one, so each says all this.
const NOT_BY_THE_ENDS: [&str; 6] =
    ["middle", "files", "method", "max_atoms", "partial", "coatoms_last"];

#[derive(Args)]
pub(in crate::command) struct Count {
    /// The sizes of the levels, from the coatoms down, with _ for the one that varies
    #[arg(long, value_name = "SIZE", value_parser = values::open_level, num_args = 1..)]
    #[arg(conflicts_with_all = NOT_BY_THE_ENDS, conflicts_with_all = ["coatoms", "atoms", "max_middle"])]
    pub(in crate::command) sizes: Vec<values::Level>,
    /// Only the lattices of this class; semimodular is upper semimodular
    #[arg(long, value_parser = ClassName, conflicts_with_all = ["files", "method", "partial", "coatoms_last"])]
    pub(in crate::command) class: Vec<LatticeClass>,
    /// Count up to this size [default: 1000, in a class 64]
    #[arg(long, value_name = "N", value_parser = values::max_atoms, conflicts_with_all = ["max_atoms", "max_middle"])]
    pub(in crate::command) up_to: Option<u64>,
    /// Number of coatoms [default: read from the graphs]
    #[arg(short, long, value_name = "C", value_parser = values::size, required_unless_present_any = ["files", "sizes"])]
    pub(in crate::command) coatoms: Option<usize>,
    /// Number of middle elements, for rank 4. FILE then has the graphs for c = M
    #[arg(short, long, value_name = "M", value_parser = values::size, requires = "coatoms", conflicts_with_all = ["partial", "method"])]
    pub(in crate::command) middle: Option<usize>,
    /// Count up to this many atoms [default: 1000]
    #[arg(long, value_name = "A", value_parser = values::max_atoms)]
    pub(in crate::command) max_atoms: Option<u64>,
    /// Number of atoms, for rank 4 with any number of middle elements; C + A up to 14
    #[arg(long, value_name = "A", value_parser = values::size, requires = "coatoms", conflicts_with_all = NOT_BY_THE_ENDS)]
    pub(in crate::command) atoms: Option<usize>,
    /// With --atoms, count up to this many middle elements [default: 1000]
    #[arg(long, value_name = "M", value_parser = values::max_atoms, requires = "atoms", conflicts_with_all = NOT_BY_THE_ENDS)]
    pub(in crate::command) max_middle: Option<u64>,
    /// How to count without a FILE [default: direct]
    #[arg(long, value_parser = one_of(METHODS))]
    pub(in crate::command) method: Option<Method>,
    /// Print what the given graphs contribute, even if they are not all
    #[arg(long, requires = "files")]
    pub(in crate::command) partial: bool,
    /// In FILE, the coatoms are the last vertices of each graph; needs -c or -m
    #[arg(long, requires = "files")]
    pub(in crate::command) coatoms_last: bool,
    /// Graph files, censuses, folders of those, or - for standard input
    #[arg(value_name = "FILE")]
    pub(in crate::command) files: Vec<PathBuf>,
}

#[derive(Args)]
pub(in crate::command) struct Formula {
    /// The sizes of the levels, from the coatoms down, with _ for the one that varies
    #[arg(long, value_name = "SIZE", value_parser = values::open_level, num_args = 1..)]
    #[arg(conflicts_with_all = ["coatoms", "middle", "atoms", "files", "coatoms_last"])]
    pub(in crate::command) sizes: Vec<values::Level>,
    /// Number of coatoms
    #[arg(short, long, value_name = "C", value_parser = values::size, required_unless_present_any = ["files", "middle", "sizes"])]
    pub(in crate::command) coatoms: Option<usize>,
    /// Number of middle elements, for rank 4. Without -c, the formula is in both c and a
    #[arg(short, long, value_name = "M", value_parser = values::size)]
    pub(in crate::command) middle: Option<usize>,
    /// Number of atoms, for rank 4 with any number of middle elements; C + A up to 14
    #[arg(long, value_name = "A", value_parser = values::size, requires = "coatoms", conflicts_with_all = ["middle", "files", "coatoms_last"])]
    pub(in crate::command) atoms: Option<usize>,
    /// How to write it
    #[arg(long, default_value = "text", value_parser = one_of(FORMULA_FORMATS))]
    pub(in crate::command) format: Format,
    /// In FILE, the coatoms are the last vertices of each graph; needs -c or -m
    #[arg(long, requires = "files")]
    pub(in crate::command) coatoms_last: bool,
    /// Censuses or graph files to start from, in place of the direct method
    #[arg(value_name = "FILE")]
    pub(in crate::command) files: Vec<PathBuf>,
}

#[derive(Args)]
pub(in crate::command) struct Totals {
    /// The most elements, with top and bottom: up to 25, and more with --rank or --class
    #[arg(value_name = "N", value_parser = values::size)]
    pub(in crate::command) elements: usize,
    /// Count only those of this rank, which is the length of a chain from bottom to top
    #[arg(long, value_name = "K", value_parser = values::size)]
    pub(in crate::command) rank: Option<usize>,
    /// Only the lattices of this class; semimodular is upper semimodular
    #[arg(long, value_parser = ClassName)]
    pub(in crate::command) class: Vec<LatticeClass>,
    /// Print lines `n rank count` instead
    #[arg(long, conflicts_with = "rank")]
    pub(in crate::command) by_rank: bool,
}

#[derive(Args)]
pub(in crate::command) struct Table {
    /// 3 prints R(c,a) by antidiagonals, as a b-file; 4 prints lines `c m a R`
    #[arg(long, default_value = "3", value_parser = values::within::<3, 4>)]
    pub(in crate::command) rank: u64,
    /// The largest c + a, or c + m + a
    #[arg(long, value_name = "N", value_parser = values::size, required_unless_present_any = ["graded", "linear_spaces"])]
    pub(in crate::command) max_sum: Option<usize>,
    /// Print instead the number of graded lattices of any rank with n elements, for n up to N
    #[arg(long, value_name = "N", value_parser = values::size, conflicts_with_all = ["rank", "max_sum", "totals"])]
    pub(in crate::command) graded: Option<usize>,
    /// Print instead the number of linear spaces on n points, for n up to N, which is at most 16
    #[arg(long, value_name = "N", value_parser = values::size, conflicts_with_all = ["rank", "max_sum", "totals", "graded"])]
    pub(in crate::command) linear_spaces: Option<usize>,
    /// With --linear-spaces, count them on labelled points
    #[arg(long, alias = "labeled", requires = "linear_spaces", conflicts_with_all = ["max_sum", "graded"])]
    pub(in crate::command) labelled: bool,
    /// Print instead the number of lattices with n elements, for n up to N + 2
    #[arg(long)]
    pub(in crate::command) totals: bool,
}
