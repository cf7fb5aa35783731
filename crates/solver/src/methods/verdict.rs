//! Counts, with how far they can be trusted.

use std::io::{self, Write};

use num_bigint::BigUint;
use rank3_aggregator::GeneratingFunction;
use rank3_context::{Context, Pace, Unit};

/// How far counts can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// They come from a method that lists no connection graphs, and passed its checks.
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

/// The first counts of a sequence, such as R(c,a) for a from 1 to some number, and how far that can
/// be trusted.
#[derive(Clone, Debug)]
pub struct Counts {
    terms: Terms,
    max_atoms: u64,
    verdict: Verdict,
}

#[derive(Clone, Debug)]
enum Terms {
    /// For certified graphs this is the direct method's, which equals theirs in the range.
    Of(GeneratingFunction),
    /// From the size 1 on.
    Listed(Vec<BigUint>),
}

impl Counts {
    #[doc(hidden)]
    pub fn new(function: GeneratingFunction, max_atoms: u64, verdict: Verdict) -> Self {
        Self { terms: Terms::Of(function), max_atoms, verdict }
    }

    #[doc(hidden)]
    pub fn of_terms(terms: Vec<BigUint>) -> Self {
        Self {
            max_atoms: terms.len() as u64,
            terms: Terms::Listed(terms),
            verdict: Verdict::Direct,
        }
    }

    /// How far the counts can be trusted.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Unless they were found term by term.
    #[doc(hidden)]
    pub fn function(&self) -> Option<&GeneratingFunction> {
        if let Terms::Of(function) = &self.terms { Some(function) } else { None }
    }

    /// What a reader must be told about these counts, if anything.
    pub fn warning(&self) -> Option<String> {
        let c = self.function()?.coatoms();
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

    /// The largest a, or the largest size of whichever level varies.
    pub fn max_atoms(&self) -> u64 {
        self.max_atoms
    }

    /// The pairs of a size and its count, such as a and R(c,a).
    pub fn values(&self) -> impl Iterator<Item = (u64, BigUint)> + use<> {
        let terms: Box<dyn Iterator<Item = BigUint> + Send + Sync> = match &self.terms {
            Terms::Of(function) => Box::new(function.counts().skip(1)),
            Terms::Listed(terms) => Box::new(terms.clone().into_iter()),
        };
        (1..=self.max_atoms).zip(terms)
    }

    /// Writes an OEIS b-file. A warning comes first, as a comment.
    pub fn write(&self, output: &mut dyn Write) -> io::Result<()> {
        self.write_with(output, || Ok(()))
    }

    /// The same as a stage, and buffered.
    #[doc(hidden)]
    pub fn write_in(&self, context: Context<'_>, output: &mut dyn Write) -> io::Result<()> {
        context.stage("writing", Some(self.max_atoms), Unit::Results, |context| {
            let mut pace = Pace::new(context, 1000);
            let mut output = io::BufWriter::with_capacity(1 << 16, output);
            self.write_with(&mut output, || Ok(pace.add(1)?))?;
            output.flush()
        })
    }

    fn write_with(
        &self,
        output: &mut dyn Write,
        mut step: impl FnMut() -> io::Result<()>,
    ) -> io::Result<()> {
        if let Some(warning) = self.warning() {
            writeln!(output, "# {warning}")?;
        }
        self.values()
            .try_for_each(|(a, count)| step().and_then(|()| writeln!(output, "{a} {count}")))
    }
}
