//! Hasse diagrams as SVG. All text in them is numbers of ours.

use std::fmt::Write;

use num_bigint::BigUint;
use rank3_core::{GradedLattice, Lattice};

use super::graded_layout::arranged;
use super::layout::larger_rank;

const GAP: usize = 44;
const MARGIN: usize = 30;
/// The width that a row of several diagrams may fill.
const PAGE: usize = 1100;

struct Picture {
    width: usize,
    height: usize,
    body: String,
}

impl Picture {
    fn new(
        (width, height): (usize, usize),
        [faint, strong, marks]: [String; 3],
        caption: &str,
    ) -> Self {
        let body = format!(
            "<path d=\"{faint}\" stroke=\"#aaa\"/>\n<path d=\"{strong}\" stroke=\"#24568c\" stroke-width=\"1.4\"/>\n\
         <g stroke=\"#222\">\n{marks}</g>\n<text x=\"{}\" y=\"{}\">{caption}</text>\n",
            width / 2,
            height - 14
        );
        Self { width, height, body }
    }
}

fn edge(path: &mut String, from: (usize, usize), to: (usize, usize)) {
    let _ = write!(path, "M{} {}L{} {}", from.0, from.1, to.0, to.1);
}

fn dot((x, y): (usize, usize), colour: &str) -> String {
    format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"5\" fill=\"{colour}\"/>\n")
}

fn picture_of(lattice: &Lattice, index: &BigUint) -> Picture {
    let upright = lattice.coatoms() <= lattice.atoms();
    let nodes = if upright { larger_rank(lattice) } else { larger_rank(&lattice.dual()) };
    let points = lattice.coatoms().min(lattice.atoms());
    let caption = format!("c = {}, a = {}, no. {index}", lattice.coatoms(), lattice.atoms());
    let span = GAP * (nodes.len().max(points) - 1);
    let width = (span + 2 * MARGIN).max(7 * caption.len() + 10);
    // A wide diagram needs more height, or its edges lie too flat to follow.
    let outer = 50 + span / 20;
    let middle = 70 + span / 6;
    let mut levels = [0, outer, outer + middle, 2 * outer + middle].map(|y| y + 20);
    let height = levels[3] + 44;
    if !upright {
        levels.reverse();
    }
    let spread = |count: usize, span: usize, i: usize| match count {
        1 => width / 2,
        _ => (width - span) / 2 + span * i / (count - 1),
    };
    let inner = (span - span / (points + 1)).max(GAP * (points - 1));
    let point = |v: usize| (spread(points, inner, v), levels[1]);
    let node = |i: usize| (spread(nodes.len(), span, i), levels[2]);
    let ends = [(width / 2, levels[0]), (width / 2, levels[3])];

    let mut faint = String::new();
    let mut strong = String::new();
    let mut marks = String::new();
    for v in 0..points {
        edge(&mut faint, ends[0], point(v));
        marks += &dot(point(v), "#222");
    }
    for (i, each) in nodes.iter().enumerate() {
        let (x, y) = node(i);
        edge(&mut faint, ends[1], (x, y));
        each.neighbours.iter().for_each(|&v| edge(&mut strong, point(v), (x, y)));
        marks += &match (each.elements, each.neighbours.len()) {
            (1, 1) => dot((x, y), "#fff"),
            (1, _) => dot((x, y), "#222"),
            (loners, _) => format!(
                "<rect x=\"{}\" y=\"{}\" width=\"40\" height=\"18\" rx=\"9\" fill=\"#fff\"/>\
                 <text x=\"{x}\" y=\"{}\" stroke=\"none\">{loners}</text>\n",
                x - 20,
                y - 9,
                y + 4
            ),
        };
    }
    marks += &(dot(ends[0], "#222") + &dot(ends[1], "#222"));
    Picture::new((width, height), [faint, strong, marks], &caption)
}

fn graded_picture_of(lattice: &GradedLattice) -> Picture {
    let sizes = &lattice.sizes;
    let bottom = lattice.elements() - 2;
    let span = GAP * (sizes.iter().max().unwrap_or(&1) - 1);
    let caption = sizes.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
    let width = (span + 2 * MARGIN).max(7 * caption.len() + 10);
    let step = 44 + span / 10;
    let mut places = vec![(width / 2, 20); bottom + 2];
    places[bottom].1 += step * (sizes.len() + 1);
    for (depth, level) in arranged(lattice).iter().enumerate() {
        for (i, &element) in level.iter().enumerate() {
            // A narrow level is spread a little, so that its edges stand more upright.
            let own = (GAP * (level.len() - 1) * 3 / 2).min(span);
            places[element] =
                ((width - own) / 2 + own * i / (level.len() - 1).max(1), 20 + step * (depth + 1));
        }
    }
    let mut faint = String::new();
    let mut strong = String::new();
    for (lower, upper) in lattice.hasse_diagram() {
        edge(
            if lower.max(upper) < bottom { &mut strong } else { &mut faint },
            places[lower],
            places[upper],
        );
    }
    let marks = places.iter().map(|&place| dot(place, "#222")).collect();
    Picture::new((width, places[bottom].1 + 44), [faint, strong, marks], &caption)
}

/// One SVG document with the Hasse diagram of each lattice, captioned with its index.
///
/// Loners are hollow, and more than three on one element are shown as their number.
pub fn to_svg(lattices: &[(BigUint, Lattice)]) -> String {
    page(lattices.iter().map(|(index, lattice)| picture_of(lattice, index)))
}

/// Without an index, the layout of a larger picture would take long.
pub const MOST_ELEMENTS_OF_PICTURE: usize = 100;

/// Whether `lattice` is small enough for [`graded_to_svg`].
pub fn has_picture(lattice: &GradedLattice) -> bool {
    lattice.index().is_some() || lattice.elements() <= MOST_ELEMENTS_OF_PICTURE
}

/// The same for any rank. One without an index is captioned with the sizes of its levels.
pub fn graded_to_svg(lattices: &[GradedLattice]) -> String {
    page(lattices.iter().map(|lattice| match lattice.index().zip(lattice.of_rank_3()) {
        Some((index, lattice)) => picture_of(&lattice, index),
        None => graded_picture_of(lattice),
    }))
}

fn page(pictures: impl Iterator<Item = Picture>) -> String {
    let mut x = 0;
    let mut y = 0;
    let mut width = 1;
    let mut height = 1;
    let mut body = String::new();
    for picture in pictures {
        if x > 0 && x + picture.width > PAGE {
            x = 0;
            y = height;
        }
        let _ = write!(body, "<g transform=\"translate({x} {y})\">\n{}</g>\n", picture.body);
        x += picture.width;
        width = width.max(x);
        height = height.max(y + picture.height);
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"sans-serif\" font-size=\"11\" text-anchor=\"middle\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}
