//! Places for nodes that have none, such that distances on the page follow those in the network.
//!
//! Each component minimises stress by stochastic gradient descent, with far nodes represented by pivots:
//! Zheng, Pawar and Goodman, IEEE TVCG 25, 2738 (2019). Time `O(P (N + E) log N)` for `P` pivots. The seed is fixed.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use weakspot::{Graph, Node};

type Place = [f64; 2];

/// This limits the number of pivots times the nodes and edges that each must reach.
const PIVOT_WORK: usize = 3_000_000;
const ROUNDS: i32 = 30;

/// One term of the stress: `node` should be at `distance` from `other`.
struct Term {
    node: Node,
    other: Node,
    distance: f32,
    weight: f32,
}

pub(super) fn layout(graph: &Graph) -> Vec<Place> {
    let (mut members, mut local) = (Vec::<Vec<Node>>::new(), Vec::new());
    for (node, component) in graph.nodes().zip(graph.components_without(&[]).into_iter().flatten()) {
        members.resize(members.len().max(component as usize + 1), Vec::new());
        local.push(members[component as usize].len() as Node);
        members[component as usize].push(node);
    }
    let pivots = (PIVOT_WORK / (graph.num_nodes() + graph.num_edges() / 2)).max(40);
    let place = |nodes: &Vec<Node>| {
        let links = |&node: &Node| {
            graph.neighbours(node).iter().map(|&other| (local[other as usize], length(graph, node, other))).collect()
        };
        levelled(descend(&nodes.iter().map(links).collect::<Vec<_>>(), pivots))
    };
    let mut places = vec![[0.0; 2]; graph.num_nodes()];
    for (nodes, found) in members.iter().zip(packed(members.par_iter().map(place).collect())) {
        nodes.iter().zip(found).for_each(|(&node, place)| places[node as usize] = place);
    }
    places
}

/// An edge is longer the more neighbours its ends do not share, which opens up dense groups.
fn length(graph: &Graph, a: Node, b: Node) -> f32 {
    let (few, many) = if graph.degree(a) < graph.degree(b) { (a, b) } else { (b, a) };
    let shared = graph.neighbours(few).iter().filter(|&&other| graph.has_edge(many, other)).count();
    ((graph.degree(a) + graph.degree(b) - 2 * shared) as f32).powf(0.4)
}

fn distances_from(links: &[Vec<(Node, f32)>], start: usize) -> Vec<f32> {
    let mut distances = vec![f32::INFINITY; links.len()];
    // Positive floats are ordered as their bits are.
    let mut queue = BinaryHeap::from([Reverse((0, start as Node))]);
    distances[start] = 0.0;
    while let Some(Reverse((bits, node))) = queue.pop() {
        if bits != distances[node as usize].to_bits() {
            continue;
        }
        for &(other, length) in &links[node as usize] {
            let through = f32::from_bits(bits) + length;
            if through < distances[other as usize] {
                distances[other as usize] = through;
                queue.push(Reverse((through.to_bits(), other)));
            }
        }
    }
    distances
}

/// The units between each node and the pivots, which are spread as far apart as can be.
fn far_terms(links: &[Vec<(Node, f32)>], count: usize) -> Vec<Term> {
    let (mut pivots, mut nearest) = (Vec::new(), vec![(f32::INFINITY, 0); links.len()]);
    for index in 0..count.min(links.len()) {
        let pivot = (0..links.len()).max_by_key(|&node| nearest[node].0.to_bits()).unwrap_or(0);
        let distances = distances_from(links, pivot);
        for (best, &distance) in nearest.iter_mut().zip(&distances).filter(|(best, distance)| **distance < best.0) {
            *best = (distance, index);
        }
        pivots.push((pivot as Node, distances));
    }
    let mut regions = vec![Vec::new(); pivots.len()];
    nearest.iter().for_each(|&(distance, index)| regions[index].push(distance));
    let mut units = Vec::new();
    for ((other, distances), mut region) in pivots.into_iter().zip(regions) {
        region.sort_by(f32::total_cmp);
        units.extend((0..).zip(distances).filter(|&(node, _)| node != other).map(|(node, distance)| {
            let stands_for = region.partition_point(|&near| near <= distance / 2.0) as f32;
            Term { node, other, distance, weight: stands_for / (distance * distance) }
        }));
    }
    units
}

fn descend(links: &[Vec<(Node, f32)>], pivots: usize) -> Vec<Place> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut units = far_terms(links, pivots);
    let term = |node, other, distance: f32| Term { node, other, distance, weight: 1.0 / (distance * distance) };
    for (node, around) in (0..).zip(links) {
        for &(other, length) in around {
            units.push(term(node, other, length));
            // Pivots cannot tell a hub's leaves apart, so each also keeps its distance from a few of the others.
            let siblings =
                (0..3).map(|_| around[rng.random_range(0..around.len())]).filter(|sibling| sibling.0 != other);
            units.extend(
                siblings
                    .filter(|_| links[other as usize].len() < 4)
                    .map(|(sibling, far)| term(other, sibling, 0.75 * (length + far))),
            );
        }
    }
    let mut places: Vec<[f32; 2]> = links.iter().map(|_| [rng.random(), rng.random()]).collect();
    let weights = || units.iter().map(|term| term.weight);
    let (first_rate, last_rate) = (1.0 / weights().fold(1.0, f32::min), 0.02 / weights().fold(1e-9, f32::max));
    units.shuffle(&mut rng);
    for round in 0..ROUNDS {
        let rate = first_rate * (last_rate / first_rate).powf(round as f32 / (ROUNDS - 1) as f32);
        // Starting elsewhere each round does nearly as well as shuffling again, at no cost.
        let (before, after) = units.split_at(rng.random_range(0..=units.len()));
        for &Term { node, other, distance, weight } in after.iter().chain(before) {
            let (here, there) = (places[node as usize], places[other as usize]);
            let [dx, dy] = [here[0] - there[0], here[1] - there[1]];
            let apart = (dx * dx + dy * dy).sqrt().max(1e-6);
            let pull = (rate * weight).min(1.0) * (apart - distance) / (2.0 * apart);
            places[node as usize] = [here[0] - pull * dx, here[1] - pull * dy];
        }
    }
    places.into_iter().map(|place| place.map(f64::from)).collect()
}

/// `places` turned so that their longest direction is level, with their lowest corner at the origin.
fn levelled(mut places: Vec<Place>) -> Vec<Place> {
    let mean = |of: &dyn Fn(&Place) -> f64| places.iter().map(of).sum::<f64>() / places.len() as f64;
    let [x, y] = [mean(&|place| place[0]), mean(&|place| place[1])];
    let excess = mean(&|place| (place[0] - x).powi(2) - (place[1] - y).powi(2));
    let (sin, cos) = (f64::atan2(2.0 * mean(&|place| (place[0] - x) * (place[1] - y)), excess) / 2.0).sin_cos();
    places.iter_mut().for_each(|place| *place = [cos * place[0] + sin * place[1], cos * place[1] - sin * place[0]]);
    let corner = [0, 1].map(|axis| places.iter().map(|place| place[axis]).fold(f64::MAX, f64::min));
    places.into_iter().map(|[x, y]| [x - corner[0], y - corner[1]]).collect()
}

/// Sets the components in rows, one below another.
fn packed(mut components: Vec<Vec<Place>>) -> Vec<Vec<Place>> {
    let size = |places: &[Place]| [0, 1].map(|axis| places.iter().map(|place| place[axis]).fold(0.0, f64::max));
    let gap = (size(&components[0])[0] / 60.0).max(1.5);
    let area: f64 =
        components.iter().map(|places| size(places).map(|length| length + gap).iter().product::<f64>()).sum();
    let width = (1.2 * area).sqrt().max(size(&components[0])[0]);
    let (mut x, mut y, mut row_height) = (0.0, 0.0, 0f64);
    for places in &mut components {
        let [across, down] = size(places);
        if x > 0.0 && x + across > width {
            (x, y, row_height) = (0.0, y + row_height + gap, 0.0);
        }
        places.iter_mut().for_each(|place| *place = [place[0] + x, -place[1] - y]);
        (x, row_height) = (x + across + gap, row_height.max(down));
    }
    components
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_grid_is_laid_flat_and_other_components_stay_clear_of_it() {
        let side = 45;
        let across = (0..side * side).filter(|node| (node + 1) % side > 0).map(|node| (node, node + 1));
        let edges: Vec<_> = across.chain((side..side * side).map(|node| (node - side, node))).collect();
        let places = layout(&Graph::from_edges((side * side + 2) as usize, &edges).unwrap());
        let apart = |a: Node, b: Node| {
            f64::hypot(places[a as usize][0] - places[b as usize][0], places[a as usize][1] - places[b as usize][1])
        };
        let unit = edges.iter().map(|&(a, b)| apart(a, b)).sum::<f64>() / edges.len() as f64;
        for (a, b) in [(0, side * side - 1), (side - 1, side * (side - 1))] {
            assert!(apart(a, b) > 1.2 * f64::from(side) * unit);
        }
        assert!((0..=side * side).all(|node| apart(node, side * side + 1) > unit / 2.0));
    }
}
