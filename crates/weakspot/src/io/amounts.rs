//! Costs, weights and protection from a network's attributes.

use super::Network;
use super::numbers::{amount, doubtful_comma};
use super::text::excerpt;
use crate::{Error, Node, Result};

impl Network {
    /// Each node's value of `attribute`, which must be a finite number, at least 0.
    pub fn amounts(&self, attribute: &str) -> Result<Vec<f64>> {
        let texts = self.attribute(attribute)?;
        doubtful_comma(texts.iter().flatten().copied()).map_or(Ok(()), |cause| Err(Error::invalid(cause)))?;
        let value =
            |(node, text): (Node, Option<&str>)| amount(text.unwrap_or_default(), attribute, || self.naming(node));
        (0..).zip(texts).map(value).collect::<Result<_, _>>().map_err(Error::invalid)
    }

    /// The nodes whose `attribute` is true, yes, x or 1. For others it may be false, no, 0 or absent.
    pub fn marked(&self, attribute: &str) -> Result<Vec<Node>> {
        let mark = |(node, text): (Node, Option<&str>)| match text?.to_lowercase().as_str() {
            "true" | "yes" | "y" | "x" | "1" | "1.0" => Some(Ok(node)),
            "false" | "no" | "n" | "0" | "0.0" => None,
            other => Some(Err(Error::invalid(format!(
                "the {attribute} of {} is {}, not yes or no",
                self.naming(node),
                excerpt(other)
            )))),
        };
        (0..).zip(self.attribute(attribute)?).filter_map(mark).collect()
    }

    fn attribute(&self, name: &str) -> Result<Vec<Option<&str>>> {
        let unknown =
            || Error::invalid(format!("there is no attribute {}: {}", excerpt(name), self.attributes.listing()));
        self.attributes.values(name).ok_or_else(unknown)
    }

    fn naming(&self, node: Node) -> String {
        format!("node {}", excerpt(&self.labels.get(node)))
    }
}
