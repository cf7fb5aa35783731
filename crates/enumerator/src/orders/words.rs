//! What a key, the name of a column, or a remark says of the way up. All the vocabulary is here.

use super::direction::Arcs;
use super::literal::Literal;

/// So much of a text is looked at.
const MOST_CHARACTERS: usize = 1000;

/// The names of the two ends of an arc, which say nothing of which is the higher.
pub(super) const ENDS_OF_ARC: [[&str; 2]; 6] = [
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
/// Beside "top and bottom", these show that no columns are meant.
const HAVING: [&str; 6] = ["has", "with", "without", "includes", "included", "including"];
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
    /// It speaks of a direction, whatever its other words mean.
    pub(super) is_blunt: bool,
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
pub(super) fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for character in text.chars().take(MOST_CHARACTERS) {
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

/// Whether any of the `signs` in `text` has a left and a right side that pass `test`.
fn has_sign(text: &str, signs: &[&str], test: impl Fn(&str, &str) -> bool) -> bool {
    let mut places = signs.iter().flat_map(|sign| text.match_indices(sign));
    places.any(|(at, sign)| test(&text[..at], text[at + sign.len()..].trim_start_matches('=')))
}

/// Whether `text` has the likes of "x > y" or "y < x".
fn has_turning_sign(text: &str) -> bool {
    let is_number = |term: &str| term.starts_with(char::is_numeric) && words(term).is_empty();
    // "rank > 2" is a bound, and "<a, b>" a name.
    let compares_elements = |left: &str, right: &str| match (
        left.split_whitespace().next_back(),
        right.split_whitespace().next(),
    ) {
        (Some(left), Some(right)) => is_number(left) || !is_number(right),
        (left, right) => left == right,
    };
    let is_backwards = |left: &str, right: &str| match (words(left).last(), words(right).first()) {
        (Some(left), Some(right)) if left.len() == 1 && right.len() == 1 => left > right,
        (Some(left), Some(right)) => ENDS_OF_ARC.contains(&[right, left]),
        _ => false,
    };
    if text.is_ascii() && !text.contains(['<', '>']) {
        return false;
    }
    let text = String::from_iter(text.chars().take(MOST_CHARACTERS)).replace("->", "→");
    has_sign(&text, &SIGNS_DOWN, compares_elements) || has_sign(&text, &SIGNS_UP, is_backwards)
}

/// Whether `words` have the likes of "x covers y" or "target, source".
fn has_turning_words(words: &[String]) -> bool {
    let is_end = |word: &str| word.len() == 1 || ENDS_OF_ARC.as_flattened().contains(&word);
    let covers = |three: &[String]| {
        is_end(&three[0]) && three[1] == "covers" && (is_end(&three[2]) || three[2] == "the")
    };
    words.windows(3).any(covers) || words.windows(2).any(|two| two == ["target", "source"])
}

/// Whether the i-th of `words` only seems to point, as in "lower bound", "up to" or "with top and bottom".
fn is_idiom(words: &[String], i: usize, has_number: bool) -> bool {
    let next = words.get(i + 1).map_or("", |next| singular(next));
    match lean(&words[i]) {
        Some((_, Manner::AsAnEnd)) => {
            let is_had = words.iter().any(|word| HAVING.contains(&word.as_str()));
            let last = i.checked_sub(1).map_or("", |last| &words[last]);
            is_had && !has_number && (["and", "has"].contains(&last) || next == "and")
        }
        Some(_) => IDIOMS.contains(&next) || words[i] == "up" && next == "to",
        None => false,
    }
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
        let has_number = text.contains(char::is_numeric);
        for (i, word) in words.iter().enumerate() {
            let is_idiom = is_idiom(&words, i, has_number);
            // `L1` is a name, but `l` alone may be short for "lower".
            let is_initial = word.chars().count() == 1 && word.len() < text.len();
            phrase.is_foreign |=
                is_idiom || !(is_initial || phrase.take(word) || phrase.take(singular(word)));
        }
        // As in `in_neighbours`, and not as in a sentence.
        phrase.may_turn |= matches!(&words[..], [first] | [first, _] if first == "in");
        if has_turning_sign(text) || has_turning_words(&words) {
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
