//! How far a stage has come, in words.

use std::time::Duration;

use indicatif::{FormattedDuration, HumanBytes, HumanCount, HumanDuration};
use rank3_context::system::peak_memory;
use rank3_context::{Bytes, Unit};

/// How much is done, how long the rest will take, and how fast it goes. A narrow screen loses the last.
pub(super) fn figures(done: u64, total: Option<u64>, elapsed: Duration, unit: Unit) -> String {
    let rate = (u128::from(done) * 1000 / elapsed.as_millis().max(1)) as u64;
    let share = total.map(|total| {
        let thousandths = (u128::from(done) * 1000 / u128::from(total.max(1))).min(1000);
        format!("{}.{}%", thousandths / 10, thousandths % 10)
    });
    let amount = match unit {
        Unit::Bytes => Some(format!("{}, {}/s", HumanBytes(done), HumanBytes(rate))),
        Unit::Graphs => Some(format!("{} graphs, {}/s", HumanCount(done), HumanCount(rate))),
        Unit::Results => Some(format!("{}, {}/s", HumanCount(done), HumanCount(rate))),
        _ => None,
    };
    let spent = Some(format!("{} spent", FormattedDuration(elapsed)));
    let left = total.and_then(|total| left(done, total, elapsed, unit));
    let left = left.map(|left| format!("{} left", HumanDuration(left)));
    // Work with an estimate has said its memory beforehand.
    let memory =
        (unit != Unit::Milliseconds).then(|| format!("{} of memory", Bytes(peak_memory())));
    Vec::from_iter([share, left, memory, spent, amount].into_iter().flatten()).join(", ")
}

/// The time for the rest, at the pace so far. There is none to tell once an estimated total is passed.
fn left(done: u64, total: u64, elapsed: Duration, unit: Unit) -> Option<Duration> {
    // An estimate of time counts as if a tenth of the work had already gone just as it says.
    let trusted = if unit == Unit::Milliseconds { u128::from(total / 10) } else { 0 };
    let rest = total.checked_sub(done).filter(|&rest| rest > 0)?;
    let millis = (u128::from(rest) * (elapsed.as_millis() + trusted))
        .checked_div(u128::from(done) + trusted)?;
    Some(Duration::from_millis(millis.try_into().unwrap_or(u64::MAX)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_begins_as_the_estimate_and_ends_as_the_pace() {
        let seconds = |done, elapsed, unit| {
            left(done, 100_000, Duration::from_secs(elapsed), unit).map(|left| left.as_secs())
        };
        assert_eq!(seconds(0, 0, Unit::Milliseconds), Some(100));
        // Three times as slow as was thought: 30 seconds are left.
        assert_eq!(seconds(90_000, 270, Unit::Milliseconds), Some(28));
        assert_eq!(
            [seconds(0, 5, Unit::Graphs), seconds(25_000, 5, Unit::Graphs)],
            [None, Some(15)]
        );
        assert_eq!(seconds(100_001, 5, Unit::Results), None);
    }
}
