//! A closed form as one display of LaTeX, for a notebook. That breaks no lines itself, and has no room for long sums.

use super::notation::Notation::Latex;
use super::notation::{SEAM, sum};
use crate::{ClosedForm, Rank4Formula};

/// Of the right side of an equation, in tenths of a digit. With the longest left side that is about 800 pixels.
const WIDTH: usize = 720;
/// Of one equation, unless it is the whole quasipolynomial.
const MOST_ROWS: usize = 6;
const MOST_ROWS_OF_QUASIPOLYNOMIAL: usize = 24;

/// About how wide `latex` is set, in tenths of a digit.
fn width(latex: &str) -> usize {
    if let Some((before, fraction)) = latex.split_once("\\frac{")
        && let Some((numerator, rest)) = fraction.split_once("}{")
        && let Some((denominator, rest)) = rest.split_once('}')
    {
        return width(before) + 10 * numerator.len().max(denominator.len()) + 8 + width(rest);
    }
    let of_character = |character| match character {
        '\\' | '{' | '}' | '^' | '_' | ' ' => 0,
        '+' | '-' | 'W' => 23,
        _ => 10,
    };
    latex.chars().map(of_character).sum()
}

#[derive(Default)]
struct Display {
    rows: Vec<String>,
    is_cut: bool,
}

impl Display {
    fn say(&mut self, lead: &str, text: &str) {
        self.rows.push(format!("{lead} &{text}"));
    }

    /// `lead = words`, in at most so many rows.
    fn equation(&mut self, lead: &str, words: &[String], most_rows: usize) {
        let mut rows = vec![(String::new(), 0)];
        for piece in words.iter().flat_map(|word| word.split(SEAM)) {
            let piece = piece.replace("\\allowbreak", "");
            let needed = width(&piece);
            match rows.last_mut().filter(|(_, filled)| *filled == 0 || filled + needed <= WIDTH) {
                Some(last) => *last = (format!("{} {piece}", last.0), last.1 + needed),
                None => rows.push((piece, needed)),
            }
            if rows.len() > most_rows {
                rows.splice(most_rows - 1.., [("\\cdots".to_owned(), 0)]);
                self.is_cut = true;
                break;
            }
        }
        self.say(lead, &format!("={}", rows[0].0));
        // The braces make a sign at the start of a row an operation.
        rows[1..].iter().for_each(|(row, _)| self.say("", &format!("\\quad {{}}{row}")));
    }

    fn finish(mut self) -> String {
        if self.is_cut {
            let text = "\\text{Long sums are cut off at the dots. To see all, print the formula.}";
            self.say("", text);
        }
        format!("\\begin{{aligned}}\n{}\n\\end{{aligned}}", self.rows.join(" \\\\\n"))
    }
}

impl ClosedForm {
    /// The generating function and the quasipolynomial. It says so if it leaves anything out.
    pub fn display(&self) -> String {
        let series = self.series();
        let form = self.quasipolynomial();
        let n = self.sizes().variable();
        // All sizes of a high rank would push the right sides off the page.
        let full = self.sizes().term(n);
        let count = if full.len() > 16 { format!("R(\\dots,{n},\\dots)") } else { full };
        let mut display = Display::default();
        display.say(&format!("\\sum_{{{n}}} {count}\\,x^{n}"), "= N/D");
        display.equation("N", &Latex.polynomial("x", series.numerator()), MOST_ROWS);
        display.equation("D", &Latex.denominator(series), MOST_ROWS);
        let valid = format!("\\quad ({n} \\ge {})", form.valid_from());
        let (words, waves) = Latex.quasipolynomial(n, form);
        let most_rows = if waves.is_empty() { MOST_ROWS_OF_QUASIPOLYNOMIAL } else { MOST_ROWS };
        display.equation(&count, &[words, vec![valid]].concat(), most_rows);
        waves.iter().for_each(|(name, wave)| display.equation(name, wave, MOST_ROWS));
        if self.period() > 1 {
            let text = format!(
                "\\text{{A list in brackets stands for its entry number }}{n}\\text{{ mod its length, from 0.}}"
            );
            display.say("", &text);
        }
        display.finish()
    }
}

impl Rank4Formula {
    /// The generating function. It says so if it leaves anything out.
    pub fn display(&self) -> String {
        let terms = self.numerator().iter().enumerate().flat_map(|(i, row)| {
            row.iter().enumerate().filter_map(move |(j, coefficient)| {
                Latex.term(coefficient, &(Latex.power("x", i) + &Latex.power("y", j)))
            })
        });
        let mut display = Display::default();
        let lead = format!("\\sum_{{c,a}} R(c,{},a)\\,x^c y^a", self.middle());
        display.say(&lead, "= \\frac{N(x,y)}{D(x)\\,D(y)}");
        display.equation("N(x,y)", &sum(terms), MOST_ROWS);
        display.equation("D(x)", &Latex.denominator(&self.reciprocal), MOST_ROWS);
        display.finish()
    }
}
