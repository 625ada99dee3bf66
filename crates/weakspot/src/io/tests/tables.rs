use super::*;

#[test]
fn headers_titles_and_columns_are_found() {
    const PATH: &str = "x-y y-z";
    check(&[
        ("sep=;\nfrom;to\nx;y\ny;z\n", PATH, "header"),
        ("A, B and C\nby me, 2025\nin km\n\nfrom_stop_id;to_stop_id\nx;y\ny;z\n", PATH, "above it"),
        ("start_time,end_time,start_station,end_station\n1,2,x,y\n3,4,y,z\n", PATH, "start_station"),
        ("gene1\tgene2\nx\ty\ny\tz\n", PATH, "gene1"),
        ("who,whom,calls\nx,y,3\ny,z,1\n", PATH, "--source-column"),
        ("# source, target, weight\nx,y,1\ny,z,2\n", PATH, "header"),
        ("\"from\" \"to\"\n\"1\" \"x\" \"y\"\n\"2\" \"y\" \"z\"\n", PATH, "header"),
        (",0,1\n0,x,y\n1,y,z\n", PATH, "header"),
        ("0,1\nx,y\ny,z\n", PATH, "header"),
        ("0,x,y\n1,y,z\n", PATH, "columns 2 and 3"),
        (",,x,y\n,,y,z\n", PATH, "columns 3 and 4"),
        ("My lines,\n,\nx,y\ny,z\n", PATH, "title"),
        ("from,to,note\nx,y,\"two\r\nlines\"\ny,z,a;b\n\nSource: our survey\n", PATH, "footer"),
        ("from,to,km\nx,y,1\nfrom,to,km\ny,z,2\nTotal,,3\n", PATH, "repeats of the header"),
        ("name,interaction\nx (pp) y,pp\ny (pd) z,pd\n", PATH, "\"name\""),
        ("x y 0,5\ny z 1,5\n", PATH, "weights"),
        ("x\u{A0},y\ny, z\u{A0}\n", PATH, ""),
        ("from,to\n#a,#b\n# a remark\nc,#a\n", "#a-#b #a-c", "--comments"),
        ("\"a \\\"b\\\"\" c\nc d\n", "a \"b\"-c c-d", ""),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)", ""),
        ("% bip unweighted\n% 3 2 1\n1 1\n2 1\n", "L:1-R:1 R:1-L:2", "promise 3"),
        ("4 5\n1 2\n1 3\n1 4\n2 3\n2 4\n", "1-2 1-3 1-4 2-3 2-4", "--no-header"),
    ]);
}

#[test]
fn data_that_resembles_a_header_stays_data_and_doubts_are_noted() {
    check(&[
        ("node1,node2\nnode2,node3\n", "node1-node2 node2-node3", "--header"),
        ("a,b\nc,d\n", "a-b c-d", ""),
        ("s,a\nsource,target\na,target\n", "s-a a-target source-target", ""),
        ("Person,Friend\nx,y\ny,z\n", "Person-Friend x-y y-z", "--header"),
        ("1 2 5\n2 3 1\n3 1 2\n", "1-2 1-3 2-3", "--format"),
        ("Bonn,x\nbonn,x\n", "Bonn-x x-bonn", "only in spelling"),
        ("1,2.0\n2,3.0\n", "1-2.0 2-3.0", "only in spelling"),
        ("x,y\ny,NA\n", "x-y y-NA", "missing value"),
    ]);
    check_refused(&[
        ("id,town,lat,lon\n1,Aalen,48.8,10.1\n2,Bonn,50.7,7.1\n", "--source-column"),
        ("from,to\nBonn,Celle\nWashington, DC,Bonn\n", "line 3: the third field"),
        (",x,y,z\nx,0,1,0\ny,1,0,1\nw,0,1,0\n", "line 4: no column is labelled \"w\""),
        (",x,y,z\nx,0,1,0\ny,1,0,1\nz,0,1,0\nTotal,1,2,1\n", "line 5: no column is labelled \"Total\""),
        (",x,y,z\nx,0,1,0\ny,1,?,1\nz,0,1,0\n", "a stray row"),
        ("\"\n0,1\n1,0\n", "line 1: a quote is not closed"),
        ("a b\nc\n", "--format adjacency-list"),
        ("1 2 3 4 5 6\n1 3 3 4 5 6\n", "--source-column"),
        (",a,b\na,0,1\nb,1,0\na,0,0\n", "--"),
    ]);
}

#[test]
fn matrices_lists_and_sif_are_told_from_edge_lists() {
    check(&[
        (",x,y,z\nx,0,2,\ny,2,0,1\nz,,1,0\n", "x-y y-z", "adjacency matrix"),
        ("town;z;y;x\nx;0;1;0\ny;1;0;1\nz;0;1;0\n", "x-y y-z", "adjacency matrix"),
        ("\"a.b\" \"y\" \"z\"\n\"a b\" 0 1 0\n\"y\" 1 0 1\n\"z\" 0 1 0\n", "a b-y y-z", "adjacency matrix"),
        ("x,y,z\n0,1,0\n1,0,1\n0,1,0\n", "x-y y-z", "adjacency matrix"),
        (",0,1,2\n0,0,1,0\n1,0,0,1\n2,1,0,0\n", "0-1 0-2 1-2", "direction"),
        ("0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3", "adjacency matrix"),
        (",p,q,r\nx,1,0,0\ny,1,1,0\n", "x-p y-p y-q r", "different nodes"),
        ("x y z w\ny z\nz\nw\n", "x-y x-z x-w y-z", "adjacency list"),
        ("x: y, z\ny: z\n", "x-y x-z y-z", "adjacency list"),
        ("x 2\ny {}\nz {}\ny 0\nz 0\n", "x-y x-z", "adjacency list"),
        ("# x\ny\nz\n# y\nz\n", "x-y x-z y-z", "adjacency list"),
        ("x pp y z\ny pd w\nq\n", "x-y x-z y-w q", "SIF"),
        ("x -> y\ny -> z\n", "x-y y-z", "SIF"),
    ]);
}

#[test]
fn the_header_of_a_matrix_is_no_network_without_its_rows() {
    for text in [",a,b,c", ",a,b,c\n\n", "\t0\t1\t2\n", "\"\";\"x\";\"y\";\"z\";\"w\"\n"] {
        assert!(read_bytes(text).unwrap_err().to_string().contains("a matrix that has no rows"), "{text:?}");
    }
    assert!(read_as(",a,b,c\n", |options| options.header = Some(false)).is_ok());
}

#[test]
fn a_long_list_keeps_its_order_its_lone_nodes_and_its_line_numbers() {
    let row =
        |index: u32| if index % 1000 == 999 { format!("lone{index},\n") } else { format!("a{index},b{}\n", index / 3) };
    let text: String = (0..50_000).map(row).collect();
    let network = read_bytes(&text).unwrap();
    let mut seen = std::collections::HashSet::new();
    assert!(network.labels.iter().eq(text.split([',', '\n']).filter(|label| !label.is_empty() && seen.insert(*label))));
    assert_eq!((network.graph.num_edges(), network.self_loops), (49_950, 0));
    assert!(read_bytes(text + "x\n").unwrap_err().to_string().contains("line 50001"));
}

#[test]
fn options_decide() {
    let table = "p:q:r\n1:2:3\n#4:2:1\n";
    let read = |set: fn(&mut ReadOptions)| {
        let network = read_as(table, |options| {
            options.separator = Some(':');
            set(options);
        });
        network.map_or_else(|error| error.to_string(), |network| listing(&network).join(" "))
    };
    assert_eq!(read(|o| (o.source_column, o.target_column) = (Some("R".into()), Some("1".into()))), "3-1 1-#4");
    assert_eq!(read(|o| (o.header, o.comments) = (Some(true), Some("#".into()))), "1-2");
    assert_eq!(read(|o| (o.header, o.format) = (Some(false), Some(Format::AdjacencyList))), "p-q p-r 1-2 1-3");
    assert_eq!(read(|o| o.two_mode = true), "L:1-R:2 R:2-L:#4");
    assert!(read(|o| o.source_column = Some("s".into())).contains("no column \"s\"; the row has \"p\", \"q\", \"r\""));
    assert!(read(|o| o.target_column = Some("4".into())).contains("numbered from 1"));
    assert!(read(|o| o.format = Some(Format::Parquet)).contains("not a parquet file"));
}

#[test]
fn encodings_are_found_or_given() {
    let encoded = |encoding: &'static encoding_rs::Encoding, text: &str| encoding.encode(text).0.into_owned();
    let cases = [
        (encoding_rs::WINDOWS_1252, "Logroño,Genève"),
        (encoding_rs::WINDOWS_1250, "Łódź,Gdańsk"),
        (encoding_rs::WINDOWS_1251, "Москва,Новосибирск"),
        (encoding_rs::SHIFT_JIS, "東京駅,しながわ"),
    ];
    for (encoding, text) in cases {
        assert_eq!(listing(&read_bytes(encoded(encoding, text)).unwrap()), [text.replace(',', "-")]);
    }
    let given = read_as(encoded(encoding_rs::MACINTOSH, "Köln,Bonn"), |o| o.encoding = Some("macintosh".into()));
    assert_eq!(listing(&given.unwrap()), ["Köln-Bonn"]);
    let unmarked: Vec<u8> = "é,b\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
    let wide: Vec<u8> = "\u{FEFF}é,b\n".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    for bytes in [unmarked, wide, ["é,b\né,b\n".as_bytes(), b"b,\xE9\n"].concat()] {
        assert_eq!(listing(&read_bytes(bytes).unwrap()), ["é-b"]);
    }
}
