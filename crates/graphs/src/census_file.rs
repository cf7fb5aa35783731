//! The census as a file. `docs/formats/census.md` has the format.

use std::fmt::Write as _;

use rank3_core::{
    Census, CycleIndex, CycleType, Error, ErrorKind, MiddlePolynomials, Result, pair_count,
};
use rank3_store::checksum::{Unsealed, seal, unseal};
use rank3_store::{Source, disjoint_union};

const KIND: &str = "census";

/// Far more than a coefficient of rank 4 has. To parse a huge number would take minutes.
const MOST_DIGITS: usize = 200;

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
    /// How such a file begins.
    pub const MAGIC: &[u8] = b"rank3 census";
    pub const LATEST_VERSION: u8 = 2;

    /// Adds the graphs of `other`, whatever their sources.
    pub(crate) fn merge(&mut self, other: &Self) -> Result<()> {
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

    /// Adds up censuses that have no source in common. Each comes with the name of its file.
    pub fn sum(files: &[(String, Self)]) -> Result<Self> {
        let sources = files
            .iter()
            .flat_map(|(name, file)| file.sources.iter().map(|source| (source, name.as_str())));
        let sources = disjoint_union(&Vec::from_iter(sources))?;
        let origin = match files {
            [] => "the folder given".to_owned(),
            [(only, _)] => only.clone(),
            [(first, _), others @ ..] => format!("{first} and {} more", others.len()),
        };
        let mut sum = Self { sources, origin: Some(origin), ..Self::default() };
        for (name, file) in files {
            sum.merge(file).map_err(|error| error.at(name))?;
        }
        Ok(sum)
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

    /// A census of rank 3 stays as every release reads it.
    pub fn version(&self) -> u8 {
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

    pub fn from_body(body: &str) -> Result<Self> {
        let mut parser = Parser::default();
        for (number, line) in (2..).zip(body.lines()) {
            let invalid = || format!("line {number}: this is no valid line of a census");
            parser.read(line).ok_or_else(|| Error::input(invalid()))?;
        }
        if parser.coatoms != parser.file.census.coatoms() {
            let message = "the census does not have the number of coatoms that it states";
            return Err(Error::input(message));
        }
        Ok(parser.file)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        seal(KIND, self.version(), self.body().as_bytes())
    }

    /// Reads what [`Self::to_bytes`] wrote. Blank lines and spaces around a line do not matter.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let lines = bytes.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
        let lines = lines.filter(|line| !line.is_empty());
        let tidy = lines.flat_map(|line| [line, b"\n"]).collect::<Vec<_>>().concat();
        let body = unseal(KIND, Self::LATEST_VERSION, &tidy).map_err(|fault| match fault {
            Unsealed::Damaged => Error::input("the census is damaged: its checksum does not match").with_hint(
                "Make it again. To add censuses, give them as separate files; do not join or edit them.",
            ),
            Unsealed::Newer => {
                let message = "the census is of a later format version than this rank3 reads";
                Error::new(ErrorKind::NewerFormat, message).with_hint("Upgrade rank3.")
            }
        })?;
        Self::from_body(&String::from_utf8_lossy(body))
    }
}

/// A census as far as it is read, and the headings that hold for the next line.
#[derive(Default)]
struct Parser {
    file: CensusFile,
    coatoms: Option<usize>,
    cycle_index: Option<CycleIndex>,
    cycle_type: Option<CycleType>,
}

impl Parser {
    /// Gives `None` if the line is not valid here.
    fn read(&mut self, line: &str) -> Option<()> {
        let file = &mut self.file;
        match line.split_once(' ')? {
            ("coatoms", c) if self.coatoms.is_none() => self.coatoms = Some(c.parse().ok()?),
            ("source", source) => file.sources.push(Source::parse(source)?),
            ("index", index) => self.cycle_index = Some(index.parse().ok()?),
            ("rank", "4") if file.polynomials.is_none() => {
                file.polynomials = Some(MiddlePolynomials::default())
            }
            ("type", text) => self.cycle_type = Some(text.parse().ok()?),
            ("term", term) => {
                let (i, rest) = term.split_once(' ')?;
                let (j, digits) =
                    rest.split_once(' ').filter(|rest| rest.1.len() <= MOST_DIGITS)?;
                let cycle_type = self.cycle_type?;
                let most = pair_count(cycle_type.degree()).max(cycle_type.degree());
                let exponent = |text: &str| text.parse().ok().filter(|&k| k <= most);
                let exponents = (exponent(i)?, exponent(j)?);
                file.polynomials.as_mut()?.add(cycle_type, exponents, &digits.parse().ok()?);
            }
            (r, rest) => {
                let (s, graphs) = rest.split_once(' ')?;
                let (r, s, graphs) = (r.parse().ok()?, s.parse().ok()?, graphs.parse().ok()?);
                file.census.add(self.cycle_index.as_ref()?, r, s, graphs).ok()?;
            }
        }
        self.cycle_type.is_none_or(|read| Some(read.degree()) == self.coatoms).then_some(())
    }
}
