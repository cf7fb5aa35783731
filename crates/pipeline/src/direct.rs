//! The direct method with its cache, its checkpoints and its checks.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use num_bigint::BigUint;
use rank3_aggregator::{ClosedForm, GeneratingFunction, check_duality};
use rank3_core::{FixedGraphs, MAX_COATOMS};
use rank3_direct::{Direct, Journal, PeelingOrder, cost};

use crate::Pipeline;
use crate::error::{Error, Result};
use crate::observer::{Observer, Unit, stage};
use crate::store::cache::Cache;

fn numbers(polynomial: &[BigUint]) -> String {
    polynomial.iter().map(BigUint::to_string).collect::<Vec<_>>().join(" ")
}

fn parse_numbers(text: &str) -> Option<Vec<BigUint>> {
    text.split_ascii_whitespace().map(|number| number.parse().ok()).collect()
}

fn entry_name(coatoms: usize) -> String {
    format!("fixed-graphs-c{coatoms}")
}

fn cached(cache: &Cache, coatoms: usize) -> Option<FixedGraphs> {
    let text = String::from_utf8(cache.get(&entry_name(coatoms))?).ok()?;
    let term = |line: &str| {
        let (cycle_type, polynomial) = line.split_once(' ')?;
        Some((cycle_type.parse().ok()?, parse_numbers(polynomial)?))
    };
    FixedGraphs::new(coatoms, text.lines().map(term).collect::<Option<BTreeMap<_, _>>>()?)
}

fn keep(cache: &Cache, fixed: &FixedGraphs) -> bool {
    let lines: Vec<String> = fixed
        .polynomials()
        .map(|(cycle_type, f)| format!("{cycle_type} {}\n", numbers(f)))
        .collect();
    cache.put(&entry_name(fixed.coatoms()), lines.concat().as_bytes())
}

/// The pieces of an unfinished computation.
struct Pieces<'a> {
    cache: &'a Cache,
    observer: &'a dyn Observer,
    /// Whether the observer knows that other cycle types, and passes of the identity, were found.
    told: [AtomicBool; 2],
    done: AtomicU64,
}

impl Journal for Pieces<'_> {
    fn recall(&self, name: &str) -> Option<Vec<BigUint>> {
        let polynomial =
            parse_numbers(str::from_utf8(&self.cache.get(&format!("piece-{name}"))?).ok()?)?;
        let kind = usize::from(name.contains("pass"));
        if !self.told[kind].swap(true, Relaxed) {
            let pieces = ["cycle types", "passes of the identity"][kind];
            self.observer.note(&format!("Resuming the direct method from its finished {pieces}."));
        }
        Some(polynomial)
    }

    fn keep(&self, name: &str, polynomial: &[BigUint]) {
        self.cache.put(&format!("piece-{name}"), (numbers(polynomial) + "\n").as_bytes());
    }

    fn progress(&self, done: u64) {
        self.observer.advance(done.saturating_sub(self.done.fetch_max(done, Relaxed)));
    }
}

fn refusal(error: rank3_direct::Error) -> Error {
    let mend = match error {
        rank3_direct::Error::TooManyCoatoms(_) => {
            "\n  c = 17 would take days, and hundreds of gigabytes of memory. \
             R(c,a) = R(a,c), so for up to 16 atoms use: rank3 value C A"
        }
        rank3_direct::Error::Memory { .. } => {
            "\n  Raise it with --memory-limit, or use a machine with more memory."
        }
        _ => "",
    };
    Error::new(format!("{error}{mend}"))
}

fn suspect(error: rank3_aggregator::Error) -> Error {
    Error::new(format!(
        "{error}\n  The cache may hold a wrong result: try --no-cache, or --double-check, which removes it."
    ))
}

/// The direct method's results for every number of coatoms up to c.
pub(crate) struct Reference {
    pub(crate) fixed: FixedGraphs,
    /// For 1 to c coatoms.
    pub(crate) functions: Vec<GeneratingFunction>,
}

impl Reference {
    pub(crate) fn function(&self) -> &GeneratingFunction {
        self.functions.last().expect("there is at least one coatom")
    }
}

impl Pipeline<'_> {
    /// R(c,a) for every a, by the direct method.
    pub fn direct(&self, coatoms: usize) -> Result<GeneratingFunction> {
        Ok(self.reference(coatoms, &self.cache())?.function().clone())
    }

    /// The same for each number of coatoms from 1 to `coatoms`.
    pub(crate) fn direct_up_to(&self, coatoms: usize) -> Result<Vec<GeneratingFunction>> {
        Ok(self.reference(coatoms, &self.cache())?.functions)
    }

    /// R(`coatoms`, `atoms`). One of the two may be of any size.
    pub fn value(&self, coatoms: &BigUint, atoms: &BigUint) -> Result<BigUint> {
        match usize::try_from(coatoms.min(atoms)) {
            Ok(0) => Ok(BigUint::ZERO),
            Ok(small @ ..=MAX_COATOMS) => {
                Ok(ClosedForm::new(&self.direct(small)?)?.value(coatoms.max(atoms))?)
            }
            _ => Err(Error::new(
                "one of C and A must be at most 16: the direct method ends there\n  \
                 c = 17 would take days, and hundreds of gigabytes of memory.",
            )),
        }
    }

    /// For each sum from 0 to `max_sum`, the counts R(c,a) with that c + a, by c from 1.
    pub fn antidiagonals(&self, max_sum: usize) -> Result<Vec<Vec<BigUint>>> {
        if max_sum / 2 > MAX_COATOMS {
            return Err(Error::new(format!(
                "the sum {max_sum} needs R(17,17), and the direct method ends at 16\n  The largest sum is 33."
            )));
        }
        let functions = self.direct_up_to((max_sum / 2).max(1))?;
        let rows: Vec<Vec<BigUint>> =
            functions.iter().map(|function| function.counts().take(max_sum).collect()).collect();
        let antidiagonal = |sum: usize| {
            (1..sum).map(|c| rows[c.min(sum - c) - 1][c.max(sum - c)].clone()).collect()
        };
        Ok((0..=max_sum).map(antidiagonal).collect())
    }

    pub(crate) fn cache(&self) -> Cache {
        Cache::of_user(self.settings.cache)
    }

    pub(crate) fn is_cached(&self, coatoms: usize) -> bool {
        cached(&self.cache(), coatoms).is_some()
    }

    fn engine(&self) -> Direct<'static> {
        Direct::new()
            .threads(self.settings.thread_count())
            .memory_limit(self.settings.memory_bytes())
    }

    /// Refuses at once what would not fit, and not after the smaller cases.
    pub(crate) fn admit_direct(&self, coatoms: usize, cache: &Cache) -> Result<()> {
        rank3_core::ConnectionGraph::new(coatoms.min(1))?;
        let to_compute =
            (0..=coatoms).rfind(|&c| self.settings.double_check || cached(cache, c).is_none());
        to_compute.map_or(Ok(()), |c| self.engine().admits(c).map_err(refusal))
    }

    pub(crate) fn reference(&self, coatoms: usize, cache: &Cache) -> Result<Reference> {
        self.admit_direct(coatoms, cache)?;
        let mut reference =
            Reference { fixed: self.fixed_graphs(0, cache)?, functions: Vec::new() };
        for c in 1..=coatoms {
            let fixed = self.fixed_graphs(c, cache)?;
            reference.functions.push(
                GeneratingFunction::from_fixed_graphs(&fixed, &reference.fixed).map_err(suspect)?,
            );
            reference.fixed = fixed;
        }
        check_duality(&reference.functions).map_err(suspect)?;
        if self.settings.double_check {
            self.observer.note("Double check: a second peeling order gave the same polynomials.");
        }
        Ok(reference)
    }

    pub(crate) fn fixed_graphs(&self, coatoms: usize, cache: &Cache) -> Result<FixedGraphs> {
        let fixed = match cached(cache, coatoms) {
            Some(fixed) => fixed,
            None => {
                self.compute(coatoms, PeelingOrder::Fastest, cache, |fixed| keep(cache, fixed))?
            }
        };
        if self.settings.double_check
            && self.compute(coatoms, PeelingOrder::Second, cache, |_| true)? != fixed
        {
            cache.remove(|name| name == entry_name(coatoms));
            return Err(Error::new(format!(
                "the double check failed: two peeling orders disagree at c = {coatoms}\n  \
                 The cached result is removed. If it happens again, test the machine's memory and report it."
            )));
        }
        Ok(fixed)
    }

    /// `secure` stores the result and says whether its pieces may go.
    fn compute(
        &self,
        coatoms: usize,
        order: PeelingOrder,
        cache: &Cache,
        secure: impl FnOnce(&FixedGraphs) -> bool,
    ) -> Result<FixedGraphs> {
        // The small cases take less time than a bar or a thread would.
        let long = coatoms > 9;
        let observer = if long { self.observer } else { &() };
        let pieces = Pieces { cache, observer, told: Default::default(), done: AtomicU64::new(0) };
        let engine = self.engine().order(order).journal(&pieces);
        let engine = if long { engine } else { engine.threads(1) };
        let (label, steps) =
            (format!("direct, c = {coatoms}"), cost(coatoms).map(|cost| cost.steps));
        let result = stage(observer, &label, steps, Unit::Steps, || engine.fixed_graphs(coatoms));
        // Pieces that fail a check together must not be resumed from either.
        if result
            .as_ref()
            .map_or_else(|error| matches!(error, rank3_direct::Error::Inconsistent(_)), secure)
        {
            cache.remove(|name| name.starts_with(&format!("piece-c{coatoms}-")));
        }
        result.map_err(refusal)
    }
}
