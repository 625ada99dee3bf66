//! The multiple-choice knapsack: one item from each group, with the least loss within a capacity.
//!
//! A price on weight gives a choice that is nearly the best, and a bound on how much better any other can be. Only the
//! few items within that bound are then tried, by dynamic programming over the undominated totals.
//!
//! Source: Pisinger, European Journal of Operational Research 83, 394 (1995).

/// The dynamic programme keeps this many totals. It is exact if it never has more.
const MOST_TOTALS: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub(super) weight: u64,
    pub(super) loss: u64,
}

impl Item {
    fn priced(self, price: f64) -> f64 {
        self.loss as f64 + price * self.weight as f64
    }
}

/// A choice that differs from the priced one in some groups.
#[derive(Clone, Copy)]
struct Total {
    sum: Item,
    /// How much worse it is at that price.
    excess: f64,
    /// Its last difference.
    last: Option<usize>,
}

/// The place of the item chosen in each group, or `None` if no choice fits. No group may be empty.
pub(super) fn choose(groups: &[Vec<Item>], capacity: u64) -> Option<Vec<usize>> {
    let price = least_price(groups, capacity)?;
    let mut chosen: Vec<usize> = groups.iter().map(|items| best_at(items, price)).collect();
    let sum = |of: fn(&Item) -> u64| groups.iter().zip(&chosen).map(|(items, &place)| of(&items[place])).sum();
    let sum = Item { weight: sum(|item| item.weight), loss: sum(|item| item.loss) };
    let bound = price * (capacity - sum.weight) as f64;

    let mut totals = vec![Total { sum, excess: 0.0, last: None }];
    let mut best = totals[0];
    // Each difference is a group, the place of its item, and the difference before it.
    let mut differences: Vec<(usize, usize, Option<usize>)> = Vec::new();
    for (group, items) in groups.iter().enumerate() {
        let (old, known) = (items[chosen[group]], totals.len());
        for (place, new) in items.iter().enumerate().filter(|&(place, _)| place != chosen[group]) {
            let more = new.priced(price) - old.priced(price);
            for index in (0..known).take_while(|_| more < bound) {
                let Total { sum, excess, last } = totals[index];
                if excess + more < bound {
                    let sum =
                        Item { weight: sum.weight - old.weight + new.weight, loss: sum.loss - old.loss + new.loss };
                    totals.push(Total { sum, excess: excess + more, last: Some(differences.len()) });
                    differences.push((group, place, last));
                }
            }
        }
        if totals.len() > known {
            let fitting = totals.iter().copied().filter(|total| total.sum.weight <= capacity);
            best = fitting.fold(best, |best, total| std::cmp::min_by_key(best, total, |total| total.sum.loss));
            prune(&mut totals);
        }
    }
    while let Some((group, place, last)) = best.last.map(|last| differences[last]) {
        (chosen[group], best.last) = (place, last);
    }
    Some(chosen)
}

/// Of two equal items, the lighter.
fn best_at(items: &[Item], price: f64) -> usize {
    let by_price = |a: &Item, b: &Item| a.priced(price).total_cmp(&b.priced(price)).then(a.weight.cmp(&b.weight));
    (0..items.len()).min_by(|&a, &b| by_price(&items[a], &items[b])).expect("no group is empty")
}

/// About the lowest price at which the best items fit, by bisection on its logarithm.
fn least_price(groups: &[Vec<Item>], capacity: u64) -> Option<f64> {
    let fits = |price| groups.iter().map(|items| items[best_at(items, price)].weight).sum::<u64>() <= capacity;
    let (mut low, mut high) = (1e-20f64, 1e20);
    fits(high).then(|| {
        for _ in 0..20 {
            let middle = (low * high).sqrt();
            *(if fits(middle) { &mut high } else { &mut low }) = middle;
        }
        high
    })
}

/// Drops the dominated totals, and then those of the highest excess.
fn prune(totals: &mut Vec<Total>) {
    totals.sort_by_key(|total| (total.sum.weight, total.sum.loss));
    totals.dedup_by(|heavier, lighter| heavier.sum.loss >= lighter.sum.loss);
    if totals.len() > MOST_TOTALS {
        totals.sort_by(|a, b| a.excess.total_cmp(&b.excess));
        totals.truncate(MOST_TOTALS);
    }
}
