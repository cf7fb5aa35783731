//! Hasse diagrams as SVG. All text in them is numbers of ours.

use std::fmt::Write;

use rank3_core::GradedLattice;

use super::layout::{Layout, MARGIN, PAGE, caption};

/// An SVG is one document, so it cannot stream.
pub const MOST_PICTURED: usize = 1000;

struct Picture {
    width: usize,
    height: usize,
    body: String,
}

fn picture(lattice: &GradedLattice) -> Picture {
    let layout = Layout::of(lattice);
    let caption = caption(lattice);
    let width = (layout.span.0 + 2 * MARGIN).max(7 * caption.len() + 10);
    let height = layout.span.1 + 64;
    let place = |node: usize| {
        let (x, y) = layout.places[node];
        (x + (width - layout.span.0) / 2, y + 20)
    };

    let mut faint = String::new();
    let mut strong = String::new();
    let mut marks = String::new();
    for (upper, node) in layout.nodes.iter().enumerate() {
        let (x, y) = place(upper);
        for &lower in &node.neighbours[1] {
            // The edges at the top and at the bottom say nothing, so they are faint.
            let is_faint = upper == 0 || lower + 1 == layout.nodes.len();
            let (to_x, to_y) = place(lower);
            let path = if is_faint { &mut faint } else { &mut strong };
            let _ = write!(path, "M{x} {y}L{to_x} {to_y}");
        }
        let fill = if node.is_doubly_irreducible { "#fff" } else { "#222" };
        let _ = match node.count {
            1 => writeln!(marks, "<circle cx=\"{x}\" cy=\"{y}\" r=\"5\" fill=\"{fill}\"/>"),
            count => writeln!(
                marks,
                "<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"18\" rx=\"9\" fill=\"{fill}\"/>\
                 <text x=\"{x}\" y=\"{}\" stroke=\"none\">{count}</text>",
                x - node.width() / 2,
                y - 9,
                node.width(),
                y + 4
            ),
        };
    }
    let body = format!(
        "<path d=\"{faint}\" stroke=\"#aaa\"/>\n<path d=\"{strong}\" stroke=\"#24568c\" stroke-width=\"1.4\"/>\n\
         <g stroke=\"#222\">\n{marks}</g>\n<text x=\"{}\" y=\"{}\">{caption}</text>\n",
        width / 2,
        height - 14
    );
    if width <= PAGE {
        return Picture { width, height, body };
    }
    let body = format!("<g transform=\"scale(0.{:04})\">\n{body}</g>\n", 10_000 * PAGE / width);
    Picture { width: PAGE, height: (height * PAGE).div_ceil(width), body }
}

/// One SVG document with the Hasse diagram of each lattice, captioned with its index, or else with its sizes.
///
/// Elements with one cover above and one below are hollow. In a level of more than eight, more than three between
/// the same two are shown as their number.
pub fn to_svg(lattices: &[GradedLattice]) -> String {
    let mut x = 0;
    let mut y = 0;
    let mut width = 1;
    let mut height = 1;
    let mut body = String::new();
    for picture in lattices.iter().map(picture) {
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
