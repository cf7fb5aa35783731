"""The lattices, against the command."""

import collections
import itertools
import json
import pickle
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import networkx
import pandas
import pytest
import rank3


@pytest.mark.parametrize(
    ("line", "ours"),
    [
        ("4 5 --all", lambda: rank3.lattices(4, 5)),
        ("5 4 --all --part 2/3", lambda: rank3.lattices(5, 4, part=(2, 3))),
        ("3 4 4 3 --all --part 1/2", lambda: rank3.lattices(3, 4, 4, 3, part=(1, 2))),
        ("1 17 1 --all", lambda: rank3.lattices(1, 17, 1)),
        ("5 --all", lambda: rank3.lattices(5)),
        ("--elements 1 --all", lambda: rank3.lattices(elements=1)),
        ("--elements 9 --rank 4 --all", lambda: rank3.lattices(elements=9, rank=4)),
        (
            "--elements 12 --class modular --all --part 1/3",
            lambda: rank3.lattices(elements=12, class_="modular", part=(1, 3)),
        ),
        # The command makes these in one batch, and the iterator in three.
        (
            "--elements 13 --random 400 --seed 1",
            lambda: itertools.islice(rank3.random_lattices(elements=13, seed=1), 400),
        ),
        (
            "3 6 6 3 --class semimodular --random 400 --seed 2",
            lambda: itertools.islice(
                rank3.random_lattices(3, 6, 6, 3, class_="semimodular", seed=2), 400
            ),
        ),
        ("8 1000 --index 10^22", lambda: [rank3.lattice(8, 1000, index=10**22)]),
        (
            "8 50 --random 300 --seed 1",
            lambda: itertools.islice(rank3.random_lattices(8, 50, seed=1), 300),
        ),
    ],
)
def test_lattices_are_those_of_the_command(command, line, ours):
    theirs = map(json.loads, command(f"lattice {line} --format json").splitlines())
    for lattice, other in zip(ours(), theirs, strict=True):
        assert lattice.covers == [tuple(cover) for cover in other["covers"]]
        assert (lattice.elements, str(lattice.index)) == (
            other["elements"],
            other.get("index", "None"),
        )


def test_an_index_is_found_under_any_names():
    for lattice in rank3.lattices(4, 5):
        graph = networkx.relabel_nodes(lattice.to_networkx(), lambda v: frozenset({str(-v)}))
        forms = [lattice, graph, sorted(graph.edges, key=hash), networkx.to_dict_of_lists(graph)]
        assert [rank3.index(form, coatoms=4) for form in forms] == [lattice.index] * 4
        assert rank3.index(graph.reverse(), arcs="down", coatoms=4) == lattice.index
    with pytest.raises(rank3.InputError, match="5 coatoms and 4 atoms"):
        rank3.index(graph.reverse(), coatoms=4)
    with pytest.raises(rank3.InputError, match="not directed"):
        rank3.index(graph.to_undirected())
    graph.add_node("stray")
    with pytest.raises(rank3.InputError, match="'stray'"):
        rank3.index(graph)


Cover = collections.namedtuple("Cover", "upper lower")


def test_data_is_read_as_the_command_reads_it(command):
    for line in command("lattice 4 4 --all --format json").splitlines():
        own = json.loads(line)
        elements, covers = own["elements"], [tuple(cover) for cover in own["covers"]]
        graph = networkx.DiGraph(covers)
        letters = networkx.relabel_nodes(graph, dict(zip(elements, "abcdefghij")))
        turned = pandas.DataFrame([cover[::-1] for cover in covers], columns=["upper", "lower"])
        forms = [
            own,
            networkx.node_link_data(graph, edges="links"),
            {"covers": iter(covers)},
            {"lower_covers": networkx.to_dict_of_lists(graph.reverse())},
            {"top": 9, "edges": graph.reverse().edges},
            (range(10), covers),
            (graph.nodes, graph.edges),
            (covers, 10),
            set(covers),
            graph.adj,
            networkx.adjacency_data(graph),
            networkx.DiGraph(graph.reverse().edges, direction="down"),
            networkx.DiGraph(graph.reverse().edges, columns=("upper", "lower")),
            networkx.DiGraph(graph.reverse().edges, TOP_NODE=9, layout={0: (0, 0)}),
            networkx.adjacency_data(networkx.MultiDiGraph([*covers, *covers])),
            networkx.MultiDiGraph([*covers, *covers]),
            networkx.DiGraph(graph.reverse().edges, top=9, size=(2.5, 4)),
            pandas.DataFrame(covers),
            turned.groupby("lower")["upper"].apply(list),
            turned,
            turned.to_dict("split"),
            pandas.MultiIndex.from_frame(turned),
            pandas.Series([list(graph.pred[v]) for v in elements], name="lower_covers"),
            turned.to_records(index=False),
            [row for _, row in turned.iterrows()],
            pandas.Series({v: list(graph[v]) for v in graph}),
            graph.edges(data=True),
            networkx.transitive_closure(graph, reflexive=True),
            json.loads(json.dumps(networkx.to_dict_of_lists(graph))),
            [set(graph[element]) for element in elements],
            {(v, "x"): ((w, "x") for w in list(graph[v])) for v in graph},
            [(float(lower), Fraction(upper)) for lower, upper in covers],
            [(frozenset({lower, "x"}), frozenset({"x", upper})) for lower, upper in covers],
            [Cover(upper, lower) for lower, upper in covers],
            [lower + upper for lower, upper in letters.edges],
            {v: "".join(letters[v]) for v in letters},
        ]
        assert [rank3.index(form) for form in forms] == [int(own["index"])] * len(forms)


def test_elements_that_print_alike_stay_apart():
    class Element:
        def __repr__(self):
            return "1"

    chain = [Element(), 1, "1", Element()]
    assert (
        rank3.index(itertools.pairwise(chain)) == rank3.index(dict(zip(chain, zip(chain[1:])))) == 1
    )


def test_a_doubt_is_for_the_user_to_settle():
    lattice = rank3.lattice(4, 4, index=6)
    children = {"children": networkx.to_dict_of_lists(lattice.to_networkx().reverse())}
    with pytest.raises(rank3.InputError, match="'children'(.|\\n)*arcs='up'"):
        rank3.index(children)
    assert rank3.index(children, arcs="down") == 6 != rank3.index(children, arcs="up")
    assert rank3.index(children, arcs="up") == rank3.index(lattice, arcs="down")


def test_the_attributes_of_nodes_and_arcs_are_not_read():
    graph = rank3.lattice(4, 4, index=6).to_networkx()
    graph.add_node(9, rank=0, label="bottom")
    networkx.set_edge_attributes(graph, "down", "direction")
    forms = [graph, networkx.adjacency_data(graph), networkx.node_link_data(graph, edges="links")]
    assert [rank3.index(form) for form in forms] == [6] * 3


def test_what_is_no_lattice_is_an_input_error():
    holds_itself = []
    holds_itself.append(holds_itself)
    chain = [(0, 1), (1, 2), (2, 3)]
    for given in [
        None,
        5,
        [],
        {},
        [1, 2],
        {"a": 1},
        [{0, 1}],
        [chain, chain],
        holds_itself,
    ]:
        with pytest.raises(rank3.InputError):
            rank3.index(given)


def test_other_lattices_of_a_file_may_be_marked(command):
    Path("mixed").write_text(command("lattice 1 1 1 --all") + command("lattice 2 2 --all"))
    assert rank3.indices("mixed", mark_others=True) == [None, 1, 2]
    with pytest.raises(rank3.InputError, match="mark_others=True"):
        rank3.indices("mixed")


def test_indices_of_a_file(command):
    Path("all.d6").write_text(command("lattice 4 5 --all --format digraph6"))
    assert rank3.indices(Path("all.d6")) == list(range(1, 69))
    with pytest.raises(rank3.InputError, match="5 coatoms"):
        rank3.indices("all.d6", arcs="down", coatoms=4)


def test_a_lattice_compares_hashes_and_pickles():
    both = [*rank3.lattices(3, 4), *rank3.lattices(3, 3, 3)]
    copies = pickle.loads(pickle.dumps(both))
    assert copies == both and len({*both, *copies}) == rank3.value(3, 4) + rank3.value(3, 3, 3)
    assert sorted(both[12::-1]) == both[:13] and eval(repr(both[5])) == both[5] != both[6]
    both[0].covers.clear()
    assert both[0] == copies[0]
    (chain,) = rank3.lattices(1, 1, 1)
    assert {chain, chain.dual()} == {chain} and chain.covers != chain.dual().covers
    assert next(rank3.lattices(elements=4, rank=3)) == rank3.lattice(1, 1, index=1)


def test_pickles_of_the_first_version_open():
    stored = pickle.loads(Path("fixtures/stored/python-v1/objects.pickle").read_bytes())
    lattice, higher, formula, rank4 = stored
    assert lattice == rank3.lattice(4, 5, index=33) and higher.sizes == (2, 2, 2)
    assert (formula(6), rank4(2, 2)) == (1384, 5) and formula == rank3.formula(6)


def test_pickles_of_formulas_by_sizes_open():
    higher, rank4 = pickle.loads(Path("fixtures/stored/python-v2/formulas.pickle").read_bytes())
    assert higher(5) == rank3.value(2, 3, 4, 5) and rank4 == rank3.formula(middle=2)


def test_no_sizes_give_the_chain_of_two():
    (chain,) = rank3.lattices()
    assert (chain.rank, chain.covers) == (1, [(0, 1)]) and chain._repr_svg_().count("<circle") == 2


def test_a_lattice_has_the_formats_of_the_command(command):
    for line, lattice in [
        ("7 4 --index 99", rank3.lattice(7, 4, index=99)),
        ("2 3 200 --random 1 --seed 1", next(rank3.random_lattices(2, 3, 200, seed=1))),
        ("--elements 1 --all", next(rank3.lattices(elements=1))),
    ]:
        ours = lattice.to_digraph6() + "\n", lattice.to_dot(), lattice.to_tikz(), lattice.to_svg()
        for text, format in zip(ours, ("digraph6", "dot", "tikz", "svg")):
            assert text == command(f"lattice {line} --format {format}")
        assert lattice._repr_svg_() == lattice.to_svg()


def test_levels_and_duals_are_those_of_networkx():
    for lattice in [
        *(lattice for n in range(1, 9) for lattice in rank3.lattices(elements=n)),
        *rank3.lattices(4, 4),
        *rank3.lattices(3, 5),
    ]:
        downwards = lattice.to_networkx().reverse()
        levels = [sorted(level) for level in networkx.topological_generations(downwards)]
        assert (levels[1:-1], len(levels) - 1) == (lattice.levels, lattice.rank)
        dual = lattice.dual()
        assert networkx.is_isomorphic(dual.to_networkx(), downwards) and dual.dual() == lattice
        assert dual.index == (lattice.index and rank3.index(downwards))
        assert pickle.loads(pickle.dumps(dual)) == dual


def test_a_gallery_is_the_picture_of_the_command(command):
    shown = rank3.gallery(rank3.lattices(elements=8))._repr_svg_()
    assert shown == command("lattice --elements 8 --all --format svg")
    # The 60 graded lattices of OEIS A278691.
    assert len(ElementTree.fromstring(shown).findall("{*}g")) == 60
    with pytest.raises(rank3.InputError, match="islice"):
        rank3.gallery(rank3.random_lattices(3, 3))
    with pytest.raises(TypeError, match="DiGraph"):
        rank3.gallery([networkx.DiGraph()])
