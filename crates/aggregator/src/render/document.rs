//! The closed form for a reader, as plain text or as LaTeX.

use super::LONGEST_BRACKET;
use super::notation::{Notation, sum};
use crate::ClosedForm;
use crate::waves::Periodic;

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

    fn formula(&mut self, lead: &str, words: &[String]) {
        let lines = self.notation.lines(lead, words);
        self.text += &match self.notation {
            Notation::Latex => format!("\\begin{{formula}}\n{lines}\n\\end{{formula}}\n"),
            _ => lines + "\n",
        };
    }

    /// The terms common to all residues come first, as in Kohonen's paper.
    fn quasipolynomial(&mut self, lead: &str, coefficients: &[Periodic]) {
        let notation = self.notation;
        let mut powers: Vec<usize> = (0..coefficients.len()).rev().collect();
        powers.sort_by_key(|&k| coefficients[k].len() > 1);
        let terms = powers
            .iter()
            .filter_map(|&k| notation.periodic_term(&coefficients[k], &notation.power("a", k)));
        self.formula(lead, &sum(terms));
    }
}

pub(super) fn document(form: &ClosedForm, notation: Notation) -> String {
    let mut page = Page { notation, text: String::new() };
    let c = form.coatoms;
    let count = format!("R({c},a)");
    let coatoms = if c == 1 { "coatom" } else { "coatoms" };
    page.say(&format!(
        "${count}$ is the number of graded lattices of rank 3 with {c} {coatoms} and $a$ atoms."
    ));

    page.say(&format!("Generating function: the sum of ${count} x^a$ is $N/D$, in lowest terms."));
    page.formula("N =", &notation.polynomial(&form.numerator));
    page.formula("D =", &notation.factors(&form.factors));

    page.say(&format!(
        "Quasipolynomial of period {}, for $a >= {}$.",
        form.period(),
        form.valid_from()
    ));
    if form.period() > 1 {
        page.text.pop();
        page.say(
            "A list in brackets stands for its entry number $a$ mod its length, counted from 0.",
        );
    }
    if form.period() <= LONGEST_BRACKET {
        let coefficients: Vec<Periodic> = (0..form.powers()).map(|k| form.coefficient(k)).collect();
        page.quasipolynomial(&format!("{count} ="), &coefficients);
    } else {
        let name = |period: usize| match notation {
            Notation::Latex => format!("W_{{{period}}}"),
            _ => format!("W{period}"),
        };
        page.formula(
            &format!("{count} ="),
            &sum(form.waves.iter().map(|wave| (false, name(wave.period)))),
        );
        for wave in &form.waves {
            page.quasipolynomial(&format!("{} =", name(wave.period)), &wave.coefficients);
        }
    }

    if !form.exceptions.is_empty() {
        page.say(&format!("The true values below $a = {}$:", form.valid_from()));
        for (a, value) in form.exceptions.iter().enumerate() {
            page.formula(&format!("R({c},{a}) ="), &[value.to_string()]);
        }
    }

    let recurrence = form.recurrence();
    page.say(&format!(
        "Recurrence of least order, {}, for $a >= {}$.",
        recurrence.len(),
        form.recurrence_valid_from()
    ));
    let terms =
        (1..).zip(&recurrence).filter_map(|(i, k)| notation.term(k, &format!("R({c},a-{i})")));
    page.formula(&format!("{count} ="), &sum(terms));
    match notation {
        Notation::Latex => format!("{PREAMBLE}{}\n\\end{{document}}\n", page.text),
        _ => page.text,
    }
}
