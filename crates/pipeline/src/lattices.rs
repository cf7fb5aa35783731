//! The enumerator with its cache and its check, and lattices from files.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ops::ControlFlow;
use std::path::Path;

use num_bigint::BigUint;
use rank3_core::Lattice;
use rank3_enumerator::{Catalogue, Enumerator, from_json};
use rank3_stream::{Chunk, Limits, Reader};

use crate::Pipeline;
use crate::error::{Error, Result};
use crate::inputs::{expand, open_input};

/// Smaller catalogues are built in no time.
const FIRST_CACHED: usize = 9;
/// An enumerator for 9 points takes some 30 MB.
const MOST_ENUMERATORS_KEPT: usize = 16;

impl Pipeline<'_> {
    /// The numbering of the lattices of this size. Its count has been held against the direct method.
    pub fn enumerator(&self, coatoms: usize, atoms: usize) -> Result<Enumerator> {
        let points = Catalogue::points_for(coatoms, atoms)?;
        self.checked_enumerator(self.catalogue(points)?, coatoms, atoms)
    }

    fn checked_enumerator(
        &self,
        catalogue: Catalogue,
        coatoms: usize,
        atoms: usize,
    ) -> Result<Enumerator> {
        let enumerator = Enumerator::new(catalogue, coatoms, atoms)?;
        match enumerator.count() == self.value(&coatoms.into(), &atoms.into())? {
            true => Ok(enumerator),
            false => Err(Error::new(
                "a self-check failed: the enumerator and the direct method differ in their count",
            )),
        }
    }

    fn catalogue(&self, points: usize) -> Result<Catalogue> {
        if points < FIRST_CACHED {
            return Ok(Catalogue::new(points)?);
        }
        let (cache, name) = (self.cache(), format!("catalogue-c{points}"));
        if let Some(catalogue) = cache.get(&name).and_then(|bytes| Catalogue::from_bytes(&bytes)) {
            return Ok(catalogue);
        }
        self.observer.note(&format!(
            "Building the index for {points} coatoms or atoms, which takes a few seconds."
        ));
        let catalogue = Catalogue::new(points)?;
        cache.put(&name, &catalogue.to_bytes());
        Ok(catalogue)
    }

    /// Hands `visit` the index of each lattice in `path`, in order, until that breaks.
    ///
    /// The file has graph6 or its relatives, or our JSON; it may be a folder, or `-`.
    pub fn indices<B>(
        &self,
        path: &Path,
        mut visit: impl FnMut(&BigUint) -> ControlFlow<B>,
    ) -> Result<Option<B>> {
        let mut indexer =
            Indexer { pipeline: self, catalogues: HashMap::new(), enumerators: HashMap::new() };
        for input in expand(&[path.to_owned()], self.observer)? {
            let fault = |fault: rank3_stream::Error| Error::in_file(&input.path, fault);
            let mut each = |line: u64, lattice: Result<Lattice>| match lattice
                .and_then(|lattice| indexer.index(&lattice))
            {
                Ok(index) => visit(&index).map_break(Ok),
                Err(error) => ControlFlow::Break(Err(Error::in_file(
                    &input.path,
                    format!("line {line}: {error}"),
                ))),
            };
            let mut reader =
                Reader::new(open_input(&input.path)?, Limits::LATTICES).map_err(fault)?;
            let (mut chunk, mut lines_before) = (Chunk::default(), 0);
            while reader.read_chunk(&mut chunk).map_err(fault)? {
                // graph6 can begin with a brace, but has no quotation mark.
                let stop = if chunk.text().trim_ascii_start().starts_with(b"{")
                    && chunk.text().contains(&b'"')
                {
                    let lines = (lines_before + 1..).zip(chunk.text().split(|&byte| byte == b'\n'));
                    let mut objects = lines.filter(|(_, text)| !text.trim_ascii().is_empty());
                    objects
                        .try_for_each(|(line, text)| {
                            each(line, from_json(text).map_err(Error::from))
                        })
                        .break_value()
                } else {
                    chunk.lattices(|line, lattice| each(line, Ok(lattice))).map_err(fault)?
                };
                if let Some(stop) = stop {
                    return stop.map(Some);
                }
                lines_before = reader.lines();
            }
        }
        match indexer.enumerators.is_empty() {
            true => Err(Error::in_file(path, "there is no lattice in it")),
            false => Ok(None),
        }
    }
}

struct Indexer<'a> {
    pipeline: &'a Pipeline<'a>,
    catalogues: HashMap<usize, Catalogue>,
    enumerators: HashMap<(usize, usize), Enumerator>,
}

impl Indexer<'_> {
    fn index(&mut self, lattice: &Lattice) -> Result<BigUint> {
        let size @ (coatoms, atoms) = (lattice.coatoms(), lattice.atoms());
        if let Some(enumerator) = self.enumerators.get_mut(&size) {
            return Ok(enumerator.index(lattice)?);
        }
        let points = Catalogue::points_for(coatoms, atoms)?;
        if !self.enumerators.is_empty() {
            let note = format!(
                "Now c = {coatoms}, a = {atoms}. Equal indices mean isomorphic lattices only within one size."
            );
            self.pipeline.observer.note(&note);
        }
        if self.enumerators.len() == MOST_ENUMERATORS_KEPT {
            self.enumerators.clear();
        }
        let catalogue = match self.catalogues.entry(points) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(self.pipeline.catalogue(points)?),
        };
        let enumerator = self.pipeline.checked_enumerator(catalogue.clone(), coatoms, atoms)?;
        Ok(self.enumerators.entry(size).or_insert(enumerator).index(lattice)?)
    }
}
