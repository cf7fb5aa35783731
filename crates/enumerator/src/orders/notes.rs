//! What the objects around a relation say beside it: its elements, its top, its direction.

use super::columns::columns;
use super::direction::{Arcs, Direction};
use super::elements::Declared;
use super::literal::{Entry, Literal};
use super::relation::{Read, Relation, fault};
use super::remarks::Remarks;
use super::shapes::SAMPLE;
use super::signs::{RANKS, Seeming};
use super::words::{Manner, Phrase};

/// What a key is for, where it has a note even if its value is nested, as a name may be.
#[derive(Clone, Copy)]
enum Kind {
    Elements,
    /// The top, for `Up`, or else the bottom.
    End(Arcs),
    /// The elements of this rank, or their number.
    Level(usize),
    /// An element of this rank.
    Element(usize),
    Ranks,
    /// Another name for each element.
    Labels,
    /// The names of the two ends of each pair, as pandas writes them.
    Columns,
    /// The row numbers of pandas, our own index, or what polymake says of itself.
    Unneeded,
}

fn kind(key: &Literal) -> Option<Kind> {
    Some(match &*key.text()?.to_lowercase() {
        "elements" | "nodes" | "vertices" => Kind::Elements,
        "atoms" => Kind::Level(1),
        "coatoms" => Kind::Level(2),
        "labels" => Kind::Labels,
        "columns" => Kind::Columns,
        "index" | "_ns" | "_attrs" => Kind::Unneeded,
        name if RANKS.contains(&name) => Kind::Ranks,
        _ => Kind::End(Phrase::of_key(key).points(Manner::AsAnEnd)?),
    })
}

pub(super) fn is_note(key: &Literal) -> bool {
    kind(key).is_some()
}

/// `"dual": false` says nothing, but `"upward": false` does.
fn says_nothing((key, value): &Entry) -> bool {
    value.is("null") || value.is("false") && (is_note(key) || Phrase::of_key(key).lean.is_none())
}

/// That of a word, or of a pair such as ["lower", "upper"].
fn text_of(value: &Literal) -> String {
    match value.listed() {
        Some([one, other]) if !value.is_nested() => format!("{} {}", text_of(one), text_of(other)),
        _ => value.text().unwrap_or_default().to_owned(),
    }
}

fn the_key(key: &Literal) -> String {
    format!("the key {}", key.shown())
}

pub(super) fn not_understood(key: &Literal) -> Direction {
    Direction::in_doubt(format!("{} is not understood, and may give a direction", the_key(key)))
}

/// The notes of an object, and of those around it.
#[derive(Clone, Default)]
pub(super) struct Notes<'a> {
    pub(super) declared: Option<Declared<'a>>,
    /// The keys under which the relation stands.
    pub(super) above: Vec<&'a Literal>,
    /// One of those that we do not know. It is harmless once the file gives a direction.
    pub(super) foreign: Option<&'a Literal>,
    direction: Direction,
    is_undirected: bool,
    /// What only the relation can bear out.
    claims: Vec<(Kind, &'a Entry)>,
    remarks: Remarks,
}

impl<'a> Notes<'a> {
    pub(super) fn with(remarks: Remarks) -> Self {
        Self { remarks, ..Self::default() }
    }

    /// Takes an entry that has no relation.
    pub(super) fn add(&mut self, entry: &'a Entry) {
        let (key, value) = entry;
        self.is_undirected |= key.is("directed") && value.is("false");
        // These have other meanings too, so they are no more than signs.
        let end = match key.text() {
            Some("one" | "supremum") => Some(Kind::Element(3)),
            Some("zero" | "infimum") => Some(Kind::Element(0)),
            _ => None,
        };
        match kind(key).or(end) {
            _ if says_nothing(entry) => {}
            Some(Kind::Unneeded) => {}
            Some(Kind::Elements) => self.declared = Declared::of(value),
            Some(Kind::Columns) => self.direction.add(of_columns(key, value)),
            // They may be those of the columns, or map names to elements.
            Some(Kind::Labels) => {
                self.claims.push((Kind::Labels, entry));
                self.add_other(entry);
            }
            Some(kind) => self.claims.push((kind, entry)),
            None => self.add_other(entry),
        }
    }

    fn add_other(&mut self, entry: &'a Entry) {
        let (key, value) = entry;
        let subject = Phrase::of_key(key);
        let text = text_of(value);
        let remark = Phrase::of(&text);
        // A list may have sentences too.
        let sentences = value.members().filter_map(Literal::text).filter(|text| text.contains(' '));
        sentences.take(SAMPLE).for_each(|sentence| self.remarks.add(sentence));
        let is_about_arcs =
            !subject.is_foreign && (subject.names_direction || subject.names_relation);
        let only_asks = is_about_arcs && subject.lean.is_none() && !subject.may_turn;
        if let Some(arcs) = remark.points(Manner::Plainly).filter(|_| only_asks) {
            self.direction.add(Direction::stated(arcs, the_key(key)));
        } else if subject.may_point() && subject.is_about_order()
            || is_about_arcs && remark.may_turn
        {
            self.direction.add(not_understood(key));
        } else if subject.is_foreign {
            self.remarks.add(&text);
            self.overhear(entry);
        } else {
            self.remarks.add(&text);
            // networkx keeps its notes under "graph".
            value.entries().iter().for_each(|inner| self.add(inner));
        }
    }

    /// Under a key that we do not know, "top" may as well be a margin, so it is only a remark.
    fn overhear(&mut self, entry: &'a Entry) {
        let (key, value) = entry;
        let subject = Phrase::of_key(key);
        // A "max" or a "low" may be that of anything, so it is at most a sign.
        if let Some(end) = subject.points(Manner::AsAnEnd) {
            self.claims.push((Kind::Element(if end == Arcs::Up { 3 } else { 0 }), entry));
        }
        let may_point = subject.is_blunt || subject.lean.is_none() && subject.may_point_in_prose();
        if may_point && value.is_word() && !says_nothing(entry) {
            self.remarks.add(&format!("{}: {}", text_of(key), text_of(value)));
        }
        value.entries().iter().for_each(|inner| self.overhear(inner));
    }

    /// The relation, with all that is said of its direction.
    pub(super) fn heed(&self, read: Read<'a>) -> Read<'a> {
        if self.is_undirected {
            let cause = "the graph is not directed, so nothing says which end is the top";
            return fault(cause, "Export a DiGraph.");
        }
        let mut relation = read?;
        relation.direction.add(self.direction.clone());
        for key in &self.above {
            relation.direction.add(of_key_above(key, relation.is_pairs));
        }
        for &(kind, (key, value)) in &self.claims {
            if let Kind::End(end) = kind {
                relation.direction.add(of_end(key, value, end, &relation));
            }
        }
        if let Some(key) = self.foreign.filter(|_| relation.direction.source().is_none()) {
            relation.direction.add(not_understood(key));
        }
        self.remarks.weigh(&mut relation.direction);
        if let Some(sign) = self.sign_of_dual(&relation) {
            relation
                .direction
                .add(Direction::in_doubt(format!("{sign} suggests the other way up")));
        }
        Ok(relation)
    }

    fn sign_of_dual(&self, relation: &Relation<'_>) -> Option<String> {
        let arcs = relation.direction.presumed();
        let seeming = Seeming { relation, arcs, declared: self.declared };
        let fits_dual = |&&(kind, (_, value)): &&(Kind, &Entry)| match kind {
            Kind::Level(rank) => seeming.is_level(value, 3 - rank),
            Kind::Element(rank) => seeming.has_rank(value, 3 - rank),
            Kind::Labels => seeming.has_end_mislabelled(value),
            Kind::Ranks => seeming.has_top_lowest(value),
            _ => false,
        };
        let claim = self.claims.iter().find(fits_dual).map(|(_, (key, _))| key);
        claim.map(the_key).or_else(|| seeming.misplaced_end())
    }
}

/// The pairs are read from their first entry to their second, so the names must be in that order.
fn of_columns(key: &Literal, names: &Literal) -> Direction {
    match columns(&Vec::from_iter(names.members().filter_map(Literal::text))) {
        Some(([0, 1], direction)) => direction,
        Some(_) => not_understood(key),
        None => Direction::default(),
    }
}

/// What a `key` says of the relation under it. Lists have the elements that it names, but in pairs
/// those could stand first or second: only pairs that point up, as they do without a key, are safe.
fn of_key_above(key: &Literal, is_pairs: bool) -> Direction {
    let phrase = Phrase::of_key(key);
    match phrase.points(Manner::Plainly) {
        Some(arcs) if !is_pairs || arcs == Arcs::Up => Direction::stated(arcs, the_key(key)),
        Some(_) => Direction::in_doubt(format!(
            "{} does not say which element of a pair comes first",
            the_key(key)
        )),
        _ if phrase.may_point() || phrase.is_infix && !is_pairs => not_understood(key),
        _ => Direction::default(),
    }
}

/// What follows if `value` is the top, for `Up`, or else the bottom. It may stand alone in a list.
fn of_end(key: &Literal, value: &Literal, end: Arcs, relation: &Relation<'_>) -> Direction {
    let alone = value.listed().filter(|list| list.len() == 1).map(|list| &list[0]);
    // The bottom is the top of the dual, so one test serves both ends.
    match relation.rank(value, end).or_else(|| relation.rank(alone?, end)) {
        Some(3) => Direction::stated(Arcs::Up, the_key(key)),
        Some(0) => Direction::stated(Arcs::Down, the_key(key)),
        _ => Direction::in_doubt(format!(
            "{} has {}, which is neither top nor bottom",
            the_key(key),
            value.shown()
        )),
    }
}
