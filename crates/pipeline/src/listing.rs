//! Stage 1 with our own generator: to graph6, or straight into a census.

use std::io::{self, Write};
use std::ops::{ControlFlow, RangeInclusive};
use std::path::Path;

use num_bigint::BigUint;
use rank3_aggregator::graphs_by_connectors;
use rank3_core::{Census, Part, binomials, factorial, pair_count};
use rank3_generator::Generator;
use rank3_stream::{Writer, XzWriter};
use rank3_worker::Tally;

use crate::Pipeline;
use crate::error::{Error, Result};
use crate::observer::{Observer, Unit, stage};
use crate::parallel::{self, Abort};
use crate::store::atomic;
use crate::store::census_file::CensusFile;

/// More graphs than this in one job would be days of work and tens of terabytes of graph6.
const MOST_GRAPHS: u64 = 1_000_000_000_000;
/// The direct method knows the numbers of graphs up to here within a second.
const QUICKLY_COUNTED: usize = 13;
/// With this few connectors there are under 10^11 graphs, even on 16 coatoms.
const FEW_CONNECTORS: usize = 10;
const REPORT_EVERY: u64 = 1 << 16;

pub(crate) const ALL_CONNECTORS: RangeInclusive<usize> = 0..=usize::MAX;

/// Tells an observer of graphs, now and then.
struct Progress<'a> {
    observer: &'a dyn Observer,
    abort: &'a Abort,
    unreported: u64,
}

impl Progress<'_> {
    #[inline]
    fn add(&mut self, graphs: u64) -> io::Result<()> {
        self.unreported = self.unreported.saturating_add(graphs);
        if self.unreported < REPORT_EVERY {
            return Ok(());
        }
        self.observer.advance(std::mem::take(&mut self.unreported));
        self.abort.check()
    }
}

fn flow(result: io::Result<()>) -> ControlFlow<io::Error> {
    result.map_or_else(ControlFlow::Break, ControlFlow::Continue)
}

/// The number of parts of a run on one machine: enough to share out and to lose little in a kill.
pub(crate) fn default_parts(coatoms: usize) -> u64 {
    match coatoms {
        ..=6 => 1,
        7 => 4,
        8 => 16,
        9 => 64,
        _ => 1000,
    }
}

impl Pipeline<'_> {
    /// Writes graph6 to `path`, as xz if that ends in `.xz`, or to standard output for `-`.
    pub fn generate(
        &self,
        coatoms: usize,
        connectors: RangeInclusive<usize>,
        part: Part,
        path: &Path,
    ) -> Result<()> {
        let generator = Generator::new(coatoms)?.connectors(connectors.clone()).part(part);
        let total = self.admit_listing(coatoms, &connectors, part.modulus())?;
        let compress = path.extension().is_some_and(|ending| ending == "xz");
        // A bar would be torn by graphs that go to the same terminal.
        let observer = if path == Path::new("-") && io::IsTerminal::is_terminal(&io::stdout()) {
            &()
        } else {
            self.observer
        };
        stage(observer, "listing", total, Unit::Graphs, || {
            atomic::write_output(path, |output| {
                write_graphs(&generator, coatoms, output, compress, observer, &Abort::default())
            })
        })
    }

    /// The census of the graphs that matter up to `max_atoms`, from the generator, keeping nothing.
    pub fn census_by_listing(&self, coatoms: usize) -> Result<CensusFile> {
        let connectors = 0..=usize::try_from(self.settings.max_atoms).unwrap_or(usize::MAX);
        let generator = Generator::new(coatoms)?.connectors(connectors.clone());
        let total = self.admit_listing(coatoms, &connectors, 1)?;
        let threads = self.settings.thread_count();
        let parts: Vec<Part> =
            Part::all(if threads == 1 { 1 } else { 2 * threads as u64 }).collect();
        let censuses = stage(self.observer, "listing and counting", total, Unit::Graphs, || {
            parallel::map(&parts, threads, |&part, abort| {
                fused_census(&generator.clone().part(part), self.observer, abort)
            })
        })?;
        let mut file = CensusFile::default();
        censuses.iter().try_for_each(|census| file.census.merge(census))?;
        Ok(file)
    }

    /// About how many graphs one of `parts` parts has, if that is known; an error if too many.
    pub(crate) fn admit_listing(
        &self,
        coatoms: usize,
        connectors: &RangeInclusive<usize>,
        parts: u64,
    ) -> Result<Option<u64>> {
        rank3_core::ConnectionGraph::new(coatoms)?;
        if coatoms > 10 && *connectors.end() <= FEW_CONNECTORS {
            return Ok(None);
        }
        // Adding isolated coatoms shows that the count for fewer is a lower bound.
        let counted = coatoms.min(QUICKLY_COUNTED);
        let by_connectors = graphs_by_connectors(&self.fixed_graphs(counted, &self.cache())?);
        let in_range = by_connectors.iter().enumerate().filter(|(r, _)| connectors.contains(r));
        let graphs: BigUint = in_range.map(|(_, graphs)| graphs).sum();
        // So is the number of labelled simple graphs over c!, which reaches the r beyond theirs.
        let simple = binomials(pair_count(coatoms))
            .iter()
            .enumerate()
            .filter(|(r, _)| connectors.contains(r));
        let graphs = graphs.max(
            (simple.map(|(_, labelled)| labelled).sum::<u128>() / u128::from(factorial(coatoms)))
                .into(),
        );
        match u64::try_from(&graphs / parts) {
            Ok(each @ ..=MOST_GRAPHS) => Ok((counted == coatoms).then_some(each)),
            _ => Err(Error::new(format!(
                "listing these graphs of c = {coatoms} is out of reach: there are {}{graphs}, and a run or a listing takes at most 10^12\n  \
                 For the counts use the direct method: rank3 count -c {coatoms}\n  \
                 For graphs, ask for fewer: rank3 generate -c {coatoms} --connectors R, or --part RES/MOD",
                if counted == coatoms { "" } else { "more than " },
            ))),
        }
    }
}

pub(crate) fn write_graphs(
    generator: &Generator,
    coatoms: usize,
    output: &mut dyn Write,
    compress: bool,
    observer: &dyn Observer,
    abort: &Abort,
) -> io::Result<()> {
    if compress {
        let mut xz = XzWriter::new(output)?;
        write_graphs(generator, coatoms, &mut xz, false, observer, abort)?;
        return xz.finish().map(drop);
    }
    let (mut writer, mut progress) =
        (Writer::new(output), Progress { observer, abort, unreported: 0 });
    let write = |connectors: &[u16]| {
        flow(writer.connection_graph(coatoms, connectors).and_then(|()| progress.add(1)))
    };
    generator.graphs(write).break_value().map_or(Ok(()), Err)?;
    observer.advance(progress.unreported);
    writer.finish().map(drop)
}

/// Counts each family at once: its members share their group.
pub(crate) fn fused_census(
    generator: &Generator,
    observer: &dyn Observer,
    abort: &Abort,
) -> Result<Census> {
    let (mut tally, mut progress) = (Tally::new(), Progress { observer, abort, unreported: 0 });
    let outcome = generator.families(|family| {
        let mut graphs = 0;
        tally.add_alike(&family.base(), family.sizes().inspect(|size| graphs += size.1));
        flow(progress.add(u64::try_from(graphs).unwrap_or(u64::MAX)))
    });
    outcome.break_value().map_or(Ok(()), |error| Err(Error::new(error)))?;
    observer.advance(progress.unreported);
    Ok(tally.census()?)
}
