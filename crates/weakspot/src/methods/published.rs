//! The published dismantling algorithms. Each is written in `heuristics`, where the optimiser can use it too.

use super::Answer;
use super::definition::Algorithm::{Order, SeveralOrders};
use super::definition::Definition;
use crate::heuristics::{collective_influence, decycling, explosive_immunization, gnd, min_sum};

const CLUSELLA: &str = "Clusella, Grassberger, Pérez-Reche and Politi, PRL 117, 208301 (2016)";

pub(super) const CI: Definition = Definition::new("Collective Influence", Order(collective_influence::order))
    .from("Morone and Makse, Nature 524, 65 (2015)")
    .with_settings(&["radius"]);

pub(super) const COREHD: Definition =
    Definition::new("highest degree in the 2-core, with reinsertion", Order(|job| Ok(decycling::corehd(job))))
        .from("Zdeborová, Zhang and Zhou, Sci. Rep. 6, 37954 (2016)")
        .random();

pub(super) const MIN_SUM: Definition = Definition::new("decycling by message passing", Order(min_sum::order))
    .from("Braunstein, Dall'Asta, Semerjian and Zdeborová, PNAS 113, 12368 (2016)")
    .with_settings(&["horizon", "reinforcement"])
    .random();

pub(super) const GND: Definition =
    Definition::new("Generalized Network Dismantling: spectral cuts", Order(|job| gnd::order(job, 0)))
        .from("Ren, Gleinig, Helbing and Antulov-Fantulin, PNAS 116, 6554 (2019)")
        .with_settings(&["gnd-cost"])
        .random();

pub(super) const EGND: Definition = Definition::new(
    "the best of many runs of gnd",
    SeveralOrders(|job, _, consider| gnd::ensemble(job, |order| consider(Answer::Order(order).into()))),
)
.from("Ren and Antulov-Fantulin, Complex Networks and Their Applications VIII (2020)")
.with_settings(&["gnd-cost", "runs"])
.random();

pub(super) const EI: Definition =
    Definition::new("Explosive Immunization, first score", Order(|job| explosive_immunization::order(job, false)))
        .from(CLUSELLA)
        .with_settings(&["draws", "hub-degree"])
        .random();

pub(super) const EI2: Definition = Definition {
    summary: "Explosive Immunization, both scores",
    algorithm: Order(|job| explosive_immunization::order(job, true)),
    ..EI
};
