//! Series, and the parts that they are added up from, as the contents of cache entries.

use rank3_aggregator::Series;
use rank3_core::FractionSum;
use rank3_store::numbers::{line, parse_line};

/// No cycle is longer, and no factor is repeated more often, than a relation has cells.
const MOST_CELLS: usize = 64;

fn small_numbers(text: &str) -> Option<Vec<usize>> {
    parse_line(text)
        .filter(|numbers| numbers.iter().all(|number| (1..=MOST_CELLS).contains(number)))
}

pub(crate) fn series_to_bytes(series: &Series) -> Vec<u8> {
    let (periods, multiplicities): (Vec<_>, Vec<_>) =
        series.denominator_factors().into_iter().unzip();
    [line(series.numerator()), line(&periods), line(&multiplicities)].concat().into()
}

pub(crate) fn series_from_bytes(bytes: &[u8]) -> Option<Series> {
    let mut lines = str::from_utf8(bytes).ok()?.lines();
    let numerator = parse_line(lines.next()?)?;
    let factors = small_numbers(lines.next()?)?.into_iter().zip(small_numbers(lines.next()?)?);
    Series::new(numerator, &factors.collect::<Vec<_>>())
}

pub(crate) fn part_to_bytes(part: &FractionSum) -> Vec<u8> {
    part.fractions()
        .map(|(lengths, polynomial)| line(lengths) + &line(polynomial))
        .collect::<String>()
        .into()
}

pub(crate) fn part_from_bytes(bytes: &[u8]) -> Option<FractionSum> {
    let mut lines = str::from_utf8(bytes).ok()?.lines();
    let mut part = FractionSum::default();
    while let Some(lengths) = lines.next() {
        part.add(small_numbers(lengths)?, &parse_line(lines.next()?)?);
    }
    Some(part)
}
