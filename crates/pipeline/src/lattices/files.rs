//! The lattices in a file, in any format, the way up in which the file has them.

use std::ops::ControlFlow;
use std::path::Path;

use rank3_core::{DiagramError, Lattice};
use rank3_enumerator::{Direction, Literals, TextError, order_of_table, orders};
use rank3_stream::{Chunk, Form, Limits, Reader};

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::graphs::inputs::open_input;

/// What stands in the place of one lattice.
pub(super) enum Found {
    /// With its coatoms first, or as if its arcs pointed up.
    Rank3(Lattice, Form, Direction),
    /// A lattice of another rank, or one that is not graded, as the error says.
    OtherLattice(Error),
}

impl Found {
    fn of_order(read: std::result::Result<(Lattice, Direction), DiagramError>) -> Result<Self> {
        match read {
            Ok((lattice, direction)) => Ok(Self::Rank3(lattice, Form::Diagram, direction)),
            Err(error) if error.is_other_lattice => Ok(Self::OtherLattice(error.into())),
            Err(error) => Err(error.into()),
        }
    }

    fn of_graph(read: std::result::Result<(Lattice, Form), rank3_stream::Error>) -> Result<Self> {
        match read {
            Ok((lattice, form)) => Ok(Self::Rank3(lattice, form, Direction::default())),
            Err(error) if error.is_other_lattice() => {
                Ok(Self::OtherLattice(Error::of_stream(error)))
            }
            Err(error) => Err(Error::of_stream(error)),
        }
    }
}

/// Hands `visit` each lattice of `path`, until that breaks or fails.
pub(super) fn each_lattice<B>(
    context: Context<'_>,
    path: &Path,
    mut visit: impl FnMut(Found) -> Result<ControlFlow<B>>,
) -> Result<Option<B>> {
    let fault = |fault| context.fault_in(path, fault);
    let not_json = |error: TextError| Error::of(ErrorKind::Input, error).in_file(path);
    let mut reader = Reader::new(open_input(context, path)?, Limits::LATTICES).map_err(fault)?;
    let mut chunk = Chunk::default();
    let mut literals = Literals::default();
    while reader.read_chunk(&mut chunk).map_err(fault)? {
        if let Some(cells) = reader.cells(&mut chunk).map_err(fault)? {
            let flow = Found::of_order(order_of_table(cells.rows, &cells.comments)).and_then(visit);
            return flow.map(ControlFlow::break_value).map_err(|error| error.in_file(path));
        }
        // One JSON value may hold several lattices, so `number` counts within it.
        let mut each = |line: u64, number: usize, found: Result<Found>| match found
            .and_then(&mut visit)
        {
            Ok(flow) => flow.map_break(Ok),
            Err(error) => {
                let within = if number > 1 { format!(", lattice {number}") } else { String::new() };
                ControlFlow::Break(Err(error.at(format!("line {line}{within}")).in_file(path)))
            }
        };
        let stop = if reader.is_document() {
            let flow = literals.values(chunk.text()).try_for_each(|value| match value {
                Ok(document) => (1..).zip(orders(&document)).try_for_each(|(number, read)| {
                    each(document.line, number, Found::of_order(read))
                }),
                Err(error) => ControlFlow::Break(Err(not_json(error))),
            });
            flow.break_value()
        } else {
            literals.skip_lines(reader.lines());
            chunk
                .lattices_and_forms(|line, read| each(line, 1, Found::of_graph(read)))
                .map_err(fault)?
        };
        if let Some(stop) = stop {
            return stop.map(Some);
        }
    }
    literals.finish().map(|()| None).map_err(not_json)
}
