//! Forecasts against the work that the counts then do. `make estimates` sets that work beside the time.

use std::cell::Cell;
use std::time::Duration;

use rank3_core::LatticeClass::{Distributive, Geometric, Modular, Semimodular};
use rank3_core::{Cancellation, Part, Watch};
use rank3_graded::{BySizes, ClassRule, Rule, forecast};

/// What the solver gives to work of this size.
const LOOK: Duration = Duration::from_millis(300);

#[derive(Default)]
struct Meter(Cancellation, Cell<u64>);

impl Watch for Meter {
    fn cancellation(&self) -> &Cancellation {
        &self.0
    }

    fn work(&self, nanoseconds: u64) {
        self.1.set(self.1.get() + nanoseconds);
    }
}

#[test]
fn a_forecast_is_within_a_factor_3() {
    let questions: [(_, &[usize]); 9] = [
        (None, &[4, 5, 5, 4]),
        (None, &[5, 8, 5]),
        (Some(Semimodular), &[4, 7, 8, 4]),
        (Some(Semimodular), &[11, 20]),
        (Some(Geometric), &[10, 24]),
        (Some(Modular), &[5, 16, 17, 6]),
        (Some(Modular), &[3, 11, 14, 9, 3]),
        (Some(Modular), &[8, 34, 8]),
        (Some(Distributive), &[3, 6, 8, 9, 10, 10, 10, 9, 8, 7, 5, 3]),
    ];
    for (class, sizes) in questions {
        let rule = Rule::from(class.map(ClassRule::best));
        let meter = &Meter::default();
        let count = BySizes::new(rule, sizes, u64::MAX, meter).unwrap();
        count.part(Part::WHOLE, meter).unwrap();
        let work = Duration::from_nanos(meter.1.get());
        let rounds = forecast(rule, sizes, LOOK, Duration::MAX, &meter.0).unwrap();
        let time: Duration = rounds.iter().map(|round| round.time).sum();
        assert!(work / 3 < time && time < 3 * work, "{sizes:?}: {time:?} for {work:?}");
    }
}
