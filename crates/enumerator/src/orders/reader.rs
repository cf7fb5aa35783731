//! The graded lattices in an input of any form, each the right way up.

use std::fmt;
use std::io::Read;
use std::ops::ControlFlow;

use rank3_core::NamedLattice;
use rank3_stream::{Chunk, Error, Form, Limits, Reader};

use super::direction::{Direction, Given, Reading};
use super::document::orders;
use super::literal::quoted;
use super::relation::Order;
use super::syntax::{self, Fault, TOO_LARGE, skip_gap};
use super::table::order_of_table;

const LARGEST_VALUE: usize = 80 << 20;
/// Its cells take up to 50 times as much memory.
const LARGEST_TABLE_OF_PAIRS: usize = 8 << 20;

/// One lattice of an input.
pub struct Found {
    /// The right way up.
    pub lattice: NamedLattice,
    /// Why that is taken for the right way.
    pub reading: Reading,
}

impl Found {
    fn new(lattice: NamedLattice, reading: Reading) -> Self {
        Self { lattice: if reading.is_turned { lattice.dual() } else { lattice }, reading }
    }

    fn of_graph((lattice, form): (NamedLattice, Form), given: Given) -> Result<Self, Error> {
        let reading = match form {
            Form::Graph => given.for_graph()?,
            Form::Diagram => given.for_order(Direction::default())?,
        };
        Ok(Self::new(lattice, reading))
    }

    fn of_order(order: Order, given: Given) -> Result<Self, Error> {
        Ok(Self::new(order.lattice, given.for_order(order.direction)?))
    }
}

/// Where a lattice begins. A table of pairs has only one, and no place.
#[derive(Clone, Copy)]
pub struct Place {
    line: u64,
    /// Within one value, from 1.
    number: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number {
            1 => write!(f, "line {}", self.line),
            number => write!(f, "line {}, lattice {number}", self.line),
        }
    }
}

fn lines(text: &str) -> u64 {
    text.bytes().filter(|&byte| byte == b'\n').count() as u64
}

/// Text that is not yet read as values.
struct Values {
    /// Whole lines, but for the start of the first.
    text: String,
    line: u64,
}

impl Values {
    /// Hands `visit` the lattices of each value that is whole, and keeps the rest.
    fn take<B>(
        &mut self,
        given: Given,
        is_last: bool,
        mut visit: impl FnMut(Option<Place>, Result<Found, Error>) -> ControlFlow<B>,
    ) -> Result<Option<B>, Error> {
        let mut rest = &self.text[..];
        loop {
            let start = skip_gap(rest);
            self.line += lines(&rest[..rest.len() - start.len()]);
            rest = start;
            let line_of = |end: &str| self.line + lines(&start[..start.len() - end.len()]);
            let (after, value) = match syntax::value(start) {
                Ok(parsed) => parsed,
                Err(Fault { rest, limit: Some(limit) }) => {
                    return Err(Error::new(limit, "").at(line_of(rest)));
                }
                Err(_) if start.len() > LARGEST_VALUE => {
                    return Err(Error::new(TOO_LARGE, "").at(self.line));
                }
                Err(Fault { rest: "", .. }) if start.is_empty() || !is_last => break,
                Err(Fault { rest: "", .. }) => {
                    let cause = "the JSON that begins here is cut short: a bracket is not closed";
                    return Err(Error::new(cause, "").at(self.line));
                }
                Err(Fault { rest, .. }) => {
                    let cause = match rest.lines().next().unwrap_or_default() {
                        "" => "a quote is not closed, or the text is cut short".to_owned(),
                        text => format!("as JSON or a list, it fails at {}", quoted(text)),
                    };
                    return Err(Error::unknown_form(cause).at(line_of(rest)));
                }
            };
            for (number, read) in (1..).zip(orders(&value)) {
                let found = read.and_then(|order| Found::of_order(order, given));
                if let ControlFlow::Break(stop) =
                    visit(Some(Place { line: self.line, number }), found)
                {
                    return Ok(Some(stop));
                }
            }
            self.line = line_of(after);
            rest = after;
        }
        self.text.drain(..self.text.len() - rest.len());
        Ok(None)
    }
}

/// Hands `visit` each lattice of `input` with its place, or the reason why there is none in that place,
/// until that breaks. After any reason but that a lattice is not graded, it should.
pub fn read_lattices<B>(
    input: impl Read + Send,
    given: Given,
    mut visit: impl FnMut(Option<Place>, Result<Found, Error>) -> ControlFlow<B>,
) -> Result<Option<B>, Error> {
    let mut reader = Reader::new(input, Limits::LATTICES)?;
    let mut chunk = Chunk::default();
    let mut values = Values { text: String::new(), line: 1 };
    // A value that goes on is tried again once it is four times as long, so the work stays linear.
    let mut due = 0;
    while reader.read_chunk(&mut chunk)? {
        if !reader.is_document() && !reader.is_other_text() {
            values.line = reader.lines() + 1;
            let place = |line| Some(Place { line, number: 1 });
            let each = |line, read: Result<_, _>| {
                visit(place(line), read.and_then(|read| Found::of_graph(read, given)))
            };
            match chunk.lattices(each)? {
                Some(stop) => return Ok(Some(stop)),
                None => continue,
            }
        }
        values.text += &String::from_utf8_lossy(chunk.text());
        if reader.is_other_text() && values.text.len() > LARGEST_TABLE_OF_PAIRS {
            return Err(Error::unknown_form(
                "it has no graphs, and passes the limit of 8 MiB for a table of pairs",
            ));
        }
        if reader.is_document() && values.text.len() > due {
            if let Some(stop) = values.take(given, false, &mut visit)? {
                return Ok(Some(stop));
            }
            due = LARGEST_VALUE.min(4 * values.text.len());
        }
    }
    if reader.is_other_text() {
        let found = order_of_table(&values.text, values.line)
            .and_then(|order| Found::of_order(order, given));
        return Ok(visit(None, found).break_value());
    }
    values.take(given, true, visit)
}

/// The lattice in `text`, which is one value with one order.
pub fn only_lattice(text: &str, given: Given) -> Result<Found, Error> {
    let mut all = Vec::new();
    Values { text: text.to_owned(), line: 1 }.take(given, true, |_, found| {
        all.push(found);
        ControlFlow::<()>::Continue(())
    })?;
    match (all.pop().transpose()?, all.is_empty()) {
        (Some(only), true) => Ok(only),
        _ => Err(Error::new("expected exactly one lattice", "")),
    }
}
