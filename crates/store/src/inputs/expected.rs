//! What all inputs must be the graphs for, and at which end their coatoms are.

use std::path::Path;
use std::sync::OnceLock;

use rank3_core::{Error, Result, shown};
use rank3_stream::Chunk;

use crate::subject::Subject;

pub struct Expected {
    /// With who said so first.
    subject: OnceLock<(Subject, String)>,
    pub coatoms_last: bool,
}

impl Expected {
    /// Without a subject, the first graph decides c.
    pub fn new(subject: Option<Subject>, coatoms_last: bool) -> Result<Self> {
        if coatoms_last && subject.is_none() {
            return Err(Error::refusal("--coatoms-last needs the number of coatoms", "Add -c C."));
        }
        let said =
            |subject: Subject| OnceLock::from((subject, format!("-{} says", subject.letter())));
        Ok(Self { subject: subject.map_or_else(OnceLock::new, said), coatoms_last })
    }

    fn known(&self) -> Option<Subject> {
        self.subject.get().map(|known| known.0)
    }

    /// The subject, once it is known that `line` of `path` has this many coatoms.
    pub fn agree(&self, coatoms: usize, path: &Path, line: u64) -> Result<Subject> {
        let (expected, origin) =
            self.subject.get_or_init(|| (Subject::Rank3(coatoms), format!("{} has", shown(path))));
        if expected.points() == coatoms {
            return Ok(*expected);
        }
        let message = format!(
            "line {line}: these graphs have c = {coatoms} coatoms, but {origin} {expected}"
        );
        let hint = format!(
            "Count one value of c at a time, and let -{} agree with the graphs.",
            expected.letter()
        );
        Err(Error::input(message).with_hint(hint).in_file(path))
    }

    /// The subject of the graphs in `chunk`, unless it has none.
    pub fn subject_of(&self, chunk: &Chunk, path: &Path) -> Result<Option<Subject>> {
        if self.coatoms_last {
            return Ok(self.known());
        }
        let first = chunk.coatoms().map_err(|fault| self.explained(fault, chunk).in_file(path))?;
        let agreed = first.map(|(line, coatoms)| self.agree(coatoms, path, line));
        agreed.transpose().map_err(|error| {
            let fits = |&last: &usize| {
                self.known().is_some_and(|known| known.points() == last)
                    || !first.is_some_and(|first| chunk.is_sound(first.1))
            };
            chunk
                .coatoms_if_last()
                .filter(fits)
                .map_or(error, |last| self.other_way_round(last).in_file(path))
        })
    }

    /// The error for a `fault` in `chunk`. One line could be at fault in many ways, but if all of them
    /// are sound with their coatoms last, then that is the cause.
    pub fn explained(&self, fault: Error, chunk: &Chunk) -> Error {
        match chunk.coatoms_if_last() {
            Some(last) => self.other_way_round(last).at_line(fault.line().unwrap_or(1)),
            None => fault,
        }
    }

    fn other_way_round(&self, coatoms: usize) -> Error {
        let letter = self.known().map_or('c', Subject::letter);
        let message = format!(
            "the classes are the other way round: these graphs have their {coatoms} coatoms last"
        );
        Error::input(message).with_hint(format!("Give -{letter} {coatoms} --coatoms-last."))
    }
}
