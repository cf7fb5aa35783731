//! The census as a file.

use std::fmt::Write as _;
use std::path::Path;

use rank3_core::{
    Census, CycleIndex, CycleType, Error, ErrorKind, MiddlePolynomials, Result, pair_count, shown,
};

use crate::atomic;
use crate::checksum::{Unsealed, seal, unseal};
use crate::sources::{Source, check_disjoint};

/// How a census file begins.
pub const MAGIC: &[u8] = b"rank3 census";
const KIND: &str = "census";
pub(crate) const LATEST_VERSION: u8 = 2;

/// Far more than a coefficient of rank 4 has. To parse a huge number would take minutes.
const MOST_DIGITS: usize = 200;

fn is_occupied(path: &Path) -> bool {
    path != Path::new("-")
        && !atomic::is_stream(path)
        && path.metadata().is_ok_and(|file| file.len() > 0)
}

fn not_overwritten(reason: String) -> Error {
    Error::input(format!("{reason}, so it is not overwritten"))
        .with_hint("Choose another name after -o.")
}

/// A census, and a record of where its graphs came from.
#[derive(Clone, Debug, Default)]
pub struct CensusFile {
    pub census: Census,
    /// A census of rank 4 also has the polynomials of the same graphs.
    pub polynomials: Option<MiddlePolynomials>,
    pub sources: Vec<Source>,
    /// The files that it was read from, for messages. This is not stored.
    pub origin: Option<String>,
}

impl CensusFile {
    pub fn of_source(self, source: Source) -> Self {
        Self { sources: vec![source], ..self }
    }

    /// Adds the graphs of `other`, whatever their sources.
    pub fn merge(&mut self, other: &Self) -> Result<()> {
        let lacks = |one: &Self, other: &Self| {
            one.polynomials.is_none() && one.census.graphs() > 0 && other.polynomials.is_some()
        };
        if lacks(self, other) || lacks(other, self) {
            let error = Error::input("a census of rank 4 cannot be added to one of rank 3");
            return Err(error.with_hint("To count graph files for rank 4, give -m."));
        }
        self.census.merge(&other.census)?;
        if let Some(theirs) = &other.polynomials {
            self.polynomials.get_or_insert_default().merge(theirs);
        }
        Ok(())
    }

    /// The sum of `files`, whatever their sources.
    pub fn merged(files: &[Self]) -> Result<Self> {
        let mut sum = Self::default();
        files.iter().try_for_each(|file| sum.merge(file)).map(|()| sum)
    }

    /// `error`, with the files that this census came from.
    pub fn blamed(&self, error: Error) -> Error {
        self.origin.iter().fold(error, Error::at)
    }

    /// The number of coatoms, or an error if there is no graph.
    pub fn coatoms(&self) -> Result<usize> {
        self.census.coatoms().ok_or_else(|| {
            let empty = Error::input("this is empty: there are no graphs in it");
            self.blamed(empty.with_hint("Did the command that was to make it fail?"))
        })
    }

    /// The census.
    pub fn census(&self) -> &Census {
        &self.census
    }

    /// Adds up censuses that have no source in common. Each comes with the name of its file.
    pub fn sum(files: &[(String, Self)]) -> Result<Self> {
        check_disjoint(
            files
                .iter()
                .flat_map(|(name, file)| file.sources.iter().map(|source| (source, name.as_str()))),
        )?;
        let mut sum = Self::default();
        for (name, file) in files {
            sum.merge(file).map_err(|error| error.at(name))?;
            sum.sources.extend_from_slice(&file.sources);
        }
        sum.sources.sort_unstable();
        Ok(sum)
    }

    /// A census of rank 3 stays as every release reads it.
    pub(crate) fn version(&self) -> u8 {
        if self.polynomials.is_some() { 2 } else { 1 }
    }

    pub fn body(&self) -> String {
        let mut text = String::new();
        if let Some(coatoms) = self.census.coatoms() {
            let _ = writeln!(text, "coatoms {coatoms}");
        }
        for source in &self.sources {
            let _ = writeln!(text, "source {source}");
        }
        let mut current = None;
        for class in self.census.classes() {
            if current.replace(class.cycle_index) != Some(class.cycle_index) {
                let _ = writeln!(text, "index {}", class.cycle_index);
            }
            let _ = writeln!(text, "{} {} {}", class.connectors, class.isolated, class.graphs);
        }
        if let Some(polynomials) = &self.polynomials {
            text += "rank 4\n";
            for (cycle_type, terms) in polynomials.polynomials() {
                let _ = writeln!(text, "type {cycle_type}");
                for ((i, j), coefficient) in terms {
                    let _ = writeln!(text, "term {i} {j} {coefficient}");
                }
            }
        }
        text
    }

    pub fn from_body(body: &str) -> std::result::Result<Self, String> {
        let mut file = Self::default();
        let mut coatoms = None;
        let mut current = None::<CycleIndex>;
        let mut cycle_type = None::<CycleType>;
        for (number, line) in (2..).zip(body.lines()) {
            let mut read = || match line.split_once(' ')? {
                ("coatoms", c) => coatoms.replace(c.parse().ok()?).is_none().then_some(()),
                ("source", source) => Source::parse(source).map(|source| file.sources.push(source)),
                ("index", index) => index.parse().ok().map(|index| current = Some(index)),
                ("rank", "4") => {
                    file.polynomials.replace(Default::default()).is_none().then_some(())
                }
                ("type", text) => {
                    cycle_type =
                        text.parse().ok().filter(|read: &CycleType| Some(read.degree()) == coatoms);
                    cycle_type.map(drop)
                }
                ("term", term) => {
                    let [i, j, coefficient] = term.split(' ').collect::<Vec<_>>()[..] else {
                        return None;
                    };
                    let cycle_type = cycle_type?;
                    let points = cycle_type.degree();
                    let exponent = |text: &str| {
                        text.parse().ok().filter(|&k| k <= pair_count(points).max(points))
                    };
                    let exponents = (exponent(i)?, exponent(j)?);
                    let coefficient = Some(coefficient)
                        .filter(|digits| digits.len() <= MOST_DIGITS)?
                        .parse()
                        .ok()?;
                    file.polynomials
                        .as_mut()
                        .map(|sum| sum.add(cycle_type, exponents, &coefficient))
                }
                (r, rest) => {
                    let (s, graphs) = rest.split_once(' ')?;
                    file.census
                        .add(
                            current.as_ref()?,
                            r.parse().ok()?,
                            s.parse().ok()?,
                            graphs.parse().ok()?,
                        )
                        .ok()
                }
            };
            read().ok_or_else(|| format!("line {number}: this is no valid line of a census"))?;
        }
        match coatoms == file.census.coatoms() {
            true => Ok(file),
            false => {
                Err("the census does not have the number of coatoms that it states".to_owned())
            }
        }
    }

    /// The bytes of the file.
    pub fn to_bytes(&self) -> Vec<u8> {
        seal(KIND, self.version(), self.body().as_bytes())
    }

    /// Reads what [`Self::to_bytes`] wrote. Blank lines and spaces around a line do not matter.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let lines = bytes
            .split(|&byte| byte == b'\n')
            .map(<[u8]>::trim_ascii)
            .filter(|line| !line.is_empty());
        let tidy = lines.flat_map(|line| [line, b"\n"]).collect::<Vec<_>>().concat();
        let body = unseal(KIND, LATEST_VERSION, &tidy).map_err(|fault| match fault {
            Unsealed::Damaged => Error::input("the census is damaged: its checksum does not match").with_hint(
                "Make it again. To add censuses, give them as separate files; do not join or edit them.",
            ),
            Unsealed::Newer => {
                let message = "the census is of a later format version than this rank3 reads";
                Error::new(ErrorKind::NewerFormat, message).with_hint("Upgrade rank3.")
            }
        })?;
        Self::from_body(&String::from_utf8_lossy(body)).map_err(Error::input)
    }

    /// Refuses to have a census written over a file that is something else.
    pub fn check_output(path: &Path) -> Result<()> {
        let mut head = [0; MAGIC.len()];
        let mut read = || std::io::Read::read_exact(&mut std::fs::File::open(path)?, &mut head);
        if is_occupied(path) && (read().is_err() || head != MAGIC) {
            return Err(not_overwritten(format!("{} exists and is no census", shown(path))));
        }
        Ok(())
    }

    /// Writes the file, or standard output for `-`. An older census there is replaced, unless it
    /// holds a part of a run that this one lacks: that may be the only copy of the work.
    pub fn save(&self, path: &Path) -> Result<()> {
        Self::check_output(path)?;
        let old = is_occupied(path)
            .then(|| Self::from_bytes(&std::fs::read(path).ok()?).ok())
            .flatten()
            .unwrap_or_default();
        let lost = |source: &&Source| {
            matches!(source, Source::Part { .. })
                && (self.sources.binary_search(source).is_err() || self.version() < old.version())
        };
        if let Some(part) = old.sources.iter().find(lost) {
            return Err(not_overwritten(format!("this holds {part}")).in_file(path));
        }
        atomic::write_output(path, |output| output.write_all(&self.to_bytes()))
    }
}
