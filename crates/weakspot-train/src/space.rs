//! The architectures that a search may try.

use crate::{Error, Result, Rng};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use std::collections::BTreeMap;
use weakspot::Feature;
use weakspot::gat::Architecture;

/// A grid of architectures. The default is the paper's whole space, 156,750 of them.
///
/// Widths never grow from one layer to the next, and all attention layers have the same heads.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Space {
    /// Numbers of attention layers.
    pub depths: Vec<usize>,
    /// Channels of each head.
    pub channels: Vec<usize>,
    /// Numbers of heads.
    pub heads: Vec<usize>,
    /// Numbers of hidden layers in the regressor.
    pub regressor_depths: Vec<usize>,
    /// Widths of those layers.
    pub regressor_widths: Vec<usize>,
    /// Leaves out architectures with an attention layer of more channels times heads than this.
    pub max_width: Option<usize>,
}

impl Default for Space {
    fn default() -> Self {
        Self {
            depths: vec![1, 2, 3, 4],
            channels: vec![5, 10, 20, 30, 40, 50],
            heads: vec![1, 5, 10, 15, 20, 30],
            regressor_depths: vec![1, 2, 3, 4],
            regressor_widths: vec![20, 30, 40, 50, 100],
            max_width: None,
        }
    }
}

const MAX_GRID: usize = 10_000_000;

impl Space {
    /// `count` distinct architectures, or all if there are fewer. A larger count extends the list.
    ///
    /// Every combination of the two depths and the heads gets its turn; a uniform sample would
    /// hold little but the deepest models.
    pub fn sample(&self, count: usize, features: &[Feature], seed: u64) -> Result<Vec<Architecture>> {
        let stacks = descending_sequences(&self.channels, &self.depths)?;
        let regressors = descending_sequences(&self.regressor_widths, &self.regressor_depths)?;
        check_grid(stacks.len().saturating_mul(regressors.len()).saturating_mul(self.heads.len()))?;
        let mut strata: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for heads in distinct(&self.heads) {
            let fits = |stack: &&Vec<usize>| self.max_width.is_none_or(|most| stack[0].saturating_mul(heads) <= most);
            for (stack, regressor) in stacks.iter().filter(fits).flat_map(|a| regressors.iter().map(move |b| (a, b))) {
                strata.entry((stack.len(), regressor.len(), heads)).or_default().push((stack, heads, regressor));
            }
        }
        if strata.is_empty() {
            return Err(Error::Invalid("no architecture fits these limits".into()));
        }
        let mut rng = Rng::seed_from_u64(seed);
        let mut strata: Vec<_> = strata.into_values().collect();
        strata.shuffle(&mut rng);
        strata.iter_mut().for_each(|stratum| stratum.shuffle(&mut rng));
        let rounds = 0..strata.iter().map(Vec::len).max().unwrap_or(0);
        let chosen = rounds.flat_map(|round| strata.iter().filter_map(move |stratum| stratum.get(round)));
        let architecture = |&(stack, heads, regressor): &(&Vec<usize>, usize, &Vec<usize>)| {
            let layers: Vec<_> = stack.iter().map(|channels| format!("{channels}x{heads}")).collect();
            let widths: Vec<_> = regressor.iter().map(usize::to_string).collect();
            Ok(Architecture::new(&format!("{}/{}", layers.join("-"), widths.join("-")), features)?)
        };
        chosen.take(count).map(architecture).collect()
    }
}

fn check_grid(size: usize) -> Result<()> {
    if size > MAX_GRID {
        Err(Error::Invalid(format!("the grid has more than {MAX_GRID} architectures")))
    } else {
        Ok(())
    }
}

fn distinct(values: &[usize]) -> std::collections::BTreeSet<usize> {
    values.iter().copied().collect()
}

/// Every non-increasing sequence of `values` with one of the `lengths`.
fn descending_sequences(values: &[usize], lengths: &[usize]) -> Result<Vec<Vec<usize>>> {
    if lengths.iter().any(|length| !(1..=8).contains(length)) {
        return Err(Error::Invalid("a grid's depths are 1 to 8".into()));
    }
    let (values, mut sequences, mut all) = (distinct(values), vec![Vec::new()], Vec::new());
    for length in 1..=lengths.iter().copied().max().unwrap_or(0) {
        check_grid(sequences.len().saturating_mul(values.len()))?;
        let extend = |sequence: &Vec<usize>| -> Vec<Vec<usize>> {
            let next = values.range(..=sequence.last().copied().unwrap_or(usize::MAX));
            next.map(|&value| [sequence, &[value][..]].concat()).collect()
        };
        sequences = sequences.iter().flat_map(extend).collect();
        if lengths.contains(&length) {
            all.extend_from_slice(&sequences);
        }
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn the_default_is_the_papers_whole_space() {
        let all = Space::default().sample(usize::MAX, Feature::PAPER, 0).unwrap();
        let names: HashSet<String> = all.iter().map(Architecture::to_string).collect();
        assert_eq!((all.len(), names.len()), (209 * 6 * 125, 209 * 6 * 125));
        assert!(names.contains("40-30-20-10/100-100") && names.contains("50x30/20"));
    }

    #[test]
    fn a_larger_sample_extends_a_smaller_within_the_limits() {
        let space = Space { max_width: Some(50), ..Space::default() };
        let sample = |count| space.sample(count, Feature::PAPER, 4).unwrap();
        assert_eq!(sample(70)[..20], sample(20));
        assert!(sample(70).iter().all(|architecture| architecture.layers()[0].width() <= 50));
    }
}
