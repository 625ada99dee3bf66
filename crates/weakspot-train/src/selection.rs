//! Choosing the models that work best together.

/// Divides each `[model][network]` cost by the least on its network, so that networks weigh the same.
pub(crate) fn relative(costs: &[Vec<f64>]) -> Vec<Vec<f64>> {
    // An area is 0 for a single removal; the 1 keeps ratios finite there.
    let least = |network: usize| costs.iter().map(|row| row[network]).fold(f64::INFINITY, f64::min);
    let least: Vec<f64> = (0..costs.first().map_or(0, Vec::len)).map(least).collect();
    let ratio = |(cost, &least): (&f64, &f64)| if least > 0.0 { cost / least } else { 1.0 + cost };
    costs.iter().map(|row| row.iter().zip(&least).map(ratio).collect()).collect()
}

/// The mean over networks of the best ratio among `members`.
pub(crate) fn joint_ratio(ratios: &[Vec<f64>], members: &[usize]) -> f64 {
    let best = |network: usize| members.iter().map(|&model| ratios[model][network]).fold(f64::INFINITY, f64::min);
    (0..ratios[0].len()).map(best).sum::<f64>() / ratios[0].len() as f64
}

/// Up to `count` models with a low [`joint_ratio`], ordered so that each adds most to those before it.
///
/// Greedy choice, then single swaps while one helps. Ties go to the earlier model.
pub(crate) fn select(ratios: &[Vec<f64>], count: usize) -> Vec<usize> {
    let everyone: Vec<usize> = (0..ratios.len()).collect();
    let mut members = greedy(ratios, &everyone, Vec::new(), count);
    loop {
        let swapped = (0..members.len()).map(|index| {
            let others = [&members[..index], &members[index + 1..]].concat();
            greedy(ratios, &everyone, others, count)
        });
        match swapped.into_iter().find(|swapped| joint_ratio(ratios, swapped) < joint_ratio(ratios, &members)) {
            Some(better) => members = better,
            None => return greedy(ratios, &members, Vec::new(), count),
        }
    }
}

fn greedy(ratios: &[Vec<f64>], pool: &[usize], mut members: Vec<usize>, count: usize) -> Vec<usize> {
    while members.len() < count.min(pool.len()) {
        let with = |&model: &usize| (joint_ratio(ratios, &[&members[..], &[model]].concat()), model);
        let outsiders = pool.iter().filter(|model| !members.contains(model));
        let best = outsiders.map(with).min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        members.extend(best.map(|(_, model)| model));
    }
    members
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_specialists_beat_the_best_generalist() {
        let ratios = relative(&[vec![12.0, 120.0], vec![10.0, 300.0], vec![20.0, 100.0]]);
        assert_eq!(select(&ratios, 1), [0]);
        assert_eq!(select(&ratios, 2), [2, 1]);
        assert_eq!(joint_ratio(&ratios, &[2, 1]), 1.0);
        assert_eq!(select(&ratios, 9).len(), 3);
    }
}
