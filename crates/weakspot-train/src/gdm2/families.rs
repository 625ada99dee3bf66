//! The synthetic graphs that GDM2 learns from: many families, each with its parameters drawn widely.

use super::alterations::ALTERATIONS;
use crate::Rng;
use rand::distr::{Distribution, weighted::WeightedIndex};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use std::ops::Range;
use weakspot::{Graph, Node};

pub(super) type Edges = Vec<(Node, Node)>;
type Family = fn(usize, &mut Rng) -> Edges;

/// Those that vary most appear twice.
const FAMILIES: [Family; 13] = [
    uniform,
    power_law,
    power_law,
    grown,
    hyperbolic,
    hyperbolic,
    communities,
    communities,
    projected,
    copied,
    crawled,
    geometric,
    infrastructure,
];

const NODES: Range<f64> = 100.0..6000.0;

/// The graph of number `index`. The families take turns, and some graphs are rewired or given cliques, hubs or leaves.
pub(crate) fn draw(index: usize, seed: u64) -> weakspot::Result<Graph> {
    let rng = &mut Rng::seed_from_u64(seed ^ (index as u64).rotate_left(32));
    let nodes = log_uniform(NODES, rng) as usize;
    let mut graph = Graph::from_edges(nodes, &FAMILIES[index % FAMILIES.len()](nodes, rng))?;
    for (chance, alter) in ALTERATIONS {
        if rng.random_bool(chance) {
            let edges = alter(&graph, rng);
            let nodes = edges.iter().map(|&(a, b)| a.max(b) as usize + 1).fold(graph.num_nodes(), usize::max);
            graph = Graph::from_edges(nodes, &edges)?;
        }
    }
    Ok(graph)
}

pub(super) fn log_uniform(range: Range<f64>, rng: &mut Rng) -> f64 {
    rng.random_range(range.start.ln()..range.end.ln()).exp()
}

/// Small networks may be dense; large dense ones take long to label and teach little.
fn mean_degree(nodes: usize, rng: &mut Rng) -> f64 {
    log_uniform(2.2..(12.0 + 4000.0 / nodes as f64).min(35.0), rng)
}

fn edge_count(nodes: usize, rng: &mut Rng) -> usize {
    (nodes as f64 * mean_degree(nodes, rng) / 2.0) as usize
}

/// Pareto weights of mean 1, with an exponent between 2 and 4.
pub(super) fn weights(nodes: usize, rng: &mut Rng) -> Vec<f64> {
    let decay = 1.0 / log_uniform(1.0..3.0, rng);
    let raw: Vec<f64> = (0..nodes).map(|_| rng.random_range(1.0 / nodes as f64..1.0).powf(-decay)).collect();
    let mean = raw.iter().sum::<f64>() / nodes as f64;
    raw.iter().map(|weight| weight / mean).collect()
}

/// Draws a node by its weight, among those from `first` on.
pub(super) struct Urn {
    first: usize,
    index: WeightedIndex<f64>,
}

impl Urn {
    pub(super) fn new(weights: &[f64], nodes: Range<usize>) -> Self {
        Self { first: nodes.start, index: WeightedIndex::new(&weights[nodes]).expect("the weights are positive") }
    }

    pub(super) fn draw(&self, rng: &mut Rng) -> Node {
        (self.first + self.index.sample(rng)) as Node
    }
}

/// Erdős–Rényi.
fn uniform(nodes: usize, rng: &mut Rng) -> Edges {
    (0..edge_count(nodes, rng)).map(|_| [0; 2].map(|_| rng.random_range(0..nodes as Node)).into()).collect()
}

/// Chung–Lu, and at times bipartite.
fn power_law(nodes: usize, rng: &mut Rng) -> Edges {
    let weights = weights(nodes, rng);
    let side = (nodes as f64 * rng.random_range(0.1..0.5)) as usize;
    let sides = if rng.random_bool(0.2) { [0..side, side..nodes] } else { [0..nodes, 0..nodes] };
    let [from, to] = sides.map(|side| Urn::new(&weights, side));
    (0..edge_count(nodes, rng)).map(|_| (from.draw(rng), to.draw(rng))).collect()
}

/// Preferential attachment that closes triangles (Holme and Kim, 2002), with a varying number of links.
fn grown(nodes: usize, rng: &mut Rng) -> Edges {
    let (stop, closing) = (2.0 / mean_degree(nodes, rng), rng.random_range(0.0..1.0f64).sqrt());
    let (mut edges, mut neighbours) = (vec![(0, 1)], vec![vec![1], vec![0]]);
    for node in 2..nodes as Node {
        let mut chosen: Vec<Node> = Vec::new();
        while chosen.is_empty() || !rng.random_bool(stop) {
            let near = chosen.choose(rng).and_then(|&known| neighbours[known as usize].choose(rng)).copied();
            let ends: [Node; 2] = edges[rng.random_range(0..edges.len())].into();
            chosen.push(near.filter(|_| rng.random_bool(closing)).unwrap_or(ends[rng.random_range(0..2)]));
        }
        chosen.iter().for_each(|&other| neighbours[other as usize].push(node));
        edges.extend(chosen.iter().map(|&other| (other, node)));
        neighbours.push(chosen);
    }
    edges
}

/// The circular form of the hyperbolic model (Serrano, Krioukov and Boguñá, 2008).
fn hyperbolic(nodes: usize, rng: &mut Rng) -> Edges {
    let (weights, coldness) = (weights(nodes, rng), log_uniform(1.15..3.5, rng));
    let angle = std::f64::consts::PI / coldness;
    let scale = mean_degree(nodes, rng) * angle.sin() / (2.0 * angle);
    let mut edges = Vec::new();
    for (a, b) in (0..nodes).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let remoteness = (a - b).min(nodes - a + b) as f64 / (scale * weights[a] * weights[b]);
        let chance = rng.random::<f64>();
        // The first test follows from the second, and spares most of the powers.
        if chance * remoteness < 1.0 && chance * (1.0 + remoteness.powf(coldness)) < 1.0 {
            edges.push((a as Node, b as Node));
        }
    }
    edges
}

/// A degree-corrected block model with blocks of very different sizes. Links between blocks may favour hubs.
fn communities(nodes: usize, rng: &mut Rng) -> Edges {
    let (weights, largest) = (weights(nodes, rng), log_uniform(15.0..nodes as f64 / 2.0, rng));
    let (mixing, density) = (log_uniform(0.01..0.4, rng), mean_degree(nodes, rng) / 2.0);
    let bias = rng.random_range(0.3..1.8);
    let anywhere = Urn::new(&Vec::from_iter(weights.iter().map(|weight| weight.powf(bias))), 0..nodes);
    let (mut edges, mut start) = (Vec::new(), 0);
    while start < nodes {
        let block = start..(start + log_uniform(5.0..largest, rng) as usize).min(nodes);
        let inside = Urn::new(&weights, block.clone());
        for _ in 0..(block.len() as f64 * density * log_uniform(0.6..2.0, rng)) as usize {
            let urn = if rng.random_bool(mixing) { &anywhere } else { &inside };
            edges.push((urn.draw(rng), urn.draw(rng)));
        }
        start = block.end;
    }
    edges
}

/// Overlapping cliques, as of co-authors: the projection of a bipartite graph that grows a group at a time.
fn projected(nodes: usize, rng: &mut Rng) -> Edges {
    let (newcomers, loyalty) = (rng.random_range(0.25..0.85), rng.random_range(0.0..0.9));
    let (decay, largest) = (rng.random_range(0.2..0.6), log_uniform(6.0..45.0, rng));
    let (mut groups, mut count, mut edges) = (vec![vec![0, 1]], 2, vec![(0, 1)]);
    while count < nodes as Node {
        let size = (2.0 * rng.random_range(1e-6..1.0f64).powf(-decay)).min(largest) as usize;
        let (home, mut group) = (rng.random_range(0..groups.len()), Vec::new());
        for place in 0..size {
            let source = &groups[if rng.random_bool(loyalty) { home } else { rng.random_range(0..groups.len()) }];
            let is_new = place > 0 && count < nodes as Node && rng.random_bool(newcomers);
            let member = if is_new { count } else { source[rng.random_range(0..source.len())] };
            count += Node::from(is_new);
            edges.extend(group.iter().map(|&other| (other, member)));
            group.push(member);
        }
        groups.push(group);
    }
    edges
}

/// Duplication and divergence, as of proteins and web pages (Vázquez et al., 2003).
fn copied(nodes: usize, rng: &mut Rng) -> Edges {
    let (kept, to_original) = (rng.random_range(0.2..0.6), rng.random_range(0.0..0.8));
    let (mutation, most) = (log_uniform(0.01..0.5, rng), log_uniform(4.0..30.0, rng) as usize);
    let (mut edges, mut neighbours) = (vec![(0, 1)], vec![vec![1], vec![0]]);
    for node in 2..nodes as Node {
        let original = rng.random_range(0..node);
        let inherited = neighbours[original as usize].iter().copied().filter(|_| rng.random_bool(kept));
        let mut chosen: Vec<Node> = inherited.take(most).collect();
        chosen.extend((chosen.is_empty() || rng.random_bool(to_original)).then_some(original));
        chosen.extend(rng.random_bool(mutation).then(|| rng.random_range(0..node)));
        chosen.iter().for_each(|&other| neighbours[other as usize].push(node));
        edges.extend(chosen.iter().map(|&other| (other, node)));
        neighbours.push(chosen);
    }
    edges
}

/// A network seen through a few of its members, as by a crawler or a mail server: hubs, and mostly leaves.
fn crawled(nodes: usize, rng: &mut Rng) -> Edges {
    let seen = (nodes as f64 * log_uniform(0.02..0.25, rng)) as usize + 2;
    let (activity, fame) = (weights(seen, rng), weights(nodes, rng));
    let (member, anyone) = (Urn::new(&activity, 0..seen), Urn::new(&fame, 0..nodes));
    let mut edges: Edges = (seen..nodes).map(|node| (node as Node, member.draw(rng))).collect();
    let among_members = seen as f64 * log_uniform(0.7..8.0, rng);
    edges.extend((0..among_members as usize).map(|_| (member.draw(rng), member.draw(rng))));
    let to_others = nodes as f64 * log_uniform(0.05..2.0, rng);
    edges.extend((0..to_others as usize).map(|_| (member.draw(rng), anyone.draw(rng))));
    edges
}

/// Points in a square, some of them huddled near earlier ones.
fn scattered(nodes: usize, rng: &mut Rng) -> Vec<[f32; 2]> {
    let (huddled, mut points) = (rng.random_range(0.0..0.9), Vec::<[f32; 2]>::new());
    let spread = (rng.random_range(0.5..3.0) / (nodes as f64).sqrt()) as f32;
    for _ in 0..nodes {
        let centre = points.choose(rng).copied().filter(|_| rng.random_bool(huddled));
        let (centre, reach) = centre.map_or(([0.5; 2], 0.5), |centre| (centre, spread));
        points.push(centre.map(|at| at + rng.random_range(-reach..reach)));
    }
    points
}

/// The `count` of `points` nearest to `point`, nearest first.
fn nearest(points: &[[f32; 2]], point: [f32; 2], count: usize) -> Vec<Node> {
    let mut found: Vec<(f32, Node)> = Vec::new();
    for (other, node) in points.iter().zip(0..) {
        let distance = (other[0] - point[0]).powi(2) + (other[1] - point[1]).powi(2);
        if found.len() < count || distance < found[count - 1].0 {
            found.insert(found.partition_point(|near| near.0 <= distance), (distance, node));
            found.truncate(count);
        }
    }
    found.into_iter().map(|(_, node)| node).collect()
}

/// Each point links to some of its nearest, and a few links are long.
fn geometric(nodes: usize, rng: &mut Rng) -> Edges {
    let (points, count, kept) = (scattered(nodes, rng), rng.random_range(4..12), rng.random_range(0.4..1.0));
    let (long, mut edges) = (log_uniform(0.001..0.1, rng), Vec::new());
    for (&point, node) in points.iter().zip(0..) {
        edges.extend(
            nearest(&points, point, count).into_iter().filter(|_| rng.random_bool(kept)).map(|near| (node, near)),
        );
        edges.extend(rng.random_bool(long).then(|| (node, rng.random_range(0..nodes as Node))));
    }
    edges
}

/// Grids and roads: a tree that grows to the nearest point, some short redundant links, and chains along them.
fn infrastructure(nodes: usize, rng: &mut Rng) -> Edges {
    let junctions = (nodes as f64 * rng.random_range(0.2..1.4f64).min(1.0)) as usize;
    let (points, redundant, mut edges) = (scattered(junctions, rng), rng.random_range(0.15..0.8), Vec::new());
    for node in 1..junctions {
        let near = nearest(&points[..node], points[node], 4);
        edges.push((node as Node, near[0]));
        edges.extend(near[1..].choose(rng).filter(|_| rng.random_bool(redundant)).map(|&other| (node as Node, other)));
    }
    for node in junctions as Node..nodes as Node {
        let split = rng.random_range(0..edges.len());
        let end = std::mem::replace(&mut edges[split].1, node);
        edges.push((node, end));
    }
    edges
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_family_needs_dismantling_and_the_seed_decides() {
        for (index, family) in FAMILIES.iter().enumerate() {
            let build = |seed| Graph::from_edges(300, &family(300, &mut Rng::seed_from_u64(seed))).unwrap();
            assert!((0..5).filter(|&seed| build(seed).component_sizes()[0] > 30).count() >= 4, "family {index}");
            assert_eq!(build(1), build(1));
            assert_ne!(build(1), build(2));
        }
    }
}
