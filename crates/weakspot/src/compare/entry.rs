//! What takes part in a comparison.

use crate::flags::Entry;
use std::fmt;
use std::str::FromStr;
use weakspot::{Method, Options};

/// Marks the name of a method that the host runs. No real command line can hold it.
const HOSTED: char = '\0';

#[derive(Clone, PartialEq)]
pub(super) enum Contender {
    BuiltIn(Entry),
    Hosted(String),
}

impl Contender {
    pub(super) fn method(&self) -> Option<Method> {
        match self {
            Self::BuiltIn(entry) => Some(entry.method),
            Self::Hosted(_) => None,
        }
    }

    pub(super) fn options(&self, shared: &Options) -> Options {
        match self {
            Self::BuiltIn(entry) => entry.options(shared),
            Self::Hosted(_) => shared.clone(),
        }
    }
}

impl FromStr for Contender {
    type Err = weakspot::Error;

    fn from_str(text: &str) -> weakspot::Result<Self> {
        text.strip_prefix(HOSTED).map_or_else(|| text.parse().map(Self::BuiltIn), |name| Ok(Self::Hosted(name.into())))
    }
}

impl fmt::Display for Contender {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuiltIn(entry) => entry.fmt(formatter),
            Self::Hosted(name) => name.fmt(formatter),
        }
    }
}
