//! The closed form for a reader, as plain text or as LaTeX.

use super::notation::{Notation, lattices, sum};
use crate::series::symmetric::polynomial_part;
use crate::series::{Quasipolynomial, Series};
use crate::{ClosedForm, Rank4Formula};

const PREAMBLE: &str = r"\documentclass{article}
\setlength{\textwidth}{17cm}\setlength{\oddsidemargin}{-0.5cm}
\setlength{\textheight}{23cm}\setlength{\topmargin}{-1.5cm}
\setlength{\parindent}{0pt}\setlength{\parskip}{1ex}
\newenvironment{formula}
  {\par\raggedright\leftskip 3em\parindent -2em\lineskip 4pt\lineskiplimit 4pt$\displaystyle}
  {$\par}
\begin{document}

";

struct Page {
    notation: Notation,
    text: String,
}

impl Page {
    /// Prose, with its mathematics between dollar signs.
    fn say(&mut self, prose: &str) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text += &match self.notation {
            Notation::Latex => prose.replace(">=", "\\ge"),
            _ => prose.replace('$', ""),
        };
        self.text += "\n";
    }

    fn equation(&mut self, name: &str, words: &[String]) {
        let lines = self.notation.lines(&format!("{name} ="), words);
        self.text += &match self.notation {
            Notation::Latex => format!("\\begin{{formula}}\n{lines}\n\\end{{formula}}\n"),
            _ => lines + "\n",
        };
    }

    /// `term` names the value of the sequence at its argument.
    fn quasipolynomial(&mut self, form: &Quasipolynomial, n: &str, term: &dyn Fn(&str) -> String) {
        let period = form.period();
        let from = form.valid_from();
        self.say(&format!("Quasipolynomial of period {period}, for ${n} >= {from}$."));
        if period > 1u8.into() {
            self.text.pop();
            self.say(&format!(
                "A list in brackets stands for its entry number ${n}$ mod its length, counted from 0."
            ));
        }
        let (words, waves) = self.notation.quasipolynomial(n, form);
        self.equation(&term(n), &words);
        waves.iter().for_each(|(name, wave)| self.equation(name, wave));
        if from > 0 {
            self.say(&format!("The true values below ${n} = {from}$:"));
            for (size, value) in form.initial_values().iter().enumerate() {
                self.equation(&term(&size.to_string()), &[value.to_string()]);
            }
        }
    }

    fn recurrence(&mut self, series: &Series, from: usize, n: &str, term: &dyn Fn(&str) -> String) {
        let notation = self.notation;
        let recurrence = series.recurrence();
        self.say(&format!("Recurrence of least order, {}, for ${n} >= {from}$.", recurrence.len()));
        let terms = (1..)
            .zip(&recurrence)
            .filter_map(|(i, k)| notation.term(k, &term(&format!("{n}-{i}"))));
        self.equation(&term(n), &sum(terms));
    }

    fn finish(self) -> String {
        match self.notation {
            Notation::Latex => format!("{PREAMBLE}{}\n\\end{{document}}\n", self.text),
            _ => self.text,
        }
    }
}

pub(super) fn document(form: &ClosedForm, notation: Notation) -> String {
    let sizes = form.sizes();
    let series = form.series();
    let n = sizes.variable();
    let term = &|argument: &str| sizes.term(argument);
    let mut page = Page { notation, text: String::new() };
    let count = term(n);
    page.say(&format!("${count}$ is the number of {}.", lattices(&sizes.levels(), "$")));

    page.say(&format!(
        "Generating function: the sum of ${count} x^{n}$ is $N/D$, in lowest terms."
    ));
    page.equation("N", &notation.polynomial("x", series.numerator()));
    page.equation("D", &notation.denominator(series));
    page.quasipolynomial(form.quasipolynomial(), n, term);
    page.recurrence(series, series.recurrence_valid_from(), n, term);
    page.finish()
}

pub(super) fn of_two_variables(formula: &Rank4Formula, notation: Notation) -> String {
    let m = formula.middle();
    let mut page = Page { notation, text: String::new() };
    let count = format!("R(c,{m},a)");
    page.say(&format!(
        "${count}$ is the number of {}.",
        lattices(&[None, Some(&m.into()), None], "$")
    ));

    page.say(&format!(
        "Generating function: the sum of ${count} x^c y^a$ is $N(x,y) / (D(x) D(y))$, in lowest terms.\n\
         $N(x,y)$ is the sum of $N(i) x^i$ over these polynomials $N(i)$."
    ));
    for (i, row) in formula.numerator.iter().enumerate().filter(|(_, row)| !row.is_empty()) {
        page.equation(&format!("N({i})"), &notation.polynomial("y", row));
    }
    page.equation("D(x)", &notation.denominator(&formula.reciprocal));

    page.say(&format!(
        "Closed form, for all $c >= 0$ and $a >= 0$: ${count}$ is the sum of $k p(c-i) p(a-j)$ over the terms\n\
         $k x^i y^j$ of $N(x,y)$. Here $p(n)$ is the coefficient of $x^n$ in $1/D(x)$, which is 0 for $n < 0$."
    ));
    page.quasipolynomial(&formula.terms_of_reciprocal, "n", &|n| format!("p({n})"));

    page.say("The polynomial part of that sum, which leaves out all that has a period above 1:");
    let part = polynomial_part(&formula.numerator, &formula.terms_of_reciprocal);
    let terms = part.iter().enumerate().rev().flat_map(|(k, row)| {
        row.iter().enumerate().rev().filter_map(move |(l, coefficient)| {
            let monomial = format!("{} {}", notation.power("c", k), notation.power("a", l));
            notation.periodic_term(std::slice::from_ref(coefficient), monomial.trim())
        })
    });
    page.equation("P(c,a)", &sum(terms));

    page.recurrence(&formula.reciprocal, formula.recurrence_valid_from(), "a", &|a| {
        format!("R(c,{m},{a})")
    });
    page.say("It holds for every $c$, and likewise with $c$ and $a$ exchanged.");
    page.finish()
}
