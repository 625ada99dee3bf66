//! The sizes of the components, for finding the two largest.

use std::collections::BTreeMap;

/// How many components there are of each size.
#[derive(Default)]
pub(crate) struct SizeHistogram(BTreeMap<u32, u32>);

impl SizeHistogram {
    pub(crate) fn add(&mut self, size: u32) {
        *self.0.entry(size).or_default() += 1;
    }

    pub(crate) fn remove(&mut self, size: u32) {
        match self.0.get_mut(&size) {
            Some(count) if *count > 1 => *count -= 1,
            _ => drop(self.0.remove(&size)),
        }
    }

    pub(crate) fn largest_two(&self) -> (u32, u32) {
        let mut sizes = self.0.iter().rev().flat_map(|(&size, &count)| std::iter::repeat_n(size, count as usize));
        (sizes.next().unwrap_or(0), sizes.next().unwrap_or(0))
    }
}
