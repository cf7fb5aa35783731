//! Random lattices with c = a, in every shape and both ways up. The sizes cannot tell such a lattice from
//! its dual, so only the reader can. The expected index is the one from which the lattice was built.

use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rank3::{BigUint, ErrorKind, Pipeline, Selection, Settings};
use rank3_pipeline::Expectation;

use crate::support::Place;

/// A relation on 0, 1, ..., whose arcs point either way.
struct Written {
    elements: usize,
    arcs: Vec<(usize, usize)>,
    top: usize,
    bottom: usize,
    is_down: bool,
}

/// What a text says of its direction.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Says {
    Nothing,
    Clearly,
    /// Something that the reader cannot be sure of.
    Perhaps,
    /// Something that fits only the true way up, and is no more than a sign.
    BySign,
}

impl Written {
    /// Each arc in `pattern`, with A and B for its ends.
    fn pairs(&self, pattern: &str, separator: &str) -> String {
        let pair = |(from, to): &(usize, usize)| {
            pattern.replace('A', &from.to_string()).replace('B', &to.to_string())
        };
        Vec::from_iter(self.arcs.iter().map(pair)).join(separator)
    }

    /// Each element in `pattern`, with A for it and B for its list. Each member of that is in `member`.
    fn lists(&self, pattern: &str, member: &str, first: usize) -> String {
        let list = |element: usize| {
            let ends = self.arcs.iter().filter(|arc| arc.0 == element);
            let members =
                Vec::from_iter(ends.map(|arc| member.replace('B', &(first + arc.1).to_string())));
            pattern.replace('A', &element.to_string()).replace('B', &members.join(", "))
        };
        Vec::from_iter((0..self.elements).map(list)).join(", ")
    }

    fn digraph6(&self) -> String {
        let mut data = vec![63u8; self.elements.pow(2).div_ceil(6)];
        for bit in self.arcs.iter().map(|(from, to)| from * self.elements + to) {
            data[bit / 6] += 32 >> (bit % 6);
        }
        format!("{}{}", char::from(63 + self.elements as u8), String::from_utf8(data).unwrap())
    }

    fn reversed(&self) -> Self {
        let arcs = self.arcs.iter().map(|&(from, to)| (to, from)).collect();
        Self { arcs, is_down: !self.is_down, ..*self }
    }

    fn texts(&self) -> Vec<(Says, String)> {
        let Self { elements: n, top, bottom, .. } = *self;
        let way = |up: &'static str, down: &'static str| if self.is_down { down } else { up };
        let (from, to) = (way("lower", "upper"), way("upper", "lower"));
        let pairs = format!("[{}]", self.pairs("[A, B]", ", "));
        let map = format!("{{{}}}", self.lists(r#""A": [B]"#, "B", 0));
        let reverse_map = format!("{{{}}}", self.reversed().lists(r#""A": [B]"#, "B", 0));
        let by_position = format!("[{}]", self.lists("[B]", "B", 0));
        let all = Vec::from_iter(0..n);
        let names = Vec::from_iter((0..n).map(|element| format!("e{element}")));
        let labels = Vec::from_iter((0..n).map(|element| if element == top { "top" } else { "" }));
        let links = self.pairs(r#"{"source": A, "target": B}"#, ", ");
        let rank = |element| if element == bottom { 0 } else { 1 };
        let nodes =
            Vec::from_iter((0..n).map(|id| format!(r#"{{"id": {id}, "rank": {}}}"#, rank(id))))
                .join(", ");
        let rows = self.pairs("A,B", "\n");
        // Without a header, a first row 0,1 could be one.
        let named_rows = self.pairs("eA,eB", "\n");
        let digraph6 = self.digraph6();
        let nothing = [
            format!("&{digraph6}"),
            digraph6.clone(),
            format!("&{}\\\n{}", &digraph6[..9], &digraph6[9..]),
            format!("name,digraph6\nmine,&{digraph6}"),
            pairs.clone(),
            map.clone(),
            by_position.clone(),
            format!("[ {} ];", self.lists("[ B ]", "B", 1)),
            format!("{{{}}}", self.pairs("{A, B}", ", ")),
            format!("{{{}}}", self.pairs("{x^A*y, x^B*y}", ", ")),
            format!("{{{}}}", self.lists("{B}", "B", 0)),
            format!("{{{}}}", self.lists("A: {B}", "B", 0)),
            format!("{{{}}}", self.lists("A: {B}", "B: {}", 0)),
            format!("{{{}}}", self.lists("('e', A): [B]", "('e', B)", 0)),
            format!("[{}]", self.pairs("(np.int64(A), np.int64(B))", ", ")),
            format!("[{}]", self.pairs("(frozenset({A, -1}), frozenset({-1, B}), None)", ", ")),
            format!("[{}]", self.pairs("[A B]", "\n ")),
            format!("({pairs}, {n})"),
            format!("({all:?}, {pairs})"),
            format!(r#"{{"name": "lower semimodular", "self_dual": false, "relations": {pairs}}}"#),
            format!(r#"{{"lattices": [{{"leq": {pairs}}}]}}"#),
            format!(r#"{{"L1": {map}}}"#),
            format!(r#"{{"directed": true, "graph": {{}}, "nodes": {all:?}, "links": [{links}]}}"#),
            format!("```json\n{pairs}\n```"),
            self.pairs("eA eB {}", "\n"),
            format!("source;target\r\n{}", self.pairs("\"(A, 0)\";\"(B, 0)\"", "\r\n")),
            format!("Target\tSource\n{}", self.pairs("B\tA", "\n")),
            format!("V1,V2\n{rows}"),
            format!("# upper semimodular\n{named_rows}"),
            format!("# Hasse diagram\n{named_rows}\n# made in Sage, up to isomorphism"),
            format!("Hasse diagram\n{rows}"),
            self.pairs("A -> B", "\n"),
            format!("# target source weight\n# by numpy\n{}", self.pairs("B A 1", "\n")),
            format!(r#"{{"data": {{"data": {{"covers": {pairs}}}}}}}"#),
            format!(
                r#"{{"note": "with top and bottom", "kind": "rank > 2", "stats": {{"max": 99}}, "has_top": true, "covers": {pairs}}}"#
            ),
            format!("lattice,source,target,type\n{}", self.pairs("mine,A,B,Directed", "\n")),
            format!(
                r#"{{"name": "lattice of subsets", "style": {{"max_width": 9}}, "covers": {pairs}}}"#
            ),
            format!(r#"{{"_ns": {{"polymake": ["a", "4.6"]}}, "data": {by_position}}}"#),
            format!(
                r#"{{"nodes": {all:?}, "adjacency": [{}]}}"#,
                self.lists("[B]", r#"{"id": B}"#, 0)
            ),
        ];
        let clearly = [
            format!(r#"{{"{to}_covers": {map}}}"#),
            format!(r#"{{"{to}Neighbours": {by_position}}}"#),
            format!(r#"{{"elements": {names:?}, "{to}": [{}]}}"#, self.lists("[B]", "\"eB\"", 0)),
            format!(r#"{{"mine": {{"{}": [{map}]}}}}"#, way("up", "down")),
            format!(r#"{{"top": {top}, "edges": {pairs}}}"#),
            format!(r#"{{"minimal": ["{bottom}"], "lattice": {map}}}"#),
            format!(
                r#"{{"ADJACENCY": {by_position}, "TOP_NODE": {top}, "BOTTOM_NODE": {bottom}}}"#
            ),
            format!(r#"{{"graph": {{"top": {top}}}, "links": [{links}]}}"#),
            format!(r#"{{"direction": "{}", "covers": {pairs}}}"#, way("bottom-up", "top-down")),
            format!(r#"{{"columns": ["{from}", "{to}"], "data": {pairs}}}"#),
            format!("[{}]", self.pairs(&format!(r#"{{"{from}": A, "{to}": B}}"#), ", ")),
            format!("{from},{to}\n{rows}"),
            format!("element,{to}_cover,weight\n{}", self.pairs("A,B,1", "\n")),
            format!("My lattice\n\n{from},{to},note\n{}\nTotal,9", self.pairs("A,B,", "\n")),
            format!("# {from} {to}\n{}", self.pairs("A.0 B.0", "\n")),
            format!("| {from} | {to} |\n|---|---|\n{}", self.pairs("| A | B |", "\n")),
        ];
        let perhaps = [
            format!(r#"{{"{}": {map}}}"#, way("oben", "unten")),
            format!(r#"{{"{}": {map}}}"#, way("parents", "children")),
            format!(r#"{{"{}": {by_position}}}"#, way("above", "below")),
            format!(r#"{{"leq": {map}}}"#),
            format!(r#"{{"reversed": true, "covers": {pairs}}}"#),
            format!(r#"{{"orientation": "{}", "covers": {pairs}}}"#, way("BT", "TB")),
            format!(r#"{{"covers": {map}, "edges": {reverse_map}}}"#),
            format!("{}\n{rows}", way("child,parent", "parent,child")),
            format!("{}\n{rows}", way("unten,oben", "oben,unten")),
            self.pairs(way("A vor B", "A covers B"), "\n"),
            format!("source,target,kind\n{}", self.pairs(&format!("A,B,{to} cover"), "\n")),
            format!("source,target,reversed\n{}", self.pairs("A,B,1", "\n")),
            format!("# {} covers {}\nx,y\n{rows}", way("y", "x"), way("x", "y")),
            format!("# the first column is the {from} element\n{named_rows}"),
            format!("{named_rows}\n# bottom {bottom}, top {top}"),
            format!("# the {} of each node\n{map}", way("parents", "children")),
            format!(r#"{{"upward": {}, "edges": {pairs}}}"#, !self.is_down),
            format!(r#"{{"topConcept": {top}, "edges": {pairs}}}"#),
            format!(r#"{{"options": {{"top": {top}}}, "edges": {pairs}}}"#),
            format!("[{}]", self.pairs(r#"{"source": A, "target": B, "type": "covers"}"#, ", ")),
            format!("[{}]", self.pairs(r#"[A, B, {"direction": "?"}]"#, ", ")),
            format!("# cover,element\n#\n{named_rows}"),
            self.pairs("A is_cover_of B", "\n"),
            format!(r#"{{"labels": {{"top": {top}}}, "edges": {pairs}}}"#),
            format!("Von {}\n{rows}", way("unten nach oben", "oben nach unten")),
        ];
        let by_sign = [
            format!(r#"{{"nodes": [{nodes}], "links": [{links}]}}"#),
            format!(r#"{{"ranks": {:?}, "covers": {pairs}}}"#, Vec::from_iter((0..n).map(rank))),
            format!(r#"{{"note": "each arc goes from {from} to {to}", "covers": {pairs}}}"#),
            format!(
                "[{}]",
                self.pairs("['eA', 'eB']", ", ").replace(&format!("'e{top}'"), "'top'")
            ),
            self.pairs(way("A < B", "A > B"), "\n"),
            format!("source,target # {from}, {to}\n{rows}"),
            format!(r#"{{"order": "{}", "edges": {pairs}}}"#, way("<=", ">=")),
            format!(r#"{{"zero": {bottom}, "edges": {pairs}}}"#),
            format!(
                r#"{{"settings": {{"direction": "{}"}}, "edges": {pairs}}}"#,
                way("up", "down")
            ),
            format!(
                r#"{{"nodes": [{}], "edges": {pairs}}}"#,
                nodes.replace(r#""rank": 0"#, r#""label": "bottom""#)
            ),
            format!("# {}\nx,y\n{rows}", way("x < y", "y < x")),
            format!(r#"{{"notes": ["each pair is ({from}, {to})"], "edges": {pairs}}}"#),
            format!(r#"{{"labels": {{"{top}": "top"}}, "edges": {pairs}}}"#),
            format!(r#"{{"labels": ["{from}", "{to}"], "edges": {pairs}}}"#),
            format!(r#"{{"labels": {labels:?}, "edges": {pairs}}}"#),
            format!(r#"{{"bounds": {{"greatest": {top}}}, "edges": {pairs}}}"#),
            format!("# rank > 2, column 1 {} column 2\nx,y\n{rows}", way("<", ">")),
            format!("# {}\nx,y\n{rows}", way("first < second", "second < first")),
            format!("# {}\nx,y\n{rows}", way("a list", "the first covers the second")),
            format!("# {from} to {to}\n{}", self.pairs("A B {}", "\n")),
            format!("# columns: {}\n{named_rows}", way("bottom and top", "top and bottom")),
            format!("Arcs from {from} to {to}\nsource,target\n{rows}"),
        ];
        let mut texts = Vec::from_iter(nothing.map(|text| (Says::Nothing, text)));
        texts.extend(clearly.map(|text| (Says::Clearly, text)));
        texts.extend(perhaps.map(|text| (Says::Perhaps, text)));
        texts.extend(by_sign.map(|text| (Says::BySign, text)));
        texts
    }
}

/// The lattice with this `index`, under `names`. `more` chooses loops and pairs that are no covers.
fn written(size: usize, index: &BigUint, names: &[usize], more: u64) -> Written {
    let selection = Selection::Index(index.clone());
    let (_, lattice) =
        rank3::lattices(&pipeline(false), size, size, selection).unwrap().next().unwrap().unwrap();
    let (bottom, top) = (2 * size, 2 * size + 1);
    let implied = (0..=top).map(|element| (element, element));
    let implied = implied
        .chain((0..size).map(|coatom| (bottom, coatom)))
        .chain((size..=bottom).map(|low| (low, top)));
    let chosen = implied.enumerate().filter(|(i, _)| more >> i & 1 == 1).map(|(_, arc)| arc);
    let mut arcs = Vec::from_iter(
        lattice.hasse_diagram().chain(chosen).map(|(from, to)| (names[from], names[to])),
    );
    arcs.sort_unstable();
    Written { elements: top + 1, arcs, top: names[top], bottom: names[bottom], is_down: false }
}

fn pipeline(arcs_down: bool) -> Pipeline<'static> {
    let mut settings = Settings::default();
    settings.cache = false;
    settings.arcs_down = arcs_down;
    Pipeline::new(settings, &())
}

fn cases() -> impl Strategy<Value = (usize, u64, Vec<usize>, u64)> {
    (4..=6usize).prop_flat_map(|size| {
        let names = Just(Vec::from_iter(0..2 * size + 2)).prop_shuffle();
        (Just(size), any::<u64>(), names, prop_oneof![Just(0), Just(u64::MAX), any::<u64>()])
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(23), failure_persistence: None, ..Config::with_cases(60) })]

    #[test]
    fn no_shape_is_read_as_its_dual((size, seed, names, more) in cases()) {
        let [plain, turned] = [false, true].map(pipeline);
        let mut draws = rank3::lattices(&plain, size, size, Selection::Random(seed)).unwrap().map(Result::unwrap);
        let (index, _) = draws.find(|(index, lattice)| rank3::index(&plain, &lattice.dual()).unwrap() != *index).unwrap();
        let place = Place::new();
        // `flag` says whether the arcs point down, if it is given.
        let read = |text: &str, flag: Option<bool>| {
            place.write("order", text);
            let expected = Expectation { arcs_up: flag == Some(false), ..Expectation::default() };
            let mut found = Vec::new();
            let visit = |index: Option<&BigUint>| {
                found.extend(index.cloned());
                ControlFlow::<()>::Continue(())
            };
            let pipeline = if flag == Some(true) { &turned } else { &plain };
            pipeline.expected_indices(&place.path("order"), expected, visit).map(|_| found)
        };
        let is_right = |text: &str, flag| read(text, flag).is_ok_and(|found| found == [index.clone()]);
        let is_refused = |text: &str, flag, words: &str| {
            read(text, flag).is_err_and(|error| error.kind() == ErrorKind::Input && error.to_string().contains(words))
        };

        let up = written(size, &index, &names, more);
        let down = up.reversed();
        for one in [&up, &down] {
            for (says, text) in one.texts() {
                prop_assert!(is_right(&text, Some(one.is_down)), "{text}\n{:?}", read(&text, Some(one.is_down)));
                let is_sound = match says {
                    Says::Clearly => is_right(&text, None) && is_refused(&text, Some(!one.is_down), "Leave out"),
                    Says::Nothing | Says::BySign if !one.is_down => is_right(&text, None),
                    // Only the user can know, and has been told how it was read.
                    Says::Nothing => true,
                    Says::Perhaps | Says::BySign => is_refused(&text, None, "from its dual"),
                };
                prop_assert!(is_sound, "{says:?}: {text}\n{:?}", read(&text, None));
            }
        }
        let [uppers, lowers] = [&up, &down].map(|one| one.lists(r#""A": [B]"#, "B", 0));
        let both = |one: &str, other: &str| format!(r#"{{"{one}": {{{lowers}}}, "{other}": {{{uppers}}}}}"#);
        prop_assert!(is_right(&both("lower_covers", "upper_covers"), None));
        prop_assert!(is_right(&both("lower_covers", "covers"), None));
        prop_assert!(is_refused(&both("unten", "oben"), None, "from its dual"));
        prop_assert!(is_refused(&both("children", "parents"), Some(false), "opposite"));
    }
}
