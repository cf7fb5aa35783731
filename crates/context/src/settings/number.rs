//! Numbers in a settings file, which may be spelt as on the command line.

use std::fmt;

use rank3_core::spelling;
use serde::Deserializer;
use serde::de::{Error, Visitor};

struct Whole;

impl Visitor<'_> for Whole {
    type Value = u64;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<u64, E> {
        spelling::small(text).map_err(E::custom)
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<u64, E> {
        self.visit_str(&number.to_string())
    }

    /// To TOML, `1e3` is no integer. Every limit is far below where such a number is rounded.
    fn visit_f64<E: Error>(self, number: f64) -> Result<u64, E> {
        self.visit_str(&number.to_string())
    }
}

pub(super) fn within<'de, const LEAST: u64, const MOST: u64, D: Deserializer<'de>>(
    input: D,
) -> Result<u64, D::Error> {
    let number = input.deserialize_any(Whole)?;
    match (LEAST..=MOST).contains(&number) {
        true => Ok(number),
        false => Err(D::Error::custom(format!("{number} is not within {LEAST} to {MOST}"))),
    }
}
