//! The closed form as JSON. `docs/formulas.md` has the schema.

use serde_json::{Value, json};

use super::LONGEST_BRACKET;
use crate::ClosedForm;
use crate::polynomial::cyclotomic;

fn strings(numbers: &[impl ToString]) -> Vec<String> {
    numbers.iter().map(ToString::to_string).collect()
}

pub(super) fn object(form: &ClosedForm) -> String {
    let factor = |&(order, multiplicity): &(usize, usize)| json!({"order": order, "multiplicity": multiplicity, "coefficients": strings(&cyclotomic(order))});
    let coefficient = |power: usize| {
        let period = form.period_of_coefficient(power);
        let values = (period <= LONGEST_BRACKET).then(|| strings(&form.coefficient(power)));
        json!({"power": power, "period": period, "values": values})
    };
    let waves = form.waves.iter().map(|wave| {
        let coefficients: Vec<_> = wave.coefficients.iter().map(|values| strings(values)).collect();
        json!({"period": wave.period, "coefficients": coefficients})
    });
    let object = json!({
        "format": "rank3 formula",
        "version": 1,
        "coatoms": form.coatoms,
        "generating_function": {
            "numerator": strings(&form.numerator),
            "denominator": strings(&form.denominator),
            "denominator_factors": form.factors.iter().map(factor).collect::<Value>(),
        },
        "quasipolynomial": {
            "period": form.period(),
            "valid_from": form.valid_from(),
            "initial_values": strings(&form.exceptions),
            "coefficients": (0..form.powers()).map(coefficient).collect::<Value>(),
            "waves": waves.collect::<Value>(),
        },
        "recurrence": {
            "order": form.recurrence().len(),
            "valid_from": form.recurrence_valid_from(),
            "coefficients": strings(&form.recurrence()),
        },
    });
    format!("{object:#}\n")
}
