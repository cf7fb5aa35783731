//! The closed form as a script for PARI/GP.

use super::notation::{Notation, bracket, sum};
use crate::ClosedForm;
use crate::waves::over_common_denominator;

pub(super) fn script(form: &ClosedForm) -> String {
    let (c, pari) = (form.coatoms, Notation::Pari);
    let numerator = pari.lines("gf = (", &pari.polynomial(&form.numerator));
    let denominator = pari.lines(
        ") / (",
        &pari.factors(&form.factors).join(" * ").split(' ').map(String::from).collect::<Vec<_>>(),
    );
    let exceptions = match form.valid_from() {
        0 => String::new(),
        from => {
            pari.lines(
                &format!("if(a < {from},"),
                &[format!("return({}[a + 1]));", bracket(&form.exceptions))],
            ) + "\n"
        }
    };
    let terms = form.waves.iter().flat_map(|wave| {
        wave.coefficients.iter().enumerate().rev().map(|(k, values)| {
            let (numerators, denominator) = over_common_denominator(values);
            (false, format!("{}[a%{}+1]/{denominator}*a^{k}", bracket(&numerators), wave.period))
        })
    });
    let waves = pari.lines("return(", &sum(terms));
    format!(
        "\\\\ R(a) is the number of graded lattices of rank 3 with {c} coatoms and a atoms, for a >= 0.\n\
         \\\\ gf is the sum of R(a)*x^a.\n\
         {{\n{numerator}\n{denominator} );\n}}\n\
         R(a) =\n{{\n  if(type(a) != \"t_INT\" || a < 0, error(\"R(a) needs an integer a >= 0\"));\n\
         {exceptions}{waves} );\n}}\n"
    )
}
