//! Sets of a tiny graph's nodes as bits, for the exact methods.

use super::Node;

/// A set of nodes, one bit each.
pub(crate) type Set = u32;

pub(crate) fn members(mut set: Set) -> impl Iterator<Item = Node> {
    std::iter::from_fn(move || {
        let node = (set != 0).then(|| set.trailing_zeros())?;
        set &= set - 1;
        Some(node)
    })
}

/// The component of the lowest node of `set`, in the graph that `set` induces.
pub(crate) fn first_component(neighbours: &[Set], set: Set) -> Set {
    let (mut component, mut frontier) = (0, set & set.wrapping_neg());
    while frontier != 0 {
        component |= frontier;
        frontier = members(frontier).fold(0, |reach, node| reach | neighbours[node as usize]) & set & !component;
    }
    component
}
