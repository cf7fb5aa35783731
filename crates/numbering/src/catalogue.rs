//! The seeds on some number of points, each with a small census: enough to skip over a seed for
//! any number of atoms.

use std::collections::BTreeMap;
use std::ops::Range;

use rank3_core::{Cancellation, ConnectionGraph, CycleIndex, PointSet, clique, pair_count};
use rank3_generator::Seed;
use rank3_worker::Classifier;

use crate::error::Error;
use crate::graphs::{most_shift, packed, with_pairs};

/// The most elements on the smaller side.
const MOST_POINTS: usize = 9;
/// The most on the larger side. R(9, 20000) is below 2^127, so no count here can pass 128 bits.
const MOST_OTHERS: usize = 20_000;

/// Graphs of one seed that share their cycle index and their r + s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub(crate) class: u32,
    pub(crate) shift: u32,
    pub(crate) graphs: u64,
}

#[derive(Clone, Debug)]
struct Entry {
    joined: u64,
    lines: Range<u32>,
    terms: Range<u32>,
}

/// What an [`Enumerator`](crate::Enumerator) needs to know of all connection graphs on some points.
///
/// For 9 points it takes seconds to build and is worth keeping; for fewer it is built at once.
#[derive(Clone, Debug)]
pub struct Catalogue {
    points: usize,
    pub(crate) cycle_indices: Vec<CycleIndex>,
    /// Sorted by [`Catalogue::key`].
    entries: Vec<Entry>,
    lines: Vec<PointSet>,
    terms: Vec<Term>,
}

fn slice<'a, T>(all: &'a [T], range: &Range<u32>) -> &'a [T] {
    &all[range.start as usize..range.end as usize]
}

fn append<T>(all: &mut Vec<T>, more: impl IntoIterator<Item = T>) -> Range<u32> {
    let start = all.len() as u32;
    all.extend(more);
    start..all.len() as u32
}

impl Catalogue {
    /// The number of points of the catalogue for lattices of this size, if they are in range.
    #[doc(hidden)]
    pub fn points_for(coatoms: usize, atoms: usize) -> Result<usize, Error> {
        let in_range =
            (1..=MOST_POINTS).contains(&coatoms.min(atoms)) && coatoms.max(atoms) <= MOST_OTHERS;
        in_range.then_some(coatoms.min(atoms)).ok_or(Error::Size(coatoms, atoms))
    }

    fn empty(points: usize) -> Self {
        Self {
            points,
            cycle_indices: Vec::new(),
            entries: Vec::new(),
            lines: Vec::new(),
            terms: Vec::new(),
        }
    }

    /// Walks all the families on `points` points, from 1 to 9.
    pub fn new(points: usize) -> Result<Self, Error> {
        Self::new_until(&Cancellation::new(), points)
    }

    /// The same, unless the work is cancelled.
    #[doc(hidden)]
    pub fn new_until(cancellation: &Cancellation, points: usize) -> Result<Self, Error> {
        let mut catalogue = Self::empty(Self::points_for(points, points)?);
        let mut classifier = Classifier::default();
        let mut counts: BTreeMap<usize, Vec<u64>> = BTreeMap::new();
        let add = |seed: &Seed| {
            seed.families(|family| {
                let base = family.base();
                let isolated = base.isolated().count_ones() as usize;
                let by_shift = counts
                    .entry(classifier.class_of(&base))
                    .or_insert_with(|| vec![0; most_shift(points) + 1]);
                family.sizes().for_each(|(connectors, graphs)| {
                    by_shift[connectors + isolated] += graphs as u64
                });
            });
            let terms = std::mem::take(&mut counts).into_iter().flat_map(|(class, by_shift)| {
                let present = (0..).zip(by_shift).filter(|&(_, graphs)| graphs > 0);
                present.map(move |(shift, graphs)| Term { class: class as u32, shift, graphs })
            });
            catalogue.entries.push(Entry {
                joined: packed(seed.graph().joined()),
                lines: append(&mut catalogue.lines, seed.graph().long_lines().iter().copied()),
                terms: append(&mut catalogue.terms, terms),
            });
        };
        Seed::for_each_until(cancellation, points, add).map_err(|_| Error::Size(points, points))?;
        cancellation.check().map_err(|_| Error::Cancelled)?;
        catalogue.cycle_indices = classifier.cycle_indices().to_vec();
        let mut entries = std::mem::take(&mut catalogue.entries);
        entries.sort_unstable_by(|one, other| catalogue.key(one).cmp(&catalogue.key(other)));
        Ok(Self { entries, ..catalogue })
    }

    /// The number of points.
    pub(crate) fn points(&self) -> usize {
        self.points
    }

    /// A seed's graph is canonical, with its long lines sorted, so this orders isomorphism classes.
    fn key(&self, entry: &Entry) -> (u64, &[PointSet]) {
        (entry.joined, slice(&self.lines, &entry.lines))
    }

    /// The terms of each seed, in order.
    pub(crate) fn censuses(&self) -> impl Iterator<Item = &[Term]> {
        self.entries.iter().map(|entry| slice(&self.terms, &entry.terms))
    }

    pub(crate) fn number_of(&self, seed: &Seed) -> Result<usize, Error> {
        let key = (packed(seed.graph().joined()), seed.graph().long_lines());
        self.entries
            .binary_search_by(|entry| self.key(entry).cmp(&key))
            .map_err(|_| Error::Inconsistent)
    }

    pub(crate) fn seed(&self, number: usize) -> Result<Seed, Error> {
        let (joined, lines) = self.key(&self.entries[number]);
        let space = ConnectionGraph::from_connectors(self.points, lines)
            .map_err(|_| Error::Inconsistent)?;
        let short = lines.iter().fold(joined, |pairs, &line| pairs & !packed(&clique(line)));
        Ok(Seed::containing(&with_pairs(space, short)?).0)
    }

    /// The stored form. `docs/formats/cache.md` describes it.
    pub fn to_bytes(&self) -> Vec<u8> {
        let indices: Vec<String> = self.cycle_indices.iter().map(CycleIndex::to_string).collect();
        let mut bytes = format!("catalogue 1\n{}\n", indices.join(" ")).into_bytes();
        let mut write = |number: u64| {
            leb128::write::unsigned(&mut bytes, number).expect("a vector takes any bytes");
        };
        write(self.points as u64);
        let mut before = 0;
        for (entry, terms) in self.entries.iter().zip(self.censuses()) {
            write(entry.joined - std::mem::replace(&mut before, entry.joined));
            write(entry.lines.len() as u64);
            self.key(entry).1.iter().for_each(|&line| write(line.into()));
            write(terms.len() as u64);
            terms
                .iter()
                .flat_map(|term| [term.class.into(), term.shift.into(), term.graphs])
                .for_each(&mut write);
        }
        bytes
    }

    /// Reads what [`Self::to_bytes`] wrote. This checks the form only: keep a checksum beside it.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let mut sections = bytes.strip_prefix(b"catalogue 1\n")?.splitn(2, |&byte| byte == b'\n');
        let indices = str::from_utf8(sections.next()?).ok()?;
        let mut rest = sections.next()?;
        let points = usize::try_from(leb128::read::unsigned(&mut rest).ok()?).ok()?;
        let mut catalogue = Self::empty(Self::points_for(points, points).ok()?);
        let index =
            |text: &str| text.parse::<CycleIndex>().ok().filter(|index| index.degree() == points);
        catalogue.cycle_indices = indices.split(' ').map(index).collect::<Option<_>>()?;
        let classes = catalogue.cycle_indices.len() as u64;
        let shifts = most_shift(points) as u64 + 1;
        let mut joined = 0;
        while !rest.is_empty() {
            let mut below = |bound: u64| {
                leb128::read::unsigned(&mut rest).ok().filter(|&number| number < bound)
            };
            joined += below((1 << pair_count(points)) - joined)?;
            let first_line = catalogue.lines.len() as u32;
            let first_term = catalogue.terms.len() as u32;
            for _ in 0..below(u64::MAX)? {
                catalogue.lines.push(below(1 << points)? as PointSet);
            }
            for _ in 0..below(u64::MAX)? {
                let class = below(classes)? as u32;
                let shift = below(shifts)? as u32;
                catalogue.terms.push(Term { class, shift, graphs: below(u64::MAX)? });
            }
            let lines = first_line..catalogue.lines.len() as u32;
            let terms = first_term..catalogue.terms.len() as u32;
            catalogue.entries.push(Entry { joined, lines, terms });
        }
        Some(catalogue)
    }
}
