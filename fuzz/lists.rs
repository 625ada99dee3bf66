//! No bytes make a reader of orders, failures, costs, links or node tables panic.

#![no_main]

use weakspot::io::{EventParser, ReadOptions, read_bytes, read_events, read_links, read_nodes, read_values};

const NETWORK: &[u8] = b"from,to\n1,2\n2,a\na,b c\n";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let path = std::env::temp_dir().join(format!("weakspot-fuzz-{}", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    let mut options = ReadOptions::default();
    let labels = read_bytes("network", NETWORK.to_vec(), &options).unwrap().labels;
    let _ = (read_nodes(&path, &labels), read_events(&path, &labels));
    let _ = (read_values(&path, &labels, "cost"), read_links(&path, &labels, true));
    let mut parser = EventParser::new(&labels);
    bytes.chunks(7).chain([&[][..]]).for_each(|chunk| drop(parser.feed(chunk)));
    options.node_table = Some(path);
    let _ = read_bytes("network", NETWORK.to_vec(), &options);
});
