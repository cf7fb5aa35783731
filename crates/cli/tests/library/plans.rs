//! All methods against each other and against the lists, and what an observer hears of a plan.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Mutex;

use num_bigint::BigUint;
use rank3::Pipeline;
use rank3_aggregator::OpenSizes;
use rank3_context::{Observer, Unit};
use rank3_core::{Cancellation, Error, Part};
use rank3_solver::Question;

use crate::cancelling::assert_cancelled;
use crate::{pipeline, settings};

/// All ways to write `total` as a sum of parts from `least` on.
fn compositions(total: usize, least: usize) -> Vec<Vec<usize>> {
    let with_last = |last| {
        compositions(total - last, least).into_iter().map(move |rest| [rest, vec![last]].concat())
    };
    if total == 0 { vec![Vec::new()] } else { (least..=total).flat_map(with_last).collect() }
}

fn big(sizes: &[usize]) -> Vec<BigUint> {
    sizes.iter().map(|&size| size.into()).collect()
}

/// The listing is held against the axioms and A278691 in `rank3-graded`.
fn listed(sizes: &[usize]) -> BigUint {
    let mut count = 0u64;
    let add = |_: &_| {
        count += 1;
        ControlFlow::<()>::Continue(())
    };
    rank3_graded::Listing::new(sizes, None)
        .unwrap()
        .each(Part::WHOLE, &Cancellation::new(), add)
        .unwrap();
    count.into()
}

#[test]
fn every_method_that_reaches_small_sizes_gives_the_length_of_their_list() {
    let pipeline = pipeline();
    let mut methods = BTreeSet::new();
    for sizes in (4..=14).flat_map(|total| compositions(total, 2)).filter(|sizes| sizes.len() > 1) {
        let expected = listed(&sizes);
        let series = (0..sizes.len()).map(|open| {
            (
                Question::Formula(OpenSizes::new(big(&sizes[..open]), big(&sizes[open + 1..]))),
                sizes[open],
            )
        });
        for (question, term) in series.chain([(Question::Value(big(&sizes), None), 0)]) {
            let offers =
                rank3_solver::rivals(pipeline.context(), &question, usize::MAX).unwrap_or_default();
            assert!(term > 0 || !offers.is_empty(), "{sizes:?}");
            // That leaves out m = 8 to 10, the largest ends, and series below 10 points.
            for offer in offers.into_iter().filter(|offer| offer.time().as_millis() < 300) {
                let method = offer.method().to_owned();
                assert_eq!(
                    offer.carry_out(pipeline.context()).unwrap()[term],
                    expected,
                    "{question:?} by {method}"
                );
                methods.insert((method, term > 0));
            }
        }
    }
    assert_eq!(methods.len(), 2 * 5, "{methods:?}");
}

#[test]
fn the_series_of_a_large_last_level_meets_a_list_with_real_groups() {
    for sizes in [[2, 3, 4, 33], [3, 3, 3, 34]] {
        let expected = listed(&sizes);
        assert_eq!(rank3::value(&pipeline(), &big(&sizes)).unwrap(), expected);
        let counts =
            rank3::counts_by_sizes(&pipeline(), &OpenSizes::new(big(&sizes[..3]), vec![]), 40)
                .unwrap();
        assert_eq!(counts.values().nth(sizes[3] - 1), Some((sizes[3] as u64, expected)));
    }
}

#[test]
fn all_level_sizes_together_give_the_published_totals() {
    let pipeline = pipeline();
    let published = include_str!("../../../../fixtures/published/b278691.txt");
    for (n, line) in (1..=12).zip(published.lines()).skip(1) {
        let values = compositions(n - 2, 1)
            .into_iter()
            .map(|sizes| rank3::value(&pipeline, &big(&sizes)).unwrap());
        assert_eq!(format!("{n} {}", values.sum::<BigUint>()), line);
    }
}

/// Each stage that has a total: that, how far it came, and in how many moves.
#[derive(Default)]
struct Bars(Mutex<Vec<[u64; 3]>>);

impl Observer for Bars {
    fn begin(&self, _: &str, total: Option<u64>, _: Unit) {
        self.0.lock().unwrap().extend(total.map(|total| [total, 0, 0]));
    }

    fn advance(&self, amount: u64) {
        if let Some([_, done, moves]) = self.0.lock().unwrap().last_mut() {
            *done += amount;
            *moves += u64::from(amount > 0);
        }
    }
}

#[test]
fn a_whole_job_has_one_bar_that_moves_to_its_end() {
    type Job = fn(&Pipeline<'_>) -> Result<(), Error>;
    let jobs: [Job; 4] = [
        |pipeline| rank3::totals(pipeline, 19, None).map(drop),
        |pipeline| rank3::value(pipeline, &big(&[13, 13, 1, 5, 5, 6, 5])).map(drop),
        |pipeline| pipeline.answer(&Question::Rank4Table(18)).map(drop),
        |pipeline| {
            pipeline.answer(&Question::LinearSpaces { points: 13, labelled: false }).map(drop)
        },
    ];
    for job in jobs {
        let bars = Bars::default();
        job(&Pipeline::new(settings(), &bars)).unwrap();
        let bars = bars.0.into_inner().unwrap();
        assert!(
            matches!(bars[..], [[total, done, moves]] if done == total && moves > 20),
            "{bars:?}"
        );
    }
}

#[test]
fn a_count_by_levels_and_the_totals_stop() {
    assert_cancelled(settings(), 1, |pipeline| rank3::value(pipeline, &big(&[6, 7, 7, 6])));
    assert_cancelled(settings(), 1, |pipeline| rank3::totals(pipeline, 24, None));
}
