//! The wall time of each stage of one command.

use std::time::{Duration, Instant};

#[derive(Default)]
pub(crate) struct Times(pub(crate) Vec<(&'static str, Duration)>);

impl Times {
    pub(crate) fn of<T>(&mut self, stage: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        match self.0.last_mut() {
            Some((last, time)) if *last == stage => *time += start.elapsed(),
            _ => self.0.push((stage, start.elapsed())),
        }
        result
    }
}
