//! Fewer points for a long curve.

use super::Point;

/// `points`, which ascend in x, less those that `buckets` columns of pixels would not show.
///
/// Each column keeps its first, last, lowest and highest point (Jugel et al., PVLDB 7, 797, 2014),
/// and both ends of its largest jump. Time `O(n)`.
pub fn thinned(points: &[Point], buckets: usize) -> Vec<Point> {
    let [[first, _], .., [last, _]] = points[..] else { return points.to_vec() };
    let bucket = |point: &Point| ((point[0] - first) / (last - first) * buckets as f64) as usize;
    let mut kept = Vec::new();
    for column in points.chunk_by(|a, b| bucket(a) == bucket(b)) {
        let best = |count: usize, key: &dyn Fn(usize) -> f64| (0..count).max_by(|&a, &b| key(a).total_cmp(&key(b)));
        let extremes = [1.0, -1.0].map(|sign| best(column.len(), &|index| sign * column[index][1]));
        let jump = best(column.len() - 1, &|index| (column[index + 1][1] - column[index][1]).abs());
        let ends = [Some(0), Some(column.len() - 1), jump, jump.map(|index| index + 1)];
        let mut chosen: Vec<usize> = ends.into_iter().chain(extremes).flatten().collect();
        chosen.sort_unstable();
        chosen.dedup();
        kept.extend(chosen.into_iter().map(|index| column[index]));
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn jumps_and_spikes_survive_exactly() {
        let (drops, spike) = ([1, 4_999, 5_000, 31_415, 99_999], 77_777);
        let height = |step: usize| {
            let fallen = drops.iter().filter(|&&drop| drop <= step).count() as f64;
            1000.0 - 100.0 * fallen - step as f64 / 1000.0 + if step == spike { 50.0 } else { 0.0 }
        };
        let point = |step: usize| [step as f64, height(step)];
        let kept = thinned(&(0..100_000).map(point).collect::<Vec<_>>(), 100);
        assert!(kept.len() <= 606 && kept.is_sorted_by_key(|point| point[0]) && kept.contains(&point(spike)));
        for drop in drops {
            assert!(kept.windows(2).any(|pair| pair == [point(drop - 1), point(drop)]), "{drop}");
        }
    }
}
