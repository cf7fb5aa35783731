//! The numbering is a promise. These values are not expected from elsewhere: they record what the
//! first release printed, and a change that alters one breaks every index that users have stored.

use rank3_numbering::{Catalogue, Enumerator};
use sha2::{Digest, Sha256};

/// A digest of the indices and cover relations of a sample.
fn fingerprint(catalogue: &Catalogue, c: usize, a: usize) -> String {
    let mut lattices = Enumerator::new(catalogue.clone(), c, a).unwrap();
    let mut digest = Sha256::new();
    let ends = [1u8.into(), lattices.count()];
    for index in lattices.random_indices(2018).take(if a > 1000 { 20 } else { 400 }).chain(ends) {
        let lattice = lattices.lattice(&index).unwrap();
        assert_eq!(lattices.index(&lattice).unwrap(), index);
        digest.update(format!("{index} {:?}\n", lattice.covers()));
    }
    format!("{:x}", digest.finalize())[..16].to_owned()
}

#[test]
fn the_numbering_is_that_of_the_first_release() {
    let mut found = Vec::new();
    for points in 1..=9 {
        let catalogue = Catalogue::new(points, &Default::default()).unwrap();
        // By way of the stored form, which must not matter.
        let catalogue = Catalogue::from_bytes(&catalogue.to_bytes()).unwrap();
        found.push(
            [(points, points), (14, points), (points, 20_000)]
                .map(|(c, a)| fingerprint(&catalogue, c, a))
                .join(" "),
        );
    }
    let released = [
        "b0869e434e2e9401 9b794817412803bb cc20a23cbce608e3",
        "184c57e0f0d8227c 33972fe793461dd4 99b49357bbd4dc23",
        "e091aef47e7991c9 23b7aa0a127fe5dc 4484d8a4395ff03e",
        "d43f58e074a04fca 922fddd39dadb7d1 d88841616cac4751",
        "c629733ac72815b0 31c03f53d17cc19c 46a22f2cb5bc0f1c",
        "7f4cab901ce62279 668120bc95491f6c 13c73b84db8ef85a",
        "d227fcff3e8902de 5fe125ee08e6c160 af2fc9febd0c363d",
        "8c782dd6aa4115b5 856130f36d45eade af69d29e16f0bca1",
        "f1db650e3a608b3c 77ec3c3c361d9ef6 63b15a24814eddd2",
    ];
    assert_eq!(found, released);
}
