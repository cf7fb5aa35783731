//! A user's program, with every name that `docs/rust.md` shows. It must keep compiling, and keep its results.

use std::error::Error as _;
use std::ops::ControlFlow;

use rank3::{
    BigUint, Cancellation, Error, ErrorKind, GradedLattice, Lattice, LatticeClass, OpenSizes,
    Pipeline, Selection, Settings, in_class,
};

fn pipeline() -> Pipeline<'static> {
    let mut settings = Settings::default();
    settings.cache = false;
    Pipeline::new(settings, &())
}

/// R(4,5) = 68 is Kohonen's. The totals are from OEIS A278691 and A006981, and of the two modular lattices with the
/// sizes 3 3, one is Boolean and the other two copies of M_3 that share an edge.
#[test]
fn counts_and_formulas() -> Result<(), Error> {
    let pipeline = &pipeline();
    let by_atoms = &OpenSizes::new([4u8], []);
    let last = |counts: rank3::Counts| counts.values().last().unwrap();
    assert_eq!(rank3::value(pipeline, &[4u8.into(), 5u8.into()])?, 68u8.into());
    assert_eq!(last(rank3::counts_by_sizes(pipeline, by_atoms, 5)?), (5, 68u8.into()));
    assert_eq!(rank3::formula_by_sizes(pipeline, by_atoms)?.value(&5u8.into())?, 68u8.into());
    assert_eq!(
        rank3::totals(pipeline, 8, None)?,
        [0u8, 1, 1, 1, 2, 4, 9, 22, 60].map(BigUint::from)
    );

    let modular = LatticeClass::Modular;
    let counts = in_class::counts_by_sizes(pipeline, modular, &OpenSizes::new([3u8], []), 3)?;
    assert_eq!(last(counts), (3, 2u8.into()));
    assert_eq!(in_class::value(pipeline, modular, &[3u8.into(), 3u8.into()])?, 2u8.into());
    assert_eq!(in_class::totals(pipeline, modular, 8, None)?[8], 34u8.into());
    Ok(())
}

/// The lengths are those of the counts above.
#[test]
fn lists_and_hasse_diagrams() -> Result<(), Error> {
    let pipeline = &pipeline();
    let mut all = Vec::new();
    let mut keep = |lattice: &GradedLattice| {
        all.push(lattice.to_petgraph());
        ControlFlow::<()>::Continue(())
    };
    let modular = LatticeClass::Modular;
    rank3::each_lattice(pipeline, &[4, 5], Selection::All, &mut keep)?;
    rank3::each_lattice_by_elements(pipeline, 8, None, Selection::All, &mut keep)?;
    in_class::each_lattice(pipeline, modular, &[3, 3], Selection::All, &mut keep)?;
    in_class::each_lattice_by_elements(pipeline, modular, 8, None, Selection::All, &mut keep)?;
    assert_eq!(all.len(), 68 + 60 + 2 + 34);

    let lattice = Lattice::from_petgraph(&all[40])?;
    assert!(rank3::petgraph::algo::is_isomorphic(&lattice.to_petgraph(), &all[40]));
    assert_eq!(rank3::index(pipeline, &lattice)?, 41u8.into());
    Ok(())
}

#[test]
fn errors_and_cancellation() {
    let refusal = rank3::value(&pipeline(), &[17u8.into(), 17u8.into()]).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::OutOfReach);
    assert!(
        refusal.message().contains("16") && refusal.hint().is_some() && refusal.source().is_none()
    );

    let cancellation = Cancellation::new();
    cancellation.cancel();
    let error = rank3::totals(&pipeline().cancellation(cancellation), 12, None).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}
