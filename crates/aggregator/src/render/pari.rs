//! The closed form as a script for PARI/GP.
//!
//! GP refuses an extra argument, but takes 0 for a missing one. So each argument has the default `[]`,
//! which its check refuses.

use super::notation::{Notation, bracket, lattices, sum};
use crate::series::{Quasipolynomial, Series, over_common_denominator};
use crate::{ClosedForm, Rank4Formula};

const PARI: Notation = Notation::Pari;

/// The factors of the denominator, with a star between each two.
fn denominator(series: &Series) -> Vec<String> {
    PARI.denominator(series).join(" * ").split(' ').map(String::from).collect()
}

/// The statements that return the value of `form` at `n`, which is not negative.
fn evaluation(form: &Quasipolynomial, n: &str) -> String {
    let exceptions = match form.valid_from() {
        0 => String::new(),
        from => {
            let value = format!("return({}[{n} + 1]));", bracket(form.initial_values()));
            PARI.lines(&format!("if({n} < {from},"), &[value]) + "\n"
        }
    };
    let terms = form.waves().iter().flat_map(|wave| {
        wave.coefficients().iter().enumerate().rev().map(move |(k, values)| {
            let (numerators, denominator) = over_common_denominator(values);
            let period = wave.period();
            (false, format!("{}[{n}%{period}+1]/{denominator}*{n}^{k}", bracket(&numerators)))
        })
    });
    format!("{exceptions}{} );", PARI.lines("return(", &sum(terms)))
}

pub(super) fn script(form: &ClosedForm) -> String {
    let n = form.sizes().variable();
    let lattices = lattices(&form.sizes().levels(), "");
    let numerator = PARI.lines("gf = (", &PARI.polynomial("x", form.series().numerator()));
    let denominator = PARI.lines(") / (", &denominator(form.series()));
    let evaluation = evaluation(form.quasipolynomial(), n);
    format!(
        "\\\\ R({n}) is the number of {lattices}, for {n} >= 0.\n\
         \\\\ gf is the sum of R({n})*x^{n}.\n\
         {{\n{numerator}\n{denominator} );\n}}\n\
         R({n} = []) =\n{{\n  if(type({n}) != \"t_INT\" || {n} < 0, error(\"R({n}) needs an integer {n} >= 0\"));\n\
         {evaluation}\n}}\n"
    )
}

pub(super) fn of_two_variables(formula: &Rank4Formula) -> String {
    let lattices = lattices(&[None, Some(&formula.middle().into()), None], "");
    let rows: Vec<String> = formula.numerator.iter().map(|row| bracket(row)).collect();
    let rows = PARI.lines("Rnumerator =", &[bracket(&rows) + ";"]);
    let denominator = PARI.lines("Rdenominator = (", &denominator(&formula.reciprocal));
    let evaluation = evaluation(&formula.terms_of_reciprocal, "n");
    format!(
        r#"\\ R(c,a) is the number of {lattices}, for c, a >= 0.
\\ gf(x,y) is the sum of R(c,a)*x^c*y^a. Give it series, such as x + O(x^20) and y + O(y^20):
\\ for plain variables PARI looks for common factors, which takes too long from m = 6 on.
\\ Rnumerator, Rdenominator and Rterm are what both are made from.
{{
{rows}
{denominator} );
}}
gf(X = [], Y = []) =
{{
  if(X === [] || Y === [], error("gf(x,y) needs two arguments"));
  my(at = (v, z) -> fold((high, low) -> high * z + low, concat([0], Vecrev(v))), D = Vecrev(Rdenominator));
  return(at(apply(row -> at(row, Y), Rnumerator), X) / at(D, Y) / at(D, X));
}}
Rterm(n = []) =
{{
  if(type(n) != "t_INT", error("Rterm(n) needs an integer n"));
  if(n < 0, return(0));
{evaluation}
}}
R(c = [], a = []) =
{{
  if(type(c) != "t_INT" || type(a) != "t_INT" || c < 0 || a < 0, error("R(c,a) needs integers c, a >= 0"));
  my(N = Rnumerator, p = vector(#N, j, Rterm(a - j + 1)));
  return(sum(i = 1, #N, Rterm(c - i + 1) * sum(j = 1, #N[i], N[i][j] * p[j])));
}}
"#
    )
}
