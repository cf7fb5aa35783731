//! Closed forms against the paper, the OEIS and PARI/GP.

use serde_json::{Value, json};

use crate::support::Place;

fn formula(place: &Place, c: usize) -> Value {
    serde_json::from_str(&place.ok(&format!("rank3 formula -c {c} --format json"))).unwrap()
}

/// The text with its lines joined, and no spaces.
fn flat(place: &Place, c: usize) -> String {
    place.ok(&format!("rank3 formula -c {c}")).split_whitespace().collect()
}

#[test]
fn the_quasipolynomials_are_kohonens() {
    let place = Place::new();
    let published = [
        (2, "for a >= 0. R(2,a) = a Recurrence"),
        (3, "R(3,a) = 3/4 a^2 + 1/3 a + [0,-1,-8,3,-4,-5]/12 Recurrence"),
        (
            4,
            "R(4,a) = 97/144 a^3 - 5/6 a^2 + [44,47]/48 a + [0,13,8,-45,40,-19,0,-5,8,-27,40,-37]/72 Recurrence",
        ),
        (
            5,
            "R(5,a) = 175/192 a^4 - 3079/480 a^3 + 11771/480 a^2 + [-7268,-7273]/160 a + [
             33600, 34019, 34072, 33627, 33152, 34915, 33624, 33947, 33472, 33507,
             34520, 34459, 32832, 33827, 34072, 34395, 33344, 34147, 33432, 33947,
             34240, 33699, 33752, 34267, 32832, 34595, 34264, 33627, 33152, 34147,
             34200, 34139, 33472, 33507, 33752, 35035, 33024, 33827, 34072, 33627,
             33920, 34339, 33432, 33947, 33472, 34275, 33944, 34267, 32832, 33827,
             34840, 33819, 33152, 34147, 33432, 34715, 33664, 33507, 33752, 34267 ]/960
             The true values below a = 3: R(5,0) = 0 R(5,1) = 1 R(5,2) = 5",
        ),
        (6, "R(6,a) = 185521/86400 a^5 - 266581/6912 a^4 + 4268287/12960 a^3 + ["),
        (
            7,
            "W1 = 35406319/3628800 a^6 - 205303771/604800 a^5 + 986460817/181440 a^4 - 908874965/18144 a^3",
        ),
    ];
    for (c, expected) in published {
        assert!(
            flat(&place, c).contains(&expected.split_whitespace().collect::<String>()),
            "c = {c}"
        );
    }
    let valid_from = |c| formula(&place, c)["quasipolynomial"]["valid_from"].as_u64().unwrap();
    assert_eq!([1, 2, 3, 4, 5].map(valid_from), [1, 0, 0, 0, 3]);
    assert_eq!(
        formula(&place, 7)["quasipolynomial"]["coefficients"][3],
        json!({"power": 3, "period": 1, "values": ["-908874965/18144"]})
    );
}

#[test]
fn the_generating_function_for_4_coatoms_is_barkers() {
    // Conjectured in OEIS A322599.
    let expected =
        "N=x+3x^2+8x^3+17x^4+21x^5+21x^6+16x^7+7x^8+3x^9D=(1-x)^4(1+x)^2(1+x+x^2)(1+x^2)Q";
    assert!(flat(&Place::new(), 4).contains(expected));
}

#[test]
fn a_census_gives_the_same_formula() {
    let place = Place::new();
    assert_eq!(place.ok("rank3 formula fixtures/genbgl/c7.g6.xz"), place.ok("rank3 formula -c 7"));
}

#[test]
fn pari_reads_our_formulas_and_gives_our_numbers() {
    let Some(place) = Place::with(&["gp"]) else { return };
    for c in [1, 2, 5, 7, 9, 12] {
        place.ok(&format!("rank3 formula -c {c} --format pari > r.gp"));
        let gp = |script: &str| {
            place.write("check.gp", format!("a = 5; read(\"r.gp\");\n{script}\n"));
            let (output, errors) = place.both("gp -q -f < check.gp");
            assert_eq!(errors, "");
            output
        };
        let counts = format!("0 0\n{}", place.ok(&format!("rank3 count -c {c} --max-atoms 300")));
        assert_eq!(gp("for(n = 0, 300, print(n, \" \", R(n)))"), counts);
        assert_eq!(
            gp("s = gf + O(x^301); for(n = 0, 300, print(n, \" \", polcoef(s, n)))"),
            counts
        );
        assert_eq!(gp("print(R(10^100))"), place.ok(&format!("rank3 value {c} 10^100")));
        // PARI reduces fractions, so this says that ours was in lowest terms.
        assert_eq!(
            gp("print(poldegree(denominator(gf)))"),
            format!("{}\n", formula(&place, c)["recurrence"]["order"])
        );
    }
}

#[test]
fn pari_refuses_a_missing_extra_or_fractional_argument() {
    let Some(place) = Place::with(&["gp"]) else { return };
    let of_one = ["R()", "R(5, 9)", "R(1/2)", "R(2.)", "R(x)", "R(-1)"].as_slice();
    let of_two = ["R(100)", "R(, 9)", "R()", "R(9, 5, 9)", "R(9, 1/2)", "gf(x)", "Rterm()"];
    for (question, calls) in [
        ("-c 5", of_one),
        ("-c 3 --atoms 3", of_one),
        ("--sizes 2 3 2 _", of_one),
        ("-m 5", &of_two),
    ] {
        place.ok(&format!("rank3 formula {question} --format pari > r.gp"));
        for call in calls {
            let (output, errors) = place.both(&format!("echo '{call}' | gp -q -f r.gp"));
            let is_refused = errors.contains("needs") || errors.contains("too many parameters");
            assert!(output.is_empty() && is_refused, "{question}: {call} gave {output}{errors}");
        }
    }
}
