//! The shapes in which programs put a Hasse diagram into JSON.

use std::collections::{HashMap, HashSet};

use rank3_core::{Diagram, DiagramError};
use serde_json::{Map, Value};

const MOST_ELEMENTS: usize = 21_000;
const LONGEST_SHOWN: usize = 60;
const COVERS: [&str; 5] = ["covers", "cover_relations", "edges", "links", "relations"];
const ELEMENTS: [&str; 3] = ["elements", "nodes", "vertices"];
const SHAPES: &str = "Expected a list of pairs [lower, upper]; an object that has it under \"covers\"; \
                      networkx's node-link form; or FindStat's pair of that list and a size.";

type Read = Result<Diagram, DiagramError>;

fn fault<T>(cause: impl Into<String>, mend: &'static str) -> Result<T, DiagramError> {
    Err(DiagramError::new(cause.into(), mend))
}

/// One spelling for all values that are equal.
fn name(value: &Value) -> String {
    let joined = |names: Vec<String>| names.join(", ");
    match value {
        Value::Number(number) => {
            let text = number.to_string();
            text.strip_suffix(".0").unwrap_or(&text).to_owned()
        }
        Value::Array(entries) => format!("[{}]", joined(entries.iter().map(name).collect())),
        Value::Object(entries) => {
            let mut entries: Vec<_> =
                entries.iter().map(|(key, value)| format!("{key:?}: {}", name(value))).collect();
            entries.sort_unstable();
            format!("{{{}}}", joined(entries))
        }
        Value::String(text) => format!("{text:?}"),
        other => other.to_string(),
    }
}

fn shown(name: &str) -> String {
    name.char_indices()
        .nth(LONGEST_SHOWN)
        .map_or(name.to_owned(), |(end, _)| format!("{}...", &name[..end]))
}

/// The two ends of an arc. networkx may put its attributes third, and Sage a `None` for the label.
fn ends(arc: &Value) -> Option<[&Value; 2]> {
    match arc {
        Value::Array(entries) => match &entries[..] {
            [lower, upper] | [lower, upper, Value::Object(_) | Value::Null] => Some([lower, upper]),
            _ => None,
        },
        _ => [["source", "target"], ["from", "to"], ["lower", "upper"]]
            .iter()
            .find_map(|[lower, upper]| Some([arc.get(lower)?, arc.get(upper)?])),
    }
}

fn arcs(list: &[Value]) -> Result<Vec<[String; 2]>, DiagramError> {
    let arc = |arc: &Value| match ends(arc) {
        Some(ends) => Ok(ends.map(name)),
        None => fault(format!("{} is no pair of elements", shown(&name(arc))), SHAPES),
    };
    list.iter().map(arc).collect()
}

/// `declared` is the list of elements, if there is one. Arcs may also give them by their places in it.
fn diagram(arcs: Vec<[String; 2]>, declared: Option<Vec<String>>) -> Read {
    let mut places: HashMap<&str, usize> = HashMap::new();
    let mut names = Vec::new();
    let mut place = |name| {
        *places.entry(name).or_insert_with(|| {
            names.push(name);
            names.len() - 1
        })
    };
    let numbered = arcs.iter().map(|[lower, upper]| (place(lower), place(upper))).collect();
    if let Some(declared) = declared.as_ref().filter(|declared| declared.len() != names.len()) {
        let known: HashSet<&str> = declared.iter().map(String::as_str).collect();
        let bare = declared.iter().find(|name| !places.contains_key(name.as_str()));
        return match (bare, names.iter().find(|name| !known.contains(*name))) {
            _ if declared.len() == 1 && names.is_empty() => {
                Ok(Diagram::new(vec![shown(&declared[0])], numbered))
            }
            (Some(bare), None) => {
                fault(format!("not a lattice: {} is in no cover relation", shown(bare)), "")
            }
            (_, Some(stray)) => fault(
                format!(
                    "there are {} elements, but the cover relations have {}, such as {}",
                    declared.len(),
                    names.len(),
                    shown(stray)
                ),
                "",
            ),
            (None, None) => fault("two elements have the same name", ""),
        };
    }
    if names.len() > MOST_ELEMENTS {
        return fault(
            format!("there are {} elements, and the limit is {MOST_ELEMENTS}", names.len()),
            "",
        );
    }
    Ok(Diagram::new(names.into_iter().map(shown).collect(), numbered))
}

/// A list of elements, or their number.
fn elements(value: &Value) -> Option<Vec<String>> {
    let element = |element: &Value| name(element.get("id").unwrap_or(element));
    match value.as_u64() {
        Some(count) => Some(
            (0..count.min(MOST_ELEMENTS as u64 + 1)).map(|element| element.to_string()).collect(),
        ),
        None => Some(value.as_array()?.iter().map(element).collect()),
    }
}

/// FindStat's (covers, size), or the (elements, covers) that Sage's `Poset` takes.
fn pair(value: &Value) -> Option<Read> {
    match &value.as_array()?[..] {
        [Value::Array(covers), size @ Value::Number(_)] => {
            Some(diagram(arcs(covers).ok()?, elements(size)))
        }
        [list @ Value::Array(_), Value::Array(covers)] if covers.len() > 2 => {
            let declared = elements(list)?;
            let arcs = arcs(covers).ok()?;
            // Otherwise it is two lattices.
            declared.contains(&arcs[0][0]).then(|| diagram(arcs, Some(declared)))
        }
        _ => None,
    }
}

/// The elements in a list, or those that networkx maps to the attributes of their arcs, as keys.
fn keys(elements: &Value) -> Option<Vec<String>> {
    let key = |element: &Value| {
        element.as_str().map(String::from).or(element.is_number().then(|| name(element)))
    };
    match elements {
        Value::Object(arcs) => {
            arcs.values().all(Value::is_object).then(|| arcs.keys().cloned().collect())
        }
        _ => elements.as_array()?.iter().map(key).collect(),
    }
}

fn object(entries: &Map<String, Value>) -> Option<Read> {
    let under = |keys: &[&str]| keys.iter().find_map(|&key| entries.get(key));
    if let Some(covers) = under(&COVERS).and_then(Value::as_array) {
        if entries.get("directed") == Some(&Value::Bool(false)) {
            return Some(fault(
                "the graph is not directed, so nothing says which end is the top",
                "Export a DiGraph.",
            ));
        }
        return Some(
            arcs(covers).and_then(|arcs| diagram(arcs, under(&ELEMENTS).and_then(elements))),
        );
    }
    // Each element with its upper covers. A key is a string, even where the element is a number.
    let mut arcs = Vec::new();
    for (lower, uppers) in entries {
        for upper in keys(uppers)? {
            arcs.push([lower, &upper].map(|key| format!("{key:?}")));
        }
    }
    let mut declared: Vec<String> = entries
        .keys()
        .map(|key| format!("{key:?}"))
        .chain(arcs.iter().map(|arc| arc[1].clone()))
        .collect();
    declared.sort_unstable();
    declared.dedup();
    Some(diagram(arcs, Some(declared)))
}

/// Each diagram in `value`, which is one or holds several.
pub fn diagrams(value: &Value) -> Box<dyn Iterator<Item = Read> + '_> {
    let is_container = |value: &&Value| value.is_array() || value.is_object();
    let unknown = || fault(format!("{} is no Hasse diagram", shown(&name(value))), SHAPES);
    let one = match value {
        Value::Object(entries) => match object(entries) {
            None if entries.values().any(|value| is_container(&value)) => {
                return Box::new(entries.values().filter(is_container).flat_map(diagrams));
            }
            read => read.unwrap_or_else(unknown),
        },
        Value::Array(entries) => match pair(value) {
            Some(read) => read,
            None if holds_several(entries) => return Box::new(entries.iter().flat_map(diagrams)),
            None if !entries.iter().any(|entry| is_container(&entry)) => unknown(),
            None => arcs(entries).and_then(|arcs| diagram(arcs, None)),
        },
        _ => unknown(),
    };
    Box::new(std::iter::once(one))
}

/// Whether `entries` are diagrams, and not the arcs of one.
fn holds_several(entries: &[Value]) -> bool {
    let is_list_of_arcs = |entry: &Value| {
        entry.as_array().is_some_and(|list| list.iter().all(|arc| ends(arc).is_some()))
    };
    let is_diagram = |entry: &Value| match ends(entry) {
        Some(_) => pair(entry).is_some(),
        None => entry.is_object() || is_list_of_arcs(entry),
    };
    // A damaged one among them is then named as such.
    2 * entries.iter().filter(|entry| is_diagram(entry)).count() > entries.len()
}
