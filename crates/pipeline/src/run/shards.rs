//! Both stages on graphs that the run lists itself.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use rank3_core::{Census, Part};
use rank3_generator::Generator;
use rank3_stream::XzWriter;

use super::folder::{CENSUSES, CHECKSUMS, Folder, GRAPHS, MISSING, names_in};
use super::plan::{Origin, Plan, Shard};
use super::{Gap, Run, Times, timed};
use crate::error::{Error, Result, shown};
use crate::genbgl::Genbgl;
use crate::inputs::{Input, open_input};
use crate::listing::{ALL_CONNECTORS, fused_census, write_graphs};
use crate::observer::{Unit, stage};
use crate::parallel::{self, Abort};
use crate::scan::{Expected, Scan};
use crate::settings::{Bytes, GeneratorKind};
use crate::store::census_file::CensusFile;
use crate::store::{atomic, checksum};

/// A little more than shards take at c = 9.
const BYTES_PER_GRAPH: u64 = 4;
/// A shard's three files take at least a block each.
const BYTES_PER_SHARD: u64 = 3 * 4096;

impl Shard {
    fn graphs_name(&self) -> String {
        format!("{GRAPHS}/{}.g6.xz", self.name)
    }

    fn checksum_name(&self) -> String {
        format!("{CHECKSUMS}/{}.sha256", self.name)
    }

    /// A line for `sha256sum -c`, run in the folder.
    fn checksum_line(&self, checksum: &str) -> String {
        format!("{checksum}  {}\n", self.graphs_name())
    }

    pub(super) fn graphs_path(&self, folder: &Folder) -> PathBuf {
        folder.path.join(self.graphs_name())
    }

    fn matches(&self, folder: &Folder, checksum: &str) -> bool {
        fs::read(folder.path.join(self.checksum_name()))
            .is_ok_and(|line| line == self.checksum_line(checksum).as_bytes())
    }

    pub(super) fn has_graphs(&self, folder: &Folder) -> bool {
        checksum::of_file(&self.graphs_path(folder))
            .is_ok_and(|checksum| self.matches(folder, &checksum))
    }

    /// This shard's census, or what is wrong with it.
    pub(super) fn census(
        &self,
        folder: &Folder,
        plan: &Plan,
    ) -> std::result::Result<CensusFile, String> {
        let file = folder.census(&self.name)?;
        match (&file.sources[..], file.census.coatoms()) {
            (_, Some(c)) if c != plan.coatoms => Err(format!("foreign: its file is of c = {c}")),
            ([source], _) if *source == self.source => Ok(file),
            ([source], _) if plan.shards(None).iter().any(|shard| shard.source == *source) => {
                Err(format!("missing, and {source} is repeated in its place"))
            }
            ([source], _) => Err(format!("foreign: its file holds {source}")),
            _ => Err("foreign: its file is not that of one part".to_owned()),
        }
    }
}

impl Run<'_> {
    /// Lists and counts whatever is not done yet, of one part or of all.
    pub(super) fn work_on_shards(&self, only: Option<Part>, times: &mut Times) -> Result<()> {
        let shards = self.plan.shards(only);
        let uncounted = self.not_done(&shards, "census", |shard| {
            match shard.census(&self.folder, &self.plan) {
                Ok(_) => Ok(()),
                Err(fault) => Err((fault != MISSING).then_some(fault)),
            }
        })?;
        self.folder.create(CENSUSES)?;
        if !self.plan.keeps_graphs() {
            self.announce(shards.len(), uncounted.len(), "counted");
            return timed(times, "generate and count", || {
                self.list("listing and counting", &uncounted, |shard, genbgl, abort| {
                    self.count_fused(shard, genbgl, abort)
                })
            });
        }
        let unlisted =
            self.not_done(&shards, "shard", |shard| match shard.has_graphs(&self.folder) {
                true => Ok(()),
                false => {
                    Err(shard.graphs_path(&self.folder).exists().then(|| "damaged".to_owned()))
                }
            })?;
        self.announce(shards.len(), unlisted.len(), "listed");
        self.announce(shards.len(), uncounted.len(), "counted");
        self.check_disk(&unlisted)?;
        [GRAPHS, CHECKSUMS].into_iter().try_for_each(|subfolder| self.folder.create(subfolder))?;
        timed(times, "generate", || {
            self.list("listing", &unlisted, |shard, genbgl, abort| {
                self.write_shard(shard, genbgl, abort)
            })
        })?;
        timed(times, "count", || self.count_shards(&uncounted))
    }

    /// The shards that fail `check`, which names the fault unless the file is simply not there yet.
    fn not_done<'a>(
        &self,
        shards: &'a [Shard],
        what: &str,
        check: impl Fn(&Shard) -> std::result::Result<(), Option<String>> + Sync,
    ) -> Result<Vec<&'a Shard>> {
        let states = parallel::map(shards, self.pipeline.settings.thread_count(), |shard, _| {
            Ok(check(shard))
        })?;
        let failed =
            shards.iter().zip(states).filter_map(|(shard, state)| Some((shard, state.err()?)));
        let told = failed.map(|(shard, fault)| {
            if let Some(fault) = fault {
                self.pipeline
                    .observer
                    .note(&format!("The {what} {} is {fault}. It is made again.", shard.name));
            }
            shard
        });
        Ok(told.collect())
    }

    fn announce(&self, all: usize, left: usize, done: &str) {
        if left < all {
            self.pipeline
                .observer
                .note(&format!("Resuming: {} of {all} shards are already {done}.", all - left));
        }
    }

    /// About how many graphs `shards` have.
    fn graphs_in(&self, shards: &[&Shard]) -> Result<u64> {
        let mut by_connectors = std::collections::BTreeMap::new();
        for shard in shards {
            *by_connectors.entry(shard.connectors).or_insert(0) += 1;
        }
        let graphs = |(connectors, shards): (Option<usize>, u64)| {
            let range = connectors.map_or(ALL_CONNECTORS, |r| r..=r);
            Ok(shards
                * self
                    .pipeline
                    .admit_listing(self.plan.coatoms, &range, self.plan.parts)?
                    .unwrap_or(0))
        };
        by_connectors.into_iter().map(graphs).sum()
    }

    pub(super) fn check_disk(&self, unlisted: &[&Shard]) -> Result<()> {
        if unlisted.is_empty() {
            return Ok(());
        }
        let need = Bytes(
            self.graphs_in(unlisted)? * BYTES_PER_GRAPH + unlisted.len() as u64 * BYTES_PER_SHARD,
        );
        if let Some(free) =
            crate::system::free_space(&self.folder.path).filter(|&free| free < need.0.into())
        {
            return Err(Error::new(format!(
                "the graphs need about {need} of disk space in {}, and only {} is free\n  \
                 Free some space and give the same command again, or keep no graphs: --fused, in another folder.",
                shown(&self.folder.path),
                Bytes(free as u64),
            )));
        }
        self.pipeline
            .observer
            .note(&format!("The graphs will take up to about {need} of disk space."));
        Ok(())
    }

    fn list(
        &self,
        label: &str,
        shards: &[&Shard],
        job: impl Fn(&Shard, Option<&Genbgl>, &Abort) -> Result<()> + Sync,
    ) -> Result<()> {
        let settings = &self.pipeline.settings;
        let external =
            matches!(self.plan.origin, Origin::Generator { generator: GeneratorKind::Genbgl, .. });
        let genbgl =
            (external && !shards.is_empty()).then(|| Genbgl::find(&settings.genbgl)).transpose()?;
        stage(self.pipeline.observer, label, Some(self.graphs_in(shards)?), Unit::Graphs, || {
            parallel::map(shards, settings.thread_count(), |shard, abort| {
                job(shard, genbgl.as_ref(), abort)
            })
            .map(drop)
        })
    }

    fn write_shard(&self, shard: &Shard, genbgl: Option<&Genbgl>, abort: &Abort) -> Result<()> {
        let (coatoms, observer) = (self.plan.coatoms, self.pipeline.observer);
        let path = shard.graphs_path(&self.folder);
        let failed = Error::writing(&path);
        let draft = atomic::draft(&self.folder.scratch()).map_err(&failed)?;
        if let Some((genbgl, connectors)) = genbgl.zip(shard.connectors) {
            genbgl.list((coatoms, connectors, shard.part), observer, abort, |graphs| {
                let mut xz = XzWriter::new(draft.as_file()).map_err(&failed)?;
                io::copy(graphs, &mut xz).and_then(|_| xz.finish()).map(drop).map_err(&failed)
            })?;
        } else {
            let generator = Generator::new(coatoms)?.part(shard.part);
            write_graphs(&generator, coatoms, &mut draft.as_file(), true, observer, abort)
                .map_err(&failed)?;
        }
        // The checksum goes first, so that a shard never stands without one.
        let checksum = checksum::of_file(draft.path()).map_err(&failed)?;
        self.folder.write(&shard.checksum_name(), shard.checksum_line(&checksum).as_bytes())?;
        atomic::commit(draft, &path).map_err(&failed)
    }

    fn count_fused(&self, shard: &Shard, genbgl: Option<&Genbgl>, abort: &Abort) -> Result<()> {
        let (coatoms, observer) = (self.plan.coatoms, self.pipeline.observer);
        let census = match genbgl.zip(shard.connectors) {
            None => fused_census(&Generator::new(coatoms)?.part(shard.part), observer, abort)?,
            Some((genbgl, connectors)) => {
                genbgl.list((coatoms, connectors, shard.part), observer, abort, |graphs| {
                    let expected = &Expected::from_flag(Some(coatoms));
                    let scan = Scan {
                        path: Path::new("the output of genbgL"),
                        threads: 1,
                        expected,
                        observer: &(),
                        abort,
                    };
                    Ok(scan.read(graphs, None)?.0.census)
                })?
            }
        };
        self.write_census(shard, census)
    }

    fn count_shards(&self, shards: &[&Shard]) -> Result<()> {
        let input = |shard: &&Shard| {
            let path = shard.graphs_path(&self.folder);
            Input { size: path.metadata().ok().map(|metadata| metadata.len()), path }
        };
        let inputs: Vec<Input> = shards.iter().map(input).collect();
        let count = |i: usize, scan: &Scan<'_>| {
            let (file, checksum) = scan.read(open_input(scan.path)?, None)?;
            if !shards[i].matches(&self.folder, &checksum) {
                return Err(Error::in_file(
                    scan.path,
                    "the shard changed while it was read\n  Give the same command again.",
                ));
            }
            self.write_census(shards[i], file.census)
        };
        self.pipeline.scan_each(&inputs, Some(self.plan.coatoms), count).map(drop)
    }

    fn write_census(&self, shard: &Shard, census: Census) -> Result<()> {
        let file = CensusFile::new(census, Some(shard.source.clone()));
        self.folder.write(&Folder::census_name(&shard.name), &file.to_bytes())
    }

    pub(super) fn censuses_of_shards(
        &self,
    ) -> Result<Vec<std::result::Result<(String, CensusFile), Gap>>> {
        let shards = self.plan.shards(None);
        let expected: std::collections::HashSet<String> =
            shards.iter().map(|shard| format!("{}.census", shard.name)).collect();
        let names = names_in(&self.folder.path.join(CENSUSES));
        if let Some(name) =
            names.iter().find(|name| !name.starts_with('.') && !expected.contains(*name))
        {
            let fault = "this file is a foreign or repeated part: it is none of this run's\n  Move it out of the folder.";
            return Err(Error::in_file(&self.folder.path.join(CENSUSES).join(name), fault));
        }
        parallel::map(&shards, self.pipeline.settings.thread_count(), |shard, _| {
            Ok(match shard.census(&self.folder, &self.plan) {
                Ok(file) => Ok((Folder::census_name(&shard.name), file)),
                Err(fault) => {
                    Err(Gap { part: shard.part, fault: format!("{} is {fault}", shard.source) })
                }
            })
        })
    }
}
