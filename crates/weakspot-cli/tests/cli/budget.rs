//! What a budget means to each command.

use crate::Folder;
use serde_json::json;

#[test]
fn a_comparison_covers_the_whole_budget_and_does_not_reward_doing_nothing() {
    let folder = Folder::new();
    folder.write("path.txt", "a b\nb c\nc d\nd e\n");
    folder.write("costs.csv", "node,cost\na,9\nb,9\nc,2\nd,9\ne,9\n");
    let stakes = "path.txt --cost costs.csv --budget";
    let auc = |budget| folder.json(&format!("compare {stakes} {budget} -m auto"))["results"][0]["auc"]["mean"].take();
    // A budget of 1 buys nothing, so all five nodes stay joined over its span. One of 7 leaves two, after spending 2.
    assert_eq!([auc(1), auc(7)], [1.0, 2.0 + 5.0 * 0.4]);
    let alone = folder.json(&format!("dismantle {stakes} 7 --report alone.html"));
    assert_eq!([&alone["auc"], &alone["budget_auc"]], [2.0, 4.0]);
    assert_eq!(
        [&alone["measure"], &alone["initial_value"], &alone["values"]],
        [&json!("lcc"), &json!(5.0), &json!([2.0])]
    );
    assert!(folder.json("dismantle path.txt").get("budget_auc").is_none());

    let (table, _) = folder.succeed(&format!("compare {stakes} 7 -m auto,degree --report both.html"));
    assert!(table.contains("each AUC is over the whole budget of 7"), "{table}");
    let page = |name| String::from_utf8(folder.read(name)).unwrap();
    assert!(page("alone.html").contains("<strong>4</strong> <span>area under the curve, over the whole budget"));
    assert!(page("both.html").contains("Its AUC over the whole budget of 7 is 100% of"));
}

#[test]
fn the_budget_of_a_warning_changes_its_alert_but_not_its_attack() {
    let folder = Folder::new();
    let run = |flags: &str| {
        let output = folder.run(&format!("warn ieee-118.txt --attack degree --effort fast --summary --json {flags}"));
        (
            serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    };
    let ((free, _), (limited, notes)) = (run(""), run("--budget 3"));
    let removals = folder.json("dismantle ieee-118.txt -m degree")["removals"].as_array().unwrap().len();
    assert_eq!([&free["steps"], &limited["steps"], &limited["margin_threshold"]], [removals, removals, 3]);
    assert!(!notes.contains("cannot plan"), "{notes}");
}

#[test]
fn a_ranking_takes_a_budget_and_edges() {
    let (folder, flags) = (Folder::new(), "ieee-118.txt --remove edges --budget 4 --effort fast");
    let (ranking, removals) =
        (folder.json(&format!("rank {flags} -o edges.csv")), folder.json(&format!("dismantle {flags}")));
    let (ranking, removals) = (ranking["ranking"].as_array().unwrap(), removals["removals"].as_array().unwrap());
    assert_eq!((ranking.len(), &ranking[..removals.len()]), (179, &removals[..]));
    assert!(folder.read("edges.csv").starts_with(br#""rank","source","target","score""#));
    folder.succeed(&format!("rank {flags} -o edges.graphml"));
}
