//! Seeded random graphs: the three families that GDM is trained on, and rewirings.

use crate::graph::MAX_SIZE;
use crate::{Error, Graph, Node, Result, random};
use rand::RngExt;
use std::collections::HashSet;

/// A Barabási–Albert graph: each new node links to `links` earlier ones, chosen by degree.
///
/// It starts from a star on `links + 1` nodes, so it has `links * (num_nodes - links)` edges.
/// Expected time `O(E)`. Source: Barabási and Albert, Science 286, 509 (1999).
pub fn barabasi_albert(num_nodes: usize, links: usize, seed: u64) -> Result<Graph> {
    if links == 0 || links >= num_nodes {
        return Err(Error::invalid(format!(
            "each new node needs at least 1 link and fewer than the {num_nodes} nodes, not {links}"
        )));
    }
    check_size(num_nodes, links.saturating_mul(num_nodes - links))?;
    let mut rng = random::stream(seed, 0);
    let mut edges: Vec<(Node, Node)> = (0..links as Node).map(|leaf| (leaf, links as Node)).collect();
    let mut last_chosen_by = vec![0; num_nodes];
    for node in links as Node + 1..num_nodes as Node {
        let earlier = edges.len();
        while edges.len() < earlier + links {
            // An end of a uniform edge is a node drawn in proportion to its degree.
            let (a, b) = edges[rng.random_range(0..earlier)];
            let chosen = if rng.random() { a } else { b };
            if std::mem::replace(&mut last_chosen_by[chosen as usize], node) != node {
                edges.push((chosen, node));
            }
        }
    }
    Graph::from_edges(num_nodes, &edges)
}

/// An Erdős–Rényi graph: `num_edges` edges, uniform among all pairs. Expected time `O(E)` when sparse.
pub fn erdos_renyi(num_nodes: usize, num_edges: usize, seed: u64) -> Result<Graph> {
    check_size(num_nodes, num_edges)?;
    let mut rng = random::stream(seed, 0);
    with_distinct_edges(num_nodes, num_edges, || rng.random_range(0..num_nodes as Node))
}

/// A static power-law graph: the ends of each edge are drawn with weight `i^(-1 / (exponent - 1))`.
///
/// Degrees follow a power law with the given `exponent`, at least 2. Expected time `O(E log N)` when
/// sparse. Source: Goh, Kahng and Kim, PRL 87, 278701 (2001).
pub fn static_power_law(num_nodes: usize, num_edges: usize, exponent: f64, seed: u64) -> Result<Graph> {
    check_size(num_nodes, num_edges)?;
    if !(exponent >= 2.0 && exponent.is_finite()) {
        return Err(Error::invalid(format!("the exponent must be at least 2, not {exponent}")));
    }
    let decay = 1.0 / (exponent - 1.0);
    let mut total = 0.0;
    let cumulative: Vec<f64> = (0..num_nodes)
        .map(|index| {
            total += (1.0 + index as f64).powf(-decay);
            total
        })
        .collect();
    let mut rng = random::stream(seed, 0);
    with_distinct_edges(num_nodes, num_edges, || {
        let point = rng.random::<f64>() * total;
        cumulative.partition_point(|&sum| sum < point) as Node
    })
}

/// A random graph with the degrees of `graph`: a sample of its configuration model, without loops or repeats.
///
/// Tries ten swaps of the ends of two random edges for each edge. Expected time `O(E)`.
/// Source: Maslov and Sneppen, Science 296, 910 (2002).
pub fn rewired(graph: &Graph, seed: u64) -> Graph {
    let mut edges: Vec<(Node, Node)> = graph.edges().collect();
    let mut present: HashSet<_, foldhash::fast::RandomState> = edges.iter().copied().collect();
    let mut rng = random::stream(seed, 0);
    for _ in 0..10 * edges.len() {
        let (first, second) = (rng.random_range(0..edges.len()), rng.random_range(0..edges.len()));
        let ((a, b), (c, d)) = (edges[first], edges[second]);
        let (c, d) = if rng.random() { (c, d) } else { (d, c) };
        let swapped = [(a.min(d), a.max(d)), (c.min(b), c.max(b))];
        if first != second && swapped.iter().all(|edge| edge.0 != edge.1 && !present.contains(edge)) {
            for (index, edge) in [first, second].into_iter().zip(swapped) {
                present.remove(&std::mem::replace(&mut edges[index], edge));
                present.insert(edge);
            }
        }
    }
    Graph::from_valid_edges(graph.num_nodes(), &edges)
}

fn check_size(num_nodes: usize, num_edges: usize) -> Result<()> {
    if !(1..=MAX_SIZE).contains(&num_nodes) || num_edges > MAX_SIZE {
        return Err(Error::invalid(format!("a graph has 1 to {MAX_SIZE} nodes, and no more edges than that")));
    }
    let pairs = num_nodes as u64 * (num_nodes as u64 - 1) / 2;
    if num_edges as u64 > pairs {
        return Err(Error::invalid(format!("{num_nodes} nodes hold at most {pairs} edges, not {num_edges}")));
    }
    Ok(())
}

fn with_distinct_edges(num_nodes: usize, num_edges: usize, mut draw: impl FnMut() -> Node) -> Result<Graph> {
    let mut edges = HashSet::with_capacity_and_hasher(num_edges, foldhash::fast::RandomState::default());
    while edges.len() < num_edges {
        let (a, b) = (draw(), draw());
        if a != b {
            edges.insert((a.min(b), a.max(b)));
        }
    }
    // The graph sorts its rows, so the set's arbitrary order leaves no trace.
    Graph::from_edges(num_nodes, &Vec::from_iter(edges))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn max_degree(graph: &Graph) -> usize {
        graph.nodes().map(|node| graph.degree(node)).max().unwrap()
    }

    #[test]
    fn sizes_are_exact_and_the_seed_decides() {
        let families: [fn(u64) -> Result<Graph>; 3] = [
            |seed| barabasi_albert(25, 3, seed),
            |seed| erdos_renyi(25, 66, seed),
            |seed| static_power_law(25, 66, 2.3, seed),
        ];
        for family in families {
            let graph = family(1).unwrap();
            assert_eq!((graph.num_nodes(), graph.num_edges()), (25, 66));
            assert_eq!(graph, family(1).unwrap());
            assert_ne!(graph, family(2).unwrap());
        }
    }

    #[test]
    fn only_the_scale_free_families_have_hubs() {
        assert!(max_degree(&erdos_renyi(5000, 10_000, 0).unwrap()) < 20);
        assert!(max_degree(&barabasi_albert(5000, 2, 0).unwrap()) > 60);
        assert!(max_degree(&static_power_law(5000, 10_000, 2.1, 0).unwrap()) > 200);
    }

    #[test]
    fn rewiring_keeps_every_degree_and_few_edges() {
        for graph in crate::testing::small_graphs(100, 30) {
            let copy = rewired(&graph, 0);
            assert!(graph.nodes().all(|node| graph.degree(node) == copy.degree(node)));
        }
        let graph = erdos_renyi(500, 1000, 0).unwrap();
        assert!(rewired(&graph, 0).edges().filter(|(a, b)| graph.neighbours(*a).contains(b)).count() < 40);
    }

    #[test]
    fn rewiring_reaches_the_three_matchings_of_four_nodes_equally_often() {
        let pairs = Graph::from_edges(4, &[(0, 1), (2, 3)]).unwrap();
        for partner in 1..4 {
            let count = (0..900).filter(|&seed| rewired(&pairs, seed).neighbours(0) == [partner]).count();
            assert!((250..350).contains(&count), "{count}");
        }
    }

    #[test]
    fn impossible_requests_are_refused() {
        assert!(erdos_renyi(4, 7, 0).is_err());
        assert!(erdos_renyi(0, 0, 0).is_err());
        assert!(barabasi_albert(3, 3, 0).is_err());
        assert!(static_power_law(9, 9, f64::NAN, 0).is_err());
    }
}
