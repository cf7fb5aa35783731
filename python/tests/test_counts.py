"""Counts and formulas, against Kohonen's tables and the command."""

import hashlib
import pickle
import re
from fractions import Fraction
from pathlib import Path

import pytest
import rank3
import sympy


def rows(text):
    lines = (line for line in text.splitlines() if line and not line.startswith("#"))
    return [tuple(map(int, line.split())) for line in lines]


def test_values_and_counts_are_the_published_ones():
    published = rows(Path("fixtures/published/values.txt").read_text())
    lists = {c: rank3.counts(c) for c in range(3, 10)}
    assert len(published) > 100
    for c, a, count in published:
        assert rank3.value(c, a) == rank3.value(a, c) == lists[c][a] == count
    assert type(lists[9][1000]) is int and len(lists[9]) == 1001


def test_totals_are_those_of_a278691():
    published = rows(Path("fixtures/published/b278691.txt").read_text())
    assert list(enumerate(rank3.totals(15)))[1:] == published[:15]
    assert [len(rank3.totals(n, rank=r)) for n in (1, 2, 3) for r in (3, 4)] == [2, 2, 3, 3, 4, 4]


def test_all_else_is_what_the_command_prints(command):
    lists = {
        "count -c 3 -m 4 --max-atoms 2500": rank3.counts(3, middle=4, max_atoms=2500),
        "count -c 3 --atoms 4 --max-middle 30": rank3.counts(3, atoms=4, max_middle=30),
        "table --max-sum 12": [0, *rank3.table(12).values()],
        "table --max-sum 10 --totals": rank3.totals(12, rank=3),
        "table --rank 4 --max-sum 10 --totals": rank3.totals(12, rank=4),
    }
    for line, counts in lists.items():
        assert list(enumerate(counts))[1:] == rows(command(line)), line
    table = rank3.table(9, rank=4)
    assert [(*sizes, n) for sizes, n in table.items()] == rows(
        command("table --rank 4 --max-sum 9")
    )
    assert all(rank3.value(*sizes) == n for sizes, n in (table | rank3.table(12)).items())
    assert rank3.value(2, 3, 4, 10**30) == int(command("value 2 3 4 10^30"))
    assert rank3.formula(4).render("pari") == command("formula -c 4 --format pari")
    assert str(rank3.formula(middle=3)) == command("formula -m 3")


def test_any_size_can_be_open(command):
    for sizes in [(2, 3, 4, None), (None, 3, 3), (2, None, 3, 2), (3, 1, None)]:
        words = " ".join(str(size or "_") for size in sizes)
        counts = rank3.counts(sizes=sizes, up_to=8)
        assert list(enumerate(counts)) == [
            (0, 0),
            *rows(command(f"count --sizes {words} --up-to 8")),
        ]
    f = rank3.formula(sizes=(2, 3, 4, None))
    assert str(f) == command("formula --sizes 2 3 4 _") and f.sizes == (2, 3, 4, None)
    assert (
        pickle.loads(pickle.dumps(f))(10**30)
        == eval(repr(f))(10**30)
        == rank3.value(2, 3, 4, 10**30)
    )
    assert rank3.formula(sizes=[None, 3, None]) == rank3.formula(middle=3) != rank3.formula(3)
    assert repr(rank3.formula(sizes=(3, None, 2))) == "rank3.formula(coatoms=3, atoms=2)"


def test_totals_by_rank_and_the_lowest_ranks(command):
    by_rank = rank3.totals(12, by_rank=True)
    lines = [(n, rank, k) for n, row in enumerate(by_rank) for rank, k in enumerate(row) if k]
    assert lines == rows(command("totals 12 --by-rank"))
    assert [rank3.totals(12, rank=rank)[12] for rank in range(12)] == by_rank[12]
    assert rank3.totals(3, rank=0) == [0, 1, 0, 0] and rank3.value() == rank3.value(10) == 1


def test_a_formula_in_two_variables_has_its_recurrence():
    f = rank3.formula(middle=3)
    for a in range(f.recurrence_valid_from, 30):
        assert sum(k * f(7, a - i) for i, k in enumerate(f.recurrence, 1)) == f(7, a)


def test_archives_are_certified():
    archive = Path("fixtures/genbgl/c6.g6.xz")
    assert rank3.count_files([archive]) == rank3.count_files(str(archive)) == rank3.counts(6)
    assert rank3.count_files(archive, coatoms=3, middle=6) == rank3.counts(3, middle=6)
    assert rank3.formula(files=archive).numerator == rank3.formula(6).numerator
    assert rank3.formula(middle=6, files=archive)(7, 8) == rank3.value(7, 6, 8)
    Path("some.g6").write_text("C?\n")
    with pytest.raises(rank3.CertificationError, match="0 graphs, expected 3"):
        rank3.count_files("some.g6")


@pytest.mark.parametrize("fixed", [{}, {"middle": 4}, {"atoms": 3}])
def test_the_parts_of_a_formula_give_its_counts(fixed):
    f, counts = rank3.formula(5, **fixed), rank3.counts(5, **fixed)
    product = [
        sum(d * counts[n - i] for i, d in enumerate(f.denominator[: n + 1])) for n in range(200)
    ]
    assert product == f.numerator + [0] * (200 - len(f.numerator))
    for n in range(f.valid_from, 200):
        terms = [row[n % period] * n**k for period, rows in f.waves for k, row in enumerate(rows)]
        assert sum(terms) == f(n) == counts[n] and type(terms[0]) is Fraction
    for n in range(f.recurrence_valid_from, 200):
        assert sum(k * counts[n - i] for i, k in enumerate(f.recurrence, 1)) == counts[n]
    assert pickle.loads(pickle.dumps(f))(10**400) == eval(repr(f))(10**400) > 10**400


def test_a_formula_shows_as_latex():
    # Kohonen's R(3,a) begins 3/4 a^2 + 1/3 a.
    shown = rank3.formula(3)._repr_latex_()
    assert r"R(3,a) &= \frac{3}{4}\,a^{2} + \frac{1}{3}\,a" in shown and shown.count("$") == 2
    for f in (*map(rank3.formula, range(1, 13)), rank3.formula(middle=6)):
        shown = f._repr_latex_()
        assert (r"\cdots" in shown) == ("cut off" in shown)
        assert isinstance(f, rank3.Rank4Formula) or f"(a \\ge {f.valid_from})" in shown
        assert max(map(len, shown.splitlines())) < 220
    assert "cut off" in shown and "W_{7} &=" in rank3.formula(7)._repr_latex_()


def test_sympy_expands_a_generating_function_to_the_counts():
    x, y = sympy.symbols("x y")
    series = sympy.series(rank3.formula(4).to_sympy(), x, n=8).removeO()
    assert [series.coeff(x, a) for a in range(8)] == rank3.counts(4, max_atoms=7)
    in_x = sympy.cancel(rank3.formula(middle=2).to_sympy().diff(y, 3).subs(y, 0) / 6)
    series = sympy.series(in_x, x, n=6).removeO()
    assert [series.coeff(x, c) for c in range(6)] == [rank3.value(c, 2, 3) for c in range(6)]


def test_a_formula_is_worked_out_once(python):
    script = """
import os, shutil, rank3
for sizes in [(9, 20), (30, 5, 40), (3, 50, 3)]:
    rank3.value(*sizes)
    shutil.rmtree("cache")
    rank3.value(*(size + (size > 10) for size in sizes))
    print(os.path.exists("cache"))
"""
    assert python(script).stdout == "False\n" * 3


def test_settings_are_heeded():
    rank3.value(8, 8, cache=False, threads=1)
    assert not Path("cache").exists()
    Path("few.toml").write_text("max_atoms = 7\ncache = false\n")
    assert len(rank3.counts(4, config=Path("few.toml"))) == 8
    assert len(rank3.counts(4, config="few.toml", max_atoms=0)) == 1
    for limit in ("10MB", 10**7):
        with pytest.raises(rank3.OutOfReachError, match="limit is 10 MB"):
            rank3.value(14, 14, memory_limit=limit)


REFUSED = {
    "value(17, 17)": rank3.OutOfReachError,
    "value(9, 9, 9, 9)": rank3.OutOfReachError,
    "value(3, -1)": rank3.InputError,
    "value(3, 2.0)": TypeError,
    "value(3, 3, thread=1)": TypeError,
    "value(3, 3, threads=10**6)": rank3.InputError,
    "value(3, 3, memory_limit='much')": rank3.InputError,
    "value(3, 3, config='absent')": rank3.MissingFileError,
    "counts(10**30)": rank3.OutOfReachError,
    "counts(2**64 - 1, atoms=2**64 - 1)": rank3.OutOfReachError,
    "counts(3, max_atoms=10**12)": rank3.InputError,
    "counts(3, middle=3, atoms=3)": rank3.InputError,
    "counts(3, max_middle=3)": rank3.InputError,
    "count_files([])": rank3.InputError,
    "count_files('absent')": rank3.MissingFileError,
    "count_files('fixtures/README.md')": rank3.InputError,
    "formula()": rank3.InputError,
    "formula(middle=11)": rank3.OutOfReachError,
    "formula(3).render('html')": rank3.InputError,
    "table(5, rank=5)": rank3.InputError,
    "table(2**64 - 1)": rank3.OutOfReachError,
    "totals(2**64 - 1, rank=4)": rank3.OutOfReachError,
    "totals(26)": rank3.OutOfReachError,
    "lattice(2, 2, index=3)": rank3.InputError,
    "lattice(2, 2, 2, index=1)": rank3.InputError,
    "lattices(2, 2, part=(2, 2))": rank3.InputError,
    "lattices(10, 10)": rank3.OutOfReachError,
    "lattices(2, 10, 10)": rank3.OutOfReachError,
    "lattices(2, 2, elements=6)": rank3.InputError,
    "lattices(2, 2, rank=3)": rank3.InputError,
    "lattices(elements=0)": rank3.InputError,
    "lattices(elements=22)": rank3.OutOfReachError,
    "random_lattices(15, 15)": rank3.OutOfReachError,
    "random_lattices(elements=23)": rank3.OutOfReachError,
    "counts()": rank3.InputError,
    "counts(17)": rank3.OutOfReachError,
    "counts(3, middle=11)": rank3.OutOfReachError,
    "counts(sizes=(2, 3))": rank3.InputError,
    "counts(sizes=(None, 3, None))": rank3.InputError,
    "counts(3, sizes=(3, None))": rank3.InputError,
    "counts(3, up_to=5, max_atoms=5)": rank3.InputError,
    "formula(sizes=(2, None, 3, 4))": rank3.OutOfReachError,
    "totals(36, rank=3)": rank3.OutOfReachError,
    "totals(5, rank=3, by_rank=True)": rank3.InputError,
    "value(15, 15, memory_limit='10MB')": rank3.OutOfReachError,
    "count_files('fixtures/inputs/refuse/one-graph-missing.g6')": rank3.CertificationError,
    "count_files('fixtures/genbgl/c6.g6.xz', coatoms=5)": rank3.InputError,
    "count_files('fixtures/genbgl/c6.g6.xz', coatoms_last=True)": rank3.InputError,
    "count_files('fixtures/exports/graphs/coatoms-last.g6')": rank3.InputError,
    "count_files('fixtures/exports/lattices/names.json')": rank3.InputError,
    "indices('fixtures/exports/lattices/clean.g6', arcs='down')": rank3.InputError,
    "indices('fixtures/exports/lattices/clean.g6', coatoms=1)": rank3.InputError,
    "index([])": rank3.InputError,
    "index([1, 2])": rank3.InputError,
    "index('file')": TypeError,
}


@pytest.mark.parametrize("call", REFUSED)
def test_refusals_have_their_class_and_cross_processes(call, capfd):
    with pytest.raises(REFUSED[call]) as caught:
        eval(f"rank3.{call}")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy)) == (REFUSED[call], str(caught.value))
    assert capfd.readouterr() == ("", "")
    assert not re.search(r"rank3 [a-z]|[ `]--[a-z]| -[cm]\b", str(caught.value))


def test_an_error_names_our_arguments_and_leaves_the_name_of_a_file_alone():
    with pytest.raises(rank3.OutOfReachError, match="up_to=11"):
        rank3.counts(3, middle=11)
    with pytest.raises(rank3.MissingFileError, match="read x--all/-c:"):
        rank3.count_files("x--all/-c")


def test_a_class_is_named_as_in_the_command():
    # OEIS A006982 and A229202.
    assert rank3.totals(10, class_="distributive")[1:] == [1, 1, 1, 2, 3, 5, 8, 15, 26, 47]
    assert sum(rank3.totals(9, by_rank=True, class_="lower_semimodular")[9]) == 88
    by_lines = rank3.counts(sizes=(None, 7), class_="geometric")
    # A001200 has 24 linear spaces on 7 points, with the line.
    assert (len(by_lines), sum(by_lines)) == (65, 23)
    assert sorted([*rank3.lattices(3, 3, class_="modular"), *rank3.lattices(3, 3)])[0].index is None
    with pytest.raises(rank3.InputError, match="distributive and geometric"):
        rank3.lattices(3, 3, class_="boolean")
    with pytest.raises(rank3.OutOfReachError, match="up_to=1000"):
        rank3.counts(3, class_="modular", up_to=1001)


def test_the_provenance_is_that_of_the_last_answer():
    rank3.value(5, 12, double_check=True, cache=False)
    made = rank3.provenance()
    assert made["rank3_version"] == rank3.__version__ and made["date"].endswith("Z")
    assert made["double_check"] and list(made["methods"]) == ["the direct method"]
    rank3.totals(12, class_="geometric")
    made = rank3.provenance()
    assert not made["double_check"]
    assert made["methods"] == {
        "the descent": ["orbit sums on a sample of frontiers, and the flow that must cancel"]
    }


def test_a_refuted_count_does_not_stay_in_memory(python):
    entry = Path("cache/rank3/v1/levels-3.4.4.5")
    entry.parent.mkdir(parents=True)
    wrong = b"rank3 cache 1\nlevels-3.4.4.5\n1\n"
    entry.write_bytes(wrong + f"sha256 {hashlib.sha256(wrong).hexdigest()}\n".encode())
    python("""
import pytest, rank3
assert rank3.provenance() == {}
assert rank3.value(3, 4, 4, 5) == 1
with pytest.raises(rank3.SelfCheckError, match="refuted/1"):
    rank3.value(3, 4, 4, 5, double_check=True)
assert rank3.value(3, 4, 4, 5) == rank3.value(3, 4, 4, 5, cache=False) != 1
""")


def test_no_lattice_has_an_empty_level():
    assert rank3.counts(0, max_atoms=3) == rank3.counts(sizes=(2, 0, None), up_to=3) == [0] * 4
    assert rank3.formula(sizes=(0, None))(5) == 0
