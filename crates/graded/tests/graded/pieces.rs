//! The single parts that a run or the cache keeps, under the versions of their methods.
//!
//! Their sums are tested elsewhere. These values say only how the work is dealt, and are those of release 0.3.0. If one
//! changes, raise the version of its method, and put the new version and the new values here together.

use rank3_core::{Cancellation, LatticeClass, Part};
use rank3_graded::Rule::{InClass, Plain};
use rank3_graded::{
    ByDescent, ByLastSize, ByShapes, BySizes, Choice, ClassRule, CountTable, DESCENT_PIECES,
    LEVELS_PIECES, Rule, SHAPES_PIECES, Scope, UpperParts, Variant,
};

const PARTS: u64 = 3;

/// Stands for all that `numbers` say, in their order.
fn digest(numbers: impl IntoIterator<Item = u128>) -> u128 {
    numbers.into_iter().fold(0, |digest, number| (digest * 1009 + number + 1) % 999_999_937)
}

/// With the digest of all parts of the rounds that gather.
fn gathered(rule: Rule, sizes: &[usize]) -> (BySizes, u128) {
    let cancellation = &Cancellation::new();
    let mut count = BySizes::new(rule, sizes, 0, cancellation).unwrap();
    let mut numbers = Vec::new();
    while !count.is_gathered() {
        let parts = Part::all(PARTS).map(|part| count.gather(part, cancellation).unwrap());
        let parts = Vec::from_iter(parts);
        let text =
            String::from_utf8(parts.iter().flat_map(|part| part.result.to_bytes()).collect())
                .unwrap();
        numbers.extend(text.split_ascii_whitespace().map(|number| number.parse::<u128>().unwrap()));
        count.descend(parts).unwrap();
    }
    (count, digest(numbers))
}

/// That digest, and then each part of the last round.
fn by_levels(rule: Rule, sizes: &[usize]) -> Vec<u128> {
    let (count, of_rounds) = gathered(rule, sizes);
    let parts = Part::all(PARTS).map(|part| count.part(part, &Cancellation::new()).unwrap());
    [of_rounds].into_iter().chain(parts.map(|part| part.result.try_into().unwrap())).collect()
}

fn digests(table: impl Fn(Part) -> CountTable) -> Vec<u128> {
    Part::all(PARTS).map(|part| digest(table(part).rows().flatten())).collect()
}

fn by_descent(rule: ClassRule, inner: usize) -> Vec<u128> {
    let cancellation = &Cancellation::new();
    let totals = ByDescent::new(rule, Scope::up_to(inner), u64::MAX, cancellation).unwrap();
    digests(|part| totals.part(part, cancellation).unwrap().result)
}

#[test]
fn the_parts_of_a_count_by_levels_are_those_of_their_version() {
    let [semimodular, modular, distributive, geometric] = [
        LatticeClass::Semimodular,
        LatticeClass::Modular,
        LatticeClass::Distributive,
        LatticeClass::Geometric,
    ]
    .map(ClassRule::best);
    let parts = [
        by_levels(Plain, &[4, 5, 5, 4, 3]),
        by_levels(Plain, &[2, 3, 4, 3]),
        by_levels(Plain, &[3, 11, 3, 4]),
        by_levels(InClass(semimodular), &[4, 7, 7, 5, 3]),
        by_levels(InClass(semimodular.turned()), &[3, 5, 6, 4]),
        by_levels(InClass(modular), &[3, 6, 8, 7, 4, 2]),
        by_levels(InClass(modular.with(Variant::Unpruned)), &[3, 6, 7, 5, 2]),
        by_levels(InClass(distributive), &[3, 5, 6, 6, 5, 3]),
        by_levels(InClass(geometric), &[8, 14]),
    ];
    let pinned = [
        [911594802, 365360587, 349719312, 350708510],
        [898414496, 972, 1003, 961],
        [326875002, 830179, 831655, 893286],
        [488004437, 30810933, 30707414, 27315944],
        [825892501, 5022, 4780, 6714],
        [279786513, 27664, 19160, 24985],
        [86200953, 483, 533, 266],
        [920167140, 3, 6, 7],
        [0, 1, 2, 4],
    ];
    assert_eq!((LEVELS_PIECES, &parts[..]), (1, &pinned.map(Vec::from)[..]));
}

#[test]
fn the_parts_of_a_series_are_those_of_their_version() {
    let (count, _) = gathered(Plain, &[3, 4, 4, usize::MAX]);
    let series = ByLastSize::new(&count);
    let parts = Part::all(PARTS).map(|part| {
        let fractions = series.part(part, &Cancellation::new()).unwrap();
        let terms = fractions.fractions().flat_map(|(_, numerator)| numerator);
        digest(terms.map(|term| term.try_into().unwrap()))
    });
    assert_eq!((LEVELS_PIECES, Vec::from_iter(parts)), (1, vec![450105096, 807491538, 644504401]));
}

#[test]
fn the_parts_of_a_descent_are_those_of_their_version() {
    let parts = [
        by_descent(ClassRule::best(LatticeClass::Semimodular), 18),
        by_descent(ClassRule::best(LatticeClass::Semimodular).turned(), 14),
        by_descent(ClassRule::best(LatticeClass::Modular), 24),
        by_descent(ClassRule::best(LatticeClass::Modular).with(Variant::Regrouped), 20),
        by_descent(ClassRule::best(LatticeClass::Distributive), 34),
        by_descent(ClassRule::best(LatticeClass::Geometric), 26),
    ];
    let pinned = [
        [461583178, 921555603, 682875391],
        [688711037, 356577822, 405506282],
        [188164582, 378975201, 519054016],
        [380836360, 478553867, 151044971],
        [523652230, 175373745, 685971618],
        [276731633, 822679674, 776467361],
    ];
    assert_eq!((DESCENT_PIECES, &parts[..]), (1, &pinned.map(Vec::from)[..]));
}

#[test]
fn the_parts_of_the_totals_by_shapes_are_those_of_their_version() {
    let cancellation = &Cancellation::new();
    let parts = [Choice::Cheapest, Choice::Second].map(|choice| {
        let totals = ByShapes::new(Scope::up_to(16), choice, u64::MAX, cancellation).unwrap();
        digests(|part| totals.part(part, cancellation).unwrap())
    });
    let pinned = [[352318178, 868744936, 702153098], [100521993, 375221123, 314126290]];
    assert_eq!((SHAPES_PIECES, &parts[..]), (1, &pinned.map(Vec::from)[..]));
}

#[test]
fn a_stored_row_is_read_back_and_a_damaged_one_is_refused() {
    let cancellation = &Cancellation::new();
    for rule in [Plain, InClass(ClassRule::best(LatticeClass::LowerSemimodular))] {
        let count = BySizes::new(rule, &[4, 6, 5, 3], 0, cancellation).unwrap();
        let gathered = count.gather(Part::WHOLE, cancellation).unwrap().result;
        let text = String::from_utf8(gathered.to_bytes()).unwrap();
        let read =
            |text: &str| UpperParts::from_bytes(rule, text.as_bytes()).map(|read| read.to_bytes());
        for row in text.lines() {
            let [count, points, rest] = Vec::from_iter(row.splitn(3, ' '))[..] else {
                panic!("{row}")
            };
            let too_many_points = format!("{count} 65 {rest}");
            let no_permutation = format!("{row} 1 1 1 1 1 1");
            for damaged in [format!("{count} {points}"), too_many_points, no_permutation] {
                assert_eq!(read(&damaged), None, "{damaged}");
            }
        }
        assert!(text.lines().count() > 10);
        assert_eq!(read(&Vec::from_iter(text.lines().rev()).join("\n")), Some(text.into()));
    }
}
