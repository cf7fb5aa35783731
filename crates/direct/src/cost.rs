//! Estimates of the work, for planning passes and for progress. No count depends on them.

use std::time::Duration;

use rank3_core::MAX_COATOMS;

use crate::rule::Counted;

const MB: u64 = 1_000_000;

/// What a process holds besides the tables: batches in flight, the allocator's slack, and the program itself.
pub(crate) fn overhead(coatoms: usize) -> u64 {
    match coatoms {
        ..=12 => 10 * MB,
        13 => 25 * MB,
        14 => 55 * MB,
        15 => 200 * MB,
        _ => 1500 * MB,
    }
}

/// A table in which the costliest cycle type but the identity has ample room.
pub(crate) fn general_table(coatoms: usize) -> u64 {
    match coatoms {
        ..=12 => 8 * MB,
        13 => 30 * MB,
        14 => 100 * MB,
        15 => 500 * MB,
        _ => 3000 * MB,
    }
}

/// Measured: the steps, the bytes that every pass holds, and the bytes that the passes divide.
fn measured(coatoms: usize, counted: Counted) -> (u64, u64, u64) {
    let (steps, held, divided) = match coatoms {
        ..=12 => (100_000, MB, MB),
        13 => (600_000, 4 * MB, 2 * MB),
        14 => (8_000_000, 35 * MB, 35 * MB),
        15 => (200_000_000, 500 * MB, 1150 * MB),
        _ => (7_000_000_000, 11_500 * MB, 44_000 * MB),
    };
    // A number takes far less room than a polynomial.
    let shrinkage = if counted == Counted::LinearSpaces { 4 } else { 1 };
    (steps, held / shrinkage, divided / shrinkage)
}

/// The least memory limit that the method accepts.
pub fn least_memory(coatoms: usize, counted: Counted) -> u64 {
    let (_, held, divided) = measured(coatoms, counted);
    overhead(coatoms) + held + divided / 16
}

/// Whether to run both engines at once. Above 14 points, that would add much to the peak of memory
/// and save next to no time.
pub(crate) fn engines_overlap(coatoms: usize, limit: u64) -> bool {
    let (_, held, divided) = measured(coatoms, Counted::ConnectionGraphs);
    let threads = rayon::current_num_threads() as u64;
    let tables = held + divided + general_table(coatoms) * threads;
    threads > 1 && coatoms <= 14 && limit >= overhead(coatoms) + 2 * tables
}

/// Each pass repeats the top of the recursion, so more than these would be mostly repetition.
pub(crate) const MOST_PASSES: u64 = 64;

/// About how many normal forms the identity takes.
pub fn steps(coatoms: usize) -> u64 {
    measured(coatoms, Counted::ConnectionGraphs).0
}

/// The number of passes, and that of all their sweeps. Both are powers of two: the second is enough
/// to fit `limit`, and the first bounds what a kill loses.
pub(crate) fn passes_and_sweeps(coatoms: usize, counted: Counted, limit: u64) -> (u64, u64) {
    let (_, held, divided) = measured(coatoms, counted);
    let room = limit.saturating_sub(overhead(coatoms) + held).max(1);
    // Four sweeps cost little time, and keep c = 15 within a gigabyte.
    let (least_passes, sweeps_of_pass) = match (coatoms, counted) {
        (..=14, _) | (15, Counted::LinearSpaces) => (1, 1),
        (15, _) => (1, 4),
        (_, Counted::LinearSpaces) => (2, 1),
        (_, Counted::ConnectionGraphs) => (4, 4),
    };
    // The classes are uneven, so leave a quarter to spare.
    let fitting = (divided + divided / 4).div_ceil(room).next_power_of_two();
    let sweeps = fitting.clamp(sweeps_of_pass, MOST_PASSES);
    ((sweeps / sweeps_of_pass).max(least_passes), sweeps)
}

/// The number of passes for a run in this many parts. It depends on no machine, so that all agree.
pub fn passes_for_parts(coatoms: usize, parts: u64) -> u64 {
    // With 16, a pass of the largest case fits little more than the least memory.
    let least = if coatoms < MAX_COATOMS { 4 } else { 16 };
    parts.min(MOST_PASSES).next_power_of_two().max(least)
}

/// The memory limit under which one of this many passes is not split further.
pub fn bytes_of_pass(coatoms: usize, passes: u64) -> u64 {
    let (_, held, divided) = measured(coatoms, Counted::ConnectionGraphs);
    overhead(coatoms) + held + (divided + divided / 4).div_ceil(passes.min(16))
}

/// Measured: the time before the first draw of a lattice with so many `points`, and the bytes of its table.
pub fn cost_of_draws(points: usize) -> (Duration, u64) {
    match points {
        ..=12 => (Duration::ZERO, 0),
        13 => (Duration::from_secs(1), 100 * MB),
        _ => (Duration::from_secs(8), 800 * MB),
    }
}
