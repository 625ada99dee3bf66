use crate::Folder;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

fn steps(stdout: &[u8]) -> Vec<Value> {
    stdout.lines().map(|line| serde_json::from_str(&line.unwrap()).unwrap()).collect()
}

#[test]
fn a_stream_is_answered_line_by_line_and_survives_bad_lines() {
    let folder = Folder::new();
    let mut command = folder.command("warn les-miserables.csv --removed - --json --effort fast");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut input, mut lines) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    let mut answer = |text: &str| {
        input.write_all(text.as_bytes()).unwrap();
        serde_json::from_str::<Value>(&lines.next().unwrap().unwrap()).unwrap()
    };
    let intact = answer("");
    assert_eq!((&intact["step"], &intact["node"], &intact["lcc"]), (&json!(0), &json!(null), &json!(77)));
    let failed = answer("Valjean\n");
    assert_eq!((&failed["node"], &failed["lcc"], &failed["slcc"]), (&json!("Valjean"), &json!(61), &json!(10)));
    assert!(failed["margin"].as_u64() < intact["margin"].as_u64() && failed["omega"].as_f64() > Some(0.0));
    let repaired = answer("Nobody\nValjean\nrepair Javert\nrepair Valjean\n");
    assert_eq!((&repaired["step"], &repaired["lcc"], &repaired["omega"]), (&json!(2), &json!(77), &json!(0.0)));
    drop(input);

    let output = child.wait_with_output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(0), "{stderr}");
    for expected in
        ["line 2: \"Nobody\" is not a node", "line 3: \"Valjean\": the node has already", "line 4: \"Javert"]
    {
        assert!(stderr.contains(expected), "{stderr}");
    }
}

#[test]
fn an_attack_raises_the_alert_and_reads_back_from_a_file() {
    let folder = Folder::new();
    let attacked = folder.run("warn ieee-118.txt --attack degree --json --effort fast --output steps.csv");
    assert_eq!(attacked.status.code(), Some(4));
    assert!(String::from_utf8_lossy(&attacked.stderr).contains("more failures would leave no component above 59"));
    let (rows, dismantled) = (steps(&attacked.stdout), folder.json("dismantle ieee-118.txt --method degree"));
    for (field, expected) in [("node", "removals"), ("lcc", "lcc"), ("slcc", "slcc")] {
        assert_eq!(Value::from_iter(rows[1..].iter().map(|row| row[field].clone())), dismantled[expected]);
    }
    let again = folder.run("warn ieee-118.txt --removed steps.csv --json --effort fast --threads 1");
    assert_eq!(again.stdout, attacked.stdout);

    let summary = &steps(&folder.run("warn ieee-118.txt --attack degree --json --summary --effort fast").stdout)[0];
    let first = |holds: &dyn Fn(&Value) -> bool| rows.iter().position(holds).unwrap() as i64;
    let omega_step = first(&|row| row["omega"].as_f64() >= Some(0.5));
    assert_eq!(summary["collapse_step"], first(&|row| row["margin"] == 0));
    assert_eq!(summary["first_response_time"], dismantled["slcc_peak"]["step"].as_i64().unwrap() - omega_step);

    let stopped = folder.run("warn ieee-118.txt --attack degree --json --no-margin --stop-on-alert");
    let rows = steps(&stopped.stdout);
    assert_eq!((stopped.status.code(), rows.len() as i64, &rows[0]["margin"]), (Some(4), omega_step + 1, &json!(null)));
}

#[test]
fn warnings_of_format_1_keep_their_fields_and_read_back() {
    let folder = Folder::new();
    folder.write("stored.json", include_bytes!("../fixtures/warning-v1.json"));
    folder.write("stored.csv", include_bytes!("../fixtures/warning-v1.csv"));
    let stored: Value = serde_json::from_slice(&folder.read("stored.json")).unwrap();
    for events in ["stored.json", "stored.csv"] {
        folder.succeed(&format!("warn les-miserables.csv --removed {events} --effort fast --output fresh.json"));
        let fresh: Value = serde_json::from_slice(&folder.read("fresh.json")).unwrap();
        for (stored, fresh) in [(&stored, &fresh), (&stored["readings"][1], &fresh["readings"][1])] {
            assert!(stored.as_object().unwrap().keys().all(|field| fresh.get(field).is_some()));
        }
        for (step, field) in (0..4).flat_map(|step| ["event", "node", "lcc", "slcc"].map(|field| (step, field))) {
            assert_eq!(fresh["readings"][step][field], stored["readings"][step][field]);
        }
    }
}

#[test]
fn mistakes_get_a_clear_error() {
    let folder = Folder::new();
    folder.fail("warn ieee-118.txt", "--removed <FILE>|--attack <METHOD>");
    folder.fail("warn ieee-118.txt --removed missing.txt", "missing.txt: ");
    folder.fail("warn ieee-118.txt --attack degree --collapse 50", "the collapse level is a share");
    folder.fail("warn ieee-118.txt --attack degree --omega-threshold 2", "threshold of Omega");
    folder.fail("warn - --removed -", "cannot both be standard input");
}
