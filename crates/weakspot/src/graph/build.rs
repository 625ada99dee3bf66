//! From a list of edges to sorted rows.

use super::lists::accumulate;
use super::{Graph, NONE, Node};
use crate::memory::prefetch;
use rayon::prelude::*;

/// Fewer edges than this are not worth a second thread.
const SERIAL_BELOW: usize = 1 << 16;

/// Each share of the nodes reads all the edges, so more shares than this would gain nothing.
const MAX_SHARES: usize = 8;

/// Edges whose memory is asked for together.
const BATCH: usize = 128;

impl Graph {
    /// [`Graph::from_edges`] for edges known to be in range. Time `O(N + E log d)` for rows of length `d`.
    pub(crate) fn from_valid_edges(num_nodes: usize, edges: &[(Node, Node)]) -> Self {
        let shares = if edges.len() < SERIAL_BELOW { 1 } else { rayon::current_num_threads().min(MAX_SHARES) };
        let mut offsets = vec![0u32; num_nodes + 1];
        if shares == 1 {
            count(edges, 0, &mut offsets);
        } else {
            let length = offsets.len().div_ceil(shares);
            offsets.par_chunks_mut(length).enumerate().for_each(|(share, counts)| count(edges, share * length, counts));
        }
        let mut adjacency = vec![0; accumulate(&mut offsets) as usize];
        fill(edges, Share { first: 0, start: 0, ends: &mut offsets, rows: &mut adjacency }, shares);
        sort_rows(&offsets, &mut adjacency);
        let mut graph = Self { offsets, adjacency };
        graph.drop_repeats();
        graph
    }

    fn drop_repeats(&mut self) {
        let mut kept = 0;
        for node in 0..self.num_nodes() {
            let row = self.offsets[node]..self.offsets[node + 1];
            self.offsets[node] = kept;
            let mut previous = NONE;
            for position in row {
                let neighbour = self.adjacency[position as usize];
                self.adjacency[kept as usize] = neighbour;
                kept += u32::from(neighbour != previous);
                previous = neighbour;
            }
        }
        let last = self.num_nodes();
        self.offsets[last] = kept;
        self.adjacency.truncate(kept as usize);
        self.adjacency.shrink_to_fit();
    }
}

/// Hands `take` batches of the halves of `edges`, last first, that start at one of `count` nodes from `first`.
/// A half is that node, less `first`, and the other end. Loops are left out.
#[inline(always)]
fn halves(edges: &[(Node, Node)], first: usize, count: usize, mut take: impl FnMut(&[(Node, Node)])) {
    let mut batch = [(0, 0); 2 * BATCH];
    for edges in edges.rchunks(BATCH) {
        let mut filled = 0;
        for (from, to) in edges.iter().rev().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            let local = from.wrapping_sub(first as Node);
            batch[filled] = (local, to);
            filled += usize::from((local < count as Node) & (from != to));
        }
        take(&batch[..filled]);
    }
}

fn count(edges: &[(Node, Node)], first: usize, degrees: &mut [u32]) {
    halves(edges, first, degrees.len(), |batch| {
        batch.iter().for_each(|&(from, _)| prefetch(degrees, from as usize));
        batch.iter().for_each(|&(from, _)| degrees[from as usize] += 1);
    });
}

/// The nodes from `first`, whose `rows` lie from `start` in the adjacency array, each up to its place in `ends`.
struct Share<'a> {
    first: usize,
    start: u32,
    ends: &'a mut [u32],
    rows: &'a mut [Node],
}

/// Filling each row from its end leaves `ends` at the rows' starts.
fn fill(edges: &[(Node, Node)], Share { first, start, ends, rows }: Share, shares: usize) {
    let middle = ends.partition_point(|&end| (end - start) as usize <= rows.len() / shares * (shares / 2));
    if shares > 1 && (1..ends.len()).contains(&middle) {
        let boundary = ends[middle - 1];
        let ((low_ends, ends), (low_rows, rows)) =
            (ends.split_at_mut(middle), rows.split_at_mut((boundary - start) as usize));
        rayon::join(
            || fill(edges, Share { first, start, ends: low_ends, rows: low_rows }, shares / 2),
            || fill(edges, Share { first: first + middle, start: boundary, ends, rows }, shares - shares / 2),
        );
        return;
    }
    let mut places = [0; 2 * BATCH];
    halves(edges, first, ends.len(), |batch| {
        batch.iter().for_each(|&(from, _)| prefetch(ends, from as usize));
        for (&(from, _), place) in batch.iter().zip(&mut places) {
            ends[from as usize] -= 1;
            *place = ends[from as usize] - start;
            prefetch(rows, *place as usize);
        }
        batch.iter().zip(places).for_each(|(&(_, to), place)| rows[place as usize] = to);
    });
}

pub(super) fn sort_rows(offsets: &[u32], adjacency: &mut [Node]) {
    if offsets.len() > 2 && adjacency.len() >= SERIAL_BELOW {
        let middle = offsets.len() / 2;
        let (left, right) = adjacency.split_at_mut((offsets[middle] - offsets[0]) as usize);
        rayon::join(|| sort_rows(&offsets[..=middle], left), || sort_rows(&offsets[middle..], right));
        return;
    }
    for row in offsets.windows(2) {
        adjacency[(row[0] - offsets[0]) as usize..(row[1] - offsets[0]) as usize].sort_unstable();
    }
}
