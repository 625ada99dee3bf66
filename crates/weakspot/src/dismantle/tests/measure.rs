//! A measure that the pipeline has never heard of goes through it.

use crate::dismantle::pipeline::solve;
use crate::measure::pairs::Pairs;
use crate::problem::Problem;
use crate::testing::{components_by_search, small_graphs};
use crate::{Cost, Effort, Method, Node, Options};

#[test]
fn every_method_brings_another_measure_to_its_target_or_spends_its_budget() {
    for ((seed, graph), &method) in (0..).zip(small_graphs(120, 16)).zip(Method::ALL.iter().cycle()) {
        let pairs = |removed: &[Node]| {
            components_by_search(&graph, removed).iter().map(|nodes| nodes.len() * (nodes.len() - 1) / 2).sum::<usize>()
        };
        let mut options = Options { method, effort: Effort::Fast, reinsert: seed % 3 == 0, ..Options::default() };
        options.stakes.budget = (seed % 7 < 3).then_some(4.0);
        options.stakes.cost = if seed % 11 < 4 { Cost::Degree } else { Cost::Unit };
        let problem =
            Problem::with_definition(&graph, &options.stakes, &Pairs, options.objective, options.target).unwrap();
        let attack = solve(&problem, &options, &()).unwrap().attack;
        let expected: Vec<usize> = (0..=attack.removals.len()).map(|step| pairs(&attack.removals[..step])).collect();
        assert_eq!(attack.values, Vec::from_iter(expected.iter().map(|&value| value as f64)));

        let target = (graph.num_nodes() * (graph.num_nodes() - 1) / 2).div_ceil(10).max(1);
        assert!(expected.iter().rev().skip(1).all(|&value| value > target));
        match options.stakes.budget {
            Some(budget) => assert!(problem.total_cost(&attack.removals) <= budget),
            None => assert!(pairs(&attack.removals) <= target),
        }
    }
}
