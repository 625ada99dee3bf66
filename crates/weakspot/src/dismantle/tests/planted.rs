//! The optimiser under stakes, on graphs far too large for the exact solver but with a known best answer.

use crate::{Cost, Dismantling, Effort, Graph, Method, Node, Objective, Options, Removal, Target};
use crate::{dismantle, generate, random};
use rand::RngExt;

/// The nodes of each block, and the number of blocks.
const BLOCK: Node = 60;
const BLOCKS: Node = 4;

/// A ring of dense blocks. Each is joined to the next by two connectors, which have a lower degree than any other node.
/// No few removals split a block, so the cheapest way to part the blocks is to remove connectors.
fn ring_of_blocks(seed: u64) -> (Graph, Vec<Node>) {
    let connectors: Vec<Node> = (BLOCKS * BLOCK..BLOCKS * (BLOCK + 2)).collect();
    let mut edges = Vec::new();
    for block in 0..BLOCKS {
        let inner = generate::erdos_renyi(BLOCK as usize, 600, seed + u64::from(block)).unwrap();
        edges.extend(inner.edges().map(|(a, b)| (block * BLOCK + a, block * BLOCK + b)));
    }
    for (index, &connector) in (0..).zip(&connectors) {
        let ends = [index / 2, (index / 2 + 1) % BLOCKS].map(|block| block * BLOCK + 3 * index);
        edges.extend(ends.into_iter().flat_map(|first| (first..first + 3).map(move |end| (end, connector))));
    }
    (Graph::from_edges((BLOCKS * (BLOCK + 2)) as usize, &edges).unwrap(), connectors)
}

fn run(graph: &Graph, change: impl FnOnce(&mut Options)) -> Dismantling {
    let mut options = Options { effort: Effort::Fast, target: Target::Size(1), ..Options::default() };
    change(&mut options);
    dismantle(graph, &options, &()).unwrap()
}

fn sorted(result: &Dismantling) -> Vec<Node> {
    let mut removals = result.curve.removals.clone();
    removals.sort_unstable();
    removals
}

#[test]
fn a_budget_buys_the_planted_cuts() {
    for seed in [0, 10, 20] {
        let (graph, connectors) = ring_of_blocks(seed);
        let halved = run(&graph, |options| options.stakes.budget = Some(4.0));
        assert_eq!(halved.curve.final_lcc(), 2 * BLOCK + 2);
        assert_eq!(sorted(&run(&graph, |options| options.stakes.budget = Some(8.0))), connectors);
        let by_degree = run(&graph, |options| (options.method, options.stakes.budget) = (Method::Degree, Some(8.0)));
        assert!(by_degree.curve.final_lcc() > 3 * BLOCK);

        // Each connector has three edges to either side.
        let edges =
            run(&graph, |options| (options.stakes.remove, options.stakes.budget) = (Removal::Edges, Some(12.0)));
        assert_eq!(edges.curve.final_lcc(), 2 * BLOCK + 4);
    }
}

#[test]
fn a_huge_or_awkward_cost_does_not_blur_the_others() {
    for (seed, odd) in (0..).zip([1e9, 1e12, 1e300, 10.0 / 3.0, std::f64::consts::PI]) {
        let (graph, connectors) = ring_of_blocks(seed);
        // The three neighbours of a connector on one side now cost less than it does, and must be preferred.
        let bypass: Vec<Node> = connectors.iter().flat_map(|&node| graph.neighbours(node)[..3].to_vec()).collect();
        let mut costs: Vec<f64> = graph.nodes().map(|node| if bypass.contains(&node) { 0.25 } else { 1.0 }).collect();
        costs[BLOCK as usize - 1] = odd;
        let result = run(&graph, |options| {
            (options.target, options.objective) = (Target::Size(BLOCK as usize + 4), Objective::Removals);
            options.stakes.cost = Cost::Given(costs);
        });
        assert_eq!(result.account.unwrap().spent.last(), Some(&6.0), "{odd}");
    }
}

#[test]
fn a_huge_weight_does_not_blur_the_others() {
    for (seed, huge) in (0..).zip([1e9, 1e12, 1e40]) {
        let (graph, mut expected) = ring_of_blocks(seed);
        let mut rng = random::stream(seed, 0);
        let mut weights: Vec<f64> = graph.nodes().map(|_| rng.random_range(0.99..1.0)).collect();
        weights[BLOCK as usize - 1] = huge;
        expected.insert(0, BLOCK - 1);
        let options = |options: &mut Options| {
            (options.objective, options.stakes.weights) = (Objective::Removals, Some(weights.clone()));
            options.target = Target::Size(BLOCK as usize);
        };
        assert_eq!(sorted(&run(&graph, options)), expected, "{huge}");
        let within = run(&graph, |all| (_, all.target, all.stakes.budget) = (options(all), Target::Size(1), Some(9.0)));
        assert_eq!(sorted(&within), expected, "{huge}");
    }
}

#[test]
fn a_protected_connector_is_cut_off_by_its_neighbours() {
    let (graph, connectors) = ring_of_blocks(0);
    let result = run(&graph, |options| {
        (options.target, options.objective) = (Target::Size(BLOCK as usize + 1), Objective::Removals);
        options.stakes.protected = vec![connectors[0]];
    });
    assert_eq!(result.curve.removals.len(), connectors.len() - 1 + 3);
}
