//! A key that is quick to find, and that fixes the cycle index of a group.
//!
//! A coset permutes the twin classes. Where it has a cycle of l classes of k points each, its
//! elements do on those points what S_k does, with every cycle l times as long, each k!^(l-1)
//! times over. So the coset's term of the cycle index depends only on its *shape*: how many such
//! cycles it has for each (l, k).

use rank3_core::MAX_COATOMS;
use rank3_symmetry::Group;

/// The numbers of cycles, packed exactly: each (l, k) has a field wide enough for 16 / (l k).
pub(crate) type Shape = u128;

/// Entry (l - 1, k - 1) is the position of a field. That of (1, 1) is 0.
const FIELDS: [[u8; MAX_COATOMS]; MAX_COATOMS] = {
    let mut fields = [[0; MAX_COATOMS]; MAX_COATOMS];
    let mut i = 0;
    let mut position = 0;
    while i < MAX_COATOMS * MAX_COATOMS {
        let l = i / MAX_COATOMS + 1;
        let k = i % MAX_COATOMS + 1;
        if l * k <= MAX_COATOMS {
            fields[l - 1][k - 1] = position;
            position += (MAX_COATOMS / (l * k)).ilog2() as u8 + 1;
        }
        i += 1;
    }
    assert!(position <= 128);
    fields
};

/// Replaces `shapes` by the sorted shapes of the cosets of `group`.
#[inline]
pub(crate) fn shapes_of(group: &Group, degree: usize, shapes: &mut Vec<Shape>) {
    // Most points are fixed and have no twin, so start from all being so, and correct the others.
    let field = |length: u32, class: u16| -> Shape {
        1 << FIELDS[length as usize - 1][class.count_ones() as usize - 1]
    };
    let mut identity = degree as Shape;
    let mut later_twins = 0;
    for &class in group.twins.classes() {
        identity = identity + field(1, class) - Shape::from(class.count_ones());
        later_twins |= class & (class - 1);
    }
    shapes.clear();
    shapes.push(identity);
    for coset in &group.cosets[1..] {
        // A coset keeps the order within classes, so it permutes their first points.
        let moved = coset.moved(MAX_COATOMS) as u16;
        shapes.push(coset.cycles(moved & !later_twins).fold(identity, |shape, cycle| {
            let length = cycle.count_ones();
            let class = group.twins.class_of(cycle.trailing_zeros() as usize);
            shape + field(length, class) - Shape::from(length) * field(1, class)
        }));
    }
    shapes.sort_unstable();
}
