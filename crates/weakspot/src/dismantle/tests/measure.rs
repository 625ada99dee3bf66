//! What the pipeline does differently when pairs are measured.

use crate::problem::{OrderKind, Replayer};
use crate::testing::{shuffled_nodes, small_graphs};
use crate::{Graph, Measure, Method, Options, Replay, Target, dismantle};

fn for_pairs() -> Options {
    Options { measure: Measure::Pairs, target: Target::Size(0), ..Options::default() }
}

#[test]
fn an_optimised_set_that_fits_the_budget_is_removed_whole() {
    for (seed, graph) in (0..).zip(small_graphs(200, 30)) {
        let (mut options, mut set) = (for_pairs(), shuffled_nodes(&graph, seed));
        set.truncate(graph.num_nodes() / 3);
        options.stakes.budget = Some((set.len() as u64 + seed % 3) as f64);
        let problem = &options.problem(&graph).unwrap();
        for &rule in Replay::ALL {
            let attack = Replayer { problem, rule, kind: OrderKind::Optimised }.replay(&set);
            assert!(attack.final_value() <= problem.value_without(&set), "{seed}");
            assert_eq!(problem.replay(rule, &attack.removals, 0.0), attack, "{seed}");
        }
    }
}

#[test]
fn weights_whose_products_no_float_holds_are_refused() {
    let path = Graph::from_edges(3, &[(0, 1), (1, 2)]).unwrap();
    let run = |weights: [f64; 3]| {
        let mut options = Options { method: Method::Degree, ..for_pairs() };
        options.stakes.weights = Some(weights.to_vec());
        dismantle(&path, &options, &()).map(|result| (result.initial_value, result.curve.removals, result.auc))
    };
    for unit in [1e-200, 1e200] {
        assert!(run([unit; 3]).unwrap_err().to_string().contains("too large or too small"));
    }
    assert_eq!(run([0.5, 2.0, 3.0]).unwrap(), (8.5, vec![1], 0.0));
    assert_eq!(run([0.0, 2.0, 0.0]).unwrap(), (0.0, vec![], 0.0));
}
