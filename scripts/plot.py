"""Draws docs/growth.svg from docs/bench.csv, which `make bench` writes."""

import csv
import math
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
COLOURS = ("#b5561d", "#2d7d46", "#24568c")
LEFT, RIGHT, TOP, BOTTOM = 70, 620, 20, 330
COATOMS = range(7, 16)
DECADES = range(-3, 3)

Curves = dict[str, list[tuple[int, float]]]

# Each curve, and the work of its rows.
WORKS = {"graphs kept": "run -c {}", "fused": "run -c {} --fused", "direct": "count -c {}"}


def read_curves() -> Curves:
    with (DOCS / "bench.csv").open() as file:
        seconds = {row["work"]: float(row["CPU s, 1 thread"]) for row in csv.DictReader(file)}
    return {
        name: [(c, seconds[work.format(c)]) for c in COATOMS if work.format(c) in seconds]
        for name, work in WORKS.items()
    }


def x_of(coatoms: int) -> int:
    return LEFT + (RIGHT - LEFT) * (coatoms - COATOMS[0]) // (len(COATOMS) - 1)


def y_of(decade: float) -> int:
    return round(BOTTOM - (BOTTOM - TOP) * (decade - DECADES[0]) / (len(DECADES) - 1))


def text(x: int, y: int, words: str, anchor: str = "middle", colour: str = "#222") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def draw(curves: Curves) -> str:
    parts = ['<rect width="640" height="380" fill="#fff"/>']
    for decade in DECADES:
        parts.append(f'<path d="M{LEFT} {y_of(decade)}H{RIGHT}" stroke="#ddd"/>')
        parts.append(text(LEFT - 8, y_of(decade) + 4, f"{10**decade:g} s", "end"))
    parts += [text(x_of(c), BOTTOM + 20, str(c)) for c in COATOMS]
    parts.append(text((LEFT + RIGHT) // 2, BOTTOM + 40, "coatoms"))
    for (name, figures), colour in zip(curves.items(), COLOURS):
        points = [(x_of(c), y_of(math.log10(seconds))) for c, seconds in figures]
        line = " ".join(f"{x},{y}" for x, y in points)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{x}" cy="{y}" r="3" fill="{colour}"/>' for x, y in points]
        x, y = points[-1]
        side = (-8, "end") if x == RIGHT else (8, "start")
        parts.append(text(x + side[0], y - 2, name, side[1], colour))
    opening = '<svg xmlns="http://www.w3.org/2000/svg" width="640" height="380" '
    return "\n".join([opening + 'font-family="sans-serif" font-size="12">', *parts, "</svg>\n"])


if __name__ == "__main__":
    (DOCS / "growth.svg").write_text(draw(read_curves()))
