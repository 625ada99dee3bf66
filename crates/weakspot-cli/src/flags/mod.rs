//! The flags that several commands share, and the settings that they become.

mod outputs;
mod parameters;
mod reading;
mod run;
mod stakes;

pub(crate) use outputs::{OutputArgs, PictureArgs, output_path};
pub(crate) use reading::{NetworkArgs, ReadArgs};
pub(crate) use run::{MethodArgs, ReplayArgs, RunArgs, TargetArgs};
pub(crate) use stakes::{StakesArgs, ValueArgs};

use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use std::ops::RangeInclusive;
use std::str::FromStr;

/// Parses one of the library's named choices, so that clap can list and suggest them.
pub(crate) fn one_of<T, V>(all: &'static [T], value: fn(T) -> V) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = weakspot::Error> + Copy + Send + Sync,
    V: Into<PossibleValue>,
{
    PossibleValuesParser::new(all.iter().map(|&choice| value(choice))).try_map(|name| name.parse::<T>())
}

/// Parses a whole number in `range`.
pub(crate) fn within(range: RangeInclusive<usize>) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(*range.start() as u64..=*range.end() as u64)
}
