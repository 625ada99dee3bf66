use crate::Folder;
use serde_json::{Value, json};

const BOTH: &str = "compare ieee-118.txt les-miserables.csv";

#[test]
fn figures_are_those_of_dismantle() {
    let folder = Folder::new();
    let rows =
        folder.json(&format!("{BOTH} --methods degree@plain,gnd+r --relative-to degree@plain"))["results"].take();
    let alone = |flags| folder.json(&format!("dismantle les-miserables.csv {flags}"))["auc"].as_f64().unwrap();
    let (degree, gnd) = (alone("--method degree --replay plain"), alone("--method gnd --reinsert"));
    assert_eq!([&rows[2]["auc"]["mean"], &rows[3]["auc"]["mean"]], [degree, gnd]);
    assert_eq!(rows[3]["auc"]["ratio"], gnd / degree);
}

#[test]
fn random_methods_repeat_and_rewirings_get_their_own_rows() {
    let flags = "--methods degree,random --repeats 4 --rewirings 3 --robustness";
    let result = Folder::new().json(&format!("compare ieee-118.txt {flags}"));
    let rows = result["results"].as_array().unwrap();
    let shape = |row: &Value| json!([row["rewired"], row["runs"].as_array().unwrap().len(), row["auc"]["sd"].is_f64()]);
    let expected = json!([[false, 1, false], [true, 3, true], [false, 4, true], [true, 3, true]]);
    assert_eq!(json!(rows.iter().map(shape).collect::<Vec<_>>()), expected);
    assert!(rows[0]["robustness"]["mean"].as_f64() < rows[2]["robustness"]["mean"].as_f64());
}

#[test]
fn each_style_has_the_figures_and_escapes_names() {
    let folder = Folder::new();
    folder.write("=a_b.txt", folder.read("ieee-118.txt"));
    let shown = |style| folder.succeed(&format!("compare =a_b.txt --methods degree,ci --relative-to degree {style}")).0;
    assert!(shown("--metric auc").contains("=a_b      1.000  0."), "{}", shown("--metric auc"));
    assert!(shown("--latex").contains("=a\\_b & degree & lcc & 1.000"));
    assert!(shown("--csv").contains("\"'=a_b\",\"degree\",118,179,"));
}

#[test]
fn failures_and_timeouts_lose_no_other_run() {
    let folder = Folder::new();
    let output =
        folder.run("compare ieee-118.txt missing.txt --methods exact,auto,degree --time-limit 3600 --timeout 2 --json");
    assert_eq!(output.status.code(), Some(3));
    let rows = serde_json::from_slice::<Value>(&output.stdout).unwrap()["results"].take();
    for (row, expected) in [(0, "up to 22 nodes"), (1, "timed out"), (3, "missing.txt")] {
        assert!(rows[row]["error"].as_str().unwrap().contains(expected), "{}", rows[row]);
    }
    assert!(rows[2]["error"].is_null() && rows[2]["auc"]["mean"].is_f64());
}

#[test]
fn a_journal_cut_short_resumes_with_what_is_whole() {
    let folder = Folder::new();
    let command = format!("{BOTH} --methods degree,ci --journal runs --csv");
    folder.succeed(&command);
    let journal = folder.read("runs");
    folder.write("runs", &journal[..journal.len() - 20]);
    let (resumed, notes) = folder.succeed(&command);
    assert!(notes.contains("reused 3 runs"), "{notes}");
    assert_eq!(folder.succeed(&command).0, resumed);
    assert!(!folder.succeed(&format!("{command} --target 0.2")).1.contains("reused"));
    folder.fail("compare ieee-118.txt --journal les-miserables.csv", "not a journal");
}

#[test]
fn a_journal_of_format_1_opens_and_is_kept() {
    let (folder, stored) = (Folder::new(), include_bytes!("../fixtures/journal-v1.jsonl"));
    folder.write("runs", stored);
    let (_, notes) = folder.succeed(&format!("{BOTH} --methods degree --journal runs"));
    assert!(notes.contains("reused 1 run"), "{notes}");
    assert!(folder.read("runs").starts_with(stored));
}
