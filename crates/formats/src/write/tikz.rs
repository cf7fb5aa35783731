//! Hasse diagrams for LaTeX. All text in them is numbers of ours.

use std::fmt::Write;

use rank3_core::GradedLattice;

use super::layout::{GAP, Layout, caption};

/// In hundredths of a millimetre: the usual distance of two nodes, and what the text of an article has room for.
const DISTANCE: usize = 800;
const ROOM: (usize, usize) = (10_800, 17_000);

/// One `tikzpicture`, which needs the package `tikz` and no library. The node of element 7 is named `e7`.
pub fn to_tikz(lattice: &GradedLattice) -> String {
    let layout = Layout::of(lattice);
    // Each direction shrinks by itself, as far as it must.
    let centimetres = |pixels: usize, span: usize, room: usize| {
        let length = (pixels * DISTANCE / GAP).min(pixels * room / span.max(1));
        format!("{}.{:03}", length / 1000, length % 1000)
    };
    // Smaller marks keep apart in a picture that has shrunk much.
    let (dot, font) =
        if layout.span.0 <= 16 * GAP { ("1.6mm", "scriptsize") } else { ("1mm", "tiny") };
    let mut text = format!(
        "% {}\n\\begin{{tikzpicture}}[\n  \
         element/.style={{circle, draw, fill=black, inner sep=0pt, minimum size={dot}}},\n  \
         hollow/.style={{element, fill=white}},\n  \
         many/.style={{draw, fill=white, rounded corners=2pt, inner sep=1.2pt, font=\\{font}}}]\n",
        caption(lattice)
    );
    let mut marks = String::new();
    for (node, &(x, y)) in layout.nodes.iter().zip(&layout.places) {
        let x = centimetres(x, layout.span.0, ROOM.0);
        let y = centimetres(layout.span.1 - y, layout.span.1, ROOM.1);
        let (style, label) = match (node.count, node.is_doubly_irreducible) {
            (1, false) => ("element", String::new()),
            (1, true) => ("hollow", String::new()),
            (count, _) => ("many", count.to_string()),
        };
        let _ = writeln!(text, "  \\coordinate (e{}) at ({x}, {y});", node.element);
        let _ = writeln!(marks, "  \\node[{style}] at (e{}) {{{label}}};", node.element);
    }
    // The edges come first, so that the marks hide those that pass them.
    for node in layout.nodes.iter().filter(|node| !node.neighbours[1].is_empty()) {
        let edge =
            |&lower: &usize| format!(" (e{}) -- (e{})", node.element, layout.nodes[lower].element);
        let _ =
            writeln!(text, "  \\draw{};", String::from_iter(node.neighbours[1].iter().map(edge)));
    }
    text + &marks + "\\end{tikzpicture}\n\n"
}
