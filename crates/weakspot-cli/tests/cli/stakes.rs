use crate::Folder;
use serde_json::json;

/// The path a, b, c, d, e, with a node table.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("path.csv", "from,to,cost\na,b,5\nb,c,0.5\nc,d,5\nd,e,1\n");
    folder.write("nodes.csv", "id,price,people,vital\na,9,1,no\nb,1.5,1,no\nc,9,1,yes\nd,9,1,no\ne,9,6,no\n");
    folder.write("costs.csv", "Prices\n\nnode;cost\na;9\nb;1,5\nc;9\nd;9\ne;9\n");
    folder
}

const PATH: &str = "dismantle path.csv --node-table nodes.csv";

#[test]
fn each_stake_changes_the_answer_as_it_should() {
    let folder = folder();
    let cases = [
        ("--target-size 2", json!(["c"])),
        ("--target-size 3 --cost price", json!(["b"])),
        ("--target-size 3 --cost costs.csv", json!(["b"])),
        ("--target 0.5 --weight people", json!(["e"])),
        ("--budget 1", json!(["c"])),
        ("--budget 8.9 --cost price", json!(["b"])),
        ("--budget 1 --cost price", json!([])),
        ("--target-size 3 --remove edges --cost path.csv", json!([["b", "c"]])),
    ];
    for (flags, removals) in cases {
        assert_eq!(folder.json(&format!("{PATH} {flags}"))["removals"], removals, "{flags}");
    }
    let protected = folder.json(&format!("{PATH} --target-size 2 --protect vital"));
    assert_eq!(protected["lcc"], json!([3, 1]));
    let priced = folder.json(&format!("{PATH} --target 0.5 --weight people --cost price --objective removals"));
    assert_eq!(
        [&priced["spent"], &priced["lcc_weight"], &priced["lcc"], &priced["auc"]],
        [&json!([9.0]), &json!([4.0]), &json!([4]), &json!(9.0)]
    );
}

#[test]
fn what_cannot_be_honoured_is_said() {
    let folder = folder();
    folder.write("kept.txt", "a\nb\nc\n");
    let (_, notes) = folder.succeed(&format!("{PATH} --protect kept.txt --method degree"));
    assert!(notes.contains("degree cannot plan for --protect") && notes.contains("the least within reach is 3 nodes"));
    for (table, expected) in [
        ("a 1\nb -1\n", "bad, line 2: the cost of node \"b\" is \"-1\""),
        ("a 1\nb NaN\n", "the cost of node \"b\" is \"NaN\""),
        ("node,cost\na,1\nb,\n", "line 3: node \"b\" has no cost"),
        ("a 1\nb 1\n", "node \"c\" has no cost"),
        ("a 1\nz 1\n", "\"z\" is not a node"),
        ("a;1,500\nb;2,000\nc;1\nd;1\ne;1\n", "thousands or decimals"),
    ] {
        folder.write("bad", table);
        folder.fail("dismantle path.csv --cost bad", expected);
    }
    folder.fail(&format!("{PATH} --weight vital"), "the vital of node \"a\" is \"no\"");
    folder.fail(&format!("{PATH} --weight load"), "the nodes have \"price\"");
    folder.fail("dismantle path.csv --remove edges --method gdm", "cannot remove edges");
    folder.write("empty", "");
    folder.fail("evaluate path.csv --remove edges --order empty", "the file is empty");
    folder.fail("dismantle path.csv --budget -1", "at least 0");
}

#[test]
fn saved_results_replay_under_the_same_stakes() {
    let folder = Folder::new();
    for (flags, name) in [("--cost degree", "a.csv"), ("--remove edges", "b.csv"), ("--remove edges", "c.json")] {
        let found = folder.json(&format!("dismantle ieee-118.txt --effort fast {flags} --output {name}"));
        let replayed = folder.json(&format!("evaluate ieee-118.txt {flags} --order {name}"));
        assert_eq!([&found["auc"], &found["removals"]], [&replayed["auc"], &replayed["removals"]]);
        let compared = folder.json(&format!("compare ieee-118.txt --effort fast {flags}"));
        let results = compared["results"].as_array().unwrap();
        assert_eq!([&results[0]["auc"]["mean"], &results[0]["cost"]["mean"]], [&found["auc"], &found["cost"]]);
        assert!(results[1..].iter().all(|other| other["auc"]["mean"].as_f64() > found["auc"].as_f64()));
    }
}

#[test]
fn a_warning_goes_by_weight_and_cost() {
    let folder = folder();
    folder.write("failures", "c\na\ne\n");
    let flags = "--weight people --cost price --protect vital --budget 5 --removed failures --json";
    let output = folder.run(&format!("warn path.csv --node-table nodes.csv {flags}"));
    assert!(String::from_utf8_lossy(&output.stderr).contains("the node is protected"));
    let steps = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let found: Vec<_> =
        steps.flatten().map(|step| json!([step["lcc_weight"], step["margin_cost"], step["critical"]])).collect();
    assert_eq!(found, [json!([10.0, 9.0, ["e"]]), json!([9.0, 9.0, ["e"]]), json!([3.0, 0.0, []])]);
    assert_eq!(output.status.code(), Some(4));
}

#[test]
fn a_plan_is_judged_by_a_run_that_anyone_can_repeat() {
    let folder = Folder::new();
    for name in ["plan.csv", "plan.json"] {
        let plan = folder.json(&format!("harden ieee-118.txt --nodes 3 --effort fast --output {name}"));
        let fresh = folder.json(&format!("dismantle ieee-118.txt --effort fast --seed 1 --protect {name}"));
        assert_eq!(plan["auc_after"], fresh["auc"]);
        let gains: f64 = plan["steps"].as_array().unwrap().iter().map(|step| step["gain"].as_f64().unwrap()).sum();
        let rise = plan["auc_after"].as_f64().unwrap() - plan["auc_before"].as_f64().unwrap();
        assert!(rise > 0.0 && (gains - rise).abs() < 1e-9);
    }
    folder.write("links.csv", "from,to,cost\n1,2,1\n1,110,9\n5,100,2\n12,80,2.5\n");
    let plan = folder.json("harden ieee-118.txt --edges 3 --candidates links.csv --budget 5 --effort fast");
    let mut added = plan["add"].as_array().unwrap().clone();
    added.sort_by_key(|link| link.to_string());
    assert_eq!((json!(added), &plan["steps"][1]["spent"]), (json!([["12", "80"], ["5", "100"]]), &json!(4.5)));
}

#[test]
fn plans_of_format_1_still_open() {
    let folder = Folder::new();
    folder.write("plan.json", include_bytes!("../fixtures/plan-v1.json"));
    folder.write("plan.csv", include_bytes!("../fixtures/plan-v1.csv"));
    for name in ["plan.json", "plan.csv"] {
        assert_eq!(folder.json(&format!("dismantle ieee-118.txt --method degree --protect {name}"))["protected"], 3);
    }
}
