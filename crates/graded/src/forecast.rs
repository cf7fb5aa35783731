//! How long a count by sizes will take, and how long a list will be. Both come from samples.

use std::time::Duration;

use rank3_core::Cancellation;

use crate::by_sizes::BYTES_OF_COUNT;
use crate::clock::Clock;
use crate::error::Error;
use crate::frontier::bytes_of;
use crate::known::{MOST_BYTES_KNOWN, bytes_of_entry};
use crate::plain::FEW_ATOMS;
use crate::repeats::Repeats;
use crate::rule::Rule;
use crate::sample::{Sample, Sampler};
use crate::series::BYTES_OF_SERIES;

/// To normalise a frontier and look it up.
const SECONDS_OF_LOOKING_UP: f64 = 3e-7;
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
    clock: &Clock,
    cancellation: &Cancellation,
) -> Result<Vec<Round>, Error> {
    rule.check_countable(sizes)?;
    let (&atoms, upper) = sizes.split_last().expect("there are two levels or more");
    let patience = patience / upper.len() as u32;
    let mut sampler = Sampler::new(rule, clock, cancellation);
    let mut sample = Sample::first(rule, upper[0]);
    let mut rounds = Vec::new();
    let mut left = most.as_secs_f64();
    if upper.len() == 1 {
        let seconds = seconds_of_last(&mut sampler, &sample, atoms, patience, left)?;
        rounds.push(Round::new(seconds, 0.0));
    }
    for depth in 1..upper.len() {
        let rest = &sizes[depth..];
        let (levels, listing) = levels_below(&mut sampler, &sample, rest, patience, left)?;
        let mut seconds = listing + levels.number() * SECONDS_OF_LOOKING_UP;
        if seconds > left || levels.frontiers.is_empty() {
            rounds.push(Round::new(seconds, 0.0));
            break;
        }
        let repeats = Repeats::among(&mut sampler, &sample, rest, &levels, seconds, patience)?;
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
            seconds += seconds_of_last(&mut sampler, &sample, atoms, patience / 2, left)?;
            sample.number().min(most_known) * bytes
        };
        rounds.push(Round::new(seconds, bytes));
        left -= seconds;
    }
    Ok(rounds)
}

/// As [`Sampler::levels`]. A search easily misses the few subtrees that hold most of the levels, so
/// where Burnside's lemma soon gives their number, the search only says what each one costs.
fn levels_below(
    sampler: &mut Sampler<'_>,
    above: &Sample,
    sizes: &[usize],
    patience: Duration,
    most: f64,
) -> Result<(Sample, f64), Error> {
    let (mut levels, seconds) = sampler.levels(above, sizes, patience / 2, most)?;
    if seconds > most || levels.frontiers.is_empty() {
        return Ok((levels, seconds));
    }
    let rule = sampler.rule;
    let points = above.points();
    let size = sizes[0];
    let are_coatoms = matches!(&above.frontiers[..], [(only, _)] if *only == rule.first(points));
    let number = if are_coatoms && points > size && rule.needs_no_tree(size, points) {
        // These are lattices of rank 3, and as many as their duals.
        sampler.counted(&Sample::first(rule, size), points, patience)?.0
    } else if rule.needs_no_tree(points + 1, size) && seconds > patience.as_secs_f64() {
        // On the most points that it takes, the lemma is too slow for a glance.
        sampler.counted(above, size, patience / 4)?.0
    } else {
        levels.number()
    };
    let factor = number / levels.number();
    levels.frontiers.iter_mut().for_each(|(_, multiplicity)| *multiplicity *= factor);
    Ok((levels, seconds * factor))
}

fn seconds_of_last(
    sampler: &mut Sampler<'_>,
    above: &Sample,
    atoms: usize,
    patience: Duration,
    most: f64,
) -> Result<f64, Error> {
    // Even one search can take minutes.
    if !sampler.rule.needs_no_tree(above.points(), atoms) {
        return Ok(sampler.last_levels(above, atoms, patience, most)?.1);
    }
    // For more atoms the work is the same: it finds the whole series.
    Ok(sampler.counted(above, atoms.min(FEW_ATOMS), patience)?.1)
}

/// About how many lattices have these listable `sizes`, unless they end in too large a level to tell.
pub(crate) fn number_of_lattices(
    rule: Rule,
    sizes: &[usize],
    patience: Duration,
    cancellation: &Cancellation,
) -> Result<Option<f64>, Error> {
    let &[coatoms, .., atoms] = sizes else { return Ok(Some(1.0)) };
    let clock = &Clock::of_time();
    let too_late = 5 * patience;
    let patience = patience / (sizes.len() - 1) as u32;
    let mut sampler = Sampler::new(rule, clock, cancellation);
    let mut sample = Sample::first(rule, coatoms);
    for depth in 1..sizes.len() - 1 {
        sample = levels_below(&mut sampler, &sample, &sizes[depth..], patience, f64::MAX)?.0;
        // Most upper parts are those of a lattice, and these are more than anyone will list.
        if clock.now() > too_late && sample.number() > 1e12 {
            return Ok(Some(sample.number()));
        }
    }
    if !rule.needs_no_tree(sample.points(), atoms) {
        return Ok(Some(sampler.last_levels(&sample, atoms, patience, f64::MAX)?.0));
    }
    (atoms <= FEW_ATOMS).then(|| Ok(sampler.counted(&sample, atoms, patience)?.0)).transpose()
}
