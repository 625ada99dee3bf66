//! What is measured as a network breaks. `docs/architecture.md` shows how to add a measure.

mod lcc;
#[cfg(test)]
pub(crate) mod pairs;

use crate::Node;
use crate::named::named_enum;
use crate::replay::{Attack, Replay, SizedGraph};

named_enum! {
    /// A number that falls as a network breaks.
    #[derive(Default)]
    Measure, "measure", dyn Definition {
        /// The size or weight of the largest component.
        #[default]
        Lcc = "lcc" => lcc::Lcc,
    }
}

impl Measure {
    /// What a sentence calls it, such as "largest component".
    pub fn noun(self) -> &'static str {
        self.definition().noun()
    }
}

/// All that the pipeline knows of a measure. No removal may raise its value.
pub(crate) trait Definition: Sync + std::panic::RefUnwindSafe {
    fn noun(&self) -> &'static str;

    /// The value that a target is a share of.
    fn whole(&self, network: SizedGraph) -> f64;

    /// The value before any of the distinct `removals`, and after each.
    fn values(&self, network: SizedGraph, removals: &[Node]) -> Vec<f64>;

    /// The largest size of component that is sure to keep the measure within `value`. Reinsertion and the methods
    /// work on the sizes of components, and aim for this one.
    fn size_limit(&self, network: SizedGraph, value: f64) -> f64;

    /// Whether the value is the size of the largest component, which the monitor has at hand.
    fn is_largest_size(&self) -> bool {
        false
    }

    /// Whether the intact network is above `target`.
    fn is_above(&self, network: SizedGraph, target: f64) -> bool {
        self.values(network, &[])[0] > target
    }

    /// Removes nodes of `order` by `rule`, until the value is within `target` or the rule has none to take.
    fn replay(&self, network: SizedGraph, rule: Replay, order: &[Node], target: f64) -> Attack {
        let removals = rule.run_sized(network, order, 0.0).removals;
        Attack { values: self.values(network, &removals), removals }.until(target)
    }
}
