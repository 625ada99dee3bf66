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

/// The least memory that a node takes in any analysis: its row, its label, and a few arrays of state.
const BYTES_PER_NODE: usize = 64;

/// The memory that an edge takes while the graph is built: in the list, and as two halves.
const BYTES_PER_EDGE: usize = 20;

/// Less than this is never refused, so small files cost no system calls.
const UNCHECKED_BYTES: usize = 64 << 20;

/// Refuses a number of nodes that is past the limit, or that would not fit in memory.
pub(super) fn check_declared_nodes(count: usize) -> Result<(), String> {
    if count > MAX_DECLARED_NODES {
        return Err(format!("{count} nodes exceed the limit of {MAX_DECLARED_NODES}"));
    }
    check_memory_for(count, 0)
}

/// Refuses a network that would not fit in the memory that is left.
pub(super) fn check_memory_for(nodes: usize, edges: usize) -> Result<(), String> {
    let bytes = nodes.saturating_mul(BYTES_PER_NODE).saturating_add(edges.saturating_mul(BYTES_PER_EDGE));
    let what = if nodes > edges { format!("{nodes} nodes") } else { format!("{edges} edges") };
    check_memory(bytes, &what)
}

/// Refuses `what`, unless the system would grant `bytes` more for it.
pub(super) fn check_memory(bytes: usize, what: &str) -> Result<(), String> {
    let is_granted = || {
        let mut trial = Vec::<u8>::new();
        let reserved = trial.try_reserve_exact(bytes);
        // The compiler may otherwise assume that an unused allocation succeeds.
        std::hint::black_box(&trial);
        reserved.is_ok()
    };
    match bytes < UNCHECKED_BYTES || (system_limit().is_none_or(|limit| bytes <= limit) && is_granted()) {
        true => Ok(()),
        false => {
            Err(format!("there is not enough memory for {what}: another {} MB would be needed", bytes / 1_000_000))
        }
    }
}

/// The memory of the machine or the container. Linux grants more than that, and kills a process that uses it.
fn system_limit() -> Option<usize> {
    let container = std::fs::read_to_string("/sys/fs/cgroup/memory.max").ok().and_then(|text| text.trim().parse().ok());
    let machine = std::fs::read_to_string("/proc/meminfo").ok().map(|text| {
        let totals = text.lines().filter(|line| line.starts_with("MemTotal:") || line.starts_with("SwapTotal:"));
        totals
            .filter_map(|line| line.split_ascii_whitespace().nth(1)?.parse::<usize>().ok())
            .sum::<usize>()
            .saturating_mul(1024)
    });
    container.into_iter().chain(machine).filter(|&limit| limit > 0).min()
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
