//! Every run of one step, as a formula.

use std::ops::Range;

use hwalloc_host::ToolError;
use rayon::prelude::*;

use super::{
    Invariant, cases,
    circuit::Circuit,
    formula::{Bit, Formula},
    sat::{Effort, Run, Search, search},
    steps::InductiveStep,
};

/// Assertions that say nothing of a step without a request.
const ABOUT_ANSWERS: [&str; 3] =
    ["answers_within_the_bound", "the_status_is_as_specified", "the_address_is_as_specified"];

pub struct Runs<'a> {
    /// It watches the assertions, the covers and the route. `None` if the step plainly has no run.
    formula: Option<Formula>,
    /// Their labels, in the order in which they are proved.
    pub assertions: Vec<&'a str>,
    covers: Vec<&'a str>,
    /// By cycle: the watched bits of the route.
    route: Vec<Range<usize>>,
    /// The watched bits that say, of each cycle, whether it is checked.
    checked: Range<usize>,
}

impl<'a> Runs<'a> {
    pub fn of(circuit: &'a Circuit, step: &InductiveStep, invariant: &Invariant) -> Self {
        let (mut formula, outputs) = circuit.unroll(&step.constants(), step.rest_due as usize + 1);

        let (mut assertions, mut covers) = (Vec::new(), Vec::new());
        for pin in &circuit.output_pins {
            let Some(label) = pin.port.strip_suffix(".met") else { continue };
            let met = formula.any(outputs.iter().map(|cycle| cycle[pin.at]));
            match label.split_once("__") {
                // What a user can see comes before the invariant.
                None if !step.is_request() && ABOUT_ANSWERS.contains(&label) => {}
                None | Some(("promise", _)) => assertions.push((None, label, met)),
                Some(("invariant", clause)) => {
                    let place = invariant.text.find(&format!("`CLAUSE({clause})"));
                    assertions.push((place.or(Some(usize::MAX)), label, met));
                }
                Some((owner, name)) if owner == step.name || owner == "any" => {
                    covers.push((name, met));
                }
                Some(_) => {}
            }
        }
        assertions.sort_unstable();
        covers.sort_unstable();
        formula.watched.extend(assertions.iter().map(|assertion| assertion.2));
        formula.watched.extend(covers.iter().map(|cover| cover.1));

        let port = |name| circuit.output_pins.iter().filter(move |pin| pin.port == name);
        let mut route = Vec::new();
        for cycle in &outputs {
            let start = formula.watched.len();
            formula.watched.extend(port("route").map(|pin| cycle[pin.at]));
            route.push(start..formula.watched.len());
        }
        let last =
            Vec::from_iter(outputs.iter().flat_map(|cycle| port("last").map(|pin| cycle[pin.at])));
        let checked = formula.watched.len()..formula.watched.len() + last.len();
        formula.watched.extend(&last);
        let assumed = formula.any(last);
        Self {
            formula: formula.given(assumed),
            assertions: assertions.iter().map(|assertion| assertion.1).collect(),
            covers: covers.iter().map(|cover| cover.0).collect(),
            route,
            checked,
        }
    }

    /// Looks for a run that breaks an assertion.
    pub fn refute(&self, seconds: u32) -> Result<Search, ToolError> {
        let Some(formula) = &self.formula else { return Ok(Search::Impossible) };
        cases::search_by_cases(formula.clone(), &self.route, self.assertions.len(), seconds)
    }

    /// The first assertion that such a run breaks, and when. No cycle is checked after that.
    pub fn broken_by(&self, run: &Run) -> (&'a str, u32) {
        let mut broken = self.assertions.iter().zip(&run.watched).filter(|(_, broken)| **broken);
        let cycle = run.watched[self.checked.clone()].iter().rposition(|&is_checked| is_checked);
        (
            broken.next().map_or("every_property_holds", |(label, _)| label),
            cycle.unwrap_or(0) as u32,
        )
    }

    /// Looks for a run that meets each cover.
    pub fn reach_covers(&self, seconds: u32) -> Result<Vec<(&'a str, Search)>, ToolError> {
        let reach = |(at, &name): (usize, &&'a str)| {
            let Some(formula) = &self.formula else { return Ok((name, Search::Impossible)) };
            let goal: Bit = formula.watched[self.assertions.len() + at];
            Ok((name, search(formula, &[goal], Effort { seconds, conflicts: None })?))
        };
        self.covers.par_iter().enumerate().map(reach).collect()
    }
}
