//! Graph dismantling with machine learning: each model scores the intact graph once.

use super::{Answer, Proposal};
use crate::gat::{Model, Workspace};
use crate::{FeatureTable, Graph, Observer, Progress, Result};

/// Hands the logits of each of `models` to `consider` in turn.
pub(super) fn propose<'a>(
    graph: &Graph,
    models: &'a [Model],
    observer: &dyn Observer,
    consider: &mut (dyn FnMut(Proposal<'a>) + Send),
) -> Result<()> {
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
        pending = Some(Proposal {
            answer: Answer::Scores(logits?.into_iter().map(f64::from).collect()),
            model: Some(model),
            search: None,
        });
    }
    drop(workspace);
    pending.map(consider);
    Ok(())
}
