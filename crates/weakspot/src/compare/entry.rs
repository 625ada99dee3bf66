//! The methods that take part in a comparison.

use super::MethodSpec;
use crate::{Method, Options};
use std::fmt;

/// A method in a comparison.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Entry {
    /// One of weakspot's methods.
    BuiltIn(MethodSpec),
    /// The caller's own method of this name, whose rankings come from [`Study::ranker`](super::Study::ranker).
    Custom(String),
}

impl Entry {
    pub(crate) fn method(&self) -> Option<Method> {
        match self {
            Self::BuiltIn(spec) => Some(spec.method),
            Self::Custom(_) => None,
        }
    }

    pub(crate) fn options(&self, shared: &Options) -> Options {
        match self {
            Self::BuiltIn(spec) => spec.options(shared),
            Self::Custom(_) => shared.clone(),
        }
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuiltIn(spec) => spec.fmt(formatter),
            Self::Custom(name) => name.fmt(formatter),
        }
    }
}
