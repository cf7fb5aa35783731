//! A closed form as one display of LaTeX, for a notebook.

use super::notation::{LONGEST_BRACKET, Notation::Latex, SEAM};
use crate::{ClosedForm, Rank4Formula};

/// In characters of LaTeX.
const WIDTH: usize = 150;
const MOST_ROWS: usize = 6;

/// `lead = words`, as rows of an `aligned`. A notebook breaks no lines itself.
fn equation(lead: &str, words: &[String]) -> String {
    let mut rows = vec![String::new()];
    for word in words.iter().map(|word| word.replace(SEAM, "").replace("\\allowbreak", "")) {
        match rows.last_mut().filter(|row| row.is_empty() || row.len() + word.len() < WIDTH) {
            Some(row) => *row += &format!(" {word}"),
            None => rows.push(word),
        }
    }
    if rows.len() > MOST_ROWS {
        rows.splice(MOST_ROWS - 1.., ["\\cdots".to_owned()]);
    }
    format!("{lead} &= {}", rows.join(" \\\\\n&\\quad "))
}

fn aligned(equations: &[String]) -> String {
    format!("\\begin{{aligned}}\n{}\n\\end{{aligned}}", equations.join(" \\\\\n"))
}

impl ClosedForm {
    /// The generating function, and the quasipolynomial if its period is short. Long sums are cut off.
    #[doc(hidden)]
    pub fn display(&self) -> String {
        let series = self.series();
        let form = self.quasipolynomial();
        let n = self.sizes().variable();
        let count = self.sizes().term(n);
        let mut equations = vec![
            format!("\\sum_{{{n}}} {count}\\,x^{n} &= N/D"),
            equation("N", &Latex.polynomial(series.numerator())),
            equation("D", &Latex.factors(&series.denominator_factors())),
        ];
        if self.period() <= LONGEST_BRACKET {
            let coefficients = Vec::from_iter((0..form.powers()).map(|k| form.coefficient(k)));
            let mut words = Latex.powers(n, &coefficients);
            words.push(format!("\\qquad ({n} \\ge {})", form.valid_from()));
            equations.push(equation(&count, &words));
        }
        aligned(&equations)
    }
}

impl Rank4Formula {
    /// The generating function. Long sums are cut off.
    #[doc(hidden)]
    pub fn display(&self) -> String {
        let terms = self.numerator().iter().enumerate().flat_map(|(i, row)| {
            row.iter().enumerate().filter_map(move |(j, coefficient)| {
                Latex.term(coefficient, &(Latex.power("x", i) + &Latex.power("y", j)))
            })
        });
        aligned(&[
            format!(
                "\\sum_{{c,a}} R(c,{},a)\\,x^c y^a &= \\frac{{N(x,y)}}{{D(x)\\,D(y)}}",
                self.middle()
            ),
            equation("N(x,y)", &super::notation::sum(terms)),
            equation("D(x)", &Latex.factors(&self.series.reciprocal().denominator_factors())),
        ])
    }
}
