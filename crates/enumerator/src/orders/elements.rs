//! The elements of one relation: those that it has, and those that its file declares.

use std::collections::HashSet;

use rustc_hash::FxHashMap;

use super::literal::Literal;

/// The elements that a file declares.
#[derive(Clone, Copy)]
pub(super) enum Declared<'a> {
    Count(usize),
    /// Each *node* is an element, or an object with one as its `id`.
    Nodes(&'a [Literal<'a>]),
}

pub(super) fn element_of_node<'a>(node: &'a Literal<'a>) -> &'a Literal<'a> {
    node.get("id").unwrap_or(node)
}

impl<'a> Declared<'a> {
    pub(super) fn of(value: &'a Literal<'a>) -> Option<Self> {
        value.listed().map(Self::Nodes).or(value.as_number().map(Self::Count))
    }

    fn count(self) -> usize {
        match self {
            Self::Count(count) => count,
            Self::Nodes(nodes) => nodes.len(),
        }
    }

    pub(super) fn nodes(self) -> &'a [Literal<'a>] {
        if let Self::Nodes(nodes) = self { nodes } else { &[] }
    }
}

/// The elements of a relation, each with its *place*. Places count from 0, as the elements come.
#[derive(Default)]
pub(super) struct Elements<'a> {
    pub(super) names: Vec<Literal<'a>>,
    places: FxHashMap<Literal<'a>, usize>,
}

impl<'a> Elements<'a> {
    pub(super) fn of(names: impl Iterator<Item = &'a Literal<'a>>) -> Self {
        let mut elements = Self::default();
        for name in names {
            elements.place(name);
        }
        elements
    }

    /// Adds `name` if it is new.
    pub(super) fn place(&mut self, name: &Literal<'a>) -> usize {
        self.places.get(name).copied().unwrap_or_else(|| {
            self.places.insert(name.clone(), self.names.len());
            self.names.push(name.clone());
            self.names.len() - 1
        })
    }

    /// A key of JSON is a string even where the element is a number, so `1` may stand for `"1"`.
    pub(super) fn find(&self, name: &Literal<'_>) -> Option<usize> {
        let place = |name: &Literal<'_>| self.places.get(name).copied();
        let respelt = || {
            let text = name.is_word().then(|| name.text())?;
            let spellings = [format!("\"{text}\""), format!("'{text}'"), text.to_owned()];
            spellings.into_iter().find_map(|word| place(&Literal::Word(word.into())))
        };
        place(name).or_else(respelt)
    }

    /// How these differ from the `declared` ones. Only their number must agree, since arcs may give
    /// the elements by their positions.
    pub(super) fn difference(&self, declared: Declared<'_>) -> Option<String> {
        let count = declared.count();
        let found = self.names.len();
        if count == found {
            return None;
        }
        let listed = || declared.nodes().iter().map(element_of_node);
        if let Some(bare) = listed().find(|name| count > found && self.find(name).is_none()) {
            return Some(format!("not a lattice: {} is in no cover relation", bare.shown()));
        }
        let known = HashSet::<usize>::from_iter(listed().filter_map(|name| self.find(name)));
        let stray = (0..found).find(|place| !known.is_empty() && !known.contains(place));
        let example = stray.map(|stray| format!(", such as {}", self.names[stray].shown()));
        let example = example.unwrap_or_default();
        Some(format!("{count} elements are declared, but the relation has {found}{example}"))
    }
}
