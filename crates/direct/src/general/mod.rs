//! The general engine at work: on the cycle types other than the identity, on any graph, or for draws.

mod coefficients;
mod draws;
mod engine;

use std::cmp::Reverse;
use std::sync::Mutex;

use num_bigint::BigUint;
use num_integer::Integer;
use rank3_core::{CycleType, Result, all_points, clique};

use crate::cost::general_table;
use crate::pieces::Piece;
use crate::rule::Counted;
use crate::task::{ByType, Task};

pub use draws::{FixedStructures, MOST_POINTS_OF_DRAWS, Peeling};
use engine::{Engine, Rule};

/// F_g for each of `cycle_types`, on the threads of the current pool. One of those may find some
/// others `first`.
pub(crate) fn fixed_graphs(
    task: &Task<'_>,
    cycle_types: &[CycleType],
    first: Option<&(dyn Fn() -> Result<ByType> + Sync)>,
) -> Result<ByType> {
    // Types of short cycles take longest, so they start first.
    let mut waiting = cycle_types.to_vec();
    waiting.sort_by_cached_key(|each| (Reverse(each.lengths().max()), each.degree()));
    let waiting = Mutex::new(waiting);
    let next = || waiting.lock().ok()?.pop();
    // Each thread has a table of its own, and one that is too small would thrash.
    let threads = rayon::current_num_threads() as u64;
    let tables = (task.room() / general_table(task.coatoms)).clamp(1, threads);
    let room = (task.room() / tables).min(general_table(task.coatoms));
    let Task { direct, counted, .. } = *task;
    let rule = Rule { counted, order: direct.order, cancellation: direct.cancellation.clone() };
    let by_thread = rayon::broadcast(|thread| -> Result<ByType> {
        let mut found = match first {
            Some(first) if thread.index() == 0 => first()?,
            _ => ByType::new(),
        };
        let mut engine = Engine::new(&rule, room);
        while (thread.index() as u64) < tables
            && let Some(cycle_type) = next()
        {
            let task = &Task { coatoms: cycle_type.degree(), ..*task };
            let compute = || at_any_width(&mut engine, cycle_type);
            found.insert(cycle_type, Piece::CycleType(cycle_type).recall_or(task, compute)?);
            direct.journal.type_is_done(task.coatoms);
        }
        Ok(found)
    });
    let mut polynomials = ByType::new();
    for found in by_thread {
        polynomials.extend(found?);
    }
    Ok(polynomials)
}

/// Nearly every type fits the `narrow` engine, whose table then serves the next type too.
fn at_any_width(narrow: &mut Engine<1>, cycle_type: CycleType) -> Result<Vec<BigUint>> {
    let rule = &narrow.rule.clone();
    let room = narrow.room;
    let complete = &clique(all_points(cycle_type.degree()));
    let g = &cycle_type.representative();
    // As a rule, the coefficients have a fifth more bits than g has orbits on the pairs. If that
    // is too many, the narrow attempt would be wasted.
    let lengths: Vec<usize> = cycle_type.lengths().collect();
    let within = |(i, length): (usize, &usize)| {
        length / 2 + lengths[..i].iter().map(|other| other.gcd(length)).sum::<usize>()
    };
    let most = if rule.counted == Counted::LinearSpaces { 72 } else { 54 };
    let may_fit = lengths.iter().enumerate().map(within).sum::<usize>() <= most;
    if may_fit && let Some(polynomial) = narrow.count(complete, g) {
        return Ok(polynomial);
    }
    *narrow = Engine::new(rule, room);
    let wide = Engine::<2>::new(rule, room).count(complete, g);
    let widest = wide.or_else(|| Engine::<3>::new(rule, room).count(complete, g));
    widest.ok_or_else(|| rule.failure("a coefficient passes 192 bits"))
}
