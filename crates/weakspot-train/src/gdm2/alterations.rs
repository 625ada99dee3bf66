//! Changes that give a synthetic graph some of the oddities of real networks.

use super::families::{Edges, Urn, log_uniform, weights};
use crate::Rng;
use rand::RngExt;
use std::collections::BTreeSet;
use weakspot::{Graph, Node};

type Alteration = fn(&Graph, &mut Rng) -> Edges;

/// Each with its chance.
pub(super) const ALTERATIONS: [(f64, Alteration); 4] =
    [(0.15, correlated), (0.2, with_cliques), (0.3, with_hubs), (0.25, with_leaves)];

/// Swaps that pair like degrees, or unlike ones, and keep every degree (Xulvi-Brunet and Sokolov, 2004).
fn correlated(graph: &Graph, rng: &mut Rng) -> Edges {
    let mut edges: Edges = graph.edges().collect();
    let mut present: BTreeSet<_> = graph.edges().collect();
    let is_assortative = rng.random_bool(0.5);
    for _ in 0..(edges.len() as f64 * log_uniform(0.02..0.6, rng)) as usize {
        let places = [0; 2].map(|_| rng.random_range(0..edges.len()));
        let mut ends = [edges[places[0]].0, edges[places[0]].1, edges[places[1]].0, edges[places[1]].1];
        ends.sort_by_key(|&end| graph.degree(end));
        let [a, b, c, d] = ends;
        let pairs = if is_assortative { [(a, b), (c, d)] } else { [(a, d), (b, c)] }.map(|(a, b)| (a.min(b), a.max(b)));
        if pairs[0] != pairs[1] && pairs.iter().all(|pair| pair.0 != pair.1 && !present.contains(pair)) {
            for (place, pair) in places.into_iter().zip(pairs) {
                present.remove(&std::mem::replace(&mut edges[place], pair));
                present.insert(pair);
            }
        }
    }
    edges
}

/// Up to `size` nodes nearest to a random one.
fn region(graph: &Graph, size: usize, rng: &mut Rng) -> Vec<Node> {
    let (mut members, mut is_seen) = (vec![rng.random_range(graph.nodes())], vec![false; graph.num_nodes()]);
    is_seen[members[0] as usize] = true;
    let mut next = 0;
    while next < members.len() && members.len() < size {
        let unseen = |other: &&Node| !std::mem::replace(&mut is_seen[**other as usize], true);
        members.extend(graph.neighbours(members[next]).iter().filter(unseen));
        next += 1;
    }
    members.truncate(size);
    members
}

/// Some regions made nearly complete: dense, and yet of little use to the rest.
fn with_cliques(graph: &Graph, rng: &mut Rng) -> Edges {
    let (mut edges, largest) = (Edges::from_iter(graph.edges()), log_uniform(8.0..80.0, rng));
    let wanted = edges.len() + (graph.num_nodes() as f64 * log_uniform(0.5..5.0, rng)) as usize;
    for _ in 0..graph.num_nodes() / 10 {
        let members = region(graph, log_uniform(5.0..largest, rng) as usize, rng);
        let pairs = members.iter().enumerate().flat_map(|(at, &a)| members[..at].iter().map(move |&b| (a, b)));
        edges.extend(pairs.filter(|_| rng.random_bool(0.9)));
        if edges.len() >= wanted {
            break;
        }
    }
    edges
}

/// Groups of hubs that each serve a whole region, as menus do on a web site, and hide the structure beneath.
fn with_hubs(graph: &Graph, rng: &mut Rng) -> Edges {
    let (mut edges, nodes) = (Edges::from_iter(graph.edges()), graph.num_nodes() as f64);
    let (wanted, largest) =
        (edges.len() + (nodes * log_uniform(0.5..6.0, rng)) as usize, log_uniform(0.1..1.5, rng) * nodes);
    for _ in 0..graph.num_nodes() / 20 {
        let (members, share) =
            (region(graph, log_uniform(8.0..largest, rng) as usize, rng), rng.random_range(0.2..1.0f64).sqrt());
        for &hub in members.iter().take(log_uniform(1.0..8.0, rng) as usize) {
            edges.extend(members.iter().filter(|_| rng.random_bool(share)).map(|&member| (hub, member)));
        }
        if edges.len() >= wanted {
            break;
        }
    }
    edges
}

/// Leaves on nodes chosen by degree and by chance.
fn with_leaves(graph: &Graph, rng: &mut Rng) -> Edges {
    let (nodes, bias) = (graph.num_nodes(), rng.random_range(0.0..1.2));
    let mut appeal = weights(nodes, rng);
    appeal
        .iter_mut()
        .zip(graph.nodes())
        .for_each(|(weight, node)| *weight *= (0.1 + graph.degree(node) as f64).powf(bias));
    let (host, total) = (Urn::new(&appeal, 0..nodes), nodes + (nodes as f64 * log_uniform(0.1..1.5, rng)) as usize);
    graph.edges().chain((nodes..total).map(|leaf| (leaf as Node, host.draw(rng)))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::SeedableRng;

    #[test]
    fn correlating_keeps_every_degree() {
        let graph = weakspot::generate::barabasi_albert(300, 2, 0).unwrap();
        let copy = Graph::from_edges(300, &correlated(&graph, &mut Rng::seed_from_u64(0))).unwrap();
        assert!(copy != graph && graph.nodes().all(|node| graph.degree(node) == copy.degree(node)));
    }
}
