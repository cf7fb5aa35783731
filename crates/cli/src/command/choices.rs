//! The words that options choose among, each with what `--help` says of it.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use rank3_context::{Compression, GeneratorKind, Method};
use rank3_core::{Error, LatticeClass, Result};
use rank3_lattices::{Arcs, Format};

/// Its name and any other spellings, its meaning, and its help.
type Choice<T> = (&'static [&'static str], T, &'static str);

pub(super) const METHODS: &[Choice<Method>] = &[
    (&["direct"], Method::Direct, "Burnside's lemma and peeling; lists no graph"),
    (&["graphs"], Method::Graphs, "List the connection graphs and find their groups"),
];

pub(super) const GENERATORS: &[Choice<GeneratorKind>] = &[
    (&["internal"], GeneratorKind::Internal, "rank3's own"),
    (&["genbgl", "genbgL"], GeneratorKind::Genbgl, "nauty's genbgL"),
];

pub(super) const COMPRESSIONS: &[Choice<Compression>] =
    &[(&["xz"], Compression::Xz, "Smaller"), (&["zstd", "zst"], Compression::Zstd, "Faster")];

pub(super) const FORMULA_FORMATS: &[Choice<rank3_aggregator::Format>] = &[
    (&["text"], rank3_aggregator::Format::Text, "To read"),
    (&["latex"], rank3_aggregator::Format::Latex, "A whole document"),
    (&["pari"], rank3_aggregator::Format::Pari, "For read(): defines gf and R(a)"),
    (&["json"], rank3_aggregator::Format::Json, "With big numbers as strings"),
];

const MATRIX: &str = "The adjacency matrix of the Hasse diagram, for up to 1000 elements: \
                      row i has a 1 in column j if j covers i";

pub(super) const LATTICE_FORMATS: &[Choice<Format>] = &[
    (&["graph6"], Format::Graph6, "In rank 3, as genbgL -d1 -Z1 writes it: coatoms, then atoms"),
    (
        &["digraph6"],
        Format::Digraph6,
        "The Hasse diagram with bottom and top, and arcs that point up",
    ),
    (&["json"], Format::Json, "Elements and cover relations, one lattice a line"),
    (&["matrix"], Format::Matrix, MATRIX),
    (&["dot"], Format::Dot, "For Graphviz"),
    (&["svg"], Format::Svg, "Hasse diagrams, up to 1000 in one picture"),
    (&["tikz"], Format::Tikz, "For LaTeX: one tikzpicture for each lattice"),
];

pub(super) const ARCS: &[Choice<Arcs>] = &[
    (&["up"], Arcs::Up, "From the lower element to the upper"),
    (&["down"], Arcs::Down, "From the upper element to the lower"),
];

pub(super) fn one_of<T: Copy + Send + Sync>(
    choices: &'static [Choice<T>],
) -> impl TypedValueParser<Value = T> {
    let value = |&(names, _, help): &Choice<T>| {
        PossibleValue::new(names[0]).aliases(&names[1..]).help(help)
    };
    PossibleValuesParser::new(choices.iter().map(value)).map(move |word| {
        let chosen = choices.iter().find(|choice| value(choice).matches(&word, true));
        chosen.expect("clap has matched it").1
    })
}

/// Reads a class in any of its spellings, and tells the help and the completions the usual ones.
#[derive(Clone)]
pub(super) struct ClassName;

impl TypedValueParser for ClassName {
    type Value = LatticeClass;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        text: &OsStr,
    ) -> clap::error::Result<LatticeClass> {
        <LatticeClass as std::str::FromStr>::from_str.parse_ref(command, argument, text)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(LatticeClass::ALL.iter().map(|class| class.name().into())))
    }
}

/// The class that was given, if any. Two could be meant as their intersection, so the later does not win.
pub(super) fn class(given: &[LatticeClass]) -> Result<Option<LatticeClass>> {
    match given.iter().all(|class| *class == given[0]) {
        true => Ok(given.first().copied()),
        false => Err(Error::input("give only one --class: their intersections are not counted")),
    }
}
