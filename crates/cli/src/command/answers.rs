//! An answer on standard output.

use rank3_aggregator::Format;
use rank3_context::Context;
use rank3_solver::Answer;

use super::failure::{Outcome, print};
use super::progress::Terminal;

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
) -> Outcome {
    let format = if let Layout::Plain(format) = layout { format } else { Format::Text };
    let text = match (answer, layout) {
        (Answer::Counts(counts), _) => {
            context.warn(counts.warning());
            terminal.make_way_for_results();
            return print(|output| Ok(counts.write_in(context, output)?));
        }
        (Answer::Number(count), _) => format!("{count}\n"),
        (Answer::Formula(form), _) => form.render(format),
        (Answer::Rank4Formula(formula), _) => formula.render(format),
        (Answer::Table(rows), Layout::Plain(_)) => rank3_solver::lines_of(&rows),
        (Answer::Table(rows), Layout::Flat(skipped)) => {
            (1..).zip(&rows[skipped..]).map(|(n, (_, count))| format!("{n} {count}\n")).collect()
        }
    };
    print(|output| Ok(output.write_all(text.as_bytes())?))
}
