//! The closed form, the recurrence and the series are three routes to the same numbers.

use num_bigint::BigInt;
use rank3_aggregator::ClosedForm;
use rank3_pipeline::{Pipeline, Settings};

#[test]
fn closed_form_recurrence_and_series_agree_over_two_periods() {
    let mut settings = Settings::default();
    settings.cache = false;
    for c in 1..=12 {
        let function = Pipeline::new(settings.clone(), &()).direct(c).unwrap();
        let form = ClosedForm::new(&function).unwrap();
        let (recurrence, from) = (form.recurrence(), form.recurrence_valid_from());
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
