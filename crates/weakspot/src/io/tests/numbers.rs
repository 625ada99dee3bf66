use super::*;

/// The costs in `text` as a list, which must equal those that it gives as a node table.
fn costs(text: &str) -> Result<Vec<f64>, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let listed = read_values(&file, &read_bytes("a,b\nb,c\n").unwrap().labels, "cost").map(|found| found.values);
    let joined =
        read_as("a,b\nb,c\n", |o| o.node_table = Some(file.path().into())).and_then(|network| network.amounts("cost"));
    assert_eq!(listed.as_ref().ok(), joined.as_ref().ok(), "{text}");
    listed.map_err(|error| error.to_string())
}

#[test]
fn one_column_in_many_conventions() {
    let spellings = [
        "node,cost\na,2\nb,0.5\nc,1200\n",
        "node;cost\na;2\nb;0,5\nc;1.200\n",
        "node;cost\na;2,00 €\nb;0,50 €\nc;1.200,00 €\n",
        "node,cost\na,$2\nb,$0.50\nc,\"$1,200\"\n",
        "node;cost\na;2\nb;0,5\nc;1\u{202F}200\n",
        "node;cost\na;CHF 2\nb;CHF 0.5\nc;CHF 1'200\n",
        "node,cost\na,0x1p+1\nb,0x1.0p-1\nc,0x1.2cp+10\n",
        "node,cost\n,EUR\na,2\nb,0.5\nc,1200\nTotal,1202.5\n",
        "# node, cost\na,2\nb,0.5\nc,1.2e3\n",
    ];
    for text in spellings {
        assert_eq!(costs(text), Ok(vec![2.0, 0.5, 1200.0]), "{text}");
    }
    assert_eq!(costs("node,cost\na,1\nb,2\nc,1.200\n"), Ok(vec![1.0, 2.0, 1.2]));
    assert_eq!(costs("node;cost\na;1\nb;2.000\nc;1.200.000\n"), Ok(vec![1.0, 2000.0, 1.2e6]));
}

#[test]
fn doubtful_numbers_are_refused() {
    for (text, words) in [
        ("node;cost\na;1\nb;2\nc;1.200\n", "line 4: the cost of node \"c\" is \"1.200\"; the point could mark"),
        ("node,cost\na,1\nb,2\nc,\"1,200\"\n", "the comma could mark"),
        ("node,cost\na,1\nb,2\nc,1,200\n", "line 4: the row has 3 fields, but the header has 2"),
        ("node;cost\na;1.5\nb;2,5\nc;1\n", "its decimal mark is not that of \"1.5\""),
        ("node;cost\na;$1\nb;2 €\nc;1\n", "another currency"),
        ("node;cost\na;1\nb;2\nc;1,20,0\n", "must be a finite number"),
    ] {
        let error = costs(text).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}
