//! How long a count by sizes will take, and how long a list will be. Both come from samples.

use std::time::{Duration, Instant};

use rank3_core::Cancellation;

use crate::by_sizes::{FEW_ATOMS, bytes_of_value, check_countable};
use crate::error::Error;
use crate::frontier::Frontier;
use crate::known::{MOST_BYTES_KNOWN, bytes_of_entry};
use crate::last_level::{LastLevel, MOST_POINTS_OF_SERIES};
use crate::repeats::Repeats;
use crate::sample::{Sample, Sampler};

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
    sizes: &[usize],
    patience: Duration,
    most: Duration,
    cancellation: &Cancellation,
) -> Result<Vec<Round>, Error> {
    check_countable(sizes)?;
    let (&atoms, upper) = sizes.split_last().expect("there are three levels or more");
    let patience = patience / upper.len() as u32;
    let mut sampler = Sampler::new(cancellation);
    let mut sample = Sample::first(upper[0]);
    let mut rounds = Vec::new();
    let mut left = most.as_secs_f64();
    for (depth, &size) in upper.iter().enumerate().skip(1) {
        let (levels, listing) = levels_below(&mut sampler, &sample, size, patience, left)?;
        let mut seconds = listing + levels.number() * SECONDS_OF_LOOKING_UP;
        if seconds > left {
            rounds.push(Round::new(seconds, 0.0));
            break;
        }
        let repeats = Repeats::among(&mut sampler, &sample, size, &levels, seconds, patience)?;
        let bytes = if depth + 1 < upper.len() {
            let bytes = repeats.mean(Frontier::bytes);
            sample = repeats.worked_out(f64::MAX);
            levels.number().min(sample.number() * COPIES) * bytes
        } else {
            let mut key = Vec::new();
            let bytes = repeats.mean(|frontier| {
                frontier.write(&mut key);
                bytes_of_entry(&key, bytes_of_value(atoms))
            });
            let most_known = MOST_BYTES_KNOWN as f64 / bytes;
            sample = repeats.worked_out(most_known);
            seconds += seconds_of_last(&mut sampler, &sample, size, atoms, patience / 2, left)?;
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
    size: usize,
    patience: Duration,
    most: f64,
) -> Result<(Sample, f64), Error> {
    let (mut levels, seconds) = sampler.levels(above, size, patience / 2, most)?;
    if seconds > most {
        return Ok((levels, seconds));
    }
    let mut last_level = LastLevel::new(sampler.cancellation);
    let points = above.frontiers[0].0.points;
    let number = match &above.frontiers[..] {
        // Below the coatoms these are lattices of rank 3, and as many as their duals.
        [(only, _)] if points > size && *only == Frontier::first(points) => {
            last_level.count(&Frontier::first(size), points)? as f64
        }
        _ if points < MOST_POINTS_OF_SERIES && seconds > patience.as_secs_f64() => {
            sampler
                .sum(above, patience / 4, |frontier| Ok(last_level.count(frontier, size)? as f64))?
        }
        _ => levels.number(),
    };
    let factor = number / levels.number();
    levels.frontiers.iter_mut().for_each(|(_, multiplicity)| *multiplicity *= factor);
    Ok((levels, seconds * factor))
}

fn seconds_of_last(
    sampler: &mut Sampler<'_>,
    above: &Sample,
    points: usize,
    atoms: usize,
    patience: Duration,
    most: f64,
) -> Result<f64, Error> {
    // Below so many points the last level is listed, and even one such list can take minutes.
    if points > MOST_POINTS_OF_SERIES && atoms > 2 {
        return Ok(sampler.last_levels(above, atoms, patience, most)?.1);
    }
    let mut last_level = LastLevel::new(sampler.cancellation);
    sampler.sum(above, patience, |frontier| {
        let start = Instant::now();
        match atoms {
            ..=FEW_ATOMS => last_level.count(frontier, atoms).map(drop)?,
            _ => last_level.each_polynomial(frontier, |_, _, _| {}).map(drop)?,
        }
        Ok(start.elapsed().as_secs_f64())
    })
}

/// About how many lattices have these listable `sizes`, unless they end in too large a level to tell.
pub(crate) fn number_of_lattices(
    sizes: &[usize],
    patience: Duration,
    cancellation: &Cancellation,
) -> Result<Option<f64>, Error> {
    let &[coatoms, ref between @ .., atoms] = sizes else { return Ok(Some(1.0)) };
    let too_late = Instant::now() + 5 * patience;
    let patience = patience / (sizes.len() - 1) as u32;
    let mut sampler = Sampler::new(cancellation);
    let mut sample = Sample::first(coatoms);
    for &size in between {
        sample = levels_below(&mut sampler, &sample, size, patience, f64::MAX)?.0;
        // Each upper part is that of a lattice, and these are more than anyone will list.
        if Instant::now() > too_late && sample.number() > 1e12 {
            return Ok(Some(sample.number()));
        }
    }
    if sizes[sizes.len() - 2] > MOST_POINTS_OF_SERIES {
        return Ok(Some(sampler.last_levels(&sample, atoms, patience, f64::MAX)?.0));
    }
    let mut last_level = LastLevel::new(cancellation);
    let count = |frontier: &_| Ok(last_level.count(frontier, atoms)? as f64);
    (atoms <= FEW_ATOMS).then(|| sampler.sum(&sample, patience, count)).transpose()
}
