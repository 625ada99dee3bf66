//! Prints the nodes that break a network fastest: `cargo run --example removals -- examples/ieee-118.txt`.

fn main() -> weakspot::Result<()> {
    let network = weakspot::io::read(std::env::args().nth(1).unwrap_or("-".into()))?;
    let result = weakspot::dismantle(&network.graph, &weakspot::Options::default(), &())?;
    for &node in &result.curve.removals {
        println!("{}", network.labels.get(node));
    }
    Ok(())
}
