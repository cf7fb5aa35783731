//! The closed form as JSON. `docs/formulas.md` has the schema.

use serde_json::{Value, json};

use super::notation::LONGEST_BRACKET;
use crate::series::{Quasipolynomial, Series, cyclotomic};
use crate::{ClosedForm, Rank4Formula};

fn strings(numbers: &[impl ToString]) -> Vec<String> {
    numbers.iter().map(ToString::to_string).collect()
}

fn generating_function(numerator: Value, series: &Series) -> Value {
    let factor = |(d, multiplicity): (usize, usize)| json!({"order": d, "multiplicity": multiplicity, "coefficients": strings(&cyclotomic(d))});
    json!({
        "numerator": numerator,
        "denominator": strings(&series.denominator()),
        "denominator_factors": series.denominator_factors().into_iter().map(factor).collect::<Value>(),
    })
}

fn quasipolynomial(form: &Quasipolynomial) -> Value {
    let coefficient = |power: usize| {
        let period = form.period_of_coefficient(power);
        let values = (period <= LONGEST_BRACKET).then(|| strings(&form.coefficient(power)));
        json!({"power": power, "period": period, "values": values})
    };
    let waves = form.waves().iter().map(|wave| {
        let coefficients: Vec<_> =
            wave.coefficients().iter().map(|values| strings(values)).collect();
        json!({"period": wave.period(), "coefficients": coefficients})
    });
    json!({
        "period": u64::try_from(form.period()).ok(),
        "valid_from": form.valid_from(),
        "initial_values": strings(form.initial_values()),
        "coefficients": (0..form.powers()).map(coefficient).collect::<Value>(),
        "waves": waves.collect::<Value>(),
    })
}

fn recurrence(series: &Series, valid_from: usize) -> Value {
    let coefficients = strings(&series.recurrence());
    json!({"order": coefficients.len(), "valid_from": valid_from, "coefficients": coefficients})
}

pub(super) fn object(form: &ClosedForm) -> String {
    let mut object = json!({"format": "rank3 formula", "version": 1});
    let series = form.series();
    let levels = form.sizes().levels();
    let words: Option<Vec<u64>> =
        levels.iter().flatten().map(|&size| size.try_into().ok()).collect();
    let fixed = match (words.as_deref(), form.sizes().below().len()) {
        (Some(&[coatoms]), 0) => vec![("coatoms", coatoms.into())],
        (Some(&[coatoms, middle]), 0) => {
            vec![("coatoms", coatoms.into()), ("middle", middle.into())]
        }
        (Some(&[coatoms, atoms]), 1) => vec![("coatoms", coatoms.into()), ("atoms", atoms.into())],
        // Without `coatoms`, lest a reader that knows only the others take it for one of them.
        _ => vec![(
            "sizes",
            levels.iter().map(|size| size.map(ToString::to_string)).collect::<Value>(),
        )],
    };
    fixed.into_iter().for_each(|(key, value)| object[key] = value);
    object["generating_function"] = generating_function(strings(series.numerator()).into(), series);
    object["quasipolynomial"] = quasipolynomial(form.quasipolynomial());
    object["recurrence"] = recurrence(series, series.recurrence_valid_from());
    format!("{object:#}\n")
}

pub(super) fn of_two_variables(formula: &Rank4Formula) -> String {
    let series = &formula.series;
    let reciprocal = formula.series.reciprocal();
    let numerator = series.numerator().iter().map(|row| strings(row)).collect();
    let object = json!({
        "format": "rank3 formula in two variables",
        "version": 1,
        "middle": formula.middle(),
        "generating_function": generating_function(numerator, reciprocal),
        "reciprocal": quasipolynomial(series.terms_of_reciprocal()),
        "polynomial_part": series.polynomial_part().iter().map(|row| strings(row)).collect::<Value>(),
        "recurrence": recurrence(reciprocal, series.recurrence_valid_from()),
    });
    format!("{object:#}\n")
}
