use super::*;
use rand::RngExt;

/// `count` random pairs of different nodes below `nodes`.
fn pairs(nodes: u32, count: usize) -> Vec<(u32, u32)> {
    let mut rng = crate::random::stream(7, 0);
    let pair = || (rng.random_range(0..nodes), rng.random_range(0..nodes));
    std::iter::repeat_with(pair).filter(|(a, b)| a != b).take(count).collect()
}

#[test]
fn the_ends_are_found_among_times_layers_ids_and_weights() {
    type Line = fn(usize, u32, u32) -> String;
    let layouts: [Line; 9] = [
        |row, a, b| format!("{} {a} {b}\n", 20 * (row / 3) + 1_000_000),
        |row, a, b| format!("{}\t{a}\t{b}\tclass{}\tclass{}\n", 20 * row + 1_000_000, a % 3, b % 4),
        |row, a, b| format!("{row},{a},{b}\n"),
        |row, a, b| format!("L{row},{a},{b},0.5\n"),
        |row, a, b| format!("2024-05-{:02},{a},{b}\n", row % 28 + 1),
        |row, a, b| format!("{}.5 {a} {b}\n", row / 2),
        |row, a, b| format!("{a} {b} {}\n", row % 9 + 1),
        |row, a, b| format!("{a} {b} {} {}\n", row * 7 % 30, 1_700_000_000 + row),
        |row, a, b| format!("{a},{b},{},{}\n", ["yes", "no"][row % 2], ["yes", "no", "no"][(row + 1) % 3]),
    ];
    for (nodes, count) in [(30, 90), (400, 3000), (20_000, 60_000)] {
        let mut edges = pairs(nodes, count);
        for is_sorted in [false, true] {
            if is_sorted {
                edges.sort_unstable();
            }
            for line in layouts {
                let text: String = edges.iter().enumerate().map(|(row, &(a, b))| line(row, a, b)).collect();
                let network =
                    read_bytes(&text).unwrap_or_else(|error| panic!("{nodes} nodes, {}{error}", line(0, 1, 2)));
                let label = |node| network.labels.get(node).parse::<u32>().ok();
                let first: Vec<_> = network.first_edges().iter().filter_map(|&(a, b)| label(a).zip(label(b))).collect();
                assert_eq!(first, edges[..3], "{nodes} nodes, {}", line(0, 1, 2));
            }
        }
    }
}

#[test]
fn a_guess_is_reported_and_a_plain_file_is_not_one() {
    let was_guessed = |text| read_bytes(text).unwrap().was_guessed();
    assert!(
        was_guessed("0,x,y\n1,y,z\n")
            && was_guessed("0 1 0\n1 0 1\n0 1 0\n")
            && was_guessed("who,whom,n\nx,y,3\ny,z,1\n")
    );
    assert!(!was_guessed("# a\n1 2\n2 3\n") && !was_guessed("km,to,from\n1,a,b\n"));
}

#[test]
fn close_and_implausible_readings_are_refused_with_the_flags_for_each() {
    let close = "90 3 1\n70 1 2\n90 2 4\n80 4 3\n70 3 2\n";
    check_refused(&[
        (
            close,
            "--source-column 1 --target-column 2 reads \"90\" to \"3\", \"70\" to \"1\"; or --source-column 2 --target-column 3",
        ),
        ("0.5 1.5 2.5\n1.25 0.75 3.5\n", "hold fractions"),
        ("a,1.5\nb,2.5\n", "hold fractions"),
        ("7,7,a\n7,7,b\n7,7,c\n7,7,d\n", "are equal in most rows"),
    ]);
    let chosen = read_as(close, |o| (o.source_column, o.target_column) = (Some("2".into()), Some("3".into())));
    assert_eq!(chosen.unwrap().graph.num_nodes(), 4);
}

#[test]
fn names_are_weighed_too() {
    const PATH: &str = "p-q q-r r-s s-t";
    check(&[
        ("SpeciesA,GeneA,SpeciesB,GeneB\nman,p,man,q\nman,q,man,r\nman,r,man,s\nman,s,man,t\n", PATH, "GeneA"),
        ("from,to,node1,node2\n2020-01-01,2021-01-01,p,q\n2021-01-01,2022-01-01,q,r\n", "p-q q-r", "node1"),
        (",,Style,Data\nVertex 1,Vertex 2,Colour,Load\np,q,,1\nq,r,,2\n", "p-q q-r", "Vertex 1"),
        ("_id,name,_start,_end\n1,A,,\n2,B,,\n3,C,,\n,,1,2\n", "1-2 3", "an id and no ends"),
        ("from,to,length\n-,-,km\np,q,1\nq,r,2\n", "p-q q-r", "row of units"),
        ("from,to,length\np,q,1\nq,r,2\nTotal,Total,3\n", "p-q q-r", "footer"),
        ("IL1 pp IL2\nIL2 pp p q\nq pp IL1\n", "IL1-IL2 IL1-q IL2-p IL2-q", "SIF"),
        ("0 1 3\n0 2 1\n0 3 2\n0 4 3\n0 5 1\n", "0-1 0-2 0-3 0-4 0-5", ""),
        ("1 2 3\n2 3 1\n3 4 2\n4 5 1\n", "1-2 2-3 3-4 4-5", ""),
    ]);
}

#[test]
fn unusual_separators_quotes_and_lists() {
    check(&[
        ("4\n0: 1 2\n1: 0\n2: 0\n3:\n", "0-1 0-2 3", "adjacency list"),
        ("0 : 1 2\n1 : 0\n2 : 0\n", "0-1 0-2", "adjacency list"),
        ("0:1,2\n1:0\n2:0\n", "0-1 0-2", "adjacency list"),
        ("New York: [Boston, Salt Lake]\nBoston: [New York]\n", "New York-Boston New York-Salt Lake", ""),
        ("# a\nb 2\nc 1\n# b\nc 4\n", "a-b a-c b-c", "adjacency list"),
        ("# 1\n1 2\n1 3\n# 2\n2 3\n", "1-2 1-3 2-3", ""),
        ("   source  target\n0       5       6\n1       6       7\n", "5-6 6-7", "header"),
        ("GO:1 GO:2\nGO:2 GO:3\n", "GO:1-GO:2 GO:2-GO:3", ""),
        ("id#from#to#kv\n1#a#b#1;2\n2#b#c#3;4\n", "a-b b-c", "header"),
        ("shape,from,to\n'LINE(1 2,3 4)',a,b\n'\"k\"=>\"l'eau\", \"j\"=>\"\"',b,c\n", "a-b b-c", "header"),
        ("'New York' 'Salt Lake'\n'Salt Lake' Reno\n", "New York-Salt Lake Salt Lake-Reno", ""),
        ("'s-Hertogenbosch,Breda\nBreda,'t Zand\n", "'s-Hertogenbosch-Breda Breda-'t Zand", ""),
        ("(0, 0),(0, 1),{'a': 1, 'b': 2}\n(0, 1),(1, 1),{'a': 1, 'b': 2}\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)", ""),
        ("(0, 0)|1\n(0, 1)|{'a': 1, 'b': 2}\n(0, 1)|0\n", "(0, 0)-(0, 1)", "adjacency list"),
    ]);
    check_refused(&[
        ("9\n0: 1\n1: 0\n", "9 nodes are promised, but 2"),
        ("0: 1:0.5 2:0.7\n1: 0:0.5\n", "cannot have weights"),
        ("name,from,to\nx,a,b\ny, z,b,c\n", "line 3: the row has 4 fields, but the header has 3"),
        ("from,to\na,b\n#REF!,b\n", "line 3: #REF! is a spreadsheet's error"),
    ]);
}

#[test]
fn without_a_header_nothing_that_could_be_an_edge_is_a_title() {
    let text = "hub,north,9\n1,2\n2,3\n3,4\n";
    assert!(read_bytes(text).unwrap().notes[0].contains("--no-header"));
    assert_eq!(listing(&read_as(text, |o| o.header = Some(false)).unwrap())[0], "hub-north");
    assert_eq!(listing(&read_as("Lines\n\na,b\nb,c\n", |o| o.header = Some(false)).unwrap()), ["a-b", "b-c"]);
}

#[test]
fn a_labelled_list_is_safe_in_a_spreadsheet_and_reads_back() {
    let labels = crate::Labels::new(["=A1", "'=A1", "-3", "@x y"]).unwrap();
    let network = Network::new(labels, &[(0, 1), (1, 2)]).unwrap();
    let mut bytes = Vec::new();
    write_labelled(&network.graph, &network.labels, &mut bytes).unwrap();
    assert!(String::from_utf8_lossy(&bytes).ends_with("\n\"'=A1\"\t\"''=A1\"\n\"''=A1\"\t-3\n\"'@x y\"\t\"'@x y\"\n"));
    assert_eq!(listing(&read_bytes(bytes).unwrap()), listing(&network));
    assert_eq!(listing(&read_bytes("'=A1\tb\n").unwrap()), ["'=A1-b"]);
}
