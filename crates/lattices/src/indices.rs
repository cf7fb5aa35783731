//! The indices of the user's lattices. A lattice and its dual look alike in most formats, so we say
//! what we understood.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::Path;

use num_bigint::BigUint;
use rank3_context::{Context, Unit};
use rank3_core::{Error, Lattice, Result};
use rank3_formats::{Arcs, Found, Given, read_lattices};
use rank3_numbering::Catalogue;
use rank3_store::{Input, expand, open_input};

use crate::numbering::index;

type Read = Result<Found>;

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

impl Expectation {
    fn given(self, context: Context<'_>) -> Given {
        let arcs = if context.settings.arcs_down {
            Some(Arcs::Down)
        } else {
            self.arcs_up.then_some(Arcs::Up)
        };
        Given { arcs, coatoms_last: context.settings.coatoms_last }
    }

    /// What stands for a lattice that has no index, for this `reason`.
    fn other(self, reason: Error) -> Result<Option<BigUint>> {
        if self.mark_others { Ok(None) } else { Err(reason.with_hint(TO_GO_ON)) }
    }

    fn check_coatoms(self, lattice: &Lattice, found: &Found) -> Result<()> {
        let c = lattice.coatoms();
        let a = lattice.atoms();
        let Some(wanted) = self.coatoms.filter(|&wanted| wanted != c) else { return Ok(()) };
        let message =
            format!("this lattice has {c} coatoms and {a} atoms, but -c says {wanted} coatoms");
        let turn = format!("The classes are the other way round: {}.", found.to_turn);
        Err(Error::input(message)
            .with_any_hint((a == wanted && found.source.is_none()).then_some(turn)))
    }

    fn index(self, context: Context<'_>, read: Read, told: &mut Told) -> Result<Option<BigUint>> {
        let found = match read {
            Err(fault) if fault.is_ungraded() => return self.other(fault),
            read => read?,
        };
        let lattice = match found.named.of_rank_3() {
            Ok(lattice) => lattice,
            Err(other_rank) => return self.other(other_rank),
        };
        self.check_coatoms(&lattice, &found)?;
        if let Err(too_wide) = Catalogue::points_for(lattice.coatoms(), lattice.atoms()) {
            return self.other(too_wide);
        }
        told.tell(context, &lattice, &found);
        index(context, &lattice).map(Some)
    }
}

/// Where the lattice with this `number` stands, if it is one of several in a value on that `line`.
fn located(error: Error, line: u64, number: u64) -> Error {
    match (line, number) {
        (0, _) => error,
        (_, 1) => error.at(format!("line {line}")),
        _ => error.at(format!("line {line}, lattice {number}")),
    }
}

/// Hands `visit` the index of each lattice in `path`, in order.
pub fn indices(
    context: Context<'_>,
    path: &Path,
    expected: Expectation,
    visit: &mut dyn FnMut(Option<BigUint>) -> Result<()>,
) -> Result<()> {
    context.stage("reading lattices", None, Unit::Results, |context| {
        let mut told = Told::default();
        let mut is_empty = true;
        for Input { path, .. } in expand(context, &[path.to_owned()])? {
            let mut last = (0, 0);
            let mut outcome = Ok(());
            let each = &mut |line, read| {
                last = (line, if line == last.0 { last.1 + 1 } else { 1 });
                is_empty = false;
                context.observer.advance(1);
                let index = expected.index(context, read, &mut told);
                let index = index.map_err(|error| located(error, line, last.1).in_file(&path));
                outcome = index.and_then(&mut *visit);
                if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            };
            let memory = context.cancellation.claim();
            read_lattices(&mut open_input(context, &path)?, expected.given(context), memory, each)
                .map_err(|fault| context.fault_in(&path, fault))?;
            outcome?;
        }
        match is_empty {
            true => Err(Error::input("there is no lattice in it").in_file(path)),
            false => Ok(()),
        }
    })
}

/// The index of the one lattice that `text` has in JSON or its relatives.
pub fn index_of_text(context: Context<'_>, text: &str, expected: Expectation) -> Result<BigUint> {
    let mut all = Vec::new();
    let keep = &mut |_, read| {
        all.push(read);
        ControlFlow::<()>::Continue(())
    };
    read_lattices(
        &mut text.as_bytes(),
        expected.given(context),
        context.cancellation.claim(),
        keep,
    )?;
    let last = all.pop().transpose()?;
    let found = last
        .filter(|_| all.is_empty())
        .ok_or_else(|| Error::input("expected exactly one lattice"))?;
    let lattice = found.named.of_rank_3()?;
    expected.check_coatoms(&lattice, &found)?;
    index(context, &lattice)
}

#[derive(Default)]
struct Told {
    readings: HashSet<(usize, usize, &'static str)>,
    /// Most lattices are read as the one before.
    last: Option<(usize, usize, &'static str)>,
    sizes: HashSet<(usize, usize)>,
}

impl Told {
    fn tell(&mut self, context: Context<'_>, lattice: &Lattice, found: &Found) {
        let this @ (c, a, how) = (lattice.coatoms(), lattice.atoms(), found.how);
        if self.last.replace(this) == Some(this) || !self.readings.insert(this) {
            return;
        }
        let more = match (&found.source, self.readings.len()) {
            (Some(source), _) => format!(", as {source} says."),
            (None, 1) => format!(". For the other way up, {}.", found.to_turn),
            (None, _) => ".".to_owned(),
        };
        context.note(format!("Read as c = {c} coatoms and a = {a} atoms, with {how}{more}"));
        if self.sizes.insert((c, a)) && self.sizes.len() == 2 {
            let warning = "these lattices have several sizes, and equal indices mean isomorphic lattices only within one size";
            context.warn(Some(warning.to_owned()));
        }
    }
}
