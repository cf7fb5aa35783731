//! How the results and the parts of methods are written into entries of a cache.

use num_bigint::BigUint;
use rank3_aggregator::Series;
use rank3_core::FractionSum;
use rank3_graded::{CountTable, WithFlow};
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

pub(crate) fn count_to_bytes(count: &BigUint) -> Vec<u8> {
    format!("count {count}\n").into()
}

pub(crate) fn count_from_bytes(bytes: &[u8]) -> Option<BigUint> {
    str::from_utf8(bytes.strip_prefix(b"count ")?).ok()?.trim_end().parse().ok()
}

pub(crate) fn fractions_to_bytes(fractions: &FractionSum) -> Vec<u8> {
    [&b"series\n"[..], &part_to_bytes(fractions)].concat()
}

pub(crate) fn fractions_from_bytes(bytes: &[u8]) -> Option<FractionSum> {
    part_from_bytes(bytes.strip_prefix(b"series\n")?)
}

pub(crate) fn table_to_bytes(table: &CountTable) -> Vec<u8> {
    table.rows().map(|row| line(&row)).collect::<String>().into()
}

/// `inner` is the most elements besides top and bottom.
pub(crate) fn table_from_bytes(inner: usize, bytes: &[u8]) -> Option<CountTable> {
    let rows = str::from_utf8(bytes).ok()?.lines().map(|text| parse_line(text)?.try_into().ok());
    CountTable::from_rows(inner, &rows.collect::<Option<Vec<_>>>()?)
}

/// The bytes of the result of `part`, after a line with its flow if it has one.
pub(crate) fn with_flow_to_bytes<T>(part: &WithFlow<T>, write: fn(&T) -> Vec<u8>) -> Vec<u8> {
    let flow = part.flow.as_ref().map_or(String::new(), |flow| format!("flow {flow}\n"));
    [flow.into(), write(&part.result)].concat()
}

pub(crate) fn with_flow_from_bytes<T>(
    bytes: &[u8],
    read: impl Fn(&[u8]) -> Option<T>,
) -> Option<WithFlow<T>> {
    let Some(rest) = bytes.strip_prefix(b"flow ") else {
        return Some(WithFlow { result: read(bytes)?, flow: None });
    };
    let (flow, rest) = str::from_utf8(rest).ok()?.split_once('\n')?;
    Some(WithFlow { result: read(rest.as_bytes())?, flow: Some(flow.parse().ok()?) })
}
