//! The direct method's results and pieces, as entries of a cache.

use num_bigint::BigUint;
use rank3_core::{FixedGraphs, Part, Result};
use rank3_store::numbers::{line, parse_line};
use rank3_store::{Cache, is_piece_of};

pub fn entry_name(coatoms: usize) -> String {
    format!("fixed-graphs-c{coatoms}")
}

pub fn get(cache: &Cache, coatoms: usize) -> Option<FixedGraphs> {
    let text = String::from_utf8(cache.get(&entry_name(coatoms))?).ok()?;
    let term = |line: &str| {
        let (cycle_type, polynomial) = line.split_once(' ')?;
        Some((cycle_type.parse().ok()?, parse_line(polynomial)?))
    };
    FixedGraphs::new(coatoms, text.lines().map(term).collect::<Option<_>>()?)
}

/// Says whether the result was stored anywhere.
pub fn put(cache: &Cache, fixed: &FixedGraphs) -> Result<bool> {
    let lines = fixed.polynomials().map(|(cycle_type, f)| format!("{cycle_type} {}", line(f)));
    cache.put(&entry_name(fixed.coatoms()), lines.collect::<String>().as_bytes())
}

pub fn entry_of_piece(name: &str) -> String {
    format!("piece-{name}")
}

pub fn get_piece(cache: &Cache, name: &str) -> Option<Vec<BigUint>> {
    parse_line(str::from_utf8(&cache.get(&entry_of_piece(name))?).ok()?)
}

pub fn put_piece(cache: &Cache, name: &str, polynomial: &[BigUint]) -> Result<()> {
    cache.put(&entry_of_piece(name), line(polynomial).as_bytes()).map(drop)
}

/// The passes that seem to be kept of the computation of this `name`, such as `c16`.
pub fn passes(cache: &Cache, name: &str) -> Vec<Part> {
    let pass = |entry: &String| {
        let (_, pass) = entry.strip_prefix(&format!("piece-{name}-"))?.split_once("-pass-")?;
        pass.replace("-of-", "/").parse().ok()
    };
    cache.names().iter().filter_map(pass).collect()
}

pub fn remove_pieces(cache: &Cache, name: &str) {
    cache.remove(|entry| is_piece_of(name, entry));
}
