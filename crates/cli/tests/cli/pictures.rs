//! Hasse diagrams as SVG and as TikZ.

use std::collections::BTreeSet;

use crate::support::Place;

/// The text between `before` and `after`, wherever those stand.
fn between<'a>(text: &'a str, before: &'a str, after: char) -> impl Iterator<Item = &'a str> {
    text.split(before).skip(1).map(move |rest| rest.split(after).next().unwrap())
}

#[test]
fn pictures_have_every_element_and_cover() {
    let place = Place::new();
    for request in ["5 8 --index 1000", "4 5 4 --random 1 --seed 1"] {
        let lattice =
            |format: &str| place.ok(&format!("rank3 lattice {request} --format {format}"));
        let json: serde_json::Value = serde_json::from_str(&lattice("json")).unwrap();
        let covers: Vec<[usize; 2]> = serde_json::from_value(json["covers"].clone()).unwrap();
        let (svg, tikz) = (lattice("svg"), lattice("tikz"));
        assert_eq!(
            [lattice("dot").matches("->").count(), svg.matches('M').count()],
            [covers.len(); 2]
        );
        assert_eq!([svg.matches("<circle").count(), tikz.matches("\\node").count()], [15; 2]);
        assert_eq!(tikz.matches("--").count(), covers.len());
        assert!(
            covers.iter().all(|[lower, upper]| tikz.contains(&format!("(e{upper}) -- (e{lower})")))
        );
        assert_eq!(
            BTreeSet::from_iter(between(&tikz, ") at (", ')')).len(),
            15,
            "no two share a place"
        );

        let has_one = |side: usize, element| {
            covers.iter().filter(|cover| cover[side] == element).count() == 1
        };
        let hollow = (0..15).filter(|&element| has_one(0, element) && has_one(1, element)).count();
        assert!(hollow > 0);
        assert_eq!(
            [svg.matches("r=\"5\" fill=\"#fff\"").count(), tikz.matches("[hollow]").count()],
            [hollow; 2]
        );
    }
}

#[test]
fn wide_levels_fit_a_page_and_lose_no_element() {
    let place = Place::new();
    for sizes in ["1 500", "2 3 40", "40 3 2", "2 14 2", "1 300 1", "8 1000", "12 20000"] {
        let svg = place.ok(&format!("rank3 lattice {sizes} --random 4 --seed 1 --format svg"));
        let number = |text: &str| text.parse::<usize>().unwrap();
        let merged: usize = between(&svg, "stroke=\"none\">", '<').map(number).sum();
        let elements = sizes.split(' ').map(number).sum::<usize>() + 2;
        assert_eq!(svg.matches("<circle").count() + merged, 4 * elements, "{sizes}");
        assert!(
            merged > 0 && number(between(&svg, "width=\"", '"').next().unwrap()) <= 900,
            "{sizes}"
        );
    }
}

#[test]
fn a_narrow_level_is_shown_in_full() {
    let place = Place::new();
    let circles = |size| {
        place.ok(&format!("rank3 lattice {size} --all --format svg")).matches("<circle").count()
    };
    assert_eq!([circles(8), circles(9)], [10, 2]);
}

#[test]
#[ignore = "slow"]
fn pdflatex_sets_tikz_within_the_page_of_an_article() {
    let Some(place) = Place::with(&["pdflatex"]) else { return };
    let mut text = "\\documentclass{article}\\usepackage{tikz}\\begin{document}\n".to_owned();
    for request in ["--elements 1", "2 3 40", "6 7 6", "12 20000", "--elements 1000 --rank 996"] {
        text += &place.ok(&format!("rank3 lattice {request} --random 2 --seed 1 --format tikz"));
    }
    place.write("pictures.tex", text + "\\end{document}\n");
    let log = place.ok("pdflatex -halt-on-error -interaction=nonstopmode pictures.tex");
    assert!(log.contains("pictures.pdf") && !log.contains("Overfull"), "{log}");
}
