//! Counts, with how far they can be trusted.

use std::io::{self, Write};

use num_bigint::BigUint;
use rank3_aggregator::{GeneratingFunction, write_b_file};
use rank3_context::{Context, Unit};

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

    pub(super) fn with_verdict(self, verdict: Verdict) -> Self {
        Self { verdict, ..self }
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
        (self.verdict == Verdict::Partial).then(|| {
            format!("partial: what the given graphs contribute to R({c},a), not R({c},a) itself")
        })
    }

    /// The largest a, or the largest size of whichever level varies.
    pub fn max_atoms(&self) -> u64 {
        self.max_atoms
    }

    /// The pairs of a size and its count, such as a and R(c,a).
    pub fn values(&self) -> impl Iterator<Item = (u64, BigUint)> + use<> {
        (1..=self.max_atoms).zip(self.terms_from_1())
    }

    fn terms_from_1(&self) -> Box<dyn Iterator<Item = BigUint> + Send + Sync> {
        match &self.terms {
            Terms::Of(function) => {
                let mut counts = function.counts();
                counts.next();
                counts
            }
            Terms::Listed(terms) => Box::new(terms.clone().into_iter()),
        }
    }

    /// Writes an OEIS b-file. A warning comes first, as a comment.
    pub fn write(&self, output: &mut dyn Write) -> io::Result<()> {
        self.write_with(output, &|_| Ok(()))
    }

    /// The same as a stage.
    #[doc(hidden)]
    pub fn write_in(&self, context: Context<'_>, output: &mut dyn Write) -> io::Result<()> {
        context.stage("writing", Some(self.max_atoms), Unit::Results, |context| {
            self.write_with(output, &|lines| written(context, lines))
        })
    }

    fn write_with(
        &self,
        output: &mut dyn Write,
        written: &dyn Fn(u64) -> io::Result<()>,
    ) -> io::Result<()> {
        if let Some(warning) = self.warning() {
            writeln!(output, "# {warning}")?;
        }
        write_b_file("", &mut *self.terms_from_1(), self.max_atoms, output, written)
    }
}

/// Reports more `lines`, and looks for a cancellation.
pub(super) fn written(context: Context<'_>, lines: u64) -> io::Result<()> {
    context.observer.advance(lines);
    Ok(context.cancellation.check()?)
}
