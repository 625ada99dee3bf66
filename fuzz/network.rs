//! No bytes make a reader panic, and whatever is read survives an export. `FORMAT` fixes the parser.

#![no_main]

use std::sync::LazyLock;
use weakspot::io::{ReadOptions, read_bytes, write_graphml};

static OPTIONS: LazyLock<ReadOptions> = LazyLock::new(|| {
    let mut options = ReadOptions::default();
    options.format = std::env::var("FORMAT").ok().and_then(|name| name.parse().ok());
    options.keep_links = true;
    options
});

/// A declared size within the limit is honoured, which takes more time and memory than a fuzzer allows.
fn has_large_number(bytes: &[u8]) -> bool {
    bytes.split(|byte| !byte.is_ascii_digit()).any(|digits| {
        (5..=9).contains(&digits.iter().skip_while(|&&digit| digit == b'0').count())
    })
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if has_large_number(bytes) {
        return;
    }
    let Ok(network) = read_bytes("input", bytes.to_vec(), &OPTIONS) else { return };
    let find = network.labels.finder();
    assert!(network.graph.nodes().all(|node| find(&network.labels.get(node)) == Some(node)));
    network.attributes.coordinates();
    let _ = (network.edge_amounts("weight"), network.edge_ids());
    if network.graph.num_nodes() < 50 && bytes.is_ascii() {
        let mut exported = Vec::new();
        write_graphml(&network, &[], &mut exported).unwrap();
        assert_eq!(read_bytes("export", exported, &Default::default()).unwrap().graph, network.graph);
    }
});
