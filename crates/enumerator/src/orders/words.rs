//! What a key, the name of a column, or a remark says of the way up. All the vocabulary is here.

use super::direction::{Arcs, Direction};
use super::literal::{Literal, quoted};

/// The names of the two ends of an arc, which say nothing of which is the higher.
const ENDS_OF_ARC: [[&str; 2]; 6] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["start", "end"],
    ["first", "second"],
    ["left", "right"],
];

/// These speak of a direction even among words that we do not know.
const BLUNT_WORDS: [&str; 13] = [
    "up",
    "down",
    "upper",
    "lower",
    "above",
    "below",
    "top",
    "bottom",
    "parent",
    "child",
    "children",
    "covered",
    "undirected",
];
/// After a word such as "lower", these show that it is not about the arcs.
const IDIOMS: [&str; 6] = ["semimodular", "modular", "distributive", "locally", "bound", "lattice"];
/// Between two elements, these say that the first is the upper.
const SIGNS_DOWN: [&str; 8] = [">", "≥", "⋗", "≻", "⊃", "⊇", "<-", "←"];
const SIGNS_UP: [&str; 9] = ["<", "<=", "≤", "⋖", "≺", "⊂", "⊆", "->", "→"];

/// How a word points up or down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    /// As "lower": the lower covers of x are under x.
    Plainly,
    /// As "below", which may be said of x or of the elements that are listed with x.
    ByComparing,
    /// As "bottom", which names one element.
    AsAnEnd,
}

/// What some words say together.
#[derive(Clone, Copy, Default)]
pub(super) struct Phrase {
    /// Where its last such word points: "from top to bottom" points down.
    pub(super) lean: Option<(Arcs, Manner)>,
    /// It has words of both directions.
    is_from_end_to_end: bool,
    is_blunt: bool,
    /// It has a word such as "dual" or "children", which may turn an order over.
    pub(super) may_turn: bool,
    /// It has a word such as "covers".
    pub(super) names_relation: bool,
    /// It has a word such as "leq", which is clear between two elements, but not above lists.
    pub(super) is_infix: bool,
    /// It has a word such as "direction".
    pub(super) names_direction: bool,
    /// It has a word that we do not know.
    pub(super) is_foreign: bool,
}

/// The runs of letters in `text`, in lower case. `lowerCovers` has two.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for character in text.chars().take(1000) {
        spaced.extend((last.is_lowercase() && character.is_uppercase()).then_some(' '));
        spaced.extend(character.to_lowercase());
        last = character;
    }
    let words = spaced.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words.map(String::from).collect()
}

fn singular(word: &str) -> &str {
    // A lattice of subsets says nothing of its arcs.
    word.strip_suffix('s').filter(|&stem| stem != "subset").unwrap_or(word)
}

/// Whether `text` or its `words` have the likes of "x > y" or "x covers y".
fn compares(text: &str, words: &[String]) -> bool {
    let is_end = |word: &str| word.len() == 1 || ENDS_OF_ARC.as_flattened().contains(&word);
    let covers = |three: &[String]| is_end(&three[0]) && three[1] == "covers" && is_end(&three[2]);
    let text = text.replace("->", "");
    SIGNS_DOWN.iter().any(|sign| text.contains(sign)) || words.windows(3).any(covers)
}

/// Whether `text`, between two elements, says that the first is the lower.
pub(super) fn is_sign_up(text: &str) -> bool {
    SIGNS_UP.contains(&text)
}

fn lean(word: &str) -> Option<(Arcs, Manner)> {
    Some(match word {
        "up" | "upper" | "upward" | "upset" => (Arcs::Up, Manner::Plainly),
        "down" | "lower" | "downward" | "downset" => (Arcs::Down, Manner::Plainly),
        "above" | "greater" | "larger" | "bigger" | "high" | "higher" | "hi" | "superset"
        | "ascending" | "increasing" => (Arcs::Up, Manner::ByComparing),
        "below" | "less" | "lesser" | "smaller" | "low" | "under" | "lo" | "subset"
        | "descending" | "decreasing" => (Arcs::Down, Manner::ByComparing),
        "top" | "max" | "maximum" | "maximal" | "greatest" | "largest" => {
            (Arcs::Up, Manner::AsAnEnd)
        }
        "bottom" | "bot" | "min" | "minimum" | "minimal" | "least" | "smallest" => {
            (Arcs::Down, Manner::AsAnEnd)
        }
        _ => return None,
    })
}

impl Phrase {
    pub(super) fn of(text: &str) -> Self {
        let words = words(text);
        let mut phrase = Self::default();
        for (i, word) in words.iter().enumerate() {
            let next = words.get(i + 1).map_or("", |next| singular(next));
            let is_idiom =
                lean(word).is_some() && IDIOMS.contains(&next) || word == "up" && next == "to";
            // `L1` is a name, but `l` alone may be short for "lower".
            let is_initial = word.chars().count() == 1 && word.len() < text.len();
            phrase.is_foreign |=
                is_idiom || !(is_initial || phrase.take(word) || phrase.take(singular(word)));
        }
        // As in `in_neighbours`, and not as in a sentence.
        phrase.may_turn |= matches!(&words[..], [first] | [first, _] if first == "in");
        if compares(text, &words) {
            phrase.may_turn = true;
            phrase.is_blunt = true;
        }
        // A sign such as > has no letters to go by.
        phrase.is_foreign |= !text.contains(char::is_alphanumeric);
        // "Upper first" points down.
        if words.last().is_some_and(|word| word == "first") {
            phrase.lean = phrase.lean.map(|(arcs, manner)| (arcs.reversed(), manner));
        }
        phrase
    }

    /// A key that is a tuple or a set says nothing, as a number does.
    pub(super) fn of_key(key: &Literal) -> Self {
        key.text().map(Self::of).unwrap_or_default()
    }

    /// Adds `word`, if it is known.
    fn take(&mut self, word: &str) -> bool {
        self.is_blunt |= BLUNT_WORDS.contains(&word);
        if let Some((arcs, manner)) = lean(word) {
            self.is_from_end_to_end = self.lean.is_some_and(|(before, _)| before != arcs);
            self.lean =
                Some((arcs, if self.is_from_end_to_end { Manner::Plainly } else { manner }));
            return true;
        }
        match word {
            "dual" | "reverse" | "reversed" | "rev" | "inverse" | "inverted" | "opposite"
            | "converse" | "transpose" | "transposed" | "flip" | "flipped" | "backward"
            | "upside" | "parent" | "child" | "children" | "pred" | "predecessor"
            | "undirected" | "incoming" | "covered" | "geq" | "ge" | "gt" | "than" => {
                self.may_turn = true
            }
            "cover" | "covering" | "relation" | "edge" | "link" | "arc" | "arrow" | "pair"
            | "adjacency" | "adj" | "neighbour" | "neighbor" | "successor" | "succ" | "order" => {
                self.names_relation = true
            }
            "leq" | "le" | "lt" => {
                self.names_relation = true;
                self.is_infix = true;
            }
            "direction" | "orientation" => self.names_direction = true,
            "lattice" | "poset" | "graph" | "digraph" | "hasse" | "diagram" | "strict"
            | "reflexive" | "transitive" | "partial" | "element" | "node" | "vertex" | "data"
            | "meta" | "metadata" | "info" | "list" | "dict" | "map" | "set" | "item"
            | "result" | "example" | "id" | "index" | "of" | "from" | "to" | "by" | "is"
            | "are" | "the" | "in" | "out" => {}
            _ => return false,
        }
        true
    }

    /// Whether it has any word that may give a direction.
    pub(super) fn may_point(self) -> bool {
        self.lean.is_some() || self.may_turn || self.names_direction
    }

    /// Whether such a word is about the order itself, as it is not in "lower semimodular".
    pub(super) fn is_about_order(self) -> bool {
        !self.is_foreign || self.names_relation
    }

    /// Whether, as free text, it may give a direction.
    pub(super) fn may_point_in_prose(self) -> bool {
        self.is_blunt || self.may_point() && self.is_about_order()
    }

    /// Where it points as free text. "From lower to upper" is plain among any other words.
    pub(super) fn points_in_prose(self) -> Option<Arcs> {
        Self { is_foreign: self.is_foreign && !self.is_from_end_to_end, ..self }
            .points(Manner::Plainly)
    }

    /// Where it points in this `manner`, if no other word could change that.
    pub(super) fn points(self, manner: Manner) -> Option<Arcs> {
        let (arcs, how) = self.lean.filter(|_| !self.is_foreign && !self.may_turn)?;
        (how == manner).then_some(arcs)
    }
}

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
