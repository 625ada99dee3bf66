//! The sizes of the components, for finding the two largest.

use std::collections::BTreeMap;

/// How many components there are of each size.
#[derive(Default)]
pub(crate) struct SizeHistogram<Size = u32>(BTreeMap<Size, u32>);

impl<Size: Copy + Default + Ord> SizeHistogram<Size> {
    pub(crate) fn add(&mut self, size: Size) {
        *self.0.entry(size).or_default() += 1;
    }

    pub(crate) fn remove(&mut self, size: Size) {
        match self.0.get_mut(&size) {
            Some(count) if *count > 1 => *count -= 1,
            _ => drop(self.0.remove(&size)),
        }
    }

    pub(crate) fn largest_two(&self) -> (Size, Size) {
        let mut sizes = self.0.iter().rev().flat_map(|(&size, &count)| std::iter::repeat_n(size, count as usize));
        (sizes.next().unwrap_or_default(), sizes.next().unwrap_or_default())
    }
}
