//! Graph dismantling with machine learning: models score the nodes.

use super::definition::Algorithm::{SeveralOrders, SeveralScores};
use super::definition::Definition;
use super::{Answer, Consider, Proposal};
use crate::gat::{self, Model, Workspace};
use crate::heuristics::{Job, rescoring};
use crate::{FeatureTable, Options, Progress, Result};

pub(super) const GDM: Definition = Definition::new(
    "graph attention models trained on optimal dismantlings",
    SeveralScores(|job, options, consider| score_once(job, models(options, gat::portfolio), consider)),
)
.from("Grassia, De Domenico and Mangioni, Nat. Commun. 12, 5190 (2021)")
.with_settings(&["model"]);

pub(super) const GDM2: Definition = Definition::new(
    "one model trained on the optimiser's results; for huge networks",
    SeveralScores(|job, options, consider| score_once(job, models(options, second_generation), consider)),
)
.with_settings(&["model"]);

pub(super) const GDM2_ADAPTIVE: Definition =
    Definition::new("gdm2, scoring again after each batch of removals", SeveralOrders(score_repeatedly))
        .with_settings(&["model"]);

fn second_generation() -> &'static [Model] {
    std::slice::from_ref(gat::gdm2())
}

fn models(options: &Options, built_in: fn() -> &'static [Model]) -> &[Model] {
    if options.models.is_empty() { built_in() } else { &options.models }
}

fn proposal(model: &Model, answer: Answer) -> Proposal {
    Proposal { model: Some(model.name().to_owned()), ..answer.into() }
}

/// Hands the logits of each of `models` on the intact graph to `consider` in turn.
fn score_once(Job { graph, observer, .. }: Job, models: &[Model], consider: Consider) -> Result<()> {
    Progress::new("features", 0, 1).report(observer)?;
    let needed: Vec<_> = models.iter().flat_map(|model| model.architecture().features()).copied().collect();
    let features = FeatureTable::compute(graph, &needed, observer)?;
    let mut workspace = Workspace::default();
    let mut pending = None;
    for (index, model) in models.iter().enumerate() {
        Progress::new("models", index, models.len()).report(observer)?;
        // A replay is serial, so it runs beside the next model's inference.
        let (_, logits) =
            rayon::join(|| pending.take().map(&mut *consider), || workspace.logits(model, graph, &features, observer));
        pending = Some(proposal(model, Answer::Scores(logits?.into_iter().map(f64::from).collect())));
    }
    drop(workspace);
    pending.map(consider);
    Ok(())
}

fn score_repeatedly(job: Job, options: &Options, consider: Consider) -> Result<()> {
    for model in models(options, second_generation) {
        let order = rescoring::order(job.graph, model, job.target, options.objective, job.observer)?;
        consider(proposal(model, Answer::Order(order)));
    }
    Ok(())
}
