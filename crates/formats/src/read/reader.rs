//! The graded lattices in an input of any form, each the right way up.

use std::io::Read;
use std::ops::ControlFlow;

use rank3_stream::{Chunk, Error, Limits, Reader};

use super::direction::{Direction, Found, Given};
use super::document::Context;
use super::literal::shown;
use super::syntax::{self, TOO_DEEP, TOO_LARGE, skip_gap};
use super::table::order_of_table;

const LARGEST_VALUE: usize = 80 << 20;
/// Its cells take up to 50 times as much memory.
const LARGEST_TABLE_OF_PAIRS: usize = 8 << 20;

/// Text that is not yet read.
struct Pending {
    /// Whole lines, but for the start of the first.
    text: String,
    line: u64,
}

impl Pending {
    /// Hands `visit` the lattices of each value that is whole, and keeps the rest unless the text `is_last`.
    fn take_values<B>(
        &mut self,
        given: Given,
        is_last: bool,
        mut visit: impl FnMut(u64, Result<Found, Error>) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        let lines =
            |text: &str, rest: &str| text[..text.len() - rest.len()].matches('\n').count() as u64;
        let mut rest = &self.text[..];
        loop {
            let start = skip_gap(rest);
            self.line += lines(rest, start);
            rest = start;
            let (after, value) = match syntax::value(start) {
                Ok(parsed) => parsed,
                Err(fault) if fault.code == TOO_DEEP => {
                    return Err(Error::new("the JSON is nested deeper than the limit of 64", "")
                        .at(self.line));
                }
                Err(fault) if fault.code == TOO_LARGE || start.len() > LARGEST_VALUE => {
                    let cause = "one JSON value passes the limit of 80 MiB or 2,000,000 entries";
                    let mend = "Let each lattice stand alone, and not in an array.";
                    return Err(Error::new(cause, mend).at(self.line));
                }
                Err(fault) if fault.input.is_empty() && (start.is_empty() || !is_last) => break,
                Err(fault) if fault.input.trim().is_empty() => {
                    return Err(
                        Error::new("the JSON that begins here is cut short", "").at(self.line)
                    );
                }
                Err(fault) => {
                    let text = shown(fault.input.lines().next().unwrap_or_default());
                    let error =
                        Error::unknown_form(format!("as JSON or a list, it fails at \"{text}\""));
                    return Err(error.at(self.line + lines(start, fault.input)));
                }
            };
            for read in Context::default().orders(&value) {
                let found = read.and_then(|order| given.order(order.named, order.direction));
                if let ControlFlow::Break(stop) = visit(self.line, found) {
                    return Ok(Some(stop));
                }
            }
            self.line += lines(start, after);
            rest = after;
        }
        self.text.drain(..self.text.len() - rest.len());
        Ok(None)
    }
}

/// Hands `visit` each lattice of `input`, or the reason why there is none in its place, until that breaks.
/// It gets the line on which that, or the value with it, begins; for a table of pairs, 0.
pub fn read_lattices<B>(
    input: impl Read + Send,
    given: Given,
    mut visit: impl FnMut(u64, Result<Found, Error>) -> ControlFlow<B>,
) -> Result<Option<B>, Error> {
    let mut reader = Reader::new(input, Limits::LATTICES)?;
    let mut chunk = Chunk::default();
    let mut pending = Pending { text: String::new(), line: 1 };
    // A value that goes on is tried again once it is four times as long, so the work stays linear.
    let mut due = 0;
    while reader.read_chunk(&mut chunk)? {
        let mut stop = None;
        if reader.is_document() || reader.is_other_text() {
            pending.text += &String::from_utf8_lossy(chunk.text());
        } else {
            pending.line = reader.lines() + 1;
            stop = chunk.lattices(|line, read| {
                let found = read.and_then(|(named, has_arcs)| match has_arcs {
                    true => given.order(named, Direction::default()),
                    false => given.graph(named),
                });
                visit(line, found)
            })?;
        }
        if reader.is_document() && pending.text.len() > due {
            stop = pending.take_values(given, false, &mut visit)?;
            due = LARGEST_VALUE.min(4 * pending.text.len());
        }
        if reader.is_other_text() && pending.text.len() > LARGEST_TABLE_OF_PAIRS {
            let cause = "it has no graphs, and passes the limit of 8 MiB for a table of pairs";
            return Err(Error::unknown_form(cause));
        }
        if stop.is_some() {
            return Ok(stop);
        }
    }
    if !reader.is_other_text() {
        return pending.take_values(given, true, visit);
    }
    let read = order_of_table(&pending.text, pending.line);
    Ok(visit(0, read.and_then(|order| given.order(order.named, order.direction))).break_value())
}
