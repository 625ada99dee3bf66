//! Lower bounds in plain words. A bound is always rounded down, so that what is printed has been proved.

use crate::text::{capitalised, counted, floored, grouped, rounded, rounded_down};
use crate::wording::Wording;
use weakspot::certificate::Quantity;
use weakspot::points::{CurvePoints, Units};
use weakspot::{Bound, Dismantling};

/// `text` as a sentence.
pub(super) fn sentence(text: &str) -> String {
    capitalised(text) + "."
}

/// A lower bound on an AUC, with as many decimals as a summary gives the AUC itself.
pub(super) fn least_auc(lower_bound: f64) -> String {
    format!("{:.3}", floored(lower_bound, 3))
}

/// A size of component, as in `12 nodes` or `a weight of 1.5`.
pub(super) fn least_size(units: Units, size: f64) -> String {
    if units.has_weights { format!("a weight of {}", rounded_down(size)) } else { counted(size as usize, "node") }
}

/// What every attack within `budget` leaves, as a clause.
pub(super) fn left_by_any(words: Wording, budget: f64, lower_bound: f64) -> String {
    let units = words.units;
    let kind = &if units.removes_edges || words.is_served() {
        format!("{} failure", words.removal(1))
    } else {
        "failure".into()
    };
    let attacks = match (units.has_costs, budget as usize) {
        (true, _) => format!("any {kind}s that cost up to {} leave", rounded_down(budget)),
        (false, 1) => format!("any single {kind} leaves"),
        (false, count) => format!("any {} leave", counted(count, kind)),
    };
    match words.is_served() {
        true => format!("{attacks} at least {} served", words.at_least(lower_bound)),
        false => format!("{attacks} at least {} connected", least_size(units, lower_bound)),
    }
}

/// What failures within `budget` can lose at most, as a sentence, by a `bound` on what they leave of `intact`.
pub(super) fn most_lost(bound: &Bound, words: Wording, budget: f64, intact: f64) -> String {
    let attacks = match (words.units.has_costs, budget as usize) {
        (true, _) => format!("failures that cost up to {}", rounded_down(budget)),
        (false, 1) => format!("single {}", words.removal(1)),
        (false, count) => words.removals(count),
    };
    match (bound.optimal, bound.found < intact) {
        (true, true) => format!("That is proven the worst: no {attacks} can cut more."),
        (true, false) => format!("It is proven that no {attacks} can cut any."),
        (false, _) => format!("No {attacks} can cut more than {}.", words.at_most(intact - bound.lower_bound)),
    }
}

/// What the `attack` with this `curve` had to do, as in `halve this network`.
pub(super) fn goal(attack: &Dismantling, curve: &CurvePoints, words: Wording) -> String {
    if curve.target == curve.half && attack.reached_target() {
        return words.halve().into();
    }
    let level = attack.account.as_ref().and_then(|account| account.least_reachable).unwrap_or(curve.target);
    format!("bring the {} to at most {}", attack.measure.noun(), words.amount(level))
}

/// What it takes to achieve `goal`, as a clause, by a `bound` on removals or on cost.
pub(super) fn price(
    &Bound { quantity, lower_bound, found, optimal, .. }: &Bound,
    words: Wording,
    goal: &str,
) -> String {
    let count = found as usize;
    match (quantity, optimal) {
        (Quantity::Removals, true) if count == 2 => format!("{} {goal}, and no single one can", words.removals(count)),
        (Quantity::Removals, true) if count > 2 => {
            format!("{} {goal}, and no {} can", words.removals(count), grouped(count - 1))
        }
        (Quantity::Removals, true) => format!("it takes just {} to {goal}", words.removals(count)),
        (Quantity::Removals, false) => {
            format!("it takes between {} and {} to {goal}", rounded_down(lower_bound), words.removals(count))
        }
        (_, true) if rounded(found) == rounded_down(found) => {
            format!("it costs {} to {goal}, and no attack is cheaper", rounded(found))
        }
        (_, true) => {
            format!("it costs about {} to {goal}, and no attack is cheaper than the one found", rounded(found))
        }
        (_, false) => format!("it costs between {} and {} to {goal}", rounded_down(lower_bound), rounded(found)),
    }
}

/// The bound and what was found as a short figure: `8`, or `41–55`.
pub(super) fn range(bound: &Bound) -> String {
    let found = rounded(bound.found);
    if bound.optimal { found } else { format!("{}–{found}", rounded_down(bound.lower_bound)) }
}

/// What `bound` says of the attack that it came with, as a sentence. `goal` is what that attack had to do.
pub(super) fn finding(bound: &Bound, words: Wording, goal: &str, budget: Option<f64>) -> String {
    let &Bound { lower_bound, found, optimal, .. } = bound;
    sentence(&match (bound.quantity, budget) {
        (Quantity::Auc, _) if optimal => "no attack has a lower AUC".into(),
        (Quantity::Auc, _) => format!("no attack has an AUC below {}; this one has {found:.3}", least_auc(lower_bound)),
        (Quantity::Value, Some(budget)) => {
            let verdict = if optimal {
                ", so no attack does better".into()
            } else {
                format!("; this attack leaves {}", rounded(found))
            };
            left_by_any(words, budget, lower_bound) + &verdict
        }
        _ => price(bound, words, goal),
    })
}
