//! The values that several flags take.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use std::str::FromStr;
use std::time::Duration;

/// Parses one of the library's named choices, so that clap can list and suggest them.
pub(crate) fn one_of<T, V>(all: &'static [T], value: fn(T) -> V) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = weakspot::Error> + Copy + Send + Sync,
    V: Into<PossibleValue>,
{
    PossibleValuesParser::new(all.iter().map(|&choice| value(choice))).try_map(|name| name.parse::<T>())
}

pub(crate) fn share(text: &str) -> Result<f64, &'static str> {
    // Dividing by 100 could round, and the target would then be a node off.
    let decimal = text.strip_suffix('%').map_or(text.to_owned(), |percent| format!("{percent}e-2"));
    decimal.parse().map_err(|_| "expected a share, such as 0.1 or 10%")
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (f64::MIN_POSITIVE..=1e9).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a positive number of seconds")
}

pub(crate) fn amount(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|amount| (0.0..f64::INFINITY).contains(amount)).ok_or("expected a number, at least 0")
}
