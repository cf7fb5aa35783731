//! The indices of the user's lattices. A lattice and its dual look alike in most formats, so we say
//! what we understood.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::Path;

use num_bigint::BigUint;
use rank3_core::Lattice;
use rank3_enumerator::{Arcs, Catalogue, Direction, only_order};
use rank3_stream::Form;

use super::files::{Found, each_lattice};
use super::numbering::index;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::graphs::inputs::expand;
use crate::observer::Unit;

const TO_GO_ON: &str = "To mark such lattices and go on, give --mark-others.";

/// What the user says of the lattices, besides the settings.
#[derive(Clone, Copy, Default)]
pub struct Expectation {
    /// Each lattice of rank 3 must have so many.
    pub coatoms: Option<usize>,
    /// Whether the arcs point up even where the file leaves a doubt.
    pub arcs_up: bool,
    /// Whether a lattice that has no index gives `None`, and no error.
    pub mark_others: bool,
}

/// Hands `visit` the index of each lattice in `path`, in order, until that breaks.
pub(crate) fn indices<B>(
    context: Context<'_>,
    path: &Path,
    expected: Expectation,
    mut visit: impl FnMut(Option<&BigUint>) -> ControlFlow<B>,
) -> Result<Option<B>> {
    context.stage("reading lattices", None, Unit::Results, |context| {
        let mut told = Told::default();
        let mut is_empty = true;
        let mut each = |found: Found| {
            let index = match found {
                Found::OtherLattice(_) if expected.mark_others => None,
                Found::OtherLattice(error) => return Err(error.with_hint(TO_GO_ON)),
                Found::Rank3(lattice, form, direction) => {
                    let reading = Reading::of(context, expected, form, &direction)?;
                    let lattice = reading.upright(lattice, expected)?;
                    match Catalogue::points_for(lattice.coatoms(), lattice.atoms()) {
                        Ok(_) => {
                            told.tell(context, &lattice, reading);
                            Some(index(context, &lattice)?)
                        }
                        Err(_) if expected.mark_others => None,
                        Err(error) => return Err(Error::from(error).with_hint(TO_GO_ON)),
                    }
                }
            };
            is_empty = false;
            context.observer.advance(1);
            Ok(visit(index.as_ref()))
        };
        for input in expand(context, &[path.to_owned()])? {
            if let Some(stop) = each_lattice(context, &input.path, &mut each)? {
                return Ok(Some(stop));
            }
        }
        match is_empty {
            true => Err(Error::input("there is no lattice in it").in_file(path)),
            false => Ok(None),
        }
    })
}

/// The index of the one lattice that `text` has in JSON or its relatives.
pub(crate) fn index_of_text(
    context: Context<'_>,
    text: &str,
    expected: Expectation,
) -> Result<BigUint> {
    let (lattice, direction) = only_order(text.as_bytes())?;
    let reading = Reading::of(context, expected, Form::Diagram, &direction)?;
    index(context, &reading.upright(lattice, expected)?)
}

/// What the user has been told.
#[derive(Default)]
struct Told {
    readings: HashSet<(usize, usize, &'static str)>,
    sizes: HashSet<(usize, usize)>,
}

impl Told {
    fn tell(&mut self, context: Context<'_>, lattice: &Lattice, reading: Reading<'_>) {
        let c = lattice.coatoms();
        let a = lattice.atoms();
        let how = reading.how;
        if self.readings.insert((c, a, how)) {
            let more = match (reading.source, self.readings.len()) {
                (Some(source), _) => format!(", as {source} says."),
                (None, 1) => format!(". For the other way up, {}.", reading.to_turn),
                (None, _) => ".".to_owned(),
            };
            context.note(format!("Read as c = {c} coatoms and a = {a} atoms, with {how}{more}"));
        }
        if self.sizes.insert((c, a)) && self.sizes.len() == 2 {
            let warning = "these lattices have several sizes, and equal indices mean isomorphic lattices only within one size";
            context.warn(Some(warning.to_owned()));
        }
    }
}

/// Which way up a lattice is taken.
#[derive(Clone, Copy)]
struct Reading<'a> {
    is_turned: bool,
    how: &'static str,
    to_turn: &'static str,
    /// What in the file says so. Then no flag can turn it.
    source: Option<&'a str>,
}

impl<'a> Reading<'a> {
    /// A flag for the other form would do nothing, though the user believes that it does.
    fn of(
        context: Context<'_>,
        expected: Expectation,
        form: Form,
        direction: &'a Direction,
    ) -> Result<Self> {
        let settings = context.settings;
        let given = if settings.arcs_down {
            Some(Arcs::Down)
        } else {
            expected.arcs_up.then_some(Arcs::Up)
        };
        let (is_turned, how, to_turn) = match (form, settings.coatoms_last, settings.arcs_down) {
            (Form::Graph, false, false) => (false, "the coatoms first", "give --coatoms-last"),
            (Form::Graph, true, _) => (true, "the coatoms last", "leave out --coatoms-last"),
            (Form::Graph, false, true) => {
                let error =
                    Error::input("this graph has no arcs, so --arcs down cannot turn it over");
                return Err(error.with_hint("Give --coatoms-last."));
            }
            (Form::Diagram, true, false) => {
                let error = Error::input(
                    "the arcs of a Hasse diagram say where its coatoms are, and --coatoms-last does not",
                );
                return Err(
                    error.with_hint("Leave it out. If the arcs point down, give --arcs down.")
                );
            }
            (Form::Diagram, ..) => match direction.settled(given)? {
                Arcs::Up => (false, "arcs that point up, to the coatoms", "give --arcs down"),
                Arcs::Down => {
                    (true, "arcs that point down, from the coatoms", "leave out --arcs down")
                }
            },
        };
        Ok(Self { is_turned, how, to_turn, source: direction.source() })
    }

    fn upright(self, lattice: Lattice, expected: Expectation) -> Result<Lattice> {
        let lattice = if self.is_turned { lattice.dual() } else { lattice };
        let c = lattice.coatoms();
        let a = lattice.atoms();
        let Some(wanted) = expected.coatoms.filter(|&wanted| wanted != c) else {
            return Ok(lattice);
        };
        let message =
            format!("this lattice has {c} coatoms and {a} atoms, but -c says {wanted} coatoms");
        let turn = format!("The classes are the other way round: {}.", self.to_turn);
        Err(Error::input(message)
            .with_any_hint((a == wanted && self.source.is_none()).then_some(turn)))
    }
}
