//! The best mix of several sets, and the exact solution of small components.
//!
//! Without the nodes that all the sets share, the network falls into *regions* that do not affect each other. So each
//! region can take its removals from any one set, and a [knapsack](super::knapsack) divides the budget between them.
//!
//! Source: the partition crossover of Tinós, Whitley and Chicano, Foundations of Genetic Algorithms XIII, 137 (2015).

use super::knapsack::{self, Item};
use super::{Set, SetProblem};
use crate::Node;
use crate::graph::NONE;
use crate::optimize::Task;
use crate::replay::reinsert;

/// Every subset is tried in regions of up to this many nodes, or fewer if the work would not cover it.
const MOST_EXACT_NODES: usize = 12;

/// One way to treat a region: its removals, and their cost and penalty.
struct Choice {
    nodes: Vec<Node>,
    cost: u64,
    /// Twice the pairs that are left, or the overflow.
    penalty: u64,
}

/// The best set that follows `best` or `other` in each region. It is no worse than either.
pub(super) fn recombine(problem: SetProblem, best: &Set, other: &Set, task: &mut Task) -> Set {
    let shared: Vec<Node> = best.nodes.iter().copied().filter(|node| other.nodes.binary_search(node).is_ok()).collect();
    let best_of_two = problem.better(best.clone(), other.clone());
    if shared.len() == best.nodes.len().max(other.nodes.len()) {
        return best_of_two;
    }
    Regions::new(problem, shared, &best_of_two).solve(&[best, other], 0, best_of_two, task)
}

/// Gives back the removals of `set` that leave only small regions, and solves those exactly with about `work`.
pub(super) fn solve_small_regions(problem: SetProblem, set: Set, work: u64, task: &mut Task) -> Set {
    let graph = &problem.instance.graph;
    let most_nodes = ((work / graph.num_nodes().max(1) as u64).max(1).ilog2() as usize).min(MOST_EXACT_NODES);
    let regions = Regions::new(problem, reinsert(graph, &set.nodes, most_nodes), &set);
    regions.solve(&[&set], most_nodes, set.clone(), task)
}

struct Regions<'a> {
    problem: SetProblem<'a>,
    shared: Vec<Node>,
    /// By node, and `NONE` for a shared one.
    region: Vec<u32>,
    members: Vec<Vec<Node>>,
    /// Without pairs, the overflow is counted above this.
    limit: u64,
}

impl<'a> Regions<'a> {
    fn new(problem: SetProblem<'a>, shared: Vec<Node>, best: &Set) -> Self {
        let graph = &problem.instance.graph;
        let mut components = problem.instance.components_without(&shared);
        let (mut region, mut members) = (vec![NONE; graph.num_nodes()], Vec::new());
        for node in graph.nodes() {
            let Some(root) = components.find(node) else { continue };
            if region[root as usize] == NONE {
                region[root as usize] = members.len() as u32;
                members.push(Vec::new());
            }
            region[node as usize] = region[root as usize];
            members[region[node as usize] as usize].push(node);
        }
        Self { problem, shared, region, members, limit: best.value.max(problem.level()) }
    }

    fn penalty(&self, size: u64) -> u64 {
        self.problem.pairs.map_or(size.saturating_sub(self.limit), |_| size * size)
    }

    /// The better of `best` and the best mix of the `sets`, with every subset tried in regions of up to `most_nodes`.
    fn solve(self, sets: &[&Set], most_nodes: usize, mut best: Set, task: &mut Task) -> Set {
        let problem = self.problem;
        let mut choices: Vec<Vec<Choice>> = self.members.iter().map(|_| Vec::new()).collect();
        for set in sets {
            for (known, choice) in choices.iter_mut().zip(self.choices_of(set)) {
                known.extend(known.iter().all(|other| other.nodes != choice.nodes).then_some(choice));
            }
        }
        for (known, members) in choices.iter_mut().zip(&self.members) {
            if members.len() <= most_nodes && !task.stop.is_met() {
                *known = self.best_subsets(members);
                task.spent += (members.len() as u64) << members.len();
            }
        }
        task.spent += 500 + (4 + 2 * sets.len() as u64) * problem.instance.volume() + 60 * choices.len() as u64;

        // Until the level is met the cost is what must fit, and the penalty is what to lower. Then it is the reverse.
        if problem.pairs.is_some() && best.value > problem.level() {
            let capacity = problem.budget.saturating_sub(problem.cost_of(&self.shared));
            best = self.mixed(&choices, capacity, |choice| Item { weight: choice.cost, loss: choice.penalty }, best);
        }
        if problem.pairs.is_none() || best.value <= problem.level() {
            let capacity = problem.pairs.map_or(0, |pairs| pairs.level.saturating_mul(2));
            best = self.mixed(&choices, capacity, |choice| Item { weight: choice.penalty, loss: choice.cost }, best);
        }
        best
    }

    /// The better of `best` and what the knapsack makes of the `choices`.
    fn mixed(&self, choices: &[Vec<Choice>], capacity: u64, item: fn(&Choice) -> Item, best: Set) -> Set {
        let groups: Vec<Vec<Item>> = choices.iter().map(|choices| choices.iter().map(item).collect()).collect();
        let Some(chosen) = knapsack::choose(&groups, capacity) else { return best };
        let chosen = choices.iter().zip(chosen).flat_map(|(choices, place)| &choices[place].nodes);
        self.problem.better(self.problem.set(self.shared.iter().chain(chosen).copied().collect()), best)
    }

    /// What `set` does in each region.
    fn choices_of(&self, set: &Set) -> Vec<Choice> {
        let (problem, mut components) = (self.problem, self.problem.instance.components_without(&set.nodes));
        let choice = |members: &Vec<Node>| {
            let (mut nodes, mut penalty, mut squares) = (Vec::new(), 0, 0);
            for &node in members {
                match components.find(node) {
                    Some(root) if root == node => penalty += self.penalty(components.size(root).into()),
                    Some(_) => {}
                    None => nodes.push(node),
                }
                squares += if components.contains(node) { problem.square(node) } else { 0 };
            }
            Choice { cost: problem.cost_of(&nodes), nodes, penalty: penalty - squares }
        };
        self.members.iter().map(choice).collect()
    }

    /// The subsets of a region that no other beats in both cost and penalty. Time `O(n 2^n)`.
    fn best_subsets(&self, members: &[Node]) -> Vec<Choice> {
        let (problem, instance) = (self.problem, self.problem.instance);
        let bits_of = |node: &Node| {
            let kept = instance.graph.neighbours(*node).iter().filter(|&&other| self.region[other as usize] != NONE);
            kept.filter_map(|other| members.binary_search(other).ok()).fold(0usize, |bits, place| bits | 1 << place)
        };
        let (neighbours, all): (Vec<usize>, usize) = (members.iter().map(bits_of).collect(), (1 << members.len()) - 1);
        // The penalty of some kept nodes is that of the component of the first, and that of the others.
        let (mut penalties, mut costs) = (vec![0; all + 1], vec![0; all + 1]);
        for kept in 1..=all {
            let first = kept.trailing_zeros() as usize;
            let (mut open, mut others, mut size, mut squares) = (1usize << first, kept & (kept - 1), 0, 0);
            while open != 0 {
                let place = open.trailing_zeros() as usize;
                size += u64::from(instance.weight[members[place] as usize]);
                squares += problem.square(members[place]);
                (open, others) = (open & (open - 1) | neighbours[place] & others, others & !neighbours[place]);
            }
            penalties[kept] = penalties[others] + self.penalty(size) - squares;
            costs[kept] = costs[kept & (kept - 1)] + u64::from(instance.cost[members[first] as usize]);
        }
        let is_fixed = |&place: &usize| !instance.is_removable(members[place]);
        let fixed = (0..members.len()).filter(is_fixed).fold(0, |bits, place| bits | 1 << place);
        let mut front: Vec<usize> = Vec::new();
        for subset in (0..=all).filter(|subset| subset & fixed == 0) {
            let beats = |a: usize, b: usize| costs[a] <= costs[b] && penalties[all ^ a] <= penalties[all ^ b];
            if !front.iter().any(|&known| beats(known, subset)) {
                front.retain(|&known| !beats(subset, known));
                front.push(subset);
            }
        }
        let choice = |subset: usize| Choice {
            nodes: (0..members.len()).filter(|place| subset >> place & 1 == 1).map(|place| members[place]).collect(),
            cost: costs[subset],
            penalty: penalties[all ^ subset],
        };
        front.into_iter().map(choice).collect()
    }
}
