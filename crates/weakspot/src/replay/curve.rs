//! Component sizes along a sequence of removals, and the measures taken from them.

use super::{LargestTwo, SizedGraph};
use crate::graph::Sum;
use crate::{Graph, Node};

/// Removals, and the two largest components after each.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// The nodes removed, in order; or, if edges fail, their places in [`Graph::edges`].
    pub removals: Vec<Node>,
    /// The size of the largest component after each removal.
    pub lcc: Vec<u32>,
    /// The size of the second-largest component after each removal; equal to `lcc` when two tie.
    pub slcc: Vec<u32>,
    /// The size of the largest component before any removal.
    pub initial_lcc: u32,
    /// The size of the second-largest component before any removal.
    pub initial_slcc: u32,
    /// The number of nodes in the intact graph.
    pub num_nodes: usize,
}

impl Curve {
    /// Follows distinct `removals`.
    pub(crate) fn trace(graph: &Graph, removals: Vec<Node>) -> Self {
        let sizes = SizedGraph::unit(graph).trace::<LargestTwo>(&removals);
        Self::of(removals, &sizes, graph.num_nodes())
    }

    /// `sizes` count the nodes of the two largest components, before any removal and after each.
    pub(crate) fn of(removals: Vec<Node>, sizes: &[[f64; 2]], num_nodes: usize) -> Self {
        let counts = |&[lcc, slcc]: &[f64; 2]| (lcc as u32, slcc as u32);
        let ((initial_lcc, initial_slcc), (lcc, slcc)) = (counts(&sizes[0]), sizes[1..].iter().map(counts).unzip());
        Self { removals, lcc, slcc, initial_lcc, initial_slcc, num_nodes }
    }

    /// The area under `lcc / N`, as the GDM paper measures it: Simpson's rule at unit spacing,
    /// with no point for the intact graph. Fewer than two removals give 0.
    ///
    /// [`Dismantling::auc`](crate::Dismantling::auc) also takes costs and weights into account.
    pub fn auc(&self) -> f64 {
        simpson_area(&self.lcc, self.num_nodes as f64)
    }

    /// The size of the largest component at the end.
    pub fn final_lcc(&self) -> u32 {
        self.lcc.last().copied().unwrap_or(self.initial_lcc)
    }

    /// The number of removals after which the second-largest component is first at its largest,
    /// and that size. This is where the network falls apart. `None` without removals.
    pub fn slcc_peak(&self) -> Option<(usize, u32)> {
        let peak = *self.slcc.iter().max()?;
        Some((self.slcc.iter().position(|&size| size == peak)? + 1, peak))
    }
}

/// Simpson's rule over `values / whole`. An even count leaves one interval to a trapezoid, and the
/// result is the mean of putting it first and last.
pub(crate) fn simpson_area<T: Copy + Into<f64>>(values: &[T], whole: f64) -> f64 {
    // In twelfths the sum of whole values is whole, so equal areas compare equal.
    let panel = |y: &[T]| y[0].into() + 4.0 * y[1].into() + y[2].into();
    let simpson = |values: &[T]| Sum::of(values.windows(3).step_by(2).map(panel));
    let count = values.len();
    let twelfths = match count {
        0 | 1 => return 0.0,
        _ if count % 2 == 1 => 4.0 * simpson(values),
        _ => {
            let ends = Sum::of([0, 1, count - 2, count - 1].map(|index| values[index].into()));
            2.0 * (simpson(&values[1..]) + simpson(&values[..count - 1])) + 3.0 * ends
        }
    };
    twelfths / (12.0 * whole)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{largest_two, shuffled_nodes, small_graphs};

    #[test]
    fn sizes_match_a_search_after_each_removal() {
        for (seed, graph) in (0..).zip(small_graphs(300, 30)) {
            let mut removals = shuffled_nodes(&graph, seed);
            removals.truncate(seed as usize % 35);
            let curve = Curve::trace(&graph, removals.clone());
            assert_eq!((curve.initial_lcc, curve.initial_slcc), largest_two(&graph, &[]));
            for step in 0..removals.len() {
                assert_eq!((curve.lcc[step], curve.slcc[step]), largest_two(&graph, &removals[..=step]));
            }
        }
    }

    #[test]
    fn areas_have_their_closed_forms() {
        let auc = |lcc: &[u32], nodes: u32| simpson_area(lcc, nodes.into());
        assert_eq!(auc(&[5], 10), 0.0);
        assert_eq!(auc(&[8, 4], 10), 0.6);
        // Simpson's rule is exact on a parabola, and both rules are on a line.
        assert_eq!(auc(&[16, 9, 4, 1, 0], 1), 64.0 / 3.0);
        assert_eq!(auc(&[5, 4, 3, 2, 1, 0], 5), 2.5);
        assert_eq!(auc(&[9, 4, 1, 0], 1), 55.0 / 6.0);
    }

    #[test]
    fn the_peak_is_the_first_of_equals() {
        let path = Graph::from_edges(7, &[(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 6)]).unwrap();
        assert_eq!(Curve::trace(&path, vec![6, 2, 5, 0]).slcc_peak(), Some((2, 2)));
    }
}
