//! All methods against each other and against the lists, and what an observer hears of a plan.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::sync::Mutex;

use num_bigint::BigUint;
use rank3::Pipeline;
use rank3_aggregator::OpenSizes;
use rank3_context::{Observer, Unit};
use rank3_core::LatticeClass::{Geometric, Semimodular};
use rank3_core::{Cancellation, Error, ErrorKind, LatticeClass, Part};
use rank3_solver::Question;

use crate::{on_threads, pipeline};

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
    let add = &mut |_: &_| {
        count += 1;
        ControlFlow::<()>::Continue(())
    };
    rank3_graded::Listing::new(sizes, None)
        .unwrap()
        .each(Part::WHOLE, &Cancellation::new(), add)
        .unwrap();
    count.into()
}

const DIRECT: &str = "the direct method";
const MIDDLE: &str = "the middle";
const ENDS: &str = "the ends";
const DOWN: &str = "the levels in their order";
const ROUTE: &str = "the levels from both ends";
const UP: &str = "the levels in their reverse order";

/// The methods that reach small `sizes`, of which one may be `open`, as `docs/reach.md` has them.
fn methods(sizes: &[usize], open: Option<usize>) -> BTreeSet<&'static str> {
    let last = sizes.len() - 1;
    if last == 1 {
        return [DIRECT].into();
    }
    let is_symmetric = sizes.iter().eq(sizes.iter().rev());
    let reaches = [
        (MIDDLE, last == 2 && open != Some(1)),
        (ENDS, last == 2 && open.is_none_or(|open| open == 1)),
        (DOWN, open.is_none_or(|open| open == last)),
        (UP, open.map_or(!is_symmetric, |open| open == 0)),
    ];
    reaches.into_iter().filter_map(|(method, reaches)| reaches.then_some(method)).collect()
}

/// Whether `method` would take too long for `sizes`.
fn is_slow(method: &str, sizes: &[usize]) -> bool {
    match (method, sizes) {
        (ROUTE, [coatoms, _, atoms]) => *coatoms.min(atoms) >= 5,
        (MIDDLE, [_, middle, _]) => *middle >= 8,
        (ENDS, [coatoms, _, atoms]) => coatoms + atoms == 12 && *coatoms.min(atoms) >= 5,
        _ => false,
    }
}

#[test]
fn every_method_that_reaches_small_sizes_gives_the_length_of_their_list() {
    let pipeline = pipeline();
    // Many sizes share a series, so each answer is kept.
    let mut answers = BTreeMap::new();
    for sizes in (4..=14).flat_map(|total| compositions(total, 2)).filter(|sizes| sizes.len() > 1) {
        let expected = listed(&sizes);
        for open in (0..sizes.len()).map(Some).chain([None]) {
            let question = match open {
                Some(i) => {
                    Question::Formula(OpenSizes::new(big(&sizes[..i]), big(&sizes[i + 1..])))
                }
                None => Question::Value(big(&sizes), None),
            };
            let ask = || {
                let offers = match crate::rivals::rivals(
                    pipeline.context().in_haste(),
                    &question,
                    usize::MAX,
                ) {
                    Err(error) if error.kind() == ErrorKind::OutOfReach => Vec::new(),
                    offers => offers.unwrap(),
                };
                let mut offered = BTreeSet::from_iter(offers.iter().map(|offer| offer.method()));
                // It is offered only where it is quick, as it is for all narrow levels.
                let is_narrow = sizes.len() > 2 && sizes.iter().all(|&size| size <= 4);
                assert!(offered.remove(ROUTE) || !is_narrow || open.is_some(), "{question:?}");
                assert_eq!(offered, methods(&sizes, open), "{question:?}");
                let quick = offers.into_iter().filter(|offer| !is_slow(offer.method(), &sizes));
                Vec::from_iter(quick.map(|offer| {
                    (offer.method().to_owned(), offer.carry_out(pipeline.context()).unwrap())
                }))
            };
            for (method, terms) in answers.entry(format!("{question:?}")).or_insert_with(ask) {
                assert_eq!(
                    terms[open.map_or(0, |i| sizes[i])],
                    expected,
                    "{question:?} by {method}"
                );
            }
        }
    }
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

/// Each stage that has a total: that, and its moves.
#[derive(Default)]
struct Bars(Mutex<Vec<(u64, Vec<u64>)>>);

impl Observer for Bars {
    fn begin(&self, _: &str, total: Option<u64>, _: Unit) {
        self.0.lock().unwrap().extend(total.map(|total| (total, Vec::new())));
    }

    fn advance(&self, amount: u64) {
        if let Some((_, moves)) = self.0.lock().unwrap().last_mut() {
            moves.extend((amount > 0).then_some(amount));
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
        job(&Pipeline::new(on_threads(1), &bars)).unwrap();
        let bars = bars.0.into_inner().unwrap();
        let [(total, moves)] = &bars[..] else { panic!("{bars:?}") };
        assert_eq!(moves.iter().sum::<u64>(), *total);
        // Each share is filled up at its end, so work that reports too little shows as a leap.
        assert!(moves.len() > 20 && moves.iter().all(|leap| 6 * leap < *total), "{moves:?}");
    }
}

/// Each of these has one task that is most of the work, or all of it.
#[test]
fn a_bar_moves_within_a_task() {
    type Job = fn(&Pipeline<'_>) -> Result<(), Error>;
    let jobs: [Job; 4] = [
        |pipeline| rank3::in_class::value(pipeline, Geometric, &big(&[21, 10])).map(drop),
        |pipeline| rank3::in_class::value(pipeline, Semimodular, &big(&[9, 12, 5])).map(drop),
        |pipeline| rank3::in_class::totals(pipeline, Geometric, 33, None).map(drop),
        |pipeline| {
            let folder = tempfile::tempdir().unwrap();
            let subject = rank3::Subject::InClass { elements: 33, class: Geometric };
            pipeline.run(&rank3::Request { subject, ..crate::request(0, folder.path()) }).map(drop)
        },
    ];
    for (i, job) in jobs.into_iter().enumerate() {
        let bars = Bars::default();
        job(&Pipeline::new(on_threads(1), &bars)).unwrap();
        let bars = bars.0.into_inner().unwrap();
        let (total, moves) = bars.iter().max_by_key(|(total, _)| total).unwrap();
        assert_eq!(moves.iter().sum::<u64>(), *total);
        // Only the last may be long, by as much as the estimate was.
        let (last, moves) = moves.split_last().unwrap();
        let is_smooth = moves.len() > 30 && moves.iter().all(|leap| 20 * leap < *total);
        assert!(is_smooth && 3 * last < 2 * total, "{i}: {moves:?}, {last}");
    }
}

/// To the nanosecond, which no two readings of a clock would be.
#[test]
fn an_estimate_or_a_refusal_is_the_same_each_time() {
    let questions: [(&[usize], _, _); 4] = [
        (&[5, 6, 6, 5], None, true),
        (&[4, 10, 12, 4], Some(LatticeClass::Modular), true),
        (&[8, 9, 9, 8], None, false),
        (&[8, 14, 14, 12, 7], Some(Semimodular), false),
    ];
    for (sizes, class, is_in_reach) in questions {
        let [first, second] = [1, 5].map(|threads| {
            let pipeline = Pipeline::new(on_threads(threads), &());
            let plan = rank3_solver::questions::value::plan(pipeline.context(), &big(sizes), class);
            plan.map(|plan| plan.time()).map_err(|error| error.to_string())
        });
        assert_eq!((first.is_ok(), &first), (is_in_reach, &second));
    }
}
