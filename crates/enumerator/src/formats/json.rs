//! Elements and cover relations, as Sage's `LatticePoset` takes them.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;
use rank3_core::Lattice;
use serde_json::Value;

use crate::Error;

/// One line of JSON.
pub fn to_json(lattice: &Lattice, index: &BigUint) -> String {
    let (coatoms, atoms) = (lattice.coatoms(), lattice.atoms());
    let elements: Vec<usize> = (0..coatoms + atoms + 2).collect();
    let covers: Vec<(usize, usize)> = super::hasse_diagram(lattice).collect();
    let [elements, covers] = [serde_json::to_string(&elements), serde_json::to_string(&covers)]
        .map(|list| list.expect("numbers"));
    format!(
        "{{\"format\":\"rank3 lattice\",\"version\":1,\"coatoms\":{coatoms},\"atoms\":{atoms},\"index\":\"{index}\",\
         \"elements\":{elements},\"covers\":{covers}}}\n"
    )
}

/// The lattice that the `covers` of a JSON object give, however its elements are numbered.
pub fn from_json(line: &[u8]) -> Result<Lattice, Error> {
    let fault = |cause: &dyn std::fmt::Display| Error::Json(cause.to_string());
    let mut object: BTreeMap<String, Value> =
        serde_json::from_slice(line).map_err(|error| fault(&error))?;
    let covers = object.remove("covers").ok_or_else(|| fault(&"there is no key \"covers\""))?;
    let covers: Vec<(u64, u64)> = serde_json::from_value(covers).map_err(|error| fault(&error))?;
    let (lower, upper): (BTreeSet<u64>, BTreeSet<u64>) = covers.iter().copied().unzip();
    let ends: (Vec<_>, Vec<_>) =
        (lower.difference(&upper).collect(), upper.difference(&lower).collect());
    let ([bottom], [top]) = (&ends.0[..], &ends.1[..]) else {
        return Err(fault(&"there is not exactly one bottom and one top"));
    };
    let numbered =
        |elements: BTreeSet<u64>| elements.into_iter().zip(0..).collect::<BTreeMap<u64, usize>>();
    let atoms =
        numbered(covers.iter().filter(|cover| cover.0 == **bottom).map(|cover| cover.1).collect());
    let coatoms =
        numbered(covers.iter().filter(|cover| cover.1 == **top).map(|cover| cover.0).collect());
    let middle = covers.iter().filter(|(lower, upper)| lower != *bottom && upper != *top);
    let middle: Option<Vec<_>> =
        middle.map(|(lower, upper)| Some((*coatoms.get(upper)?, *atoms.get(lower)?))).collect();
    let all_covered = object
        .get("elements")
        .and_then(Value::as_array)
        .is_none_or(|all| all.len() == atoms.len() + coatoms.len() + 2);
    let middle =
        middle.filter(|_| all_covered && !atoms.keys().any(|atom| coatoms.contains_key(atom)));
    Lattice::new(
        coatoms.len(),
        atoms.len(),
        middle.ok_or_else(|| fault(&"it is not graded of rank 3"))?,
    )
    .map_err(|rule| fault(&rule))
}
