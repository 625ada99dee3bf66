use super::*;

fn with_links(text: impl AsRef<[u8]>) -> Network {
    read_as(text, |options| options.keep_links = true).unwrap()
}

#[test]
fn every_format_keeps_its_weights() {
    let graphml = "<graphml><key id='w' for='edge' attr.name='weight'><default>5</default></key><graph>\
        <edge source='1' target='2'><data key='w'>2</data></edge><edge source='2' target='3'/></graph></graphml>";
    let gexf = "<gexf><graph><attributes class='edge'><attribute id='0' title='weight'/></attributes><edges>\
        <edge source='1' target='2' weight='2'/>\
        <edge source='2' target='3'><attvalues><attvalue for='0' value='5'/></attvalues></edge></edges></graph></gexf>";
    let spellings = [
        "1 2 2\n2 3 5\n",
        "1 2 1.5\n3 3 7\n2 1 0.5\n2 3 5\n",
        "1 2 2\n2 1 2\n2 3 5\n3 2 5\n",
        "Weight,to,from\n2,2,1\n9,,3\n5,3,2\n",
        "1 2 {'kind': 'a, b: {', 'weight': 2}\n2 3 {'weight': np.float64(5.0), 'at': (1, 2)}\n",
        "1,2,{'kind': 'a', 'weight': 2}\n2,3,{'weight': 5}\n",
        "1 1\n2 {'weight': 2}\n2 1\n3 {'weight': 5}\n3 0\n",
        "# 1\n2 1.5\n2 0.5\n# 2\n3 4.5\n3 0.5\n",
        "0 2 0\n2 0 5\n0 5 0\n",
        ",a,b,c\na,0,1.5,0\nb,0.5,0,1\nc,0,4,0\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2\n3 2 5\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 4\n2 1 2\n3 2 5\n1 2 2.0\n2 3 5\n",
        "%%MatrixMarket matrix array real general\n3 3\n0\n2\n0\n2\n0\n5\n0\n5\n0\n",
        graphml,
        "strict graph { edge [weight=5]; 1 -- 2 -- 3; 2 -- 1 [weight=2] }",
        "dl n=3 data: 0 2 0 2 0 5 0 5 0",
        "edgedef>node1,node2,weight DOUBLE default 5\n1,2,2\n2,3\n",
        gexf,
        "graph [ edge [ source 1 target 2 weight 2 ] edge [ source 2 target 3 weight 5 ] ]",
        "*Vertices 3\n*Edges\n1 2\n1 2 1 c Blue\n*Matrix\n0 0 0\n0 0 5\n0 5 0\n",
        "3 2 1\n2 2\n1 2 3 5\n2 5\n",
        "p sp 3 4\na 1 2 2\na 2 1 2\na 2 3 5\na 3 2 5\n",
        r#"{"links": [{"source": 1, "target": 2, "weight": 2}, {"source": 2, "target": 3, "weight": 5}]}"#,
        r#"[[1, 2, 2], [2, 3, 5]]"#,
        r#"[[1, 2, {"weight": 2}], [2, 3, {"weight": 5}]]"#,
        r#"{"a": {"b": {"weight": 2}}, "b": {"a": {"weight": 2}, "c": {"weight": 5}}, "c": {"b": {"weight": 5}}}"#,
        r#"{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "adjacency": [[{"id": 2, "weight": 2}], [{"id": 3, "weight": 5}], []]}"#,
        r#"{"source": [1, 2], "target": [2, 3], "weight": [2, 5]}"#,
    ];
    for text in spellings {
        let network = with_links(text);
        assert_eq!(network.edge_amounts("weight").map_err(|error| error.to_string()), Ok(vec![2.0, 5.0]), "{text}");
        let is_false = |note: &String| note.contains("ignored") && !note.contains("direction");
        assert!(!network.notes.iter().any(is_false), "{text}: {:?}", network.notes);
        let without = read_bytes(text).unwrap();
        assert!(without.links.is_none() && !without.has_link_attribute("weight") && without.graph == network.graph);
    }
}

#[test]
fn parallel_links_add_their_costs_join_their_ids_and_share_protection() {
    let network = with_links("line,from,to,cost,safe\nL1,b,c,5,no\nL2,a,b,1,no\nL3,b,a,2,yes\nL4,a,a,,\n");
    assert_eq!(network.links.as_ref().unwrap().ends(), [(0, 1), (2, 0), (0, 2), (2, 2)]);
    assert_eq!(network.edge_amounts("COST").unwrap(), [5.0, 3.0]);
    assert_eq!(network.edge_ids().unwrap(), ["L1", "L2+L3"]);
    assert_eq!(network.marked_edges("safe").unwrap(), [1]);
    assert_eq!(with_links("line,from,to\nU1,a,b\nU1,b,c\n").edge_ids(), None);
}

#[test]
fn ids_tell_parallel_links_from_both_directions_of_one() {
    let (two, one) =
        (with_links("id,from,to,cost\n1,a,b,4\n2,b,a,4\n"), with_links("id,from,to,cost\n1,a,b,4\n1,b,a,4\n"));
    assert_eq!((two.edge_amounts("cost").unwrap(), two.edge_ids().unwrap()), (vec![8.0], vec!["1+2".into()]));
    assert_eq!((one.edge_amounts("cost").unwrap(), one.edge_ids().unwrap()), (vec![4.0], vec!["1".into()]));
}

#[test]
fn errors_name_the_link_and_the_attributes() {
    let network = with_links("id,from,to,cost\nL1,a,b,\nL2,b,c,2\n");
    let error = |name| network.edge_amounts(name).unwrap_err().to_string();
    assert_eq!(error("cost"), "the link \"L1\" from \"a\" to \"b\" has no cost");
    assert_eq!(error("km"), "there is no attribute \"km\": the links have \"id\", \"cost\"");
    assert!(network.marked_edges("cost").unwrap_err().to_string().contains("\"L2\" from \"b\" to \"c\" is \"2\""));
}
