//! Every kind of stake against trying every set or order.

use crate::testing::{components_by_search, shuffled_nodes, small_graphs};
use crate::{
    Cost, Dismantling, Effort, Graph, Method, Node, Objective, Options, Removal, Stakes, Target, dismantle, evaluate,
    random,
};
use rand::RngExt;

fn removable(graph: &Graph, stakes: &Stakes) -> usize {
    if stakes.remove == Removal::Edges { graph.num_edges() } else { graph.num_nodes() }
}

/// Some mix of decimal costs and weights, zeros among them, and protection.
fn random_options(graph: &Graph, remove: Removal, seed: u64) -> Options {
    let mut rng = random::stream(seed, 8);
    let mut stakes = Stakes { remove, ..Stakes::default() };
    let count = removable(graph, &stakes);
    let mut values = |count| (0..count).map(|_| f64::from(rng.random_range(0..9)) / 4.0).collect::<Vec<_>>();
    stakes.cost = match seed % 3 {
        0 => Cost::Given(values(count)),
        1 if remove == Removal::Nodes => Cost::Degree,
        _ => Cost::Unit,
    };
    stakes.weights = (seed % 4 < 2).then(|| [values(graph.num_nodes() - 1), vec![0.5]].concat());
    stakes.protected = (0..count as Node).filter(|_| seed % 5 < 3 && rng.random_ratio(1, 3)).collect();
    Options { stakes, target: Target::Size(1 + seed as usize % 2), effort: Effort::Fast, seed, ..Options::default() }
}

struct Naive<'a>(&'a Graph, &'a Options);

impl Naive<'_> {
    fn heaviest(&self, removed: &[Node]) -> f64 {
        let Self(graph, Options { stakes, .. }) = self;
        let kept: Vec<_> =
            (0..).zip(graph.edges()).filter(|(index, _)| !removed.contains(index)).map(|found| found.1).collect();
        let components = match stakes.remove {
            Removal::Nodes => components_by_search(graph, removed),
            Removal::Edges => components_by_search(&Graph::from_edges(graph.num_nodes(), &kept).unwrap(), &[]),
        };
        let weight = |&node: &Node| stakes.weights.as_ref().map_or(1.0, |weights| weights[node as usize]);
        components.iter().map(|members| members.iter().map(weight).sum()).fold(0.0, f64::max)
    }

    fn cost(&self, removals: &[Node]) -> f64 {
        let cost = |&removal: &Node| match &self.1.stakes.cost {
            Cost::Unit => 1.0,
            Cost::Degree => self.0.degree(removal) as f64,
            Cost::Given(costs) => costs[removal as usize],
        };
        removals.iter().map(cost).sum()
    }

    /// Every set of what can be removed, by its bit mask.
    fn sets(&self) -> Vec<Vec<Node>> {
        let all = 0..removable(self.0, &self.1.stakes) as Node;
        let open: Vec<Node> = all.filter(|removal| !self.1.stakes.protected.contains(removal)).collect();
        (0..1usize << open.len())
            .map(|mask| (0..open.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| open[bit]).collect())
            .collect()
    }

    /// The target, or the least within reach.
    fn goal(&self) -> f64 {
        self.heaviest(self.sets().last().unwrap()).max(self.1.target.size(1).unwrap() as f64)
    }

    /// The least sum of cost times heaviest component over all orders, by the best order of each set.
    fn least_area(&self) -> f64 {
        let (sets, goal) = (self.sets(), self.goal());
        let (sizes, mut areas) = (sets.iter().map(|set| self.heaviest(set)).collect::<Vec<_>>(), vec![0.0]);
        for mask in 1..sets.len() {
            let bits = (0..usize::BITS).map(|bit| 1 << bit).filter(|bit| mask & bit != 0);
            areas.push(
                bits.map(|bit| areas[mask ^ bit] + self.cost(&sets[bit]) * sizes[mask ^ bit]).fold(f64::MAX, f64::min),
            );
        }
        (0..sets.len()).filter(|&mask| sizes[mask] <= goal).map(|mask| areas[mask]).fold(f64::MAX, f64::min)
    }

    /// Checks the result's account, and returns its area, cost and last size.
    fn audit(&self, result: &Dismantling) -> [f64; 3] {
        let (removals, account) = (&result.curve.removals, result.account.as_ref().unwrap());
        assert!(removals.iter().all(|removal| !self.1.stakes.protected.contains(removal)));
        for step in 0..=removals.len() {
            assert_eq!(
                [account.lcc[step], account.spent[step]],
                [self.heaviest(&removals[..step]), self.cost(&removals[..step])]
            );
        }
        let (last, area) = (
            account.lcc[removals.len()],
            removals.iter().zip(&account.lcc).map(|(&one, size)| self.cost(&[one]) * size).sum::<f64>(),
        );
        assert_eq!(result.reached_target(), last <= account.target);
        if self.1.stakes.cost == Cost::Degree {
            assert!((result.auc() * account.total_weight - area).abs() < 1e-9);
        }
        [area, self.cost(removals), last]
    }
}

fn cases() -> impl Iterator<Item = (Graph, Options)> {
    let graphs = (0..).zip(small_graphs(240, 9));
    let case = |(seed, graph): (u64, Graph)| {
        let remove = if graph.num_edges() <= 10 && seed % 7 < 4 { Removal::Edges } else { Removal::Nodes };
        let options = random_options(&graph, remove, seed);
        (graph, options)
    };
    graphs.map(case).filter(|(_, options)| !options.stakes.are_plain())
}

#[test]
fn the_area_and_the_cost_are_the_least_possible() {
    for (graph, options) in cases() {
        let (naive, seed) = (Naive(&graph, &options), options.seed);
        let (goal, area) = (naive.goal(), naive.least_area());
        let cost = naive
            .sets()
            .iter()
            .filter(|set| naive.heaviest(set) <= goal)
            .map(|set| naive.cost(set))
            .fold(f64::MAX, f64::min);
        for method in [Method::Auto, Method::Exact] {
            let run = |objective| {
                naive.audit(&dismantle(&graph, &Options { method, objective, ..options.clone() }, &()).unwrap())
            };
            let (by_area, by_cost) = (run(Objective::Auc), run(Objective::Removals));
            assert_eq!((by_area[0], by_cost[1]), (area, cost), "{method} {seed}");
            assert!(by_area[2].max(by_cost[2]) <= goal);
        }
    }
}

#[test]
fn a_budget_buys_the_most_damage_possible() {
    for (graph, mut options) in cases() {
        let budget = (options.seed % 11) as f64 / 2.0;
        options.stakes.budget = Some(budget);
        let naive = Naive(&graph, &options);
        let least = naive
            .sets()
            .iter()
            .filter(|set| naive.cost(set) <= budget)
            .map(|set| naive.heaviest(set))
            .fold(f64::MAX, f64::min);
        for method in [Method::Auto, Method::Exact] {
            let [_, cost, last] = naive.audit(&dismantle(&graph, &Options { method, ..options.clone() }, &()).unwrap());
            assert!(cost <= budget);
            assert_eq!(last.max(naive.goal()), least.max(naive.goal()), "{method} {}", options.seed);
        }
    }
}

#[test]
fn every_method_reaches_what_can_be_reached_or_refuses() {
    for ((graph, options), &method) in cases().zip(Method::ALL.iter().cycle()) {
        let naive = Naive(&graph, &options);
        match dismantle(&graph, &Options { method, reinsert: options.seed % 2 == 0, ..options.clone() }, &()) {
            Ok(result) => assert!(naive.audit(&result)[2] <= naive.goal()),
            Err(error) => {
                assert!(options.stakes.remove == Removal::Edges && error.to_string().contains("cannot remove edges"))
            }
        }
    }
}

#[test]
fn unit_costs_and_weights_give_the_plain_result() {
    for ((seed, graph), method) in
        (0..).zip(small_graphs(60, 60)).zip([Method::Auto, Method::Degree, Method::CoreHd].into_iter().cycle())
    {
        let plain = Options { method, seed, effort: Effort::Fast, ..Options::default() };
        let (mut ones, order) = (plain.clone(), shuffled_nodes(&graph, seed));
        (ones.stakes.cost, ones.stakes.weights) =
            (Cost::Given(vec![1.0; graph.num_nodes()]), Some(vec![1.0; graph.num_nodes()]));
        let both = |options| {
            [dismantle(&graph, options, &()), evaluate(&graph, &order, options)]
                .map(|result| result.map(|found| (found.auc(), found.target_size, found.curve)).unwrap())
        };
        assert_eq!(both(&ones), both(&plain));
    }
}

#[test]
fn values_of_any_magnitude_work_and_bad_ones_name_their_node() {
    let path = Graph::from_edges(3, &[(0, 1), (1, 2)]).unwrap();
    let run = |values: &[f64]| {
        let mut options = Options { target: Target::Fraction(0.5), ..Options::default() };
        (options.stakes.cost, options.stakes.weights) = (Cost::Given(values.to_vec()), Some(values.to_vec()));
        dismantle(&path, &options, &()).map(|result| result.curve.removals).map_err(|error| error.to_string())
    };
    for unit in [1e-200, 1.0 / 3.0, 1e12, 1e200] {
        assert_eq!(run(&[2.0 * unit, unit, 2.0 * unit]), Ok(vec![1]));
    }
    for bad in [&[1.0, 1.0, -1.0][..], &[1.0, 1.0, f64::NAN], &[1.0, 1.0, f64::INFINITY], &[1.0, 1.0]] {
        assert!(run(bad).unwrap_err().contains("node 2"));
    }
}
