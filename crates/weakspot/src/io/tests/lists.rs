use super::*;

fn read_list(text: &str) -> Result<Vec<Node>> {
    let network = read_bytes("a,New York\n=A1,\"x, y\"\nb,#tag\n").unwrap();
    Ok(crate::io::lists::parse_nodes(&Source::of_list(Path::new("order"), text.into())?, &network.labels)?.nodes)
}

#[test]
fn one_list_of_nodes_in_many_spellings() {
    let spellings = [
        "New York\n=A1\nx, y\n#tag\n",
        "\u{FEFF}# mine\r\n New York \r\n\r\n=A1\r\n\"x, y\"\r\n#tag",
        "node\nNew York\n=A1\n\"x, y\"\n#tag\n",
        "\"step\",\"node\"\n1,\"New York\"\n2,\"'=A1\"\n3,\"x, y\"\n4,\"#tag\"\n",
        "Outages of May\n\nNew York\n=A1\n\"x, y\"\n#tag\n",
        "sep=;\nPlan 2;;\n;;\n;Node;kind\n0;New York;a\n1;=A1;a\n2;x, y;b\n3;#tag;b\n",
        "station,load\nNew York,4\n=A1,3\n\"x, y\",2\n#tag,1\n",
        r##"["New York", "=A1", "x, y", "#tag"]"##,
        r##"{"auc": 1.5, "removals": ["New York", "=A1", "x, y", "#tag"]}"##,
    ];
    for text in spellings {
        assert_eq!(read_list(text).unwrap(), [1, 2, 3, 5], "{text}");
    }
}

#[test]
fn faults_in_a_list_name_the_line_and_label() {
    let cases = [
        ("a\nBoston\n", "order, line 2: \"Boston\" is not a node of the network"),
        ("Boston\na\n", "order, line 1: \"Boston\" is not a node"),
        ("a\nb\na\n", "order, line 3: \"a\" is listed twice"),
        ("a,0.5\nb,0.7\n", "order, line 1: there are several columns"),
        ("\n", "order: the file lists no nodes"),
    ];
    for (text, expected) in cases {
        let error = read_list(text).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn the_spreadsheet_guard_is_reversible() {
    for (label, cell) in
        [("=A1", "'=A1"), ("'=A1", "''=A1"), ("@x", "'@x"), ("-1+2", "'-1+2"), ("-12", "-12"), ("'a", "'a")]
    {
        assert_eq!((spreadsheet_safe(label).as_ref(), text::without_guard(cell)), (cell, label));
    }
}

#[test]
fn a_node_table_adds_names_places_and_lone_nodes() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let with_table = |table: &str, label: Option<&str>| {
        std::fs::write(&file, table).unwrap();
        read_as("1,2\n2,3\n", |options| {
            (options.node_table, options.node_label) = (Some(file.path().into()), label.map(String::from))
        })
    };
    let table = "Stations\n\nId;Label;lat;lon\n3;Celle;60;2,5\n1;Aalen;60;0\n2;Bonn;60;1\n4;Dorf;60;8\n";
    let network = with_table(table, Some("label")).unwrap();
    assert_eq!(listing(&network), ["Aalen-Bonn", "Bonn-Celle", "Dorf"]);
    let [x, y] = network.attributes.coordinates().unwrap()[2].unwrap();
    assert!((x - 1.25).abs() < 1e-9 && y == 60.0);
    for (table, label, words) in [
        ("id,cost\n1,5\n1,6\n", None, "line 3: \"1\" is listed twice"),
        ("id,cost\nx,y\n", None, "no row names a node"),
        ("id,town\n1,A\n2,A\n3,B\n", Some("town"), "two nodes have the town \"A\""),
        ("id,town\n1,A\n", Some("name"), "the nodes have \"town\""),
    ] {
        let error = with_table(table, label).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn an_unknown_label_gets_a_near_match() {
    for (label, near) in [("new york", "New York"), ("Nwe York", "New York"), ("New_Yörk", "New York"), ("B", "b")] {
        let error = read_list(&format!("a\n{label}\n")).unwrap_err().to_string();
        assert!(error.ends_with(&format!("; did you mean {near:?}?")), "{error}");
    }
    assert!(read_list("a\nc\n").unwrap_err().to_string().ends_with("of the network"));
}

#[test]
fn a_result_saved_as_a_graph_is_an_order() {
    let network = Network::new(crate::Labels::new(["n0", "n1", "n\x1B2"]).unwrap(), &[(0, 1), (1, 2)]).unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    for write in [write_graphml, write_gexf] {
        let ranks = [NodeColumn::integers("rank", [Some(10), None, Some(9)])];
        write_atomically(&file, |output| write(&network, &ranks, output)).unwrap();
        assert_eq!(read_nodes(&file, &network.labels).unwrap().nodes, [2, 0]);
        assert_eq!(read_events(&file, &network.labels).unwrap().len(), 2);
        assert!(read_links(&file, &network.labels, false).unwrap_err().to_string().contains("no edge has"));
        let ranks = [NodeColumn::integers("rank", [Some(2), Some(1)]).on_edges()];
        write_atomically(&file, |output| write(&network, &ranks, output)).unwrap();
        assert_eq!(read_links(&file, &network.labels, false).unwrap().links, [(1, 2), (0, 1)]);
    }
}
