//! Tests of what only a caller of the library can see. They are one program, to link once.

mod cancelling;
mod certification;
mod draws;
mod errors;
mod plans;

use std::path::{Path, PathBuf};

use rank3_pipeline::{Pipeline, Request, Settings};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.cache = false;
    settings
}

fn pipeline() -> Pipeline<'static> {
    Pipeline::new(settings(), &())
}

fn request(coatoms: usize, folder: &Path) -> Request {
    let mut request = Request::new(coatoms);
    request.folder = Some(folder.to_owned());
    request
}

#[test]
fn the_shipped_settings_are_the_defaults() {
    assert_eq!(Settings::load(&root().join("pipeline.toml")).unwrap(), Settings::default());
}
