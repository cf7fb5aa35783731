//! Tests of what only a caller of the library can see. They are one program, to link once.

mod cancelling;
mod certification;
mod draws;
mod errors;
mod plans;
mod promised;
mod rivals;

use std::path::{Path, PathBuf};

use rank3::{Answer, Counts, Error, Graphs, Pipeline, Question, Request, Settings, Subject};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.cache = false;
    settings
}

/// The parts of a job and the length of its bar depend on the threads, so tests of those fix them.
fn on_threads(threads: u64) -> Settings {
    let mut settings = settings();
    settings.threads = threads;
    settings
}

fn pipeline() -> Pipeline<'static> {
    Pipeline::new(settings(), &())
}

fn request(coatoms: usize, folder: &Path) -> Request {
    Request { subject: Subject::Rank3(coatoms), folder: Some(folder.to_owned()), files: Vec::new() }
}

/// R(c,a) for a up to 1000, from the graphs in `file`.
fn count_file(pipeline: &Pipeline<'_>, file: PathBuf) -> Result<Counts, Error> {
    let graphs = Graphs::Files { files: vec![file], coatoms: None };
    match pipeline.answer(&Question::CountsOfGraphs { graphs, last: 1000, partial: false })? {
        Answer::Counts(counts) => Ok(counts),
        other => panic!("{other:?}"),
    }
}

/// The same by the direct method.
fn count_directly(pipeline: &Pipeline<'_>, coatoms: usize) -> Result<Counts, Error> {
    rank3::counts_by_sizes(pipeline, &rank3::OpenSizes::new([coatoms], []), 1000)
}

#[test]
fn the_shipped_settings_are_the_defaults() {
    assert_eq!(Settings::load(&root().join("pipeline.toml")).unwrap(), Settings::default());
}
