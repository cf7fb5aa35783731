//! Doing those pieces of a stage that are not done yet.

use std::time::Duration;

use rank3_context::{Context, Cost, Unit, parallel};
use rank3_core::Result;

use super::piece::{Estimate, Lack, Piece};

/// Pieces that may run side by side. A piece may need those of its own part in earlier stages.
pub struct Stage<'a> {
    /// For the times in the summary of a run.
    pub name: &'static str,
    pub label: String,
    /// What the bar counts: the sizes of the pieces, or for [`Unit::Milliseconds`] their times.
    pub unit: Unit,
    /// For telling users how many pieces are finished, such as "counted".
    pub finished_pieces_are: &'static str,
    /// Whether one piece can use several threads.
    pub takes_threads: bool,
    /// The memory of each thread, unless the pieces see to that themselves.
    pub bytes_of_thread: u64,
    /// What each takes if the memory is there, where that is more.
    pub most_bytes_of_thread: u64,
    pub pieces: Vec<&'a dyn Piece>,
}

/// Those of `pieces` that are not done, each with what it lacks.
pub fn undone<'a>(
    context: Context<'_>,
    pieces: &[&'a dyn Piece],
) -> Result<Vec<(&'a dyn Piece, Lack)>> {
    let found = parallel::map(context, pieces, |piece, context| piece.look(context))?;
    Ok(pieces.iter().zip(found).filter_map(|(&piece, found)| Some((piece, found.err()?))).collect())
}

impl<'a> Stage<'a> {
    /// One whose pieces count something, each on one thread and in little memory.
    pub fn new(name: &'static str, label: &str, unit: Unit, pieces: Vec<&'a dyn Piece>) -> Self {
        Self {
            name,
            label: label.to_owned(),
            unit,
            finished_pieces_are: "counted",
            takes_threads: false,
            bytes_of_thread: 0,
            most_bytes_of_thread: 0,
            pieces,
        }
    }

    /// The pieces that are still to do. Tells the user of those that were found.
    pub fn left(&self, context: Context<'_>) -> Result<Vec<&'a dyn Piece>> {
        let left = undone(context, &self.pieces)?;
        for (piece, lack) in left.iter().filter(|(_, lack)| *lack != Lack::Missing) {
            context.note(format!("Doing again: {} is {lack}.", piece.name()));
        }
        let all = self.pieces.len();
        let done = self.pieces.len() - left.len();
        if done > 0 {
            let state = self.finished_pieces_are;
            context.note(format!("Resuming: {done} of {all} pieces are already {state}."));
        }
        Ok(left.into_iter().map(|(piece, _)| piece).collect())
    }

    /// Computes the pieces that are `left`, under one bar.
    pub fn work_off(&self, context: Context<'_>, left: &[&dyn Piece]) -> Result<()> {
        let threads =
            if self.takes_threads { context.threads } else { context.threads.min(left.len()) };
        let most_bytes =
            context.settings.memory_bytes(0).min(self.most_bytes_of_thread * threads as u64);
        let bytes = most_bytes.max(self.bytes_of_thread * threads as u64);
        let mut whole = Cost { time: Duration::ZERO, bytes, threads };
        // Each piece with its size, and with its share of the bar.
        let mut sized = Vec::new();
        for &piece in left {
            let Estimate { size, time, bytes, .. } = piece.estimate(context)?;
            let cost = Cost { time, bytes, threads };
            whole = whole.and(cost);
            let share = if self.unit == Unit::Milliseconds { cost.wait() } else { 0 };
            sized.push((piece, size, share));
        }
        let total = match self.unit {
            Unit::Milliseconds => Some(sized.iter().map(|&(_, _, share)| share).sum()),
            _ => sized.iter().map(|&(_, size, _)| size).sum(),
        };
        let compute = |&(piece, _, share): &(&dyn Piece, _, u64), context: Context<'_>| {
            piece.compute(context.worth(share))
        };
        context.announce(&self.label, whole);
        let compute_all = |context: Context<'_>| match self.takes_threads {
            true => parallel::map_by_size(context, &sized, |&(_, size, _)| size, compute).map(drop),
            false => parallel::map(context, &sized, compute).map(drop),
        };
        // Within a plan, that has the gauge.
        let length = total.filter(|_| self.unit == Unit::Milliseconds && context.share.is_none());
        context.stage(&self.label, total, self.unit, |context| match length {
            Some(length) => context.worth(length).gauged(whole.time, compute_all),
            None => compute_all(context),
        })
    }
}
