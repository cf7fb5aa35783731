//! The indices of the user's lattices. A lattice and its dual look alike in most formats, so we say
//! what we understood.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::Path;

use num_bigint::BigUint;
use rank3_core::Lattice;
use rank3_stream::Form;

use super::files::each_lattice;
use super::numbering::index;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::graphs::inputs::expand;
use crate::observer::Unit;
use crate::settings::Settings;

/// Hands `visit` the index of each lattice in `path`, in order, until that breaks. If `coatoms` is
/// given, each must have that many.
pub(crate) fn indices<B>(
    context: Context<'_>,
    path: &Path,
    coatoms: Option<usize>,
    mut visit: impl FnMut(&BigUint) -> ControlFlow<B>,
) -> Result<Option<B>> {
    context.stage("reading lattices", None, Unit::Results, |context| {
        each_index(context, path, coatoms, |index| {
            context.observer.advance(1);
            visit(index)
        })
    })
}

fn each_index<B>(
    context: Context<'_>,
    path: &Path,
    coatoms: Option<usize>,
    mut visit: impl FnMut(&BigUint) -> ControlFlow<B>,
) -> Result<Option<B>> {
    let mut told = HashSet::new();
    let mut sizes = HashSet::new();
    let mut each = |lattice: Lattice, form: Form| {
        let reading = Reading::of(context.settings, form)?;
        let lattice = if reading.is_turned { lattice.dual() } else { lattice };
        let c = lattice.coatoms();
        let a = lattice.atoms();
        if let Some(wanted) = coatoms.filter(|&wanted| wanted != c) {
            let message =
                format!("this lattice has {c} coatoms and {a} atoms, but -c says {wanted} coatoms");
            let turn = format!("The classes are the other way round: {}.", reading.to_turn);
            return Err(Error::input(message).with_any_hint((a == wanted).then_some(turn)));
        }
        if told.insert((c, a, form)) {
            let Reading { how, to_turn, .. } = reading;
            let more = match told.len() {
                1 => format!(" For the other way up, {to_turn}."),
                _ => String::new(),
            };
            context.note(format!("Read as c = {c} coatoms and a = {a} atoms, with {how}.{more}"));
        }
        if sizes.insert((c, a)) && sizes.len() == 2 {
            let warning = "these lattices have several sizes, and equal indices mean isomorphic lattices only within one size";
            context.warn(Some(warning.to_owned()));
        }
        Ok(visit(&index(context, &lattice)?))
    };
    for input in expand(context, &[path.to_owned()])? {
        if let Some(stop) = each_lattice(context, &input.path, &mut each)? {
            return Ok(Some(stop));
        }
    }
    match told.is_empty() {
        true => Err(Error::input("there is no lattice in it").in_file(path)),
        false => Ok(None),
    }
}

/// Which way up a lattice is taken.
struct Reading {
    is_turned: bool,
    how: &'static str,
    to_turn: &'static str,
}

impl Reading {
    /// A flag for the other form would do nothing, though the user believes that it does.
    fn of(settings: &Settings, form: Form) -> Result<Self> {
        let (is_turned, how, to_turn) = match (form, settings.coatoms_last, settings.arcs_down) {
            (Form::Graph, false, false) => (false, "the coatoms first", "give --coatoms-last"),
            (Form::Graph, true, _) => (true, "the coatoms last", "leave out --coatoms-last"),
            (Form::Diagram, false, false) => {
                (false, "arcs that point up, to the coatoms", "give --arcs down")
            }
            (Form::Diagram, _, true) => {
                (true, "arcs that point down, from the coatoms", "leave out --arcs down")
            }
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
        };
        Ok(Self { is_turned, how, to_turn })
    }
}
