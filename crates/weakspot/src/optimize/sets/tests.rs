use super::knapsack::{Item, choose};
use super::moves::{Draw, Energy, Mover};
use super::parts::Parts;
use super::recombine::solve_small_regions;
use super::*;
use crate::Graph;
use crate::optimize::tests::{task, weighted};
use crate::testing::{components_by_search, shuffled_nodes, small_graphs};
use rand::RngExt;

/// An instance with random weights, costs and protection, or without them, and a goal of one of the four kinds.
struct Case {
    instance: Instance,
    squares: Vec<u64>,
    goal: SetGoal,
    seed: u64,
}

/// Each edge becomes a weightless node between two protected ones.
fn with_failing_edges(graph: &Graph) -> Instance {
    let (nodes, all) = (graph.num_nodes(), graph.num_nodes() + graph.num_edges());
    let halves = graph.edges().zip(nodes as Node..).flat_map(|((a, b), middle)| [(a, middle), (b, middle)]);
    let mut instance = Instance::unit(Graph::from_edges(all, &halves.collect::<Vec<_>>()).unwrap(), 2);
    instance.weight[nodes..].fill(0);
    instance.protect(&graph.nodes().collect::<Vec<_>>());
    instance
}

impl Case {
    fn new(graph: Graph, seed: u64) -> Self {
        let (mut rng, nodes) = (random::stream(seed, 9), graph.num_nodes() as u64);
        let mut instance = match rng.random_range(0..5) {
            0 if graph.num_edges() <= 12 || nodes > 15 => with_failing_edges(&graph),
            0..3 => weighted(graph, 1, seed),
            _ => Instance::unit(graph, 2),
        };
        let pairs = rng.random::<bool>().then(|| rng.random_range(0..=nodes));
        instance.target = pairs.map_or(instance.target, |_| 0);
        let budget = if rng.random() { rng.random_range(0..=nodes / 2) } else { u64::MAX };
        let squares = instance.weight.iter().map(|&weight| u64::from(weight).pow(2)).collect();
        Self { instance, squares, goal: SetGoal { pairs, budget }, seed }
    }

    fn all(count: u64, most_nodes: usize) -> impl Iterator<Item = Self> {
        small_graphs(count, most_nodes).zip(0..).map(|(graph, seed)| Self::new(graph, seed))
    }

    fn problem(&self) -> SetProblem<'_> {
        let pairs = self.goal.pairs.map(|level| Pairs { squares: &self.squares, level });
        SetProblem { instance: &self.instance, pairs, budget: self.goal.budget }
    }

    fn removable(&self, seed: u64) -> Vec<Node> {
        let nodes = shuffled_nodes(&self.instance.graph, self.seed + seed).into_iter();
        nodes.filter(|&node| self.instance.is_removable(node)).collect()
    }

    /// A set within the budget, which reaches the level if there is no budget.
    fn fitted(&self, seed: u64) -> Set {
        greedy::fit_in_order(self.problem(), &self.removable(seed), &mut task(0))
    }

    fn naive_set(&self, nodes: &[Node]) -> Set {
        let weigh =
            |nodes: &[Node]| nodes.iter().map(|&node| u64::from(self.instance.weight[node as usize])).sum::<u64>();
        let pairs = |members: &Vec<Node>| -> u64 {
            (0..members.len()).map(|place| weigh(&members[place..=place]) * weigh(&members[..place])).sum()
        };
        let components = components_by_search(&self.instance.graph, nodes);
        let value = match self.goal.pairs {
            Some(_) => components.iter().map(pairs).sum(),
            None => components.iter().map(|members| weigh(members)).max().unwrap_or(0),
        };
        let mut nodes = nodes.to_vec();
        nodes.sort_unstable();
        Set { cost: nodes.iter().map(|&node| u64::from(self.instance.cost[node as usize])).sum(), nodes, value }
    }

    /// How far the set is above the level, and if it is not, its cost.
    fn score(&self, set: &Set) -> (u64, u64) {
        assert!(set.cost <= self.goal.budget && set.nodes.iter().all(|&node| self.instance.is_removable(node)));
        let excess = set.value.saturating_sub(self.problem().level());
        (excess, if excess == 0 { set.cost } else { 0 })
    }

    /// The best score of `shared` with any choice of one list from each of `options`.
    fn best_mix(&self, shared: Vec<Node>, options: &[[Vec<Node>; 2]]) -> (u64, u64) {
        let mix = |bits: usize| {
            let chosen = options.iter().enumerate().flat_map(|(place, lists)| &lists[bits >> place & 1]);
            self.naive_set(&shared.iter().chain(chosen).copied().collect::<Vec<_>>())
        };
        let fitting = (0..1 << options.len()).map(mix).filter(|set| set.cost <= self.goal.budget);
        fitting.map(|set| self.score(&set)).min().unwrap()
    }

    fn optimum(&self) -> (u64, u64) {
        self.best_mix(Vec::new(), &self.removable(0).into_iter().map(|node| [vec![], vec![node]]).collect::<Vec<_>>())
    }
}

/// Checks all that `parts` keeps against a recount, and returns the energy of its parts.
fn audit(parts: &Parts, energy: &Energy) -> f64 {
    let (problem, instance) = (parts.problem, parts.problem.instance);
    let (mut totals, mut squares) = (vec![(0, 0); parts.parts.len()], 0);
    for node in instance.graph.nodes() {
        let state = parts.nodes[node as usize];
        let kept: Vec<Node> =
            instance.graph.neighbours(node).iter().copied().filter(|&other| !parts.is_removed(other)).collect();
        assert_eq!(state.degree as usize, kept.len());
        if let Some((size, count)) = totals.get_mut(state.part as usize) {
            assert!(kept.iter().all(|&other| parts.nodes[other as usize].part == state.part));
            (*size, *count, squares) =
                (*size + instance.weight[node as usize], *count + 1, squares + problem.square(node));
        }
    }
    assert_eq!(totals, parts.parts.iter().map(|part| (part.size, part.count)).collect::<Vec<_>>());
    let moment = |power| totals.iter().map(|(size, _)| u64::from(size.saturating_sub(energy.limit)).pow(power)).sum();
    assert_eq!((parts.overflow.total, parts.overflow.squared), (moment(1), moment(2)));
    assert_eq!((parts.cost, parts.count as usize), (problem.cost_of(&parts.removed()), parts.removed().len()));
    let over = parts.cost as f64 - energy.aim;
    energy.linear * moment(1) as f64 + energy.quadratic * moment(2) as f64 - squares as f64
        + energy.price * over * (1.0 + energy.stiffness * over)
}

#[test]
fn a_move_keeps_the_parts_right_and_adds_no_more_energy_than_it_may() {
    let mut swaps = 0;
    for case in Case::all(300, 40).filter(|case| !case.removable(0).is_empty()) {
        let (removable, mut rng) = (case.removable(0), random::stream(case.seed, 5));
        let mut mover = Mover::new(Parts::new(case.problem(), &removable[..removable.len() / 3], case.instance.target));
        let (limit, price) = (case.instance.target, rng.random_range(0.5..20.0));
        let linear = if case.goal.pairs.is_some() { 0.0 } else { 1.0 };
        mover.energy =
            Energy { limit, linear, quadratic: 1.0, aim: 4.0, price, stiffness: 0.05, temperature: 1.0, unit: price };
        for &node in removable.iter().cycle().take(200) {
            let (before, threshold) = (audit(&mover.parts, &mover.energy), rng.random_range(0.0..10.0));
            let (old, draw) = (mover.parts.removed(), Draw(rng.random()));
            let outcome = match mover.parts.is_removed(node) {
                true => mover.try_restoration(node, threshold, draw),
                false => mover.try_removal(node, threshold, draw),
            };
            assert!(audit(&mover.parts, &mover.energy) <= before + threshold + 1e-6, "{}", case.seed);
            let set = case.naive_set(&mover.parts.removed());
            assert!(mover.parts.value().is_none_or(|bound| bound >= set.value));
            assert_eq!(outcome.is_ok(), set.nodes != old);
            swaps += usize::from(std::mem::take(&mut mover.changed).len() > 1);
        }
    }
    assert!(swaps > 1000, "{swaps}");
}

#[test]
fn a_survey_finds_the_components_and_what_each_node_cuts_off() {
    for case in Case::all(200, 30) {
        let (graph, removable) = (&case.instance.graph, case.removable(0));
        let removed = &removable[..removable.len() / 4];
        let parts = Parts::new(case.problem(), removed, 0);
        let components = components_by_search(graph, removed);
        assert_eq!(parts.parts.len(), components.len());
        for (members, &node) in components.iter().flat_map(|members| members.iter().map(move |node| (members, node))) {
            let pieces = components_by_search(graph, &[removed, &[node]].concat()).into_iter();
            let volume = |piece: Vec<Node>| piece.iter().map(|&member| parts.nodes[member as usize].degree).sum();
            let mut volumes: Vec<u32> = pieces.filter(|piece| members.contains(&piece[0])).map(volume).collect();
            volumes.sort_unstable();
            assert_eq!(u32::from(parts.nodes[node as usize].reach), volumes.into_iter().nth_back(1).unwrap_or(0));
        }
    }
}

#[test]
fn the_knapsack_matches_trying_every_choice() {
    for seed in 0..500 {
        let mut rng = random::stream(seed, 6);
        let mut item = |_| Item { weight: rng.random_range(0..9), loss: rng.random_range(0..40) };
        let groups: Vec<Vec<Item>> =
            (0..seed % 7).map(|group| (0..=(seed + group) % 3).map(&mut item).collect()).collect();
        let add = |sum: Item, item: &Item| Item { weight: sum.weight + item.weight, loss: sum.loss + item.loss };
        let (capacity, nothing) = (seed % 31, Item { weight: 0, loss: 0 });
        let sums = groups.iter().fold(vec![nothing], |sums, items| {
            sums.iter().flat_map(|&sum| items.iter().map(move |item| add(sum, item))).collect()
        });
        let least = sums.iter().filter(|sum| sum.weight <= capacity).map(|sum| sum.loss).min();
        let sum_of =
            |chosen: Vec<usize>| groups.iter().zip(chosen).map(|(items, place)| &items[place]).fold(nothing, add);
        let chosen = choose(&groups, capacity).map(sum_of);
        assert!(chosen.is_none_or(|sum| sum.weight <= capacity));
        assert_eq!(chosen.map(|sum| sum.loss), least, "{seed}");
    }
}

#[test]
fn recombination_gives_the_best_mix_of_the_regions() {
    let mut gains = 0;
    // Under a budget on the heaviest component, it only lowers the cost of the value that was reached.
    for case in Case::all(1500, 24).filter(|case| case.goal.pairs.is_some() || case.goal.budget == u64::MAX) {
        let (a, b) = (case.fitted(1), case.fitted(2));
        assert_eq!(a, case.naive_set(&a.nodes));
        let shared: Vec<Node> = a.nodes.iter().copied().filter(|node| b.nodes.contains(node)).collect();
        let within = |members: &Vec<Node>| {
            [&a, &b].map(|set| set.nodes.iter().copied().filter(|node| members.contains(node)).collect::<Vec<_>>())
        };
        let mut options: Vec<_> = components_by_search(&case.instance.graph, &shared).iter().map(within).collect();
        options.retain(|[a, b]| a != b);
        if options.len() > 10 {
            continue;
        }
        let (mixed, best) = (recombine(case.problem(), &a, &b, &mut task(0)), case.best_mix(shared, &options));
        assert_eq!((case.score(&mixed), &mixed), (best, &case.naive_set(&mixed.nodes)), "{}", case.seed);
        gains += usize::from(best < case.score(&a).min(case.score(&b)));
    }
    assert!(gains > 10, "{gains}");
}

#[test]
fn small_components_are_solved_exactly() {
    let is_small = |case: &Case| case.instance.graph.num_nodes() <= 12;
    for case in
        Case::all(400, 10).filter(is_small).filter(|case| case.goal.pairs.is_some() || case.goal.budget == u64::MAX)
    {
        let solved = solve_small_regions(case.problem(), case.fitted(1), u64::MAX, &mut task(0));
        assert_eq!((case.score(&solved), &solved), (case.optimum(), &case.naive_set(&solved.nodes)), "{}", case.seed);
    }
}

#[test]
fn reverse_greedy_restores_a_node_that_adds_about_the_fewest_pairs() {
    // Between nodes that share no neighbour, no restoration can make another cheaper, which the lazy queue would miss.
    for case in Case::all(200, 30).filter(|case| case.goal.pairs.is_some()) {
        let (graph, mut set) = (&case.instance.graph, Vec::<Node>::new());
        for node in case.removable(0) {
            let components = components_by_search(graph, &[&set[..], &[node]].concat());
            let touched = |node: Node| {
                components
                    .iter()
                    .filter(|members| graph.neighbours(node).iter().any(|other| members.contains(other)))
                    .count()
            };
            let is_apart = set.iter().all(|other| !graph.neighbours(node).contains(other));
            set.extend((is_apart && set.iter().chain([&node]).all(|&node| touched(node) <= 1)).then_some(node));
        }
        let order = greedy::restoration(case.problem().within(0), &set, |_| 1.0);
        for step in 0..order.len() {
            let gain = |node: &Node| {
                let others: Vec<Node> = order[step..].iter().copied().filter(|other| other != node).collect();
                let added = case.naive_set(&others).value - case.naive_set(&order[step..]).value;
                added as f64 / f64::from(case.instance.cost[*node as usize])
            };
            assert!(order[step..].iter().all(|other| gain(&order[step]) <= 1.051 * gain(other)), "{}", case.seed);
        }
    }
}

#[test]
fn the_search_finds_the_optimum_of_small_instances() {
    for case in Case::all(150, 15) {
        let settings = SearchSettings::for_set(2_000_000, case.seed, &[]);
        for found in optimize_set(&case.instance, &[], case.goal, &settings, &()) {
            assert_eq!(case.score(&case.naive_set(&found.order)), case.optimum(), "{}", case.seed);
        }
    }
}
