//! The closed form as JSON. `docs/formulas.md` has the schema.

use serde_json::{Value, json};

use super::notation::LONGEST_BRACKET;
use crate::series::symmetric::polynomial_part;
use crate::series::{Quasipolynomial, Series, Wave, cyclotomic};
use crate::{ClosedForm, Rank4Formula};

fn strings(numbers: &[impl ToString]) -> Vec<String> {
    numbers.iter().map(ToString::to_string).collect()
}

fn matrix(rows: &[Vec<impl ToString>]) -> Value {
    rows.iter().map(|row| strings(row)).collect()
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
    let wave =
        |wave: &Wave| json!({"period": wave.period(), "coefficients": matrix(wave.coefficients())});
    json!({
        "period": u64::try_from(form.period()).ok(),
        "valid_from": form.valid_from(),
        "initial_values": strings(form.initial_values()),
        "coefficients": (0..form.powers()).map(coefficient).collect::<Value>(),
        "waves": form.waves().iter().map(wave).collect::<Value>(),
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
    let keys: &[&str] = match (words.as_deref(), form.sizes().below().len()) {
        (Some([_]), 0) => &["coatoms"],
        (Some([_, _]), 0) => &["coatoms", "middle"],
        (Some([_, _]), 1) => &["coatoms", "atoms"],
        _ => &[],
    };
    for (key, size) in keys.iter().zip(words.unwrap_or_default()) {
        object[key] = size.into();
    }
    // Without `coatoms`, lest a reader that knows only the others take it for one of them.
    if keys.is_empty() {
        object["sizes"] = levels.iter().map(|size| size.map(ToString::to_string)).collect();
    }
    object["generating_function"] = generating_function(strings(series.numerator()).into(), series);
    object["quasipolynomial"] = quasipolynomial(form.quasipolynomial());
    object["recurrence"] = recurrence(series, series.recurrence_valid_from());
    format!("{object:#}\n")
}

pub(super) fn of_two_variables(formula: &Rank4Formula) -> String {
    let object = json!({
        "format": "rank3 formula in two variables",
        "version": 1,
        "middle": formula.middle(),
        "generating_function": generating_function(matrix(&formula.numerator), &formula.reciprocal),
        "reciprocal": quasipolynomial(&formula.terms_of_reciprocal),
        "polynomial_part": matrix(&polynomial_part(&formula.numerator, &formula.terms_of_reciprocal)),
        "recurrence": recurrence(&formula.reciprocal, formula.recurrence_valid_from()),
    });
    format!("{object:#}\n")
}
