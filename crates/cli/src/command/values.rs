//! Numbers and ranges as people type them.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use rank3_context::MAX_ATOMS;
use rank3_core::{Error, spelling};

pub(super) fn natural(text: &str) -> Result<BigUint, String> {
    Ok(spelling::natural(text)?)
}

/// The size of a level, as one word among several.
#[derive(Clone)]
pub(super) struct Level {
    /// `None` if it is left open.
    size: Option<BigUint>,
    is_padded: bool,
}

pub(super) fn level(text: &str) -> Result<Level, String> {
    if spelling::may_be_several(text) {
        return Err("this could be several sizes: give each as an argument of its own, \
                    without commas, as in 3 300 for two and 3300 for one"
            .to_owned());
    }
    let is_padded =
        text.len() == 3 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
    Ok(Level { size: Some(natural(text)?), is_padded })
}

/// The same, or `_` for a size that is left open.
pub(super) fn open_level(text: &str) -> Result<Level, String> {
    if text == "_" { Ok(Level { size: None, is_padded: false }) } else { level(text) }
}

/// The sizes, unless they look like fewer numbers that spaces have cut into thousands.
pub(super) fn sizes(levels: Vec<Level>) -> Result<impl Iterator<Item = Option<BigUint>>, Error> {
    if levels.len() > 2 && levels.iter().any(|level| level.is_padded) {
        let fault = "a size such as 000 looks like the thousands of the one before";
        return Err(Error::input(format!("{fault}: write each size without spaces")));
    }
    Ok(levels.into_iter().map(|level| level.size))
}

pub(super) fn within<const LEAST: u64, const MOST: u64>(text: &str) -> Result<u64, String> {
    let number =
        u64::try_from(natural(text)?).ok().filter(|number| (LEAST..=MOST).contains(number));
    number.ok_or_else(|| format!("this is not within {LEAST} to {MOST}"))
}

pub(super) fn size(text: &str) -> Result<usize, String> {
    usize::try_from(natural(text)?).map_err(|_| "this is far too large".to_owned())
}

pub(super) fn positive(text: &str) -> Result<usize, String> {
    let number = size(text)?;
    if number == 0 { Err("a level has at least one element".to_owned()) } else { Ok(number) }
}

pub(super) fn max_atoms(text: &str) -> Result<u64, String> {
    let number =
        u64::try_from(natural(text)?).ok().filter(|number| (1..=MAX_ATOMS).contains(number));
    number.ok_or_else(|| {
        format!("the limit is 1 to {MAX_ATOMS}; for a single larger count, use `rank3 value`")
    })
}

pub(super) fn coatoms(text: &str) -> Result<usize, String> {
    size(text)
        .ok()
        .filter(|&c| c > 0)
        .ok_or_else(|| "expected a number of coatoms, from 1 to 16".to_owned())
}

/// `R`, or `LEAST:MOST` with either end left open, as in nauty.
pub(super) fn connectors(text: &str) -> Result<RangeInclusive<usize>, String> {
    let end = |text: &str, open| if text.trim().is_empty() { Ok(open) } else { size(text) };
    let range = match text.split_once([':', '-']) {
        Some((least, most)) => end(least, 0).and_then(|least| Ok(least..=end(most, usize::MAX)?)),
        None => size(text).map(|only| only..=only),
    };
    let range = range.map_err(|_| "expected a number of connectors, or a range such as 0:6")?;
    if range.is_empty() {
        Err("the range is empty: its lower end must come first".to_owned())
    } else {
        Ok(range)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_are_read_as_nauty_reads_them() {
        assert_eq!(
            [connectors("5"), connectors(":6"), connectors("2:4")],
            [Ok(5..=5), Ok(0..=6), Ok(2..=4)]
        );
        assert!(connectors("4:2").is_err() && connectors("").is_err() && connectors("x").is_err());
    }
}
