//! The enumerator with its cache and its check.

use num_bigint::BigUint;
use rank3_core::Lattice;
use rank3_enumerator::{Catalogue, Enumerator};

use crate::context::Context;
use crate::counts::direct::Reference;
use crate::error::{Error, ErrorKind, Result};

/// Smaller catalogues are built in no time.
const FIRST_CACHED: usize = 9;

/// The numbering of the lattices of this size. Its count has been held against the direct method.
pub(crate) fn enumerator(context: Context<'_>, coatoms: usize, atoms: usize) -> Result<Enumerator> {
    let points = Catalogue::points_for(coatoms, atoms)?;
    let catalogue = context.memo.catalogues.get_or(points, || catalogue(context, points))?;
    let enumerator = Enumerator::new(catalogue, coatoms, atoms)?;
    let reference = Reference::plan(context, points)?.carry_out(context)?;
    if Some(enumerator.count()) != reference.function().counts().nth(coatoms.max(atoms)) {
        let message =
            "a self-check failed: the enumerator and the direct method differ in their count";
        return Err(Error::new(ErrorKind::SelfCheck, message));
    }
    Ok(enumerator)
}

/// Does `work` with the numbering of this size, and keeps that for the next time.
pub(crate) fn with_enumerator<T>(
    context: Context<'_>,
    coatoms: usize,
    atoms: usize,
    work: impl FnOnce(&mut Enumerator) -> Result<T>,
) -> Result<T> {
    context.cancellation.check()?;
    let kept = context.memo.enumerators.take(&(coatoms, atoms));
    let mut enumerator = kept.map_or_else(|| enumerator(context, coatoms, atoms), Ok)?;
    let result = work(&mut enumerator);
    context.memo.enumerators.put((coatoms, atoms), enumerator);
    result
}

pub(crate) fn index(context: Context<'_>, lattice: &Lattice) -> Result<BigUint> {
    with_enumerator(context, lattice.coatoms(), lattice.atoms(), |all| Ok(all.index(lattice)?))
}

fn catalogue(context: Context<'_>, points: usize) -> Result<Catalogue> {
    if points < FIRST_CACHED {
        return Ok(Catalogue::new(points)?);
    }
    context
        .fitting(&format!("numbering the lattices with {points} coatoms or atoms"), 200_000_000)?;
    let cache = context.cache();
    let name = format!("catalogue-c{points}");
    if let Some(catalogue) = cache.get(&name).and_then(|bytes| Catalogue::from_bytes(&bytes)) {
        return Ok(catalogue);
    }
    context.note(format!(
        "Building the index for {points} coatoms or atoms, which takes a few seconds."
    ));
    let catalogue = Catalogue::new_until(context.cancellation, points)?;
    cache.put(&name, &catalogue.to_bytes())?;
    Ok(catalogue)
}
