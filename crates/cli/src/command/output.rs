//! Standard output, and an answer on it.

use std::io::{self, Write};
use std::path::Path;

use rank3_aggregator::Format;
use rank3_context::Context;
use rank3_core::{Error, Result};
use rank3_solver::Answer;

use super::progress::Terminal;

/// Has `write` write there, buffered. What was written before a failure still goes out.
pub(super) fn buffered(write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut output = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut output).and(output.flush().map_err(unwritten))
}

pub(super) fn unwritten(error: io::Error) -> Error {
    Error::writing(Path::new("-"))(error)
}

pub(super) fn print(text: impl AsRef<[u8]>) -> Result<()> {
    buffered(|output| output.write_all(text.as_ref()).map_err(unwritten))
}

/// What the flags say of how an answer is printed.
#[derive(Clone, Copy)]
pub(super) enum Layout {
    /// Each count of a table after its arguments, and a formula in this format.
    Plain(Format),
    /// As the OEIS reads a table: numbered from 1, after skipping so many counts.
    Flat(usize),
}

pub(super) const USUAL: Layout = Layout::Plain(Format::Text);

pub(super) fn show(
    context: Context<'_>,
    terminal: &Terminal,
    answer: Answer,
    layout: Layout,
) -> Result<()> {
    let format = if let Layout::Plain(format) = layout { format } else { Format::Text };
    print(match (answer, layout) {
        (Answer::Counts(counts), _) => {
            context.warn(counts.warning());
            terminal.make_way_for_results();
            return buffered(|output| counts.write_in(context, output).map_err(unwritten));
        }
        (Answer::Number(count), _) => format!("{count}\n"),
        (Answer::Formula(form), _) => form.render(format),
        (Answer::Rank4Formula(formula), _) => formula.render(format),
        (Answer::Table(rows), Layout::Plain(_)) => rank3_solver::lines_of(&rows),
        (Answer::Table(rows), Layout::Flat(skipped)) => {
            (1..).zip(&rows[skipped..]).map(|(n, (_, count))| format!("{n} {count}\n")).collect()
        }
    })
}
