//! The graded lattices in an input of any form, each the right way up.

use std::io::Read;
use std::ops::ControlFlow;

use rank3_core::{Claim, Error, Result};
use rank3_stream::{Chunk, Limits, Reader, unknown_form};

use super::direction::{Direction, Found, Given};
use super::document::Context;
use super::literal::shown;
use super::syntax::{self, TOO_DEEP, TOO_LARGE, skip_gap};
use super::table::order_of_table;

const LARGEST_VALUE: usize = 80 << 20;
/// Its cells take up to 50 times as much memory.
const LARGEST_TABLE_OF_PAIRS: usize = 8 << 20;

/// Takes a line, and the lattice there or the reason why there is none.
type Visit<'a> = &'a mut dyn FnMut(u64, Result<Found>) -> ControlFlow<()>;

/// Text that is not yet read.
struct Pending {
    /// Whole lines, but for the start of the first.
    text: String,
    line: u64,
}

impl Pending {
    /// Hands `visit` the lattices of each value that is whole, and keeps the rest unless the text `is_last`.
    /// Gives something if `visit` broke.
    fn take_values(&mut self, given: Given, is_last: bool, visit: Visit<'_>) -> Result<Option<()>> {
        let lines =
            |text: &str, rest: &str| text[..text.len() - rest.len()].matches('\n').count() as u64;
        let mut rest = &self.text[..];
        loop {
            let start = skip_gap(rest);
            self.line += lines(rest, start);
            rest = start;
            let (after, value) = match syntax::value(start) {
                Ok(parsed) => parsed,
                Err(fault) => {
                    let error = if fault.code == TOO_DEEP {
                        Error::input("the JSON is nested deeper than the limit of 64")
                    } else if fault.code == TOO_LARGE || start.len() > LARGEST_VALUE {
                        let cause =
                            "one JSON value passes the limit of 80 MiB or 2,000,000 entries";
                        Error::refusal(cause, "Let each lattice stand alone, and not in an array.")
                    } else if fault.input.is_empty() && (start.is_empty() || !is_last) {
                        break;
                    } else if fault.input.trim().is_empty() {
                        Error::input("the JSON that begins here is cut short")
                    } else {
                        self.line += lines(start, fault.input);
                        let text = shown(fault.input.lines().next().unwrap_or_default());
                        unknown_form(&format!("as JSON or a list, it fails at \"{text}\""))
                    };
                    return Err(error.at_line(self.line));
                }
            };
            for read in Context::default().orders(&value) {
                let found = read.and_then(|order| given.order(order.named, order.direction));
                if visit(self.line, found).is_break() {
                    return Ok(Some(()));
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
pub fn read_lattices(
    input: &mut (dyn Read + Send),
    given: Given,
    memory: Claim,
    visit: Visit<'_>,
) -> Result<()> {
    let mut reader = Reader::new(input, Limits::LATTICES, 1, memory)?;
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
            stop = chunk.lattices(&mut |line, read| {
                let found = read.and_then(|(named, has_arcs)| match has_arcs {
                    true => given.order(named, Direction::default()),
                    false => given.graph(named),
                });
                visit(line, found)
            })?;
        }
        if reader.is_document() && pending.text.len() > due {
            stop = pending.take_values(given, false, visit)?;
            due = LARGEST_VALUE.min(4 * pending.text.len());
        }
        if reader.is_other_text() && pending.text.len() > LARGEST_TABLE_OF_PAIRS {
            let cause = "it has no graphs, and passes the limit of 8 MiB for a table of pairs";
            return Err(unknown_form(cause));
        }
        if stop.is_some() {
            return Ok(());
        }
    }
    if !reader.is_other_text() {
        return pending.take_values(given, true, visit).map(drop);
    }
    let read = order_of_table(&pending.text, pending.line);
    let _ = visit(0, read.and_then(|order| given.order(order.named, order.direction)));
    Ok(())
}
