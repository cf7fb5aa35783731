//! Free text beside a relation: titles, comments, descriptions, and the labels of arcs.
//!
//! Such text is never heeded, since it could mean anything. It can only leave a doubt.

use super::direction::{Arcs, Direction};
use super::literal::quoted;
use super::words::Phrase;

/// The first remark that plainly points up, the first that points down, and the first that is unclear.
#[derive(Clone, Default)]
pub(super) struct Remarks(Vec<(Option<Arcs>, String)>);

impl Remarks {
    /// Takes `text`, if it speaks of a direction.
    pub(super) fn add(&mut self, text: &str) {
        let phrase = Phrase::of(text);
        // "Bottom 4, top 0" is about elements, and not about the arcs.
        let arcs = phrase.points_in_prose().filter(|_| !text.contains(char::is_numeric));
        if phrase.may_point_in_prose() {
            self.keep(arcs, text);
        }
    }

    /// The same for the label of an arc. Even "upper cover" could be said of either end.
    pub(super) fn add_label(&mut self, text: &str) {
        if Phrase::of(text).may_point_in_prose() || text.eq_ignore_ascii_case("covers") {
            self.add_unclear(text);
        }
    }

    pub(super) fn add_unclear(&mut self, text: &str) {
        self.keep(None, text);
    }

    fn keep(&mut self, arcs: Option<Arcs>, text: &str) {
        if self.0.iter().all(|(kept, _)| *kept != arcs) {
            self.0.push((arcs, quoted(text)));
        }
    }

    /// Adds a doubt to `direction` if a remark is against it, or is unclear and the file says no more.
    pub(super) fn weigh(&self, direction: &mut Direction) {
        let is_doubt = |arcs: Option<Arcs>| match arcs {
            Some(arcs) => arcs != direction.presumed(),
            None => direction.source().is_none(),
        };
        if let Some((_, text)) = self.0.iter().find(|(arcs, _)| is_doubt(*arcs)) {
            direction.add(Direction::in_doubt(format!("the text {text} may give a direction")));
        }
    }
}
