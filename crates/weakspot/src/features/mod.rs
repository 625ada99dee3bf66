//! Centralities: the inputs of the models, and the rankings of the simplest methods.

mod betweenness;
mod clustering;
mod coreness;
mod eigenvector;
mod pagerank;

pub(crate) use betweenness::{betweenness, edge_betweenness};
pub(crate) use coreness::coreness;
pub(crate) use eigenvector::eigenvector;
pub(crate) use pagerank::{USUAL_DAMPING, pagerank};

use crate::named::named_enum;
use crate::{Graph, Observer, Result};
use rayon::prelude::*;

named_enum! {
    /// A number describing each node, which a model can take as input.
    Feature, "feature" {
        /// Degree over the largest degree.
        Degree = "degree",
        /// `(d - mean d)² / mean d`, where `d` is [`Feature::Degree`] and the mean is the whole graph's.
        ChiDegree = "chi-degree",
        /// The share of a node's pairs of neighbours that are linked; 0 below degree 2.
        Clustering = "clustering",
        /// Core number over the largest core number.
        Coreness = "coreness",
        /// Exact betweenness over the largest betweenness. Takes `O(N E)` time.
        Betweenness = "betweenness",
        /// PageRank, damped by 0.85, over the largest PageRank.
        PageRank = "pagerank",
        /// 1 for every node.
        Constant = "constant",
    }
}

impl Feature {
    /// The four features of the GDM paper.
    pub const PAPER: &[Self] = &[Self::Degree, Self::ChiDegree, Self::Clustering, Self::Coreness];

    fn compute(self, graph: &Graph, observer: &dyn Observer) -> Result<Vec<f32>> {
        let degrees = || graph.nodes().map(|node| graph.degree(node) as f64);
        Ok(match self {
            Self::Degree => over_largest(degrees()),
            Self::ChiDegree => {
                let largest = degrees().fold(1.0, f64::max);
                let mean = 2.0 * graph.num_edges() as f64 / graph.num_nodes() as f64 / largest;
                let chi = |degree: f64| if mean > 0.0 { (degree / largest - mean).powi(2) / mean } else { 0.0 };
                degrees().map(|degree| chi(degree) as f32).collect()
            }
            Self::Clustering => clustering::clustering(graph),
            Self::Coreness => over_largest(coreness(graph).iter().map(|&core| f64::from(core))),
            Self::Betweenness => {
                let sources: Vec<_> = graph.nodes().collect();
                over_largest(betweenness(graph, &sources, observer)?.iter().copied())
            }
            Self::PageRank => over_largest(pagerank(graph, USUAL_DAMPING).iter().copied()),
            Self::Constant => vec![1.0; graph.num_nodes()],
        })
    }
}

fn over_largest(values: impl Iterator<Item = f64> + Clone) -> Vec<f32> {
    let largest = values.clone().fold(f64::MIN_POSITIVE, f64::max);
    values.map(|value| (value / largest) as f32).collect()
}

/// Some features of one graph, computed once for any number of models.
#[derive(Clone, Debug)]
pub struct FeatureTable {
    columns: Vec<(Feature, Vec<f32>)>,
}

impl FeatureTable {
    /// Computes `features` side by side. Repeats are computed once.
    pub fn compute(graph: &Graph, features: &[Feature], observer: &dyn Observer) -> Result<Self> {
        let columns = Feature::ALL
            .par_iter()
            .with_max_len(1)
            .filter(|feature| features.contains(feature))
            .map(|&feature| Ok((feature, feature.compute(graph, observer)?)))
            .collect::<Result<_>>()?;
        Ok(Self { columns })
    }

    /// One value per node, if `feature` was computed.
    pub fn column(&self, feature: Feature) -> Option<&[f32]> {
        self.columns.iter().find(|(held, _)| *held == feature).map(|(_, values)| values.as_slice())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_graph_without_edges_has_finite_features() {
        let table = FeatureTable::compute(&Graph::from_edges(3, &[]).unwrap(), Feature::ALL, &()).unwrap();
        for &feature in Feature::ALL {
            let expected = f32::from(matches!(feature, Feature::PageRank | Feature::Constant));
            assert_eq!(table.column(feature).unwrap(), [expected; 3], "{feature}");
        }
    }
}
