"""Against real Sage."""

import collections
import itertools
import os
import shutil
from pathlib import Path

import pytest
import rank3
import sage.all__sagemath_graphs as graphs
import sage.all__sagemath_modules as modules
from sage.all__sagemath_graphs import Integer, Poset, Posets


@pytest.mark.parametrize("sizes", [(4, 5), (3, 4, 3), (2, 3, 3, 2), (2, 2, 3, 2, 2)])
def test_our_lattices_are_graded_and_no_two_isomorphic(sizes):
    posets = [lattice.to_sage() for lattice in rank3.lattices(*sizes)]
    assert len(posets) == rank3.value(*sizes) > 50
    for poset in posets:
        assert poset.is_graded() and tuple(map(len, poset.level_sets()))[-2:0:-1] == sizes
    by_degrees = collections.defaultdict(list)
    for poset in posets:
        by_degrees[tuple(poset.hasse_diagram().degree_sequence())].append(poset)
    pairs = [pair for alike in by_degrees.values() for pair in itertools.combinations(alike, 2)]
    assert pairs and not any(one.is_isomorphic(other) for one, other in pairs)


def compositions(n):
    return [(k, *rest) for k in range(1, n + 1) for rest in compositions(n - k)] if n else [()]


def test_the_posets_of_sage_give_our_counts(monkeypatch):
    # Sage looks for nauty's program under its own name, which Debian changes.
    Path("genposetg").symlink_to(shutil.which("genposetg") or shutil.which("nauty-genposetg"))
    monkeypatch.setenv("PATH", f"{Path.cwd()}{os.pathsep}{os.environ['PATH']}")
    for n in range(2, 9):
        found = collections.Counter(
            tuple(map(len, poset.level_sets()))[::-1]
            for poset in Posets(n)
            if poset.is_graded() and poset.with_bounds().is_lattice()
        )
        assert found.pop((n,)) == 1
        assert found == {sizes: rank3.value(*sizes) for sizes in compositions(n) if len(sizes) > 1}


def test_children_of_parallel_count_after_their_parent(python):
    script = """
import sage.all__sagemath_graphs, rank3
from sage.parallel.decorate import parallel
def work(c):
    return rank3.value(c, c, cache=False)
print(work(6), sorted(count for _, count in parallel(ncpus=2)(work)([4, 5, 6])))
"""
    # R(4,4), R(5,5) and R(6,6) from Kohonen's table.
    assert python(script).stdout == "1384 [34, 190, 1384]\n"


def test_sage_integers_and_posets_are_taken():
    assert rank3.value(Integer(6), Integer(6), threads=Integer(1)) == 1384
    assert rank3.formula(Integer(5))(Integer(10) ** 6) == 911451918774522871241702
    for lattice in rank3.lattices(Integer(3), Integer(5)):
        poset = lattice.to_sage().relabel(lambda v: (str(v), None))
        assert rank3.index(poset) == rank3.index(poset.hasse_diagram()) == lattice.index
        edges = poset.hasse_diagram().edges()
        forms = [
            edges,
            {"covers": edges},
            poset.relations(),
            (list(poset), poset.cover_relations()),
            {"meet": poset.meet_matrix().rows()},
            {"join": poset.join_matrix()},
        ]
        assert [rank3.index(form) for form in forms] == [lattice.index] * 6
        with pytest.raises(rank3.InputError, match="meets or joins"):
            rank3.index(poset.meet_matrix().rows())
    sets = Poset(([graphs.Set(s) for s in ("", "a", "b", "ab", "abc")], lambda s, t: s.issubset(t)))
    assert rank3.index({"lower_covers": {s: sets.lower_covers(s) for s in sets}}, coatoms=1) == 1
    cube = Poset(([frozenset(s) for s in graphs.Subsets("abc")], lambda s, t: s <= t), facade=False)
    assert rank3.lattice(3, 3, index=rank3.index(cube)).to_sage().is_isomorphic(cube)
    with pytest.raises(rank3.InputError, match="not graded"):
        rank3.index(Posets.PentagonPoset())


def test_generating_functions_expand_to_the_counts():
    gf = rank3.formula(5).to_sage()
    series = modules.PowerSeriesRing(modules.QQ, "x", default_prec=40)
    expanded = series(gf.numerator()) / series(gf.denominator())
    assert expanded.padded_list(40) == rank3.counts(5, max_atoms=39)
    gf = rank3.formula(middle=3).to_sage()
    series = modules.PowerSeriesRing(modules.QQ, "x,y", default_prec=10)
    expanded = (series(gf.numerator()) / series(gf.denominator())).polynomial()
    assert expanded[4, 5] == rank3.value(4, 3, 5)


def test_the_recipes_of_the_manual(command, recipes):
    def executed(page):
        names = {**vars(graphs), **vars(modules)}
        for recipe in recipes(page):
            exec(recipe, names)
        return names

    Path("r9.json").write_text(command("formula -c 9 --format json"))
    names = executed("docs/formulas.md")
    assert [names["R"](a) for a in range(100)] == rank3.counts(9, max_atoms=99)
    assert names["gf"] == rank3.formula(9).to_sage()
    Path("lattice.json").write_text(command("lattice 5 12 --index 4778 --format json"))
    assert rank3.index(executed("docs/lattices.md")["L"]) == 4778


IS_OF_CLASS = {
    "semimodular": lambda poset: poset.is_upper_semimodular(),
    "lower-semimodular": lambda poset: poset.is_lower_semimodular(),
    "modular": lambda poset: poset.is_modular(),
    "distributive": lambda poset: poset.is_distributive(),
    "geometric": lambda poset: poset.is_geometric(),
}


def canonical(poset):
    return tuple(poset.hasse_diagram().canonical_label().edges(labels=False, sort=True))


@pytest.mark.parametrize("sizes", [(3, 3), (6, 4), (3, 4, 3), (4, 4, 2), (2, 3, 3, 2)])
def test_a_class_has_the_lattices_that_sage_picks_from_all(sizes):
    posets = [lattice.to_sage() for lattice in rank3.lattices(*sizes)]
    for name, is_of_class in IS_OF_CLASS.items():
        ours = [lattice.to_sage() for lattice in rank3.lattices(*sizes, class_=name)]
        picked = filter(is_of_class, posets)
        assert sorted(map(canonical, ours)) == sorted(map(canonical, picked)), name
        assert len(ours) == rank3.value(*sizes, class_=name)


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("semimodular", (4, 8, 6, 3)),
        ("lower-semimodular", (3, 20, 4)),
        ("modular", (4, 9, 10, 8, 3)),
        ("distributive", (3, 5, 6, 6, 5, 4, 3, 2)),
        ("geometric", (20, 10)),
    ],
)
def test_sage_accepts_a_sample_of_larger_ones(name, sizes):
    step = rank3.value(*sizes, class_=name) // 25 + 1
    sample = list(itertools.islice(rank3.lattices(*sizes, class_=name), 0, None, step))
    assert len(sample) > 5 and all(IS_OF_CLASS[name](lattice.to_sage()) for lattice in sample)
