//! The number of lattices with given level sizes.
//!
//! The upper parts are gathered by their frontiers, a level at a time, down to the last two levels.
//! The last but one is listed below each frontier, since its own frontiers may be too many to hold,
//! and the last is counted. Each of these rounds can be done in parts.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use num_bigint::BigUint;
use rank3_core::{Cancellation, CycleType, FractionSum, MAX_COATOMS, Part, factorial};

use crate::branches::{Branch, cut};
use crate::error::Error;
use crate::frontier::Frontier;
use crate::known::Known;
use crate::last_level::{LastLevel, MOST_POINTS_OF_SERIES};
use crate::level::Level;
use crate::orderly::{Orderly, check_listable};
use crate::upper_parts::UpperParts;
use crate::watch::{STEPS_OF_PART, Watch, steps_of_item};

/// Up to here the last level is counted as a number. Beyond, it takes the whole series.
pub const FEW_ATOMS: usize = 32;
const MOST_ATOMS_BELOW_WIDE: usize = 4;

/// About what it takes to remember the last levels below one frontier.
pub(crate) fn bytes_of_value(atoms: usize) -> u64 {
    if atoms <= FEW_ATOMS { 16 } else { 1400 }
}

/// The series below a frontier, times the factorial of its points: a numerator for each cycle type.
type Numerators = Arc<[(CycleType, Vec<u128>)]>;

/// What some of the upper parts add.
pub enum Sum {
    /// Their number of lattices.
    Count(BigUint),
    /// The series of those by the size of the last level, times the factorial of the size before it.
    Series(FractionSum),
}

/// Refuses `sizes` that cannot be counted from their first, however long it may take.
pub fn check_countable(sizes: &[usize]) -> Result<(), Error> {
    let &[_, .., listed, atoms] = sizes else {
        return Err(Error::OutOfReach("there must be three levels or more"));
    };
    if sizes.contains(&0) {
        return Err(Error::OutOfReach("no level may be empty"));
    }
    let upper = &sizes[..sizes.len() - 1];
    if upper.iter().any(|&size| size > MAX_COATOMS) {
        return Err(Error::OutOfReach(
            "only the last level may have more than 16 elements: one end, and not both",
        ));
    }
    check_listable(upper)?;
    if listed > MOST_POINTS_OF_SERIES && atoms > MOST_ATOMS_BELOW_WIDE {
        return Err(Error::OutOfReach(
            "after a level of more than 10 elements, the last may have at most 4",
        ));
    }
    Ok(())
}

/// A count whose first levels are gathered.
pub struct BySizes {
    sizes: Vec<usize>,
    /// The number of levels that are gathered. At least two are not.
    depth: usize,
    /// With their numbers of upper parts.
    frontiers: Vec<(Frontier, BigUint)>,
    /// What the parts of the next level have gathered so far, and may.
    bytes: AtomicU64,
    most_bytes: u64,
    /// The branches of the next level, by the number of parts. The first part to start cuts them.
    branches: Mutex<BTreeMap<u64, Arc<[Branch]>>>,
    /// Of the last level. Only one of the two is used.
    counts: Known<u128>,
    series: Known<Numerators>,
}

impl BySizes {
    /// Gathers at once as many levels as take at most `most_steps` new levels in all.
    pub fn new(
        sizes: &[usize],
        mut most_steps: u64,
        cancellation: &Cancellation,
    ) -> Result<Self, Error> {
        check_countable(sizes)?;
        let frontiers = vec![(Frontier::first(sizes[0]), BigUint::from(1u8))];
        let bytes_of_value = bytes_of_value(sizes[sizes.len() - 1]);
        let mut count = Self {
            sizes: sizes.to_vec(),
            depth: 1,
            frontiers,
            bytes: 0.into(),
            most_bytes: u64::MAX,
            branches: Mutex::default(),
            counts: Known::new(bytes_of_value),
            series: Known::new(bytes_of_value),
        };
        while !count.is_gathered() {
            let step = || {
                most_steps = most_steps.checked_sub(1).ok_or(Error::ENOUGH)?;
                Ok(())
            };
            match count.gather_with(Part::WHOLE, cancellation, step) {
                Err(Error::ENOUGH) => break,
                gathered => count.descend(vec![gathered?]),
            }
        }
        Ok(count)
    }

    /// Holds no more than this for frontiers. If those of a gathered level need more, it fails.
    pub fn within(mut self, most_bytes: u64) -> Self {
        self.counts.most_bytes = self.counts.most_bytes.min(most_bytes);
        self.series.most_bytes = self.series.most_bytes.min(most_bytes);
        Self { most_bytes, ..self }
    }

    /// The number of levels that are gathered.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Whether only the last two levels are left, so that [`Self::part`] comes next.
    pub fn is_gathered(&self) -> bool {
        self.depth + 2 == self.sizes.len()
    }

    /// Gathers the upper parts that have one more level, from the branches that fall to `part`.
    pub fn gather(&self, part: Part, watch: &dyn Watch) -> Result<UpperParts, Error> {
        self.gather_with(part, watch, || Ok(()))
    }

    fn gather_with(
        &self,
        part: Part,
        watch: &dyn Watch,
        mut step: impl FnMut() -> Result<(), Error>,
    ) -> Result<UpperParts, Error> {
        let mut gathered = UpperParts::default();
        let mut below = Frontier::default();
        self.each_branch(part, watch, |walk, count| {
            walk.each_level(|level| {
                level.frontier(&mut below)?;
                below.normalise();
                let is_new = gathered.add(&below, count);
                if is_new && self.bytes.fetch_add(below.bytes(), Relaxed) > self.most_bytes {
                    return Err(Error::OutOfReach(
                        "the frontiers of one level do not fit the memory",
                    ));
                }
                step()
            })
        })?;
        Ok(gathered)
    }

    /// Goes one level down, with what all `parts` have gathered.
    pub fn descend(&mut self, parts: Vec<UpperParts>) {
        assert!(!self.is_gathered(), "the last two levels are not gathered");
        self.depth += 1;
        self.frontiers = UpperParts::sorted(parts);
        self.bytes = 0.into();
        self.branches = Mutex::default();
    }

    /// What one part of the last two levels adds.
    pub fn part(&self, part: Part, watch: &dyn Watch) -> Result<Sum, Error> {
        assert!(self.is_gathered(), "all other levels come first");
        match self.sizes[self.depth + 1] {
            atoms @ ..=FEW_ATOMS => self.count(part, atoms, watch).map(Sum::Count),
            _ => self.series(part, watch).map(Sum::Series),
        }
    }

    fn count(&self, part: Part, atoms: usize, watch: &dyn Watch) -> Result<BigUint, Error> {
        let mut last_level = LastLevel::new(watch.cancellation());
        let mut below = Frontier::default();
        let mut key = Vec::new();
        let mut total = BigUint::ZERO;
        self.each_branch(part, watch, |walk, count| {
            let mut lower_parts = BigUint::ZERO;
            walk.each_level(|level| {
                level.frontier(&mut below)?;
                lower_parts += self
                    .counts
                    .get_or(&mut below, &mut key, |below| last_level.count(below, atoms))?;
                Ok(())
            })?;
            total += lower_parts * count;
            Ok(())
        })?;
        Ok(total)
    }

    fn series(&self, part: Part, watch: &dyn Watch) -> Result<FractionSum, Error> {
        let mut last_level = LastLevel::new(watch.cancellation());
        let mut below = Frontier::default();
        let mut key = Vec::new();
        let mut series = FractionSum::default();
        self.each_branch(part, watch, |walk, count| {
            let mut polynomials = BTreeMap::<CycleType, Vec<u128>>::new();
            walk.each_level(|level| {
                level.frontier(&mut below)?;
                let known = self
                    .series
                    .get_or(&mut below, &mut key, |below| numerators(&mut last_level, below))?;
                for (cycle_type, numerator) in known.iter() {
                    let sum = polynomials.entry(*cycle_type).or_default();
                    sum.resize(sum.len().max(numerator.len()), 0);
                    // Terms of 85 bits leave room for more levels than can be listed.
                    sum.iter_mut().zip(numerator).for_each(|(sum, term)| *sum += term);
                }
                Ok(())
            })?;
            for (cycle_type, polynomial) in polynomials {
                let polynomial = Vec::from_iter(polynomial.iter().map(|&term| term * count));
                series.add(cycle_type.lengths().collect(), &polynomial);
            }
            Ok(())
        })?;
        Ok(series)
    }

    /// Hands `visit` the branches of `part` in the next level, each with its number of upper parts.
    fn each_branch(
        &self,
        part: Part,
        watch: &dyn Watch,
        mut visit: impl FnMut(Walk<'_>, &BigUint) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let cancellation = watch.cancellation();
        let branches = self.branches(part.modulus(), cancellation)?;
        let ours = branches.iter().skip(part.residue() as usize).step_by(part.modulus() as usize);
        let all = ours.len();
        if all == 0 {
            watch.advance(STEPS_OF_PART);
        }
        let orderly = &mut Orderly::default();
        for (position, branch) in ours.enumerate() {
            let (above, count) = &self.frontiers[branch.frontier];
            let size = self.sizes[self.depth];
            visit(Walk { branch, above, size, orderly, cancellation }, count)?;
            watch.advance(steps_of_item(position, all));
        }
        Ok(())
    }

    fn branches(&self, parts: u64, cancellation: &Cancellation) -> Result<Arc<[Branch]>, Error> {
        let mut known = self.branches.lock().expect("no part panics");
        if let Some(branches) = known.get(&parts) {
            return Ok(branches.clone());
        }
        let frontiers = Vec::from_iter(self.frontiers.iter().map(|(frontier, _)| frontier));
        let branches = cut(&frontiers, self.sizes[self.depth], parts, cancellation)?;
        Ok(known.entry(parts).or_insert(branches.into()).clone())
    }
}

/// Burnside's sum for the last level, with n!/|G| in place of 1/|G| for n points and the group G. That
/// keeps it whole, and the same factor serves all frontiers. Whoever adds up the parts divides by n!, and
/// checks that this leaves no remainder.
fn numerators(last_level: &mut LastLevel, frontier: &Frontier) -> Result<Numerators, Error> {
    let order = frontier.symmetry.group(frontier.points).order();
    let labellings = factorial(frontier.points) / order;
    let mut numerators = Vec::new();
    last_level.each_polynomial(frontier, |cycle_type, symmetries, polynomial| {
        // At most 10!, which has 22 bits. A term has 63.
        let multiplier = u128::from(symmetries * labellings);
        let numerator = polynomial.iter().map(|&term| multiplier * u128::from(term));
        numerators.push((cycle_type, numerator.collect()));
    })?;
    Ok(numerators.into())
}

/// A branch that is ready to be walked.
struct Walk<'a> {
    branch: &'a Branch,
    above: &'a Frontier,
    size: usize,
    orderly: &'a mut Orderly,
    cancellation: &'a Cancellation,
}

impl Walk<'_> {
    fn each_level(self, visit: impl FnMut(Level<'_>) -> Result<(), Error>) -> Result<(), Error> {
        self.branch.each_level(self.above, self.size, self.orderly, self.cancellation, visit)
    }
}
