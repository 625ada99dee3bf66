//! Many short lists of ids in one allocation.

use super::NONE;
use crate::memory::{prefetch, prefetch_span};

/// Lists of ids, stored end to end. They are written in turn: items are pushed, and then the list is closed.
pub(crate) struct Lists {
    offsets: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    pub(crate) fn with_capacity(items: usize) -> Self {
        Self { offsets: vec![0], items: Vec::with_capacity(items) }
    }

    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn num_items(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub(crate) fn get(&self, index: u32) -> &[u32] {
        &self.items[self.offsets[index as usize] as usize..self.offsets[index as usize + 1] as usize]
    }

    #[inline]
    pub(crate) fn push(&mut self, item: u32) {
        self.items.push(item);
    }

    /// Pushes those of `items` that are `wanted`, without a branch for each.
    #[inline]
    pub(crate) fn push_where(&mut self, items: &[u32], wanted: impl Fn(u32) -> bool) {
        let mut end = self.items.len();
        self.items.extend_from_slice(items);
        for &item in items {
            self.items[end] = item;
            end += usize::from(wanted(item));
        }
        self.items.truncate(end);
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.items.shrink_to_fit();
    }

    /// The items pushed since the last list was closed.
    #[inline]
    pub(crate) fn open(&self) -> &[u32] {
        &self.items[self.offsets[self.len()] as usize..]
    }

    #[inline]
    pub(crate) fn close(&mut self) {
        self.offsets.push(self.items.len() as u32);
    }

    #[inline]
    pub(crate) fn discard_open(&mut self) {
        self.items.truncate(self.offsets[self.len()] as usize);
    }

    /// Asks for the memory that says where a list is. [`Lists::prefetch_items`] should come some time later.
    #[inline]
    pub(crate) fn prefetch_place(&self, index: u32) {
        prefetch(&self.offsets, index as usize);
    }

    /// Asks for the memory of the first `most` items of a list.
    #[inline]
    pub(crate) fn prefetch_items(&self, index: u32, most: usize) {
        let list = self.get(index);
        prefetch_span(list, 0, list.len().clamp(1, most));
    }

    /// For each of `count` ids, the lists that hold it, ascending.
    pub(crate) fn transposed(&self, count: usize) -> Self {
        let mut offsets = vec![0u32; count + 1];
        self.items.iter().for_each(|&item| offsets[item as usize] += 1);
        accumulate(&mut offsets);
        let mut items = vec![0; self.items.len()];
        for list in (0..self.len() as u32).rev() {
            for &item in self.get(list) {
                offsets[item as usize] -= 1;
                items[offsets[item as usize] as usize] = list;
            }
        }
        Self { offsets, items }
    }

    /// These lists with each item replaced by its entry in `ids`, and left out if that is `NONE`.
    pub(crate) fn renumbered(mut self, ids: &[u32]) -> Self {
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.offsets[1..] {
            for position in std::mem::replace(&mut start, *end)..*end {
                let id = ids[self.items[position as usize] as usize];
                self.items[kept] = id;
                kept += usize::from(id != NONE);
            }
            *end = kept as u32;
        }
        self.items.truncate(kept);
        self
    }

    /// Puts the lists of `other`, from number `first` on, after these.
    pub(crate) fn append_from(&mut self, other: Self, first: usize) {
        let (start, skipped) = (self.items.len() as u32, other.offsets[first]);
        self.offsets.extend(other.offsets[first + 1..].iter().map(|offset| offset - skipped + start));
        self.items.extend(&other.items[skipped as usize..]);
    }
}

/// Replaces each count by the sum up to and including it, and returns the total.
pub(super) fn accumulate(counts: &mut [u32]) -> u32 {
    counts.iter_mut().fold(0, |total, count| {
        *count += total;
        *count
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unpacked(lists: &Lists) -> Vec<Vec<u32>> {
        (0..lists.len() as u32).map(|index| lists.get(index).to_vec()).collect()
    }

    #[test]
    fn match_nested_vectors() {
        for graph in crate::testing::small_graphs(50, 30) {
            let (mut lists, mut rows) = (Lists::with_capacity(0), Vec::new());
            for node in graph.nodes() {
                lists.push(node);
                lists.discard_open();
                lists.push_where(graph.neighbours(node), |other| other < node);
                lists.close();
                rows.push(Vec::from_iter(graph.neighbours(node).iter().copied().filter(|&other| other < node)));
            }
            assert_eq!(unpacked(&lists), rows);

            let holders = |item| Vec::from_iter(graph.nodes().filter(|&list| rows[list as usize].contains(&item)));
            lists.append_from(lists.transposed(graph.num_nodes()), 1);
            rows = [rows.clone(), graph.nodes().skip(1).map(holders).collect()].concat();
            assert_eq!(unpacked(&lists), rows);

            let halves: Vec<u32> = graph.nodes().map(|node| if node % 2 == 0 { node / 2 } else { NONE }).collect();
            let halved = |row: &Vec<u32>| Vec::from_iter(row.iter().filter(|&item| item % 2 == 0).map(|item| item / 2));
            assert_eq!(unpacked(&lists.renumbered(&halves)), Vec::from_iter(rows.iter().map(halved)));
        }
    }
}
