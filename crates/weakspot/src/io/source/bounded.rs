//! Reading from a decoder, within the limits.

use crate::io::limits::check_unpacked;
use std::io::{self, Read};

/// Bytes unpacked between two checks of the limits.
const STEP: usize = 4 << 20;

/// Appends all that `decoder` gives to `bytes`. `consumed` says how many packed bytes they have come from.
pub(in crate::io) fn read_within_limits(
    name: &str,
    mut decoder: impl Read,
    bytes: &mut Vec<u8>,
    consumed: impl Fn() -> u64,
) -> Result<(), String> {
    let no_memory = || "there is not enough memory to unpack it within the limit".to_owned();
    loop {
        // Growing by a quarter keeps the peak near the limit, where doubling could pass it twice over.
        if bytes.capacity() - bytes.len() < STEP && !bytes.is_empty() {
            bytes.try_reserve_exact(STEP + bytes.len() / 4).map_err(|_| no_memory())?;
        }
        let length = decoder.by_ref().take(STEP as u64).read_to_end(bytes).map_err(|cause| match cause.kind() {
            io::ErrorKind::OutOfMemory => no_memory(),
            _ => damaged(name, cause),
        })?;
        check_unpacked(bytes.len() as u64, consumed())?;
        if length < STEP {
            return Ok(());
        }
    }
}

pub(super) fn damaged(name: &str, cause: impl std::fmt::Display) -> String {
    format!("the {name} data is damaged or cut short ({cause})")
}
