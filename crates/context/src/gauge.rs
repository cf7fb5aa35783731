//! A bar that goes by the work of searches. Their tasks differ too much for a count of those to do: one may be all.

use std::sync::Mutex;
use std::time::Duration;

use crate::observer::Observer;

/// Stands between some work and the bar of `whole`, on which that has `steps` to make. Each bit of work moves the bar by
/// its share of the work that seems to be left. So the bar always moves, and only the end of the work fills it.
pub struct Gauge<'a> {
    whole: &'a dyn Observer,
    steps: u64,
    /// In nanoseconds.
    expected: f64,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// In nanoseconds.
    work: f64,
    /// The steps that were made, and those that are shown.
    made: u64,
    shown: f64,
}

impl<'a> Gauge<'a> {
    pub(crate) fn new(whole: &'a dyn Observer, steps: u64, expected: Duration) -> Self {
        Self { whole, steps, expected: expected.as_nanos() as f64, state: Mutex::default() }
    }

    pub(crate) fn work(&self, nanoseconds: u64) {
        self.show(|state| {
            let made = (state.made as f64 / self.steps.max(1) as f64).min(1.0);
            // The pace so far says little before a tenth of the steps, and the estimate little near their end.
            let by_pace = state.work * (1.0 - made) * made / (made * made + 0.01);
            let by_estimate = (self.expected - state.work) * (1.0 - made).sqrt();
            // Both may be far too short, so a share of the work so far is kept in hand.
            let left = by_pace.max(by_estimate).max(state.work * (1.0 - 0.7 * made));
            let more = nanoseconds as f64;
            state.work += more;
            state.shown += (self.steps as f64 - state.shown) * more / (more + left + 1.0);
        });
    }

    pub(crate) fn finish(&self) {
        self.show(|state| state.shown = self.steps as f64);
    }

    fn show(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.state.lock().expect("no thread panics");
        let before = state.shown as u64;
        change(&mut state);
        let more = state.shown as u64 - before;
        drop(state);
        if more > 0 {
            self.whole.advance(more);
        }
    }
}

impl Observer for Gauge<'_> {
    fn note(&self, message: &str) {
        self.whole.note(message);
    }

    fn warn(&self, message: &str) {
        self.whole.warn(message);
    }

    /// Without any search, the steps are shown as they are.
    fn advance(&self, amount: u64) {
        self.show(|state| {
            state.made = state.made.saturating_add(amount).min(self.steps);
            if state.work == 0.0 {
                state.shown = state.made as f64;
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicU64;
    use std::sync::atomic::Ordering::Relaxed;

    use super::*;

    const STEPS: u64 = 100_000;

    struct Bar(AtomicU64);

    impl Observer for Bar {
        fn advance(&self, amount: u64) {
            self.0.fetch_add(amount, Relaxed);
        }
    }

    /// Where the bar is after each tenth of a second's work, whose thousandths make these `steps`.
    fn tenths(expected_millis: u64, steps: impl Fn(u64) -> u64) -> Vec<u64> {
        let bar = Bar(0.into());
        let gauge = Gauge::new(&bar, STEPS, Duration::from_millis(expected_millis));
        let mut places = vec![0];
        for i in 0..1000 {
            gauge.work(1_000_000);
            gauge.advance(steps(i));
            places.extend((i % 100 == 99).then(|| bar.0.load(Relaxed)));
        }
        gauge.finish();
        assert_eq!(bar.0.into_inner(), STEPS);
        places
    }

    #[test]
    fn one_task_that_is_all_the_work_moves_the_bar() {
        for expected in [333, 1000, 3000] {
            for before_it in [0, STEPS / 2] {
                let places = tenths(expected, |i| if i == 0 { before_it } else { 0 });
                assert!(places.windows(2).all(|at| at[1] >= at[0] + STEPS / 300), "{places:?}");
            }
        }
    }

    #[test]
    fn even_steps_make_up_for_an_estimate_that_is_off() {
        for expected in [333, 1000, 3000] {
            let places = tenths(expected, |_| STEPS / 1000);
            assert!(places[5].abs_diff(STEPS / 2) < STEPS / 3, "{places:?}");
            assert!(places[10] > STEPS / 2, "{places:?}");
        }
    }
}
