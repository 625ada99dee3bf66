//! The max-sum equations at one node.
//!
//! Each node has a time: 0 if it is removed, `t` if it is peeled as a leaf in round `t`, and the
//! horizon if it never is. A node may be peeled when at most one neighbour is as late as itself.

/// The costs of being removed, of each round of waiting, and of never being peeled.
const REMOVAL_COST: f32 = 0.1;
const DELAY_COST: f32 = 1e-5;
const CYCLE_COST: f32 = 1.0;

/// Stands for minus infinity, while keeping sums and differences finite.
const IMPOSSIBLE: f32 = -1e6;

#[inline(always)]
fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Buffers for updating nodes, each with an entry for every time.
///
/// A message is two such vectors, as its receiver uses them. At the receiver's time `t`, the first is
/// the sender's best score if it is earlier, and the second what the sender gains by being the one
/// late neighbour. At time 0 and at the horizon the first is the sender's best and the second unused.
///
/// With arrays for `Row`, the loops have a known length and are unrolled.
pub(super) struct Updater<Row> {
    /// Over all neighbours: the sum of the first vectors, and the two largest of the second or 0.
    sum: Row,
    best_gain: Row,
    second_gain: Row,
    /// The node's scores if the receiver is its late neighbour, and if another may be.
    receiver_late: Row,
    receiver_early: Row,
}

impl<Row: Clone + AsRef<[f32]> + AsMut<[f32]>> Updater<Row> {
    /// `row` has an entry for every time.
    #[inline(always)]
    pub(super) fn new(row: Row) -> Self {
        Self {
            sum: row.clone(),
            best_gain: row.clone(),
            second_gain: row.clone(),
            receiver_late: row.clone(),
            receiver_early: row,
        }
    }

    #[inline(always)]
    fn times(&self) -> usize {
        self.sum.as_ref().len()
    }

    /// Starts on a node whose own preference for each time is its `belief` times `reinforcement`.
    #[inline(always)]
    pub(super) fn begin(&mut self, belief: &[f32], reinforcement: f32) {
        let (times, sum) = (self.times(), self.sum.as_mut());
        for (time, (sum, belief)) in (0i32..).zip(sum.iter_mut().zip(&belief[..times])) {
            *sum = reinforcement * belief - DELAY_COST * time as f32;
        }
        sum[0] -= REMOVAL_COST;
        sum[times - 1] -= CYCLE_COST;
        self.best_gain.as_mut().fill(0.0);
        self.second_gain.as_mut().fill(0.0);
    }

    #[inline(always)]
    pub(super) fn receive(&mut self, message: &[f32]) {
        let (earlier, gain) = message[..2 * self.times()].split_at(self.times());
        let tops = self.best_gain.as_mut().iter_mut().zip(self.second_gain.as_mut());
        for (((sum, &earlier), &gain), (best, second)) in self.sum.as_mut().iter_mut().zip(earlier).zip(gain).zip(tops)
        {
            *sum += earlier;
            *second = max(*second, if gain < *best { gain } else { *best });
            *best = max(*best, gain);
        }
    }

    /// Writes the node's score for each time, with a maximum of 0, and returns its first best time.
    #[inline(always)]
    pub(super) fn believe(&self, belief: &mut [f32]) -> usize {
        let (belief, scores) = (&mut belief[..self.times()], self.sum.as_ref().iter().zip(self.best_gain.as_ref()));
        belief.iter_mut().zip(scores).for_each(|(belief, (sum, gain))| *belief = sum + gain);
        let best = belief.iter().copied().fold(f32::MIN, max);
        belief.iter_mut().for_each(|belief| *belief = max(*belief - best, IMPOSSIBLE));
        belief.iter().position(|&belief| belief == 0.0).unwrap_or(0)
    }

    /// Replaces a `message` that was received by the reply to its sender.
    #[inline(always)]
    pub(super) fn reply(&mut self, message: &mut [f32]) {
        let times = self.times();
        let (earlier, gain) = message[..2 * times].split_at_mut(times);
        let (late, early) = (&mut self.receiver_late.as_mut()[..times], &mut self.receiver_early.as_mut()[..times]);
        let [sum, best_gain, second_gain] =
            [&self.sum, &self.best_gain, &self.second_gain].map(|row| &row.as_ref()[..times]);
        for time in 0..times {
            late[time] = sum[time] - earlier[time];
            early[time] = late[time] + if gain[time] == best_gain[time] { second_gain[time] } else { best_gain[time] };
        }
        let (mut before, mut after) = (late[0], late[times - 1]);
        for time in 1..times - 1 {
            let mirrored = times - 1 - time;
            earlier[time] = before;
            gain[mirrored] = max(late[mirrored], after);
            before = max(before, late[time]);
            after = max(after, early[mirrored]);
        }
        let best = max(late[0], after);
        (earlier[0], earlier[times - 1]) = (best, max(before, late[times - 1]));
        for time in 0..times {
            gain[time] -= earlier[time];
            earlier[time] -= best;
        }
        (gain[0], gain[times - 1]) = (0.0, 0.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;

    /// On a tree, max-sum is exact: the belief at the root is the best total score for each of its times.
    #[test]
    fn a_path_of_three_matches_trying_every_assignment_of_times() {
        const TIMES: usize = 5;
        let mut rng = crate::random::stream(0, 0);
        for _ in 0..200 {
            let fields: [[f32; TIMES]; 3] =
                std::array::from_fn(|_| std::array::from_fn(|_| rng.random_range(-2.0..0.0)));
            let own = |node: usize, time: usize| {
                let special = [(0, REMOVAL_COST), (TIMES - 1, CYCLE_COST)]
                    .iter()
                    .find(|(at, _)| *at == time)
                    .map_or(0.0, |cost| cost.1);
                fields[node][time] - DELAY_COST * time as f32 - special
            };
            let mut expected = [f32::MIN; TIMES];
            for [a, middle, c] in
                (0..TIMES.pow(3)).map(|code| [code % TIMES, code / TIMES % TIMES, code / TIMES / TIMES])
            {
                if middle == 0 || middle == TIMES - 1 || a < middle || c < middle {
                    expected[c] = expected[c].max(own(0, a) + own(1, middle) + own(2, c));
                }
            }
            let (mut updater, mut edges, mut belief) =
                (Updater::new([0.0; TIMES]), [[0.0; 2 * TIMES]; 2], [0.0; TIMES]);
            // The first sweep sends messages to the right; those that it receives from there are still blank.
            for (node, incident) in [0..1, 0..2, 1..2].into_iter().enumerate() {
                updater.begin(&fields[node], 1.0);
                edges[incident.clone()].iter().for_each(|message| updater.receive(message));
                updater.believe(&mut belief);
                edges[incident].iter_mut().for_each(|message| updater.reply(message));
            }
            let best = expected.into_iter().fold(f32::MIN, f32::max);
            weakspot_testkit::assert_close(&belief, &expected.map(|score| score - best), 1e-5, "belief");
        }
    }
}
