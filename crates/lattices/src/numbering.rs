//! The enumerator with its cache and its check.

use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigUint;
use rank3_context::Context;
use rank3_core::{Error, ErrorKind, Lattice, Result};
use rank3_numbering::{Catalogue, Enumerator};
use rank3_solver::Evidence;
use rank3_solver::methods::direct::Reference;
use rank3_store::Cache;

/// Smaller catalogues are built in no time.
const FIRST_CACHED: usize = 9;

fn entry_name(points: usize) -> String {
    format!("catalogue-c{points}")
}

/// The numbering of the lattices of this size. Its count has been held against the direct method.
pub fn enumerator(context: Context<'_>, coatoms: usize, atoms: usize) -> Result<Enumerator> {
    let points = Catalogue::points_for(coatoms, atoms)?;
    let name = entry_name(points);
    let known = context.memo.results.get(&name).and_then(|known| known.downcast_ref().cloned());
    let catalogue = known.map_or_else(|| catalogue(context, points, &name), Ok)?;
    context.memo.results.put(name, Arc::new(catalogue.clone()));
    let enumerator = Enumerator::new(catalogue, coatoms, atoms)?;
    let (reference, evidence) =
        Reference::plan(context, points)?.carry_out_with_evidence(context)?;
    if Some(enumerator.count()) != reference.function().counts().nth(coatoms.max(atoms)) {
        let message = "the enumerator and the direct method differ in their count";
        return Err(evidence.after(context, after(context, points, Error::self_check(message))));
    }
    Ok(enumerator)
}

/// An `error` may be a failed check of the catalogue.
fn after(context: Context<'_>, points: usize, error: Error) -> Error {
    let cache = Cache::of_user(context);
    // What is in memory came from this entry.
    cache.only_if(error.kind() == ErrorKind::SelfCheck).get(&entry_name(points));
    Evidence::of("the catalogue", &[], Duration::ZERO, &cache).after(context, error)
}

/// Does `work` with the numbering of this size, and keeps that for the next time.
pub(crate) fn with_enumerator<T>(
    context: Context<'_>,
    coatoms: usize,
    atoms: usize,
    work: impl FnOnce(&mut Enumerator) -> Result<T>,
) -> Result<T> {
    context.cancellation.check()?;
    let kept =
        context.memo.numberings.take(&(coatoms, atoms)).and_then(|kept| kept.downcast().ok());
    let mut enumerator =
        kept.map_or_else(|| enumerator(context, coatoms, atoms).map(Box::new), Ok)?;
    let result = work(&mut enumerator);
    context.memo.numberings.put((coatoms, atoms), enumerator);
    result.map_err(|error| after(context, coatoms.min(atoms), error))
}

pub fn index(context: Context<'_>, lattice: &Lattice) -> Result<BigUint> {
    with_enumerator(context, lattice.coatoms(), lattice.atoms(), |all| all.index(lattice))
}

fn catalogue(context: Context<'_>, points: usize, name: &str) -> Result<Catalogue> {
    if points < FIRST_CACHED {
        return Catalogue::new(points, context.cancellation);
    }
    context
        .fitting(&format!("numbering the lattices with {points} coatoms or atoms"), 200_000_000)?;
    let cache = Cache::of_user(context);
    if let Some(catalogue) = cache.get(name).and_then(|bytes| Catalogue::from_bytes(&bytes)) {
        return Ok(catalogue);
    }
    context.note(format!(
        "Building the index for {points} coatoms or atoms, which takes a few seconds."
    ));
    let catalogue = Catalogue::new(points, context.cancellation)?;
    cache.put(name, &catalogue.to_bytes())?;
    Ok(catalogue)
}
