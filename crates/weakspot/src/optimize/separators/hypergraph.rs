//! Vertex separators as hypergraph cuts.
//!
//! A *cell* is a group of the graph's edges, and each node is a *net* over the cells holding its
//! edges. Two-colouring the cells cuts exactly the nets of a vertex separator. Unlike in a coarsened
//! graph, the cost of a cut stays exact however large the cells grow, and a hub counts once.
//! Source: Kayaaslan, Pinar, Çatalyürek and Aykanat, SIAM J. Sci. Comput. 34, A970 (2012).

use crate::Node;
use crate::graph::{Lists, NONE};
use crate::optimize::Instance;

const PREFETCHED_NETS: usize = 32;

pub(super) struct Hypergraph {
    pub(super) cell_weight: Vec<u32>,
    pub(super) net_cost: Vec<i64>,
    /// The cells of each net, and the nets of each cell.
    pub(super) cells: Lists,
    pub(super) nets: Lists,
}

impl Hypergraph {
    /// One net for each node of a connected instance, under the node's id.
    ///
    /// A cell is all the edges from one node to neighbours of higher degree. A cell for each edge
    /// would be exact, but is much larger and gives no better cuts.
    pub(super) fn new(instance: &Instance) -> Self {
        let graph = &instance.graph;
        // A protected node owns all its edges, so that each can be cut at its other end.
        let height = |node: Node| (instance.is_removable(node), graph.degree(node), node);
        let mut cells = Lists::with_capacity(graph.num_nodes() + graph.num_edges());
        for node in graph.nodes() {
            cells.push(node);
            graph
                .neighbours(node)
                .iter()
                .filter(|&&other| height(other) < height(node))
                .for_each(|&other| cells.push(other));
            cells.close();
        }
        let net_cost = instance.cost.iter().map(|&cost| cost.into()).collect();
        Self { nets: cells.transposed(graph.num_nodes()), cell_weight: instance.weight.clone(), net_cost, cells }
    }

    pub(super) fn num_cells(&self) -> usize {
        self.cell_weight.len()
    }

    pub(super) fn num_pins(&self) -> usize {
        self.cells.num_items()
    }

    /// Whether it is too large for the cache, so that asking for memory ahead pays.
    #[inline]
    pub(super) fn is_large(&self) -> bool {
        self.num_pins() > 1 << 21
    }

    /// Asks for the memory that says where the cells of the first nets of `cell` are.
    #[inline]
    pub(super) fn prefetch_nets(&self, cell: u32) {
        self.nets.get(cell).iter().take(PREFETCHED_NETS).for_each(|&net| self.cells.prefetch_place(net));
    }

    /// Asks for the first of those cells.
    #[inline]
    pub(super) fn prefetch_neighbours(&self, cell: u32) {
        self.nets.get(cell).iter().take(PREFETCHED_NETS).for_each(|&net| self.cells.prefetch_items(net, 1));
    }

    /// Merges the cells of each of `count` clusters. Nets inside one cluster vanish, and equal nets add up.
    pub(super) fn contract(&self, cluster_of: &[u32], count: usize) -> Self {
        let mut cell_weight = vec![0; count];
        cluster_of.iter().zip(&self.cell_weight).for_each(|(&cluster, weight)| cell_weight[cluster as usize] += weight);
        let (mut cells, mut net_cost) = (Lists::with_capacity(self.num_pins()), Vec::new());
        let mut last_net = vec![NONE; count];
        // A net that loses its place in this table to another merely goes unmerged.
        let mut recent = vec![NONE; (2 * count).next_power_of_two()];
        for net in 0..self.cells.len() as u32 {
            let mut hash = 0u64;
            for &cell in self.cells.get(net) {
                let cluster = cluster_of[cell as usize];
                if std::mem::replace(&mut last_net[cluster as usize], net) != net {
                    cells.push(cluster);
                    let mixed = (u64::from(cluster) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
                    hash = hash.wrapping_add((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32);
                }
            }
            let size = cells.open().len();
            if size > 1 {
                let mask = recent.len() - 1;
                let twin = &mut recent[hash as usize & mask];
                let is_same =
                    |pins: &[u32]| pins.len() == size && pins.iter().all(|&pin| last_net[pin as usize] == net);
                if *twin == NONE || !is_same(cells.get(*twin)) {
                    *twin = net_cost.len() as u32;
                    net_cost.push(self.net_cost[net as usize]);
                    cells.close();
                    continue;
                }
                net_cost[*twin as usize] += self.net_cost[net as usize];
            }
            cells.discard_open();
        }
        cells.shrink_to_fit();
        Self { nets: cells.transposed(count), cell_weight, net_cost, cells }
    }
}
