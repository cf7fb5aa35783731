//! The lattices in a file, in any format, the way up in which the file has them.

use std::ops::ControlFlow;
use std::path::Path;

use rank3_core::Lattice;
use rank3_enumerator::{JsonError, JsonText, diagrams};
use rank3_stream::{Chunk, Form, Limits, Reader};

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::graphs::inputs::open_input;

/// Hands `visit` each lattice of `path`, until that breaks or fails.
pub(super) fn each_lattice<B>(
    context: Context<'_>,
    path: &Path,
    mut visit: impl FnMut(Lattice, Form) -> Result<ControlFlow<B>>,
) -> Result<Option<B>> {
    let fault = |fault| context.fault_in(path, fault);
    let not_json = |error: JsonError| Error::of(ErrorKind::Input, error).in_file(path);
    // One JSON value may hold several lattices, so `number` counts within it.
    let mut each = |line: u64, number: usize, read: Result<(Lattice, Form)>| match read
        .and_then(|(lattice, form)| visit(lattice, form))
    {
        Ok(flow) => flow.map_break(Ok),
        Err(error) => {
            let within = if number > 1 { format!(", lattice {number}") } else { String::new() };
            ControlFlow::Break(Err(error.at(format!("line {line}{within}")).in_file(path)))
        }
    };
    let mut reader = Reader::new(open_input(context, path)?, Limits::LATTICES).map_err(fault)?;
    let mut chunk = Chunk::default();
    let mut json = JsonText::default();
    while reader.read_chunk(&mut chunk).map_err(fault)? {
        let stop = if reader.is_document() {
            let flow = json.values(chunk.text()).try_for_each(|value| match value {
                Ok((line, value)) => {
                    (1..).zip(diagrams(&value)).try_for_each(|(number, diagram)| {
                        let lattice = diagram.and_then(|diagram| diagram.lattice());
                        each(
                            line,
                            number,
                            lattice.map(|lattice| (lattice, Form::Diagram)).map_err(Error::from),
                        )
                    })
                }
                Err(error) => ControlFlow::Break(Err(not_json(error))),
            });
            flow.break_value()
        } else {
            json.skip_lines(reader.lines());
            chunk
                .lattices_and_forms(|line, lattice, form| each(line, 1, Ok((lattice, form))))
                .map_err(fault)?
        };
        if let Some(stop) = stop {
            return stop.map(Some);
        }
    }
    json.finish().map(|()| None).map_err(not_json)
}
