//! The sizes past which a file is refused. `docs/reading.md` lists them.

/// A declared size takes memory before any entry is read.
const MAX_DECLARED_NODES: usize = 250_000_000;

/// Several times the text of a 100-million-edge list.
const MAX_UNPACKED_BYTES: u64 = 8 << 30;

/// Anything may unpack to this much. A large sparse matrix written in full packs a thousandfold.
const FREE_UNPACKED_BYTES: u64 = 256 << 20;

/// Past that, data may expand this many times. Real networks pack from 3 to 50 times.
const MAX_EXPANSION: u64 = 200;

/// A line of a format that has lines. The row of a hub with 4 million neighbours fits.
pub(super) const MAX_LINE_BYTES: usize = 64 << 20;

/// Fields in one row of a table.
pub(super) const MAX_FIELDS: usize = 4_000_000;

/// Levels of XML elements, or of lists in GML or JSON.
pub(super) const MAX_NESTING: usize = 200;

/// Refuses a number of nodes that is past the limit, or that the memory could not even index.
pub(super) fn check_declared_nodes(count: usize) -> Result<(), String> {
    if count > MAX_DECLARED_NODES {
        return Err(format!("{count} nodes exceed the limit of {MAX_DECLARED_NODES}"));
    }
    let mut trial = Vec::<[u8; 16]>::new();
    let reserved = trial.try_reserve_exact(count);
    // The compiler may otherwise assume that an unused allocation succeeds.
    std::hint::black_box(&trial);
    reserved.map_err(|_| format!("there is not enough memory for {count} nodes"))
}

/// Refuses `unpacked` bytes that have come from `packed` ones.
pub(super) fn check_unpacked(unpacked: u64, packed: u64) -> Result<(), String> {
    if unpacked > MAX_UNPACKED_BYTES {
        Err(format!("it unpacks to more than the limit of {} GiB", MAX_UNPACKED_BYTES >> 30))
    } else if unpacked > FREE_UNPACKED_BYTES && unpacked / MAX_EXPANSION > packed {
        let free = FREE_UNPACKED_BYTES >> 20;
        Err(format!("it unpacks to more than the limit of {free} MiB or {MAX_EXPANSION} times its size"))
    } else {
        Ok(())
    }
}

pub(super) fn too_deep() -> String {
    format!("the nesting is deeper than the limit of {MAX_NESTING} levels")
}
