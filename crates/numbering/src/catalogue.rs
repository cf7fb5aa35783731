//! The seeds on some number of points, each with a small census: enough to skip over a seed for
//! any number of atoms.

use std::collections::BTreeMap;
use std::ops::Range;

use rank3_core::{Cancellation, CycleIndex, Error, PointSet, Result, clique, pair_count};
use rank3_generator::Seed;
use rank3_worker::Classifier;

use crate::graphs::{inconsistent, most_shift, packed, with_lines, with_pairs};

/// The most elements on the smaller side.
const MOST_POINTS: usize = 9;
/// The most on the larger side. The direct method gives R(9, 20000) < 2^127, and Burnside's sums for one graph are
/// at most 9! C(20008, 8) < 2^118. So no number here can pass 128 bits.
const MOST_OTHERS: usize = 20_000;

/// Graphs of one seed that share their cycle index and their r + s.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub(crate) class: u32,
    pub(crate) shift: u32,
    pub(crate) graphs: u64,
}

#[derive(Clone)]
struct Entry {
    joined: u64,
    lines: Range<u32>,
    terms: Range<u32>,
}

/// What an [`Enumerator`](crate::Enumerator) needs to know of all connection graphs on some points.
///
/// For 9 points it takes seconds to build and is worth keeping; for fewer it is built at once.
#[derive(Clone, Default)]
pub struct Catalogue {
    pub(crate) points: usize,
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
    pub fn points_for(coatoms: usize, atoms: usize) -> Result<usize> {
        let points = coatoms.min(atoms);
        if (1..=MOST_POINTS).contains(&points) && coatoms.max(atoms) <= MOST_OTHERS {
            return Ok(points);
        }
        Err(Error::out_of_reach(format!(
            "lattices with {coatoms} coatoms and {atoms} atoms are not numbered: \
             the smaller number must be 1 to {MOST_POINTS}, and the larger at most {MOST_OTHERS}"
        )))
    }

    fn empty(points: usize) -> Result<Self> {
        Ok(Self { points: Self::points_for(points, points)?, ..Self::default() })
    }

    /// Walks all the families on `points` points, from 1 to 9.
    pub fn new(points: usize, cancellation: &Cancellation) -> Result<Self> {
        let mut catalogue = Self::empty(points)?;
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
        Seed::for_each(cancellation, points, add)?;
        cancellation.check()?;
        catalogue.cycle_indices = classifier.cycle_indices().to_vec();
        let mut entries = std::mem::take(&mut catalogue.entries);
        entries.sort_unstable_by(|one, other| catalogue.key(one).cmp(&catalogue.key(other)));
        Ok(Self { entries, ..catalogue })
    }

    /// A seed's graph is canonical, with its long lines sorted, so this orders isomorphism classes.
    fn key(&self, entry: &Entry) -> (u64, &[PointSet]) {
        (entry.joined, slice(&self.lines, &entry.lines))
    }

    /// The terms of each seed, in order.
    pub(crate) fn censuses(&self) -> impl Iterator<Item = &[Term]> {
        self.entries.iter().map(|entry| slice(&self.terms, &entry.terms))
    }

    pub(crate) fn number_of(&self, seed: &Seed) -> Result<usize> {
        let key = (packed(seed.graph().joined()), seed.graph().long_lines());
        self.entries.binary_search_by(|entry| self.key(entry).cmp(&key)).map_err(|_| inconsistent())
    }

    pub(crate) fn seed(&self, number: usize) -> Result<Seed> {
        let (joined, lines) = self.key(&self.entries[number]);
        let short = lines.iter().fold(joined, |pairs, &line| pairs & !packed(&clique(line)));
        Ok(Seed::containing(&with_pairs(with_lines(self.points, lines)?, short)?).0)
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
            for term in terms {
                write(term.class.into());
                write(term.shift.into());
                write(term.graphs);
            }
        }
        bytes
    }

    /// Reads what [`Self::to_bytes`] wrote. This checks the form only: keep a checksum beside it.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let mut sections = bytes.strip_prefix(b"catalogue 1\n")?.splitn(2, |&byte| byte == b'\n');
        let indices = str::from_utf8(sections.next()?).ok()?;
        let mut rest = sections.next()?;
        let points = usize::try_from(leb128::read::unsigned(&mut rest).ok()?).ok()?;
        let mut catalogue = Self::empty(points).ok()?;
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
