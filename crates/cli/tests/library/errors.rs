//! Errors have a kind, a source and a hint of their own.

use std::error::Error as _;
use std::{fs, io};

use rank3::Pipeline;
use rank3_context::Observer;
use rank3_core::{ErrorKind, Part};

use crate::{count_directly, count_file, pipeline, request, root, settings};

#[test]
fn each_fault_has_its_kind() {
    let count =
        |name: &str| count_file(&pipeline(), root().join("fixtures/inputs/refuse").join(name));
    let missing = count("nowhere").unwrap_err();
    let source = missing.source().and_then(|source| source.downcast_ref::<io::Error>()).unwrap();
    assert_eq!((missing.kind(), source.kind()), (ErrorKind::Io, io::ErrorKind::NotFound));

    let spoilt = count("made-with-d1.g6").unwrap_err();
    assert_eq!(spoilt.kind(), ErrorKind::Input);
    assert!(spoilt.hint().unwrap().contains("-d0:2") && !spoilt.message().contains("-d0:2"));
    assert_eq!(spoilt.to_string(), format!("{}\n  {}", spoilt.message(), spoilt.hint().unwrap()));

    assert_eq!(count("one-graph-missing.g6").unwrap_err().kind(), ErrorKind::Uncertified);
    assert_eq!(count_directly(&pipeline(), 17).unwrap_err().kind(), ErrorKind::OutOfReach);

    let folder = tempfile::tempdir().unwrap();
    rank3_pipeline::run_part(
        pipeline().context(),
        &request(5, folder.path()),
        Part::new(0, 2).unwrap(),
    )
    .unwrap();
    assert_eq!(
        rank3_pipeline::merge(pipeline().context(), &request(5, folder.path())).unwrap_err().kind(),
        ErrorKind::Unfinished
    );
    assert_eq!(pipeline().run(&request(6, folder.path())).unwrap_err().kind(), ErrorKind::Folder);
}

#[test]
fn a_direct_run_fails_if_it_cannot_keep_a_piece() {
    /// Puts a file where the pieces of c = 14 would go.
    struct Blocker(std::path::PathBuf);
    impl Observer for Blocker {
        fn begin(&self, label: &str, _: Option<u64>, _: rank3_context::Unit) {
            if label.ends_with("14") {
                fs::write(&self.0, "").unwrap();
            }
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let blocker = Blocker(folder.path().join("polynomials"));
    let error = Pipeline::new(settings(), &blocker).run(&request(14, folder.path())).unwrap_err();
    assert!(error.kind() == ErrorKind::Io && error.message().contains("piece-c14"), "{error}");
}
