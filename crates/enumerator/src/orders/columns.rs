//! The names of the two ends of an arc, in a header or as the keys of an object.

use super::direction::{Arcs, Direction};
use super::literal::quoted;
use super::words::{ENDS_OF_ARC, Manner, Phrase, words};

/// Which of these `names`, of columns or keys, are those of the two ends of an arc.
pub(super) fn ends_of_arc(names: &[&str]) -> Option<[usize; 2]> {
    let place = |end: &str| names.iter().position(|name| name.eq_ignore_ascii_case(end));
    ENDS_OF_ARC.iter().find_map(|[source, target]| Some([place(source)?, place(target)?]))
}

/// The two of `names` between which the arcs go, and what the names say of their direction.
pub(super) fn columns(names: &[&str]) -> Option<([usize; 2], Direction)> {
    if let Some(ends) = ends_of_arc(names) {
        return Some((ends, Direction::default()));
    }
    let phrases = Vec::from_iter(names.iter().map(|name| Phrase::of(name)));
    let ends = match phrases.len() {
        2 => [0, 1],
        all => Vec::from_iter((0..all).filter(|&i| phrases[i].may_point())).try_into().ok()?,
    };
    let [first, second] = ends.map(|end| phrases[end]);
    let [one, other] = ends.map(|end| names[end]);
    let source = format!("the pair of names {} and {}", quoted(one), quoted(other));
    let is_letter = |name: &str| name.len() == 1;
    let is_neutral = |name: &str, phrase: Phrase| {
        is_letter(name) || !(phrase.may_point() || phrase.names_relation || phrase.is_foreign)
    };
    let lean = |phrase: Phrase| phrase.lean.and_then(|(_, manner)| phrase.points(manner));
    let stated = match (lean(first), lean(second)) {
        (Some(from), Some(to)) => (from != to).then_some(to),
        _ if is_neutral(one, first) => second.points(Manner::Plainly),
        _ if is_neutral(other, second) => first.points(Manner::Plainly).map(Arcs::reversed),
        _ => None,
    };
    // Names such as x and y, or V1 and V2, only count the columns.
    let counts = one < other
        && (is_letter(one) && is_letter(other) || words(one) == words(other))
        && !first.may_point();
    let direction = match stated {
        Some(arcs) => Direction::stated(arcs, source),
        None if counts => Direction::default(),
        None => Direction::in_doubt(format!("{source} may give a direction")),
    };
    Some((ends, direction))
}
