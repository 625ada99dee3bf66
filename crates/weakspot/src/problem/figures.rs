//! The figures that describe a damaged network, for a client that follows failures one by one.

use super::{Problem, tidy};
use crate::Node;

/// The state of a network once some elements have failed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Figures {
    /// The nodes of the two largest components.
    pub(crate) counts: [f64; 2],
    /// The measure, in the problem's unit and in the user's.
    pub(crate) value: f64,
    pub(crate) reported: f64,
    /// With weights, those of the two heaviest components.
    pub(crate) weights: Option<[f64; 2]>,
}

impl Figures {
    /// Those of a problem that counts the nodes of the largest component.
    pub(crate) fn of_counts(counts: [f64; 2]) -> Self {
        Self { counts, value: counts[0], reported: counts[0], weights: None }
    }
}

impl Problem<'_> {
    /// The figures before any of the distinct `elements` fails, and after each. Time `O(E α + N log N)`, but for a flow.
    pub(crate) fn figures_along(&self, elements: &[Node]) -> Vec<Figures> {
        if self.measures_size() && !self.given.weights {
            return self.counts_along(elements).into_iter().map(Figures::of_counts).collect();
        }
        let ((counts, weights), values) = rayon::join(
            || rayon::join(|| self.counts_along(elements), || self.weights_along(elements)),
            || self.measure.values(self.sized(), elements),
        );
        let reported = match &weights {
            Some(weights) if self.measures_size() => weights.iter().map(|&[heaviest, _]| heaviest).collect(),
            Some(_) => self.values_as_given(elements),
            None => values.iter().map(|&value| self.reported(value)).collect(),
        };
        let at = |step: usize| {
            let weights = weights.as_ref().map(|weights| weights[step]);
            Figures { counts: counts[step], value: values[step], reported: reported[step], weights }
        };
        (0..=elements.len()).map(at).collect()
    }

    /// The last of those figures.
    pub(crate) fn figures_without(&self, elements: &[Node]) -> Figures {
        if self.supply.is_none() {
            return self.figures_along(elements)[elements.len()];
        }
        // One flow is quicker than a repair after each failure.
        let (counts, value) = (self.counts_along(elements)[elements.len()], self.value_without(elements));
        Figures { counts, value, reported: self.reported(value), weights: None }
    }

    /// What each element counts for: as a node, and with weights also in their unit and as given. There are none if the
    /// measure is no function of those.
    pub(crate) fn element_sizes(&self) -> Option<Vec<Vec<f64>>> {
        let weights =
            self.sizes.iter().filter(|_| self.given.weights).flat_map(|sizes| [&sizes.in_units, &sizes.given]);
        self.supply.is_none().then(|| [self.node_counts()].into_iter().chain(weights.cloned()).collect())
    }

    /// The figures, from the two largest components and the connected pairs by each of those sizes.
    pub(crate) fn figures_of(&self, totals: &[([f64; 2], f64)]) -> Figures {
        let value = |&([largest, _], pairs): &([f64; 2], f64)| if self.measures_size() { largest } else { pairs };
        let (nodes, given) = (&totals[0], totals.get(2));
        Figures {
            counts: nodes.0,
            value: value(totals.get(1).unwrap_or(nodes)),
            reported: tidy(value(given.unwrap_or(nodes))),
            weights: given.map(|given| given.0.map(tidy)),
        }
    }
}
