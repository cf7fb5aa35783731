//! The closed form, the recurrence and the series are three routes to the same numbers.

use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rank3_aggregator::{ClosedForm, GeneratingFunction, Quasipolynomial, Series};
use rank3_direct::Direct;

#[test]
fn closed_form_recurrence_and_series_agree_over_two_periods() {
    let fixed: Vec<_> = (0..=12).map(|c| Direct::default().fixed_graphs(c).unwrap()).collect();
    for c in 1..=12 {
        let [all, fewer] =
            [c, c - 1].map(|c| rank3_aggregator::with_bare_coatoms(&fixed[c]).unwrap());
        let function = GeneratingFunction::without_bare_coatoms(c, &all, &fewer);
        let form = ClosedForm::new(&function).unwrap();
        let recurrence = form.series().recurrence();
        let from = form.series().recurrence_valid_from();
        let counts: Vec<BigInt> =
            function.counts().take(from + 2 * form.period() + 10).map(Into::into).collect();
        let by_recurrence = |a: usize| {
            recurrence
                .iter()
                .zip(counts[..a].iter().rev())
                .map(|(k, count)| k * count)
                .sum::<BigInt>()
        };
        for (a, count) in counts.iter().enumerate() {
            assert_eq!(&BigInt::from(form.value(&a.into()).unwrap()), count, "c = {c}, a = {a}");
            assert!(a < from || &by_recurrence(a) == count, "c = {c}, a = {a}");
        }
        // The range is exact: one step earlier the recurrence fails, or would need R(c,-1).
        assert!(from == recurrence.len() || by_recurrence(from - 1) != counts[from - 1], "c = {c}");
        assert!(c != 5 || (recurrence.len(), from) == (15, 18));
    }
}

/// From any table of cyclotomic polynomials.
const CYCLOTOMIC: [(usize, &[i64]); 6] = [
    (1, &[1, -1]),
    (2, &[1, 1]),
    (5, &[1, 1, 1, 1, 1]),
    (6, &[1, -1, 1]),
    (12, &[1, 0, -1, 0, 1]),
    (15, &[1, -1, 0, 1, -1, 1, 0, -1, 1]),
];

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(60) })]

    #[test]
    fn any_product_of_cyclotomic_polynomials_gives_what_long_division_does(
        numerator in prop::collection::vec(-2..3i64, 0..30),
        multiplicities in prop::array::uniform6(0..4usize),
    ) {
        let numerator: Vec<BigInt> = numerator.into_iter().map(Into::into).collect();
        let mut expected = numerator.clone();
        expected.resize(200, 0.into());
        let mut factors = Vec::new();
        for ((d, phi), multiplicity) in CYCLOTOMIC.into_iter().zip(multiplicities) {
            factors.push((d, multiplicity));
            for n in (0..multiplicity).flat_map(|_| 0..200) {
                let earlier: BigInt = expected[..n].iter().rev().zip(&phi[1..]).map(|(t, k)| t * k).sum();
                expected[n] -= earlier;
            }
        }
        let series = Series::new(numerator, &factors).unwrap();
        let form = Quasipolynomial::new(&series).unwrap();
        prop_assert_eq!(series.terms().take(200).collect::<Vec<_>>(), &expected[..]);
        prop_assert_eq!((0..200u8).map(|n| form.value(&n.into()).unwrap()).collect::<Vec<_>>(), expected);
    }
}
