//! The fewest further failures found that would collapse the network.

use super::{Event, MonitorOptions};
use crate::optimize::{Instance, SetSearch};
use crate::{Node, Observer};

/// Each update gets this share of the work that the intact network does. Its gains carry over.
const UPDATE_SHARE: u64 = 24;

/// A set whose failure, on top of those so far, leaves no component above the collapse level.
///
/// Each search starts from the last set. That stays valid after a failure, so the margin cannot
/// rise; after a repair it is valid with the repaired node, so the margin rises by 1 at most.
pub(super) struct Margin {
    search: SetSearch,
    update_work: u64,
    failed: Vec<Node>,
    critical: Vec<Node>,
}

impl Margin {
    pub(super) fn new(whole: Instance, options: &MonitorOptions, observer: &dyn Observer) -> Self {
        let (work, mut search) = (options.effort.work(&whole.graph), SetSearch::new(whole, options.seed));
        let critical = search.smallest(&[], None, work, observer);
        Self { search, update_work: work / UPDATE_SHARE, failed: Vec::new(), critical }
    }

    pub(super) fn critical(&self) -> &[Node] {
        &self.critical
    }

    pub(super) fn update(&mut self, event: Event, observer: &dyn Observer) {
        match event {
            Event::Fail(node) => {
                self.failed.push(node);
                if self.critical.is_empty() {
                    return;
                }
            }
            Event::Repair(node) => {
                self.failed.retain(|&failed| failed != node);
                self.critical.push(node);
            }
        }
        self.critical = self.search.smallest(&self.failed, Some(&self.critical), self.update_work, observer);
    }
}
