//! How long a count by sizes will take, and how long a list will be. Both come from samples.

use std::time::Duration;

use rank3_core::Cancellation;

use crate::by_sizes::BYTES_OF_COUNT;
use crate::error::Result;
use crate::frontier::bytes_of;
use crate::known::{MOST_BYTES_KNOWN, bytes_of_entry};
use crate::plain::FEW_ATOMS;
use crate::repeats::Repeats;
use crate::rule::Rule;
use crate::sample::{Sample, Sampler};
use crate::series::BYTES_OF_SERIES;

/// To normalise a frontier and look it up.
const SECONDS_OF_LOOKING_UP: f64 = 3e-7;
/// Less patience is not divided among several samples.
const WORTH_A_VOTE: Duration = Duration::from_secs(1);
/// A gathered frontier is in the results of about so many parts.
const COPIES: f64 = 4.0;

/// One round of a [`BySizes`](crate::BySizes): it gathers one level, or counts the last two.
#[derive(Clone, Copy, Debug)]
pub struct Round {
    /// On one core.
    pub time: Duration,
    /// For the frontiers that it finds.
    pub bytes: u64,
}

impl Round {
    fn new(seconds: f64, bytes: f64) -> Self {
        Self { time: Duration::from_secs_f64(seconds.min(1e12)), bytes: bytes as u64 }
    }
}

/// The rounds of the count for `sizes`, after looking for about `patience`. If they pass `most` in
/// all, the later ones may be left out.
pub fn forecast(
    rule: Rule,
    sizes: &[usize],
    patience: Duration,
    most: Duration,
    cancellation: &Cancellation,
) -> Result<Vec<Round>> {
    rule.check_countable(sizes)?;
    // A few frontiers may take a thousand times as long as the rest. A sample that meets one is far off, so some vote.
    let samples = if patience >= WORTH_A_VOTE { 3 } else { 1 };
    let patience = patience / samples / (sizes.len() - 1) as u32;
    let mut forecasts = Vec::new();
    for seed in 0..samples {
        let mut sampler = Sampler::new(rule, patience, cancellation);
        sampler.most_seconds = most.as_secs_f64();
        sampler.state += u64::from(seed);
        forecasts.push(rounds(sampler, sizes)?);
    }
    forecasts.sort_by_key(|rounds| rounds.iter().map(|round| round.time).sum::<Duration>());
    Ok(forecasts.swap_remove(forecasts.len() / 2))
}

/// By one sample.
fn rounds(mut sampler: Sampler, sizes: &[usize]) -> Result<Vec<Round>> {
    let rule = sampler.rule;
    let (&atoms, upper) = sizes.split_last().expect("there are two levels or more");
    let mut sample = Sample::first(rule, upper[0]);
    let mut rounds = Vec::new();
    if upper.len() == 1 {
        rounds.push(Round::new(sampler.last_levels(&sample, atoms)?.seconds, 0.0));
    }
    for depth in 1..upper.len() {
        let rest = &sizes[depth..];
        let (levels, listing) = sampler.levels(&sample, rest)?;
        let mut seconds = listing + levels.number() * SECONDS_OF_LOOKING_UP;
        if seconds > sampler.most_seconds || levels.frontiers.is_empty() {
            rounds.push(Round::new(seconds, 0.0));
            break;
        }
        let repeats = Repeats::among(&mut sampler, &sample, rest, &levels, seconds)?;
        let bytes = if depth + 1 < upper.len() {
            let bytes = repeats.mean(bytes_of);
            sample = repeats.worked_out(rule, f64::MAX);
            levels.number().min(sample.number() * COPIES) * bytes
        } else {
            let is_series = atoms > FEW_ATOMS && rule.needs_no_tree(rest[0], atoms);
            let of_value = if is_series { BYTES_OF_SERIES } else { BYTES_OF_COUNT };
            let bytes = repeats.mean(|frontier| bytes_of_entry(frontier, of_value));
            let most_known = MOST_BYTES_KNOWN as f64 / bytes;
            sample = repeats.worked_out(rule, most_known);
            sampler.patience /= 2;
            seconds += sampler.last_levels(&sample, atoms)?.seconds;
            sample.number().min(most_known) * bytes
        };
        rounds.push(Round::new(seconds, bytes));
        sampler.most_seconds -= seconds;
    }
    Ok(rounds)
}

/// About how many lattices have these listable `sizes`, unless they end in too large a level to tell.
pub(crate) fn number_of_lattices(
    rule: Rule,
    sizes: &[usize],
    patience: Duration,
    cancellation: &Cancellation,
) -> Result<Option<f64>> {
    let &[coatoms, .., atoms] = sizes else { return Ok(Some(1.0)) };
    let too_late = 5 * patience;
    let patience = patience / (sizes.len() - 1) as u32;
    let mut sampler = Sampler::new(rule, patience, cancellation);
    let mut sample = Sample::first(rule, coatoms);
    for depth in 1..sizes.len() - 1 {
        sample = sampler.levels(&sample, &sizes[depth..])?.0;
        // Most upper parts are those of a lattice, and these are more than anyone will list.
        if sampler.clock.now() > too_late && sample.number() > 1e12 {
            return Ok(Some(sample.number()));
        }
    }
    if atoms > FEW_ATOMS && rule.needs_no_tree(sample.points(), atoms) {
        return Ok(None);
    }
    Ok(Some(sampler.last_levels(&sample, atoms)?.number))
}
