//! From the FILE arguments to a list of files, each once.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::patterns::matching;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result, shown};
use crate::store::atomic::is_draft;
use crate::store::layout::{SUMMARY, TOTAL, is_run_folder};
use crate::store::manifest::{Manifest, Origin, Parameters};
use crate::system::Cancellable;

/// What file managers leave in folders, besides hidden files.
const LITTER: [&str; 3] = ["Thumbs.db", "desktop.ini", "__MACOSX"];

#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub(crate) path: PathBuf,
    /// `None` for a pipe, which can be read only once.
    pub(crate) size: Option<u64>,
}

/// Opens `path`, or standard input for `-`.
pub(crate) fn open_input<'a>(
    context: Context<'a>,
    path: &Path,
) -> Result<Box<dyn Read + Send + 'a>> {
    if path == Path::new("-") {
        return Ok(Box::new(Cancellable(io::stdin(), context.cancellation)));
    }
    Ok(Box::new(Cancellable(File::open(path).map_err(Error::reading(path))?, context.cancellation)))
}

/// The files that `paths` name, with folders opened, in order.
pub(crate) fn expand(context: Context<'_>, paths: &[PathBuf]) -> Result<Vec<Input>> {
    let mut walk = Walk { inputs: Vec::new(), seen: HashMap::new(), context };
    for path in &Vec::from_iter(paths.iter().flat_map(|path| matching(path))) {
        if is_run_folder(path) {
            context.note(format!("{} is a run folder, so only its census is read.", shown(path)));
            walk.visit(&census_of_folder(path)?)?;
        } else {
            walk.visit(path)?;
        }
    }
    Ok(walk.inputs)
}

/// The census that a run folder stands for.
fn census_of_folder(path: &Path) -> Result<PathBuf> {
    let error = match Manifest::of(path)? {
        Manifest::Sound(Parameters { origin: Origin::Direct { .. }, subject, .. }) => {
            Error::input("a direct run has no census")
                .with_hint(format!("Give -c {} and no FILE.", subject.points()))
        }
        Manifest::Sound(Parameters { origin: Origin::Levels | Origin::Shapes, .. }) => {
            Error::input("a run over all ranks has no census")
        }
        _ if path.join(TOTAL).exists() && path.join(SUMMARY).exists() => {
            return Ok(path.join(TOTAL));
        }
        _ => Error::new(ErrorKind::Unfinished, "this run is not finished, so it has no census yet")
            .with_hint("Its own command finishes it."),
    };
    Err(error.in_file(path))
}

/// What a name of no file was probably meant to be.
fn likely_slip(path: &Path) -> Option<&'static str> {
    match path.to_string_lossy() {
        name if name.parse::<u8>().is_ok() => Some("The number of coatoms goes after -c."),
        name if name.contains(['*', '?', '[']) => Some("No file matches this pattern."),
        _ => None,
    }
}

struct Walk<'a> {
    inputs: Vec<Input>,
    /// By device and inode, so that links and other spellings are seen through.
    seen: HashMap<Option<(u64, u64)>, PathBuf>,
    context: Context<'a>,
}

impl Walk<'_> {
    fn visit(&mut self, path: &Path) -> Result<()> {
        let metadata = (path != Path::new("-")).then(|| fs::metadata(path)).transpose();
        let metadata = metadata
            .map_err(|error| Error::reading(path)(error).with_any_hint(likely_slip(path)))?;
        let identity = metadata.as_ref().map(|metadata| (metadata.dev(), metadata.ino()));
        if let Some(earlier) = self.seen.insert(identity, path.to_owned()) {
            let earlier = shown(&earlier);
            let later = shown(path);
            let message = format!("the same file is given twice: as {earlier} and as {later}");
            return Err(Error::input(message).with_hint("Leave one out."));
        }
        if !metadata.as_ref().is_some_and(fs::Metadata::is_dir) {
            let size = metadata.filter(fs::Metadata::is_file).map(|metadata| metadata.len());
            self.inputs.push(Input { path: path.to_owned(), size });
            return Ok(());
        }
        let entries = fs::read_dir(path)
            .and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
        let mut names: Vec<_> = entries.map_err(Error::reading(path))?;
        names.sort_unstable();
        for name in names {
            let text = name.to_string_lossy();
            // A run inside the folder was most likely made from it.
            if text.starts_with('.')
                || LITTER.contains(&&*text)
                || is_draft(&text)
                || is_run_folder(&path.join(&name))
            {
                self.context.note(format!("Passing over {}.", shown(&path.join(name))));
            } else {
                self.visit(&path.join(name))?;
            }
        }
        Ok(())
    }
}
