//! Dismantling when nodes differ in cost and importance, some cannot fail, or links fail instead.
//!
//! `docs/stakes.md` has the definitions.

use crate::Node;
use crate::named::named_enum;

named_enum! {
    /// What fails.
    #[derive(Default)]
    Removal, "kind of removal" {
        /// Nodes, with their edges.
        #[default]
        Nodes = "nodes",
        /// Edges. Wherever a removal is named or priced, it is then by its place in [`Graph::edges`](crate::Graph::edges).
        Edges = "edges",
    }
}

/// What each removal costs.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "unstable-transport", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Cost {
    /// The same.
    #[default]
    Unit,
    /// A node's degree in the intact graph.
    Degree,
    /// A finite number, at least 0, for each thing that can be removed.
    Given(Vec<f64>),
}

/// What is at stake. By default any node can fail, and all cost and count the same.
///
/// ```
/// use weakspot::{Cost, Graph, Options, Target};
///
/// let path = Graph::from_edges(5, &[(0, 1), (1, 2), (2, 3), (3, 4)])?;
/// let mut options = Options::default();
/// options.target = Target::Size(3);
/// options.stakes.cost = Cost::Given(vec![9.0, 1.5, 9.0, 9.0, 9.0]);
/// let result = weakspot::dismantle(&path, &options, &())?;
/// assert_eq!((&result.curve.removals[..], result.auc()), (&[1][..], 1.5));
/// # Ok::<(), weakspot::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "unstable-transport", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Stakes {
    /// What fails.
    pub remove: Removal,
    /// What each removal costs.
    pub cost: Cost,
    /// What each node counts for in the size of its component: finite, and at least 0. The target is then a weight.
    pub weights: Option<Vec<f64>>,
    /// What cannot fail.
    pub protected: Vec<Node>,
    /// The most that all removals may cost. The run ends there or at the target, whichever comes first, and
    /// the optimiser then seeks the smallest largest component.
    pub budget: Option<f64>,
}

impl Stakes {
    /// Whether these are the defaults.
    pub fn are_plain(&self) -> bool {
        *self == Self::default()
    }
}
