//! From the FILE arguments to a list of files, each once.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rank3_context::Context;
use rank3_context::system::Cancellable;
use rank3_core::{Error, ErrorKind, Result, shown};
use walkdir::WalkDir;

use super::patterns::{WILD, matching};
use crate::atomic::is_draft;
use crate::layout::{SUMMARY, TOTAL, is_run_folder};
use crate::manifest::{Manifest, Origin, Parameters};

/// What file managers leave in folders, besides hidden files.
const LITTER: [&str; 3] = ["Thumbs.db", "desktop.ini", "__MACOSX"];

#[derive(Clone, Debug)]
pub struct Input {
    pub path: PathBuf,
    /// `None` for a pipe, which can be read only once.
    pub size: Option<u64>,
}

/// Opens `path`, or standard input for `-`.
pub fn open_input<'a>(context: Context<'a>, path: &Path) -> Result<Box<dyn Read + Send + 'a>> {
    if path == Path::new("-") {
        return Ok(Box::new(Cancellable(io::stdin(), context.cancellation)));
    }
    Ok(Box::new(Cancellable(File::open(path).map_err(Error::reading(path))?, context.cancellation)))
}

/// The files that `paths` name, with folders opened, in order.
pub fn expand(context: Context<'_>, paths: &[PathBuf]) -> Result<Vec<Input>> {
    let mut inputs = Inputs::default();
    for pattern in paths {
        for mut path in matching(pattern)? {
            if is_run_folder(&path) {
                context
                    .note(format!("{} is a run folder, so only its census is read.", shown(&path)));
                path = census_of_folder(&path)?;
            }
            match path != Path::new("-") && path.is_dir() {
                true => inputs.add_folder(context, &path)?,
                false => inputs.add(&path)?,
            }
        }
    }
    Ok(inputs.files)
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
        name if name.contains(WILD) => Some("No file matches this pattern."),
        _ => None,
    }
}

/// Whether this entry of a folder is no input. A run inside the folder was most likely made from it.
fn is_passed_over(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.') || LITTER.contains(&&*name) || is_draft(&name) || is_run_folder(path)
}

#[derive(Default)]
struct Inputs {
    files: Vec<Input>,
    /// By device and inode, so that links and other spellings are seen through.
    seen: HashMap<Option<(u64, u64)>, PathBuf>,
}

impl Inputs {
    /// Adds a file, or only notes a folder as seen.
    fn add(&mut self, path: &Path) -> Result<()> {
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
            self.files.push(Input { path: path.to_owned(), size });
        }
        Ok(())
    }

    fn add_folder(&mut self, context: Context<'_>, folder: &Path) -> Result<()> {
        let mut entries = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
        while let Some(entry) = entries.next() {
            let path = entry.as_ref().map_or_else(|error| error.path(), |entry| Some(entry.path()));
            let path = path.unwrap_or(folder).to_owned();
            if path == folder || !is_passed_over(&path) {
                // The walk's own error does not name its cause, so the system is asked again.
                let cause = |error: walkdir::Error| path.read_dir().err().unwrap_or(error.into());
                entry.map_err(cause).map_err(Error::reading(&path))?;
                self.add(&path)?;
                continue;
            }
            // The entry may be an error: the lock file of an editor is a hidden link that leads nowhere.
            context.note(format!("Passing over {}.", shown(&path)));
            if entry.is_ok_and(|entry| entry.file_type().is_dir()) {
                entries.skip_current_dir();
            }
        }
        Ok(())
    }
}
