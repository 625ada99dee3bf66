//! From a list of edges to sorted rows.
//!
//! Putting each half of an edge straight into its row would miss the cache twice. So the halves are first dealt to
//! *blocks* of consecutive nodes, which takes few places at a time, and each block is then arranged within the cache.

use super::lists::accumulate;
use super::{Graph, NONE, Node};
use rayon::prelude::*;

/// Fewer edges than this are not worth a second thread.
const SERIAL_BELOW: usize = 1 << 16;
/// About this many halves make a block.
const BLOCK_HALVES: usize = 1 << 16;

/// Halves of edges: the node of each, counted from its block's first, and the other end.
struct Halves<'a> {
    nodes: &'a mut [u16],
    others: &'a mut [Node],
}

impl Graph {
    /// [`Graph::from_edges`] for edges known to be in range. Time `O(N + E log d)` for rows of length `d`.
    pub(crate) fn from_valid_edges(num_nodes: usize, edges: &[(Node, Node)]) -> Self {
        let mean_degree = 2 * edges.len() / num_nodes.max(1);
        let bits = (BLOCK_HALVES / mean_degree.max(1)).max(1).ilog2().min(u16::BITS);
        let num_blocks = num_nodes.div_ceil(1 << bits);
        let shares = edges.par_chunks(edges.len().div_ceil(rayon::current_num_threads()).max(SERIAL_BELOW));
        let counts: Vec<Vec<usize>> = shares.clone().map(|edges| count(edges, bits, num_blocks)).collect();
        let total = counts.iter().flatten().sum();
        let (mut nodes, mut adjacency) = (vec![0; total], vec![0; total]);

        let mut rest = Halves { nodes: &mut nodes, others: &mut adjacency };
        let mut places: Vec<Vec<Halves>> = counts.iter().map(|_| Vec::new()).collect();
        for block in 0..num_blocks {
            places.iter_mut().zip(&counts).for_each(|(places, counts)| places.push(rest.take(counts[block])));
        }
        shares.zip(places).for_each(|(edges, places)| deal(edges, bits, places));

        let mut rest = Halves { nodes: &mut nodes, others: &mut adjacency };
        let block =
            |block: usize| (total - rest.nodes.len(), rest.take(counts.iter().map(|counts| counts[block]).sum()));
        let blocks: Vec<_> = (0..num_blocks).map(block).collect();
        let mut offsets = vec![total as u32; num_nodes + 1];
        let blocks = offsets[..num_nodes].par_chunks_mut(1 << bits).zip(blocks);
        blocks.for_each_init(Vec::new, |scratch, (offsets, (start, halves))| {
            halves.arrange(start as u32, offsets, scratch)
        });
        drop(nodes);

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

/// How many halves of `edges` each block has. Loops are left out.
fn count(edges: &[(Node, Node)], bits: u32, num_blocks: usize) -> Vec<usize> {
    let mut counts = vec![0; num_blocks];
    for &(a, b) in edges.iter().filter(|(a, b)| a != b) {
        counts[(a >> bits) as usize] += 1;
        counts[(b >> bits) as usize] += 1;
    }
    counts
}

/// Writes the halves of `edges` to the `places` of their blocks, which they fill.
fn deal(edges: &[(Node, Node)], bits: u32, mut places: Vec<Halves>) {
    let mut filled = vec![0; places.len()];
    for &(a, b) in edges.iter().filter(|(a, b)| a != b) {
        for (node, other) in [(a, b), (b, a)] {
            let block = (node >> bits) as usize;
            let (Halves { nodes, others }, at) = (&mut places[block], filled[block]);
            (nodes[at], others[at]) = ((node % (1 << bits)) as u16, other);
            filled[block] += 1;
        }
    }
}

impl Halves<'_> {
    /// Splits off the first `count`.
    fn take(&mut self, count: usize) -> Self {
        let (nodes, others) = (std::mem::take(&mut self.nodes), std::mem::take(&mut self.others));
        let (first_nodes, first_others);
        ((first_nodes, self.nodes), (first_others, self.others)) =
            (nodes.split_at_mut(count), others.split_at_mut(count));
        Self { nodes: first_nodes, others: first_others }
    }

    /// Turns a block, which lies from `start` in the adjacency array, into sorted rows, and sets their `offsets`.
    fn arrange(self, start: u32, offsets: &mut [u32], scratch: &mut Vec<Node>) {
        offsets.fill(0);
        self.nodes.iter().for_each(|&node| offsets[node as usize] += 1);
        let mut end = accumulate(offsets);
        scratch.clear();
        scratch.extend_from_slice(self.others);
        // Filling each row from its end keeps a sorted one so, and leaves the offsets at the rows' starts.
        for (&node, &other) in self.nodes.iter().zip(scratch.iter()).rev() {
            offsets[node as usize] -= 1;
            self.others[offsets[node as usize] as usize] = other;
        }
        for offset in offsets.iter_mut().rev() {
            self.others[*offset as usize..std::mem::replace(&mut end, *offset) as usize].sort_unstable();
            *offset += start;
        }
    }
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
