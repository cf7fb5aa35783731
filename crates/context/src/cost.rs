//! What work is expected to take. No count depends on it.

use std::time::Duration;

use crate::settings::Bytes;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// On one core.
    pub time: Duration,
    /// At the peak.
    pub bytes: u64,
    /// Those that will share the work.
    pub threads: usize,
}

impl Cost {
    /// Estimates can be short by a factor 3, and what may pass a minute is to be told.
    const WORTH_TELLING: Duration = Duration::from_secs(20);

    /// The program itself, with its buffers.
    const LEAST_BYTES: u64 = 20_000_000;

    /// Of one work after the other.
    pub fn and(self, other: Self) -> Self {
        Self {
            time: self.time.saturating_add(other.time),
            bytes: self.bytes.max(other.bytes),
            threads: self.threads.max(other.threads),
        }
    }

    /// The length of its bar: the milliseconds that one waits for it, and never none.
    pub fn wait(self) -> u64 {
        (self.time.as_millis() / self.threads.max(1) as u128).clamp(1, 1 << 50) as u64
    }

    /// What to say before work of this `label` begins, if it is long.
    pub fn announcement(self, label: &str) -> Option<String> {
        let time = in_words(Duration::from_millis(self.wait()));
        let threads =
            if self.threads > 1 { format!("{} threads", self.threads) } else { "1 thread".into() };
        (self.time >= Self::WORTH_TELLING).then(|| {
            format!(
                "Expect about {time} on {threads}, and up to {} of memory ({label}).",
                Bytes(self.bytes.max(Self::LEAST_BYTES))
            )
        })
    }
}

/// A time, as roughly as an estimate knows it.
pub fn in_words(time: Duration) -> String {
    let units = [("days", 86_400), ("hours", 3600), ("minutes", 60)];
    let fitting = units.into_iter().find(|&(_, seconds)| 2 * time.as_secs() >= 3 * seconds);
    let (unit, seconds) = fitting.unwrap_or(("seconds", 1));
    format!("{} {unit}", (time.as_secs() + seconds / 2) / seconds)
}
