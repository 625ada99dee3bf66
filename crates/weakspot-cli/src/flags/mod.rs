//! The flags that several commands share, and what they become in the library's terms.

mod caution;
mod entry;
mod outputs;
mod parameters;
mod parsers;
mod reading;
mod run;
mod stakes;

pub(crate) use caution::caution;
pub(crate) use entry::Entry;
pub(crate) use outputs::{OutputArgs, PictureArgs};
pub(crate) use parameters::flags_of;
pub(crate) use parsers::{amount, one_of, seconds, share};
pub(crate) use reading::{NetworkArgs, ReadArgs};
pub(crate) use run::{MethodArgs, ReplayArgs, RunArgs, TargetArgs};
pub(crate) use stakes::{StakesArgs, ValueArgs, read_removals};
