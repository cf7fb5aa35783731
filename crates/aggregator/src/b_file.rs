//! Counts as lines of text, each after its arguments.

use std::fmt::Write as _;
use std::io::{self, Write};

use num_bigint::BigUint;

/// So many lines are written at a time.
const BATCH: u64 = 1000;

/// Writes a line of `prefix`, n and the count for n = 1 to `last`. `written` hears how many more lines are done.
pub fn write_b_file(
    prefix: &str,
    counts: &mut dyn Iterator<Item = BigUint>,
    last: u64,
    output: &mut dyn Write,
    written: &dyn Fn(u64) -> io::Result<()>,
) -> io::Result<()> {
    let mut text = String::new();
    for first in (1..=last).step_by(BATCH as usize) {
        let lines = BATCH.min(last - first + 1);
        text.clear();
        for (n, count) in (first..first + lines).zip(&mut *counts) {
            // Most counts fit two words, and those are spelt several times as fast.
            let spelt = match u128::try_from(&count) {
                Ok(small) => writeln!(text, "{prefix}{n} {small}"),
                Err(_) => writeln!(text, "{prefix}{n} {count}"),
            };
            spelt.expect("a string takes any text");
        }
        output.write_all(text.as_bytes())?;
        written(lines)?;
    }
    Ok(())
}
