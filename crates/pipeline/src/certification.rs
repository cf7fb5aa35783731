//! No count from graphs is given out before it has been held against the direct method.

use std::io::{self, Write};

use rank3_aggregator::{GeneratingFunction, certify};
use rank3_core::{Census, pair_count};

use crate::Pipeline;
use crate::error::{Error, Result};
use crate::store::census_file::CensusFile;
use crate::store::sources::{listed, missing_parts};

/// Up to here the direct method takes seconds.
const QUICK: usize = 14;

/// How far counts can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// They come from the direct method, and passed its checks.
    Direct,
    /// They come from graphs that agree with the direct method for every r.
    Certified,
    /// They come from graphs that agree with it for every r that these counts depend on.
    CertifiedInRange,
    /// They come from graphs, and the direct method would take long for this c.
    Unchecked,
    /// They are what some graphs contribute, and may be less or more than R(c,a).
    Partial,
}

impl Verdict {
    /// The word for it in `summary.json`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Direct => "direct",
            Self::Certified => "certified",
            Self::CertifiedInRange => "certified-in-range",
            Self::Unchecked => "unchecked",
            Self::Partial => "partial",
        }
    }
}

/// R(c,a) for a from 1 to some number of atoms, and how far that can be trusted.
#[derive(Clone, Debug)]
pub struct Counts {
    /// For certified graphs this is the direct method's, which equals theirs in the range.
    pub(crate) function: GeneratingFunction,
    max_atoms: u64,
    verdict: Verdict,
}

impl Counts {
    /// How far the counts can be trusted.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// What a reader must be told about these counts, if anything.
    pub fn warning(&self) -> Option<String> {
        let c = self.function.coatoms();
        match self.verdict {
            Verdict::Partial => Some(format!(
                "partial: what the given graphs contribute to R({c},a), not R({c},a) itself"
            )),
            Verdict::Unchecked => Some(format!(
                "unchecked: the graphs were not held against the direct method for c = {c}, which takes long; \
                 to check them, run `rank3 count -c {c}` once, which fills the cache, and then this again"
            )),
            _ => None,
        }
    }

    /// The largest a.
    pub fn max_atoms(&self) -> u64 {
        self.max_atoms
    }

    /// The pairs of a and R(c,a).
    pub fn values(&self) -> impl Iterator<Item = (u64, num_bigint::BigUint)> + use<> {
        (1..=self.max_atoms).zip(self.function.counts().skip(1))
    }

    /// Writes an OEIS b-file. A warning comes first, as a comment.
    pub fn write(&self, output: &mut dyn Write) -> io::Result<()> {
        if let Some(warning) = self.warning() {
            writeln!(output, "# {warning}")?;
        }
        self.values().try_for_each(|(a, count)| writeln!(output, "{a} {count}"))
    }
}

impl Pipeline<'_> {
    pub(crate) fn counts(&self, function: GeneratingFunction, verdict: Verdict) -> Counts {
        Counts { function, max_atoms: self.settings.max_atoms, verdict }
    }

    /// The counts by the direct method.
    pub fn count_directly(&self, coatoms: usize) -> Result<Counts> {
        Ok(self.counts(self.direct(coatoms)?, Verdict::Direct))
    }

    /// What the graphs of `file` contribute, unchecked.
    pub fn partial_counts(&self, file: &CensusFile) -> Result<Counts> {
        file.coatoms()?;
        Ok(self.counts(GeneratingFunction::from_census(file.census())?, Verdict::Partial))
    }

    /// The counts for every a from `file`, which must be certified as a whole.
    pub fn certified_function(&self, file: &CensusFile) -> Result<GeneratingFunction> {
        let mut settings = self.settings.clone();
        settings.max_atoms = u64::MAX;
        let counts = Pipeline::new(settings, self.observer).certified_counts(file)?;
        counts.warning().map_or(Ok(counts.function), |warning| Err(Error::new(warning)))
    }

    /// The counts from `file`, or an error that lists what is missing or repeated.
    pub fn certified_counts(&self, file: &CensusFile) -> Result<Counts> {
        let coatoms = file.coatoms()?;
        let refuse = |faults: String, first_affected: usize| {
            let parts: Vec<String> = missing_parts(&file.sources, coatoms)
                .iter()
                .map(|part| format!("{part} is missing"))
                .collect();
            let offer = match first_affected {
                0 | 1 => String::new(),
                a => format!(
                    "\n  The graphs are right for every r below {a}, so they serve: --max-atoms {}",
                    a - 1
                ),
            };
            file.fault(format!("these are not exactly the connection graphs of {coatoms} coatoms, so no counts are given\n  {}{}\n  \
                 Too few: did a job die, did a loop start at r = 1, were parts numbered from 1, or did shortg run \
                 without -f? Too many: did a job run twice?{offer}\n  \
                 `rank3 count --partial` prints what these graphs contribute.",
                faults.replace('\n', "\n  "),
                listed(&parts),
            ))
        };
        if coatoms > QUICK
            && !self.settings.double_check
            && !(QUICK + 1..=coatoms).all(|c| self.is_cached(c))
        {
            let function = GeneratingFunction::from_census(&file.census)?;
            return match self.first_plain_fault(&file.census, &function)? {
                Some((fault, a)) => Err(refuse(fault, a)),
                None => Ok(self.counts(function, Verdict::Unchecked)),
            };
        }
        let reference = self.reference(coatoms, &self.cache())?;
        match certify(&file.census, &reference.fixed, reference.function()) {
            Ok(()) => Ok(self.counts(reference.function().clone(), Verdict::Certified)),
            Err(faults) if faults.first_affected() as u64 > self.settings.max_atoms => {
                Ok(self.counts(reference.function().clone(), Verdict::CertifiedInRange))
            }
            Err(faults) => Err(refuse(faults.to_string(), faults.first_affected())),
        }
    }

    /// What can be found wrong without the direct method for c: an r without any graph, or a count
    /// that differs from R(a,c) for a small a.
    fn first_plain_fault(
        &self,
        census: &Census,
        function: &GeneratingFunction,
    ) -> Result<Option<(String, usize)>> {
        let coatoms = function.coatoms();
        let in_range = self.settings.max_atoms.min(pair_count(coatoms) as u64) as usize;
        let absent = (0..=in_range).find(|&r| census.classes().all(|class| class.connectors != r));
        let duals =
            self.direct_up_to(absent.map_or(in_range, |r| r.saturating_sub(1)).clamp(1, QUICK))?;
        let mut pairs = function.counts().skip(1).zip(&duals);
        let wrong = pairs.find(|(count, dual)| dual.counts().nth(coatoms).as_ref() != Some(count));
        Ok(match wrong.map(|(_, dual)| dual.coatoms()) {
            Some(a) if absent.is_none_or(|r| a < r) => {
                Some((format!("a = {a}: the count is not R({a},{coatoms})"), a))
            }
            _ => absent.map(|r| (format!("r = {r}: 0 graphs, expected some"), r)),
        })
    }
}
