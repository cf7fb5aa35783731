//! The command line.

mod counting;

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use num_bigint::BigUint;
use rank3_context::{Bytes, Compression, GeneratorKind, MAX_PARTS, MAX_THREADS, Method};
use rank3_core::{LatticeClass, Part};
use rank3_lattices::{Arcs, Format};
use rank3_symmetry::simd_in_use;

use super::choices::{ARCS, COMPRESSIONS, ClassName, GENERATORS, LATTICE_FORMATS, METHODS, one_of};
use super::values;

pub(super) use counting::{Count, Formula, Table, Totals};

/// Counts graded lattices exactly: R(c,a) in rank 3, for c coatoms and a atoms, R(c,m,a) in rank 4, and any rank
#[derive(Parser)]
#[command(name = "rank3", version, args_override_self = true)]
#[command(after_help = format!("Examples:
  rank3 run -c 8                  both stages, into runs/c8
  rank3 count old/*.g6.xz         the counts from genbgL's archives
  rank3 value 9 10^100            one count, from the closed form
  rank3 value 5 8 7               rank 4, with 8 middle elements
  rank3 count --sizes 2 3 4 _     rank 5, by the number of atoms
  rank3 totals 18                 all ranks, by the number of elements
  rank3 totals 30 --class modular

Flags win over pipeline.toml in the current folder, which is optional.
SIMD in use: {}. RANK3_NO_SIMD=1 in the environment turns it off.", simd_in_use().unwrap_or("none")))]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
    #[command(flatten)]
    pub(super) everywhere: Everywhere,
}

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub(super) struct Everywhere {
    /// Number of threads [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = values::within::<0, MAX_THREADS>)]
    pub(super) threads: Option<u64>,
    /// Print only results, warnings and errors
    #[arg(short, long, global = true)]
    pub(super) quiet: bool,
    /// Read settings from FILE [default: pipeline.toml, if there is one]
    #[arg(long, global = true, value_name = "FILE")]
    pub(super) config: Option<PathBuf>,
    /// Take no result from the cache, and add none
    #[arg(long, global = true)]
    pub(super) no_cache: bool,
    /// Memory to work within, such as 4GB; less costs time [default: 80% of what is available, up to 20GB]
    #[arg(long, global = true, value_name = "SIZE")]
    pub(super) memory_limit: Option<Bytes>,
    /// Count again in another way, and compare
    #[arg(long, global = true)]
    pub(super) double_check: bool,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Do a whole count in a folder, or resume it
    #[command(after_help = "Examples:
  rank3 run -c 8                         list, count and certify, into runs/c8
  rank3 run -m 8                         rank 4, into runs/m8
  rank3 run --graded 20                  all ranks, into runs/n20
  rank3 run --graded 36 --class modular  into runs/modular-n36
  rank3 run -c 9 old/*.g6.xz             count archives that you have
  rank3 run -c 10 --fused --part 7/1000  one part; then: rank3 run -c 10 --merge
  rank3 run -c 16 --submit               all parts and the merge, with Slurm")]
    Run(Run),
    /// Show how far runs have come
    #[command(after_help = "Example:\n  rank3 status --dir runs/c9")]
    Status {
        /// The run folder [default: every folder in runs/]
        #[arg(long, value_name = "D")]
        dir: Option<PathBuf>,
    },
    /// Stage 1: list the connection graphs as graph6
    #[command(after_help = "Examples:
  rank3 generate -c 8 -o c8.g6.xz
  rank3 generate -c 11 --connectors 0:5 --part 0/4")]
    Generate(Generate),
    /// Stage 2: reduce graphs to a census, or add censuses
    #[command(after_help = "Example:\n  rank3 census -o all.census part*.g6.xz")]
    Census(Census),
    /// Print the counts for the sizes 1, 2, ... of one level, as an OEIS b-file
    #[command(after_help = "Examples:
  rank3 count -c 12 --max-atoms 50       by the direct method
  rank3 count old/*.g6.xz                from graphs, certified
  rank3 count --sizes 5 7 _              rank 4: R(5,7,a)
  rank3 count --sizes 2 _ 3 4 --up-to 8  any rank, and any level
  rank3 count --sizes _ 8 --class geometric")]
    Count(Count),
    /// Print one count, for the sizes of the levels: R(C,A), R(C,M,A), and so on
    #[command(after_help = "Examples:
  rank3 value 500 9              rank 3: the smaller number up to 16
  rank3 value 8 10^100
  rank3 value 10^50 7 10^100     rank 4: M up to 10,
  rank3 value 5 10^100 6         or C + A up to 14
  rank3 value 3 5 6 4 10^9       any rank
  rank3 value 3 6 6 3 --class modular")]
    Value {
        /// The sizes of the levels, from the coatoms down to the atoms
        #[arg(value_name = "SIZE", value_parser = values::level, num_args = 1.., required = true)]
        sizes: Vec<values::Level>,
        /// Only the lattices of this class; semimodular is upper semimodular
        #[arg(long, value_parser = ClassName)]
        class: Vec<LatticeClass>,
    },
    /// Print the generating function, the quasipolynomial and the recurrence
    #[command(after_help = "Examples:
  rank3 formula -c 5
  rank3 formula -c 9 --format pari > r9.gp
  rank3 formula --sizes 3 _ 3            rank 4, in m
  rank3 formula --sizes _ 4 _            rank 4, in both c and a
  rank3 formula --sizes 2 3 4 _          any rank, in the size of one end")]
    Formula(Formula),
    /// Print the numbers of graded lattices with 1 to N elements, as an OEIS b-file
    #[command(after_help = "Examples:
  rank3 totals 19                OEIS A278691
  rank3 totals 30 --rank 3       A300221
  rank3 totals 12 --by-rank
  rank3 totals 60 --class distributive")]
    Totals(Totals),
    /// Print all counts up to some size: in rank 3 or 4, in all ranks, or of linear spaces
    #[command(after_help = "Examples:
  rank3 table --max-sum 21                     OEIS A300260; with --totals, A300221
  rank3 table --rank 4 --max-sum 16 --totals
  rank3 table --graded 19                      A278691
  rank3 table --linear-spaces 13               A001200; with --labelled, A056642")]
    Table(Table),
    /// Print the graded lattices themselves: by index, at random, or all
    #[command(after_help = "Examples:
  rank3 lattice 5 12 --index 5000 --format svg > lattice.svg
  rank3 lattice 8 1000 --random 10 --seed 1
  rank3 lattice 3 4 4 3 --all --part 0/8
  rank3 lattice 6 7 6 --random 1 --format tikz
  rank3 lattice --elements 12 --all
  rank3 lattice --elements 30 --class modular --random 100")]
    Lattice(Lattices),
    /// Print the index of each lattice in a file; within one size, equal indices mean isomorphic lattices
    #[command(after_help = "Examples:
  genbgL -d1 -Z1 4 5 | rank3 index -
  rank3 index hasse.d6                       Hasse diagrams, numbered in any order
  rank3 index --mark-others mixed.d6.xz      a list that has other ranks too
  rank3 index -c 4 --coatoms-last last.g6    proper parts with the atoms first")]
    Index(Index),
    /// Print shell completions
    #[command(
        after_help = "Example:\n  rank3 completions bash > ~/.local/share/bash-completion/completions/rank3"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  rank3 man | man -l -")]
    Man,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("subject").required(true))]
pub(super) struct Run {
    /// Number of coatoms, for rank 3
    #[arg(short, long, value_name = "C", value_parser = values::coatoms, group = "subject")]
    pub(super) coatoms: Option<usize>,
    /// Number of middle elements, for rank 4 with every c and a
    #[arg(short, long, value_name = "M", value_parser = values::positive, group = "subject")]
    pub(super) middle: Option<usize>,
    /// Count the graded lattices of all ranks with up to N elements. N is at most 25, and more with --class
    #[arg(long, value_name = "N", value_parser = values::size, group = "subject")]
    #[arg(conflicts_with_all = ["max_atoms", "method", "generator", "fused", "keep_graphs", "files"])]
    pub(super) graded: Option<usize>,
    /// With --graded, only the lattices of this class; semimodular is upper semimodular
    #[arg(long, value_parser = ClassName, requires = "graded", conflicts_with_all = ["coatoms", "middle"])]
    pub(super) class: Vec<LatticeClass>,
    /// Count up to this many atoms, and in rank 4 as many coatoms [default: 1000, in rank 4 100]
    #[arg(long, value_name = "A", value_parser = values::max_atoms)]
    pub(super) max_atoms: Option<u64>,
    /// The run folder [default: runs/cC, runs/mM, runs/nN or runs/CLASS-nN]
    #[arg(long, value_name = "D")]
    pub(super) dir: Option<PathBuf>,
    /// How to count [default: graphs up to c = 9, direct above]
    #[arg(long, value_parser = one_of(METHODS))]
    pub(super) method: Option<Method>,
    /// Who lists the graphs; implies --method graphs [default: internal]
    #[arg(long, value_parser = one_of(GENERATORS), conflicts_with = "files")]
    pub(super) generator: Option<GeneratorKind>,
    /// Count the graphs as they come, and keep none; implies --method graphs
    #[arg(long, conflicts_with = "files")]
    pub(super) fused: bool,
    /// Keep the graphs, even in rank 4 or if the settings say fused
    #[arg(long, conflicts_with = "fused")]
    pub(super) keep_graphs: bool,
    /// Keep the graphs, compressed in this way; implies --method graphs [default: xz]
    #[arg(long, value_parser = one_of(COMPRESSIONS), conflicts_with_all = ["fused", "files", "graded"])]
    pub(super) compression: Option<Compression>,
    /// Split the work into N parts: of the graphs up to c = 10, of the direct method above [default: by c]
    #[arg(long, value_name = "N", value_parser = values::within::<1, MAX_PARTS>, conflicts_with = "part")]
    pub(super) parts: Option<u64>,
    /// Do only this part, counted from 0; other parts may run at the same time
    #[arg(long, value_name = "RES/MOD", group = "step")]
    pub(super) part: Option<Part>,
    /// Only merge and certify finished parts, or name those that are missing
    #[arg(long, group = "step")]
    pub(super) merge: bool,
    /// Queue the unfinished parts and their merge with Slurm
    #[arg(long, group = "step")]
    pub(super) submit: bool,
    /// Only set up the folder, and print the unfinished parts and sbatch's options
    #[arg(long, group = "step")]
    pub(super) prepare: bool,
    /// In FILE, the coatoms are the last vertices of each graph; needs -c or -m
    #[arg(long, requires = "files")]
    pub(super) coatoms_last: bool,
    /// Graph files, censuses, folders of those, or - for standard input, in place of stage 1
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
}

#[derive(Args)]
pub(super) struct Generate {
    /// Number of coatoms
    #[arg(short, long, value_name = "C", value_parser = values::coatoms)]
    pub(super) coatoms: usize,
    /// Only graphs with this number of connectors, or a range of them
    #[arg(long, value_name = "R[:R]", value_parser = values::connectors)]
    pub(super) connectors: Option<RangeInclusive<usize>>,
    /// Only this part, counted from 0
    #[arg(long, value_name = "RES/MOD")]
    pub(super) part: Option<Part>,
    /// Write to FILE, replacing it; compressed if it ends in .xz or .zst
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    pub(super) output: PathBuf,
}

#[derive(Args)]
pub(super) struct Census {
    /// Number of coatoms [default: read from the graphs]
    #[arg(short, long, value_name = "C", value_parser = values::coatoms)]
    pub(super) coatoms: Option<usize>,
    /// Make a census for rank 4, with this number of middle elements
    #[arg(short, long, value_name = "M", value_parser = values::positive, conflicts_with = "coatoms")]
    pub(super) middle: Option<usize>,
    /// Write the census to FILE
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    pub(super) output: PathBuf,
    /// In FILE, the coatoms are the last vertices of each graph; needs -c or -m
    #[arg(long, requires = "files")]
    pub(super) coatoms_last: bool,
    /// Graph files, censuses, folders of those, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    pub(super) files: Vec<PathBuf>,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("which").required(true))]
#[command(group = clap::ArgGroup::new("shape").required(true))]
pub(super) struct Lattices {
    /// The sizes of the levels, from the coatoms down to the atoms. One end may have up to 20000. In rank 3
    /// the other may have up to 9, or for --random up to 14
    #[arg(value_name = "SIZE", value_parser = values::level, num_args = 1.., group = "shape")]
    pub(super) sizes: Vec<values::Level>,
    /// In place of sizes: the number of elements, with top and bottom
    #[arg(long, value_name = "N", value_parser = values::size, group = "shape")]
    pub(super) elements: Option<usize>,
    /// With --elements, only the lattices of this rank: the length of a chain from bottom to top
    #[arg(long, value_name = "K", value_parser = values::size, conflicts_with = "sizes")]
    pub(super) rank: Option<usize>,
    /// Only the lattices of this class; semimodular is upper semimodular
    #[arg(long, value_parser = ClassName)]
    pub(super) class: Vec<LatticeClass>,
    /// In rank 3, the lattice with this index, from 1 to R(C,A)
    #[arg(long, value_name = "I", value_parser = values::natural, group = "which", conflicts_with_all = ["class", "elements"])]
    pub(super) index: Option<BigUint>,
    /// So many lattices, drawn uniformly and independently from the isomorphism classes
    #[arg(long, value_name = "COUNT", value_parser = values::size, group = "which")]
    pub(super) random: Option<usize>,
    /// The random seed for --random [default: a new one, which is printed]
    #[arg(long, value_name = "S", value_parser = values::within::<0, { u64::MAX }>, conflicts_with_all = ["index", "all"])]
    pub(super) seed: Option<u64>,
    /// Every lattice; for two sizes and no class, by index
    #[arg(long, group = "which")]
    pub(super) all: bool,
    /// With --all, only this part, counted from 0
    #[arg(long, value_name = "RES/MOD", conflicts_with_all = ["index", "random"])]
    pub(super) part: Option<Part>,
    /// How to write them [default: graph6 for two sizes, else digraph6]
    #[arg(long, value_parser = one_of(LATTICE_FORMATS), ignore_case = true)]
    pub(super) format: Option<Format>,
}

#[derive(Args)]
pub(super) struct Index {
    /// Refuse any lattice that has not this number of coatoms
    #[arg(short, long, value_name = "C", value_parser = values::positive)]
    pub(super) coatoms: Option<usize>,
    /// In graphs without directions, the atoms come first and the coatoms last
    #[arg(long)]
    pub(super) coatoms_last: bool,
    /// Which way the arcs of an order point, where its file does not say [default: up; none under an unknown key or header]
    #[arg(long, value_parser = one_of(ARCS))]
    pub(super) arcs: Option<Arcs>,
    /// Print - for each lattice that has no index, such as one of another rank, and go on
    #[arg(long)]
    pub(super) mark_others: bool,
    /// Lattices in graph6, sparse6, digraph6 or JSON, or one as a table of pairs; - for standard input
    pub(super) file: PathBuf,
}
