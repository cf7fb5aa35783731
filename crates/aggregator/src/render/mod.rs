//! A closed form as text, LaTeX, PARI/GP or JSON.

mod display;
mod document;
mod json;
mod notation;
mod pari;

use crate::{ClosedForm, Rank4Formula};
use notation::Notation;

/// A way to write a [`ClosedForm`] or a [`Rank4Formula`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// To read.
    Text,
    /// A whole LaTeX document.
    Latex,
    /// A file for `read()` that defines `gf` and the function `R`.
    Pari,
    /// For programs, with big numbers as strings.
    Json,
}

impl ClosedForm {
    /// The generating function, the quasipolynomial, the exceptions and the recurrence.
    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Text => document::document(self, Notation::Text),
            Format::Latex => document::document(self, Notation::Latex),
            Format::Pari => pari::script(self),
            Format::Json => json::object(self),
        }
    }
}

impl Rank4Formula {
    /// The generating function, a closed form, its polynomial part and the recurrence.
    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Text => document::of_two_variables(self, Notation::Text),
            Format::Latex => document::of_two_variables(self, Notation::Latex),
            Format::Pari => pari::of_two_variables(self),
            Format::Json => json::of_two_variables(self),
        }
    }
}
