use super::*;

#[test]
fn graphml_and_gexf() {
    let graphml = |body: &str| format!("<graphml><key id='k' for='node' attr.name='name'/>{body}</graphml>");
    check(&[
        (&graphml("<graph><edge source='a&amp;' target='b'/><node id='b'/></graph>"), "a&-b", "not declared"),
        (
            &graphml(
                "<graph><node id='n0'><data key='k'>A&#233;<![CDATA[<]]></data></node></graph><graph><node id='x'/></graph>",
            ),
            "Aé<",
            "first of 2",
        ),
        (
            &graphml(
                "<graph edgedefault='directed'><node id='g'><graph><node id='a'><data key='k'><node id='no'/></data></node></graph></node><edge source='g' target='a'/></graph>",
            ),
            "g-a",
            "flattened",
        ),
        (
            "<gexf><graph mode='dynamic'><nodes><node id='0' label='A'><nodes><node id='1' label='B'/></nodes></node></nodes><edges><edge source='0' target='1' weight='2'/></edges></graph></gexf>",
            "A-B",
            "over time",
        ),
        ("<a> <b>\n<b> <c>\n", "<a>-<b> <b>-<c>", ""),
    ]);
    check_refused(&[
        ("<!DOCTYPE g [<!ENTITY a 'b'>]>\n<graphml/>", "never expanded"),
        (&graphml("\n<graph><node id='&a;'/></graph>"), "line 2: an attribute"),
        (&graphml("<graph>\n\n<edge source='a'/></graph>"), "line 3: this <edge> has no target"),
        (&graphml("<graph><hyperedge/></graph>"), "hyperedge"),
        (&graphml(&"<a>".repeat(300)), "deeper than the limit"),
        ("<graphml><graph><node id='a'/>", "ends before"),
        ("<!DOCTYPE html><html></html>", "a web page"),
    ]);
}

#[test]
fn gml_and_pajek() {
    check(&[
        (
            "# c\ngraph[node[id 1 label \"K&ouml;ln [x]\"]node[id 2 label \"&#66;&T\"]edge[source 1 target 2]]",
            "Köln [x]-B&T",
            "--node-label id",
        ),
        ("graph [ directed 1 node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] ]", "1 2", "two nodes have the label"),
        (
            "*Vertices 3\n1 \"a b\" 0.1 0.2\n2 c\n*Arcs :1 \"r\"\n1 2 2.5\n*Edgeslist\n3 -1 2\n",
            "a b-c a b-3 c-3",
            "direction",
        ),
        (
            "*vertices 3 1\n*matrix\n0\n1\n*Partition p\n*Vertices 3\n1\n2\n2\n*Network b\n*Vertices 9\n",
            "1-3 2",
            "first network",
        ),
    ]);
    check_refused(&[
        ("graph [\n node [ id 1 ]\n edge [ source 1 ]\n]", "line 3: this edge has no target"),
        ("graph [\n node [ id 1", "line 2: the file ends before"),
        (&"graph [ ".repeat(300), "deeper than the limit"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: node 3 is outside 1 to 2"),
        ("*Vertices 2\n*Matrix\n0 1\n", "ends after 2 numbers"),
        ("*Vertices 4000000000\n", "exceed the limit"),
    ]);
}

#[test]
fn formats_of_bare_numbers() {
    check(&[
        ("% c\n4 2\n2\n1 4\n\n2\n", "1-2 2-4 3", "metis"),
        ("2 1 111 2\n9 1 1 2 7\n9 1 1 1 7\n", "1-2", "weights"),
        ("c x\np sp 3 2\na 1 2 5\na 2 1 5\n", "1-2 3", "direction"),
        ("p tw 3 1\n1 3\n", "1-3 2", ""),
        ("4 4 2\n2 1\n3 2\n", "1-2 2-3 4", "matrix-market"),
        ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n0\n1\n0\n2\n0\n", "1-3 2-3", "values"),
    ]);
    check_refused(&[
        ("p edge 3 3\ne 1 2\n", "3 edges are promised, but 1"),
        ("p edge 9999999999 0\n", "exceed the limit"),
    ]);
    let as_metis = |text| read_as(text, |options| options.format = Some(Format::Metis)).unwrap_err().to_string();
    assert!(as_metis("3 2\n2\n1\n").contains("promised") && as_metis("3 1\n2\n3\n\n").contains("both"));
    let wide = "%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n";
    assert_eq!(listing(&read_as(wide, |options| options.two_mode = true).unwrap()), ["L:1-R:2", "R:1"]);
}

#[test]
fn json_in_its_many_forms() {
    check(&[
        (
            r#"{"nodes": [{"id": 1, "x": NaN}, {"id": 0}, {"id": 1.50}], "edges": [{"source": 0, "target": 1.50}]}"#,
            "0-1.50 1",
            "",
        ),
        (r#"{"links": [{"source": 0, "target": 1}], "nodes": [{"name": "a"}, {"name": "b"}]}"#, "a-b", ""),
        (r#"{"nodes": [{"id": [0, 1]}, {"id": "b"}], "adjacency": [[{"id": "b"}], [{"id": [0,1]}]]}"#, "[0,1]-b", ""),
        (
            r#"{"data": [], "elements": {"nodes": [{"data": {"id": "a"}}], "edges": [{"data": {"source": "a", "target": "b"}}]}}"#,
            "a-b",
            "not declared",
        ),
        (
            r#"{"graph": {"directed": true, "nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b"}]}}"#,
            "a-b",
            "direction",
        ),
        ("{\"from\": \"a\", \"to\": \"b\"}\n{\"from\": \"b\", \"to\": \"c\"}\n", "a-b b-c", ""),
        (r#"{"source": {"0": "a", "1": "b"}, "target": {"0": "b", "1": "c"}}"#, "a-b b-c", ""),
        ("[[1, 2], [2, 3, 0.5]]", "1-2 2-3", "weights"),
        (r#"{"a": ["b"], "b": ["a"], "c": []}"#, "a-b c", ""),
    ]);
    check_refused(&[
        ("{\"nodes\": [],\n\"links\": [{\"source\": null, \"target\": 1}]}", "line 2: an edge cannot end at"),
        ("[{\"x\": 1, \"y\": 2}]", "--source-column"),
        ("{\"nodes\": [\n1,", "line 2: this is not valid JSON"),
        (&"[".repeat(300), "deeper than the limit"),
    ]);
}

#[test]
fn a_file_that_graph_tool_wrote() {
    let bytes = include_bytes!("../../../tests/fixtures/towns.gt");
    let network = read_bytes(bytes).unwrap();
    assert_eq!(listing(&network), ["Aalen-Bonn", "Bonn-Köln", "Dorf"]);
    assert_eq!(network.attributes.coordinates().unwrap()[2], Some([2.0, 0.5]));
    // A file may end just after its edges, as NetworKit writes it, and nowhere else.
    let whole: Vec<_> = (10..bytes.len()).filter_map(|length| read_bytes(&bytes[..length]).ok()).collect();
    assert!(matches!(&whole[..], [bare] if bare.graph == network.graph));
}

#[test]
fn exports_read_back_with_their_values() {
    let network = read_bytes(r#"{"nodes": [{"id": "<a> & \"b\"\n", "zip": "007"}, {"id": " c"}, {"id": "\u001b"}], "links": [[" c", "\u001b"]]}"#).unwrap();
    for write in [write_graphml, write_gexf] {
        let mut bytes = Vec::new();
        write(&network, &[NodeColumn::floats("score", [Some(0.5), None, Some(f64::NAN)])], &mut bytes).unwrap();
        let found = read_bytes(bytes).unwrap();
        assert_eq!(listing(&found), [" c-␛", "<a> & \"b\"\n"]);
        assert_eq!(found.attributes.values("score").unwrap(), [Some("0.5"), None, None]);
        assert_eq!(found.attributes.values("zip").unwrap()[0], Some("007"));
    }
}

#[test]
fn dot_dl_gdf_and_tgf() {
    check(&[
        (
            "/* c */ digraph \"g\" { rankdir=LR; node [shape=box]\n a:p:n -> \"b\" + \" c\" -> {d; e} [w=1] // x\n f }",
            "a-b c b c-d b c-e f",
            "direction",
        ),
        (
            "strict graph { subgraph s { -1.5, é } <<b>x</b>> -- subgraph s {} \"q\\\"\" }\ngraph {}",
            "-1.5-<b>x</b> é-<b>x</b> q\"",
            "first graph",
        ),
        ("graph { 0 [name=Ulm]; 1 [name=Hof]; 0--1 }", "Ulm-Hof", "--node-label"),
        ("graph theory {'w': 1}\n", "graph-theory", ""),
        ("dl n=3\nlabels:\nx,\"y z\",w\ndata:\n0 1 0 1 0 2\n0 2 0\n", "x-y z y z-w", "weights"),
        ("DL N = 4 FORMAT = EL1\nlabels embedded:\nDATA:\nx y\nY z 2\nx z 0\n", "x-y y-z 4", ""),
        ("dl n=3 format=lowerhalf diagonal=absent data:\n1\n0 1\n", "1-2 2-3", ""),
        ("dl n=2 labels embedded\ndata:\nx y\ny 1 0\nx 0 1\n", "x-y", ""),
        ("dl nr=2, nc=2, format=nodelist2\ndata:\n1 1 2\n2 2\n", "L:1-R:1 L:1-R:2 L:2-R:2", ""),
        (
            "nodedef>name VARCHAR,town VARCHAR\na,'Ulm, Danube'\nb,\"Hof\"\nc\nedgedef>node1,node2,directed BOOLEAN\na,b,true\n",
            "a-b c",
            "direction",
        ),
        ("1 New Ulm\n2 Hof\n3 Aue\n#\n1 2 a road\n", "New Ulm-Hof Aue", "--node-label"),
        ("1 2\n#\n2 3\n", "1-2 2-3", ""),
    ]);
    check_refused(&[
        ("graph {\n a -- \n}", "line 3: expected a name"),
        ("graph { a -- b", "ends before"),
        (&format!("graph {}", "{ ".repeat(300)), "deeper than the limit"),
        ("dl n=2\ndata:\n0 1 1\n", "ends before the matrix"),
        ("dl n=2 format=edgelist1\ndata:\n1 3\n", "line 3: node 3 is outside"),
        ("nodedef>name\na,b\n", "line 2: the row has 2 fields"),
    ]);
}
