//! Lattices and their indices on standard output.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::Path;

use num_bigint::BigUint;
use rank3_context::Context;
use rank3_core::{Error, GradedLattice, Result};
use rank3_formats::{
    MOST_ELEMENTS_OF_MATRIX, MOST_PICTURED, to_dot, to_json, to_matrix, to_svg, to_tikz,
};
use rank3_stream::Writer;

use crate::indices::{Expectation, indices};
use crate::listing::Lattices;
use crate::population::Population;

/// How lattices are written. `docs/lattices.md` describes each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Graph6,
    Digraph6,
    Json,
    Matrix,
    Dot,
    Svg,
    Tikz,
}

impl Format {
    /// Refuses before any work if it cannot show the lattices of `population`, or so many `draws`.
    pub fn admit(self, population: &Population, draws: Option<usize>) -> Result<()> {
        let elements = population.elements();
        match self {
            Self::Graph6 if population.rank() != Some(3) => Err(Error::refusal(
                "graph6 can show the levels only in rank 3",
                "Use --format digraph6.",
            )),
            Self::Matrix if elements > MOST_ELEMENTS_OF_MATRIX => Err(Error::refusal(
                format!(
                    "a matrix has at most {MOST_ELEMENTS_OF_MATRIX} rows, and these lattices have {elements} elements"
                ),
                "Use --format json, which lists only the covers.",
            )),
            Self::Svg => admit_pictured(draws.unwrap_or(0)),
            _ => Ok(()),
        }
    }
}

fn admit_pictured(lattices: usize) -> Result<()> {
    if lattices <= MOST_PICTURED {
        return Ok(());
    }
    let message = format!("one SVG holds at most {MOST_PICTURED} lattices");
    Err(Error::refusal(message, "Ask for fewer, or use another format."))
}

#[cold]
fn unwritten(error: std::io::Error) -> Error {
    Error::writing(Path::new("-"))(error)
}

pub fn write_lattices(
    context: Context<'_>,
    lattices: &Lattices,
    format: Format,
    output: &mut dyn Write,
) -> Result<()> {
    let each = |write: &mut dyn FnMut(&GradedLattice) -> Result<()>| {
        let visit = |lattice: &GradedLattice| {
            write(lattice).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        };
        lattices.each(context, visit)?.map_or(Ok(()), Err)
    };
    let text: fn(&GradedLattice) -> String = match format {
        Format::Graph6 | Format::Digraph6 => {
            let mut writer = Writer::new(output);
            let write = if format == Format::Graph6 { Writer::graph6 } else { Writer::digraph6 };
            each(&mut |lattice| write(&mut writer, lattice).map_err(unwritten))?;
            return writer.finish().map_err(unwritten);
        }
        Format::Svg => {
            let mut pictured = Vec::new();
            each(&mut |lattice| {
                pictured.push(lattice.clone());
                admit_pictured(pictured.len())
            })?;
            return output.write_all(to_svg(&pictured).as_bytes()).map_err(unwritten);
        }
        Format::Json => to_json,
        Format::Matrix => to_matrix,
        Format::Dot => to_dot,
        Format::Tikz => to_tikz,
    };
    each(&mut |lattice| output.write_all(text(lattice).as_bytes()).map_err(unwritten))
}

/// A line for each lattice in `path`: its index, or `-` if it has none.
pub fn write_indices(
    context: Context<'_>,
    path: &Path,
    expected: Expectation,
    output: &mut dyn Write,
) -> Result<()> {
    indices(context, path, expected, &mut |index: Option<BigUint>| {
        let line = index.map_or("-".to_owned(), |index| index.to_string()) + "\n";
        output.write_all(line.as_bytes()).map_err(unwritten)
    })
}
