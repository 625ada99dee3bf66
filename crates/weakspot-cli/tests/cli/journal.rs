//! Journals that earlier releases wrote.

use crate::Folder;

/// What wrote `journal-0.1.0.jsonl`: `compare small.txt` with each of these, in the folder that [`folder`] makes.
const STUDIES: &str = include_str!("../fixtures/journal-0.1.0.txt");

fn folder() -> Folder {
    let folder = Folder::with_released_files();
    folder.write("small.txt", "a b\nb c\nc a\nc d\nd e\ne f\nf d\n");
    folder.write("small.csv", "node,cost,weight\na,1,2\nb,2.5,1e20\nc,0,1\nd,1e-7,3\ne,4,0.1\nf,7,1\n");
    folder.write("edges.csv", "from,to,cost\na,b,1\nb,c,2\nc,a,3\nc,d,4.5\nd,e,1\ne,f,1\nf,d,2\n");
    folder.write("kept.txt", "d\na\n");
    folder.write("runs", include_bytes!("../fixtures/journal-0.1.0.jsonl"));
    folder
}

#[test]
fn every_kind_of_setting_resumes_from_the_first_release() {
    let folder = folder();
    let stored = folder.read("runs");
    for flags in STUDIES.lines().filter(|flags| !flags.contains("--budget")) {
        let (_, notes) = folder.succeed(&format!("compare small.txt {flags} --journal runs"));
        assert!(notes.contains("came from weakspot 0.1.0"), "{flags}: {notes}");
        assert!(folder.read("runs") == stored, "{flags} ran again");
    }
}

#[test]
fn old_runs_under_a_budget_are_run_again_once() {
    let (folder, command) = (folder(), "compare small.txt -m degree --budget 2 --journal runs");
    let (_, notes) = folder.succeed(command);
    assert!(notes.contains("ran 1 run of the journal again") && !notes.contains("reused"), "{notes}");
    let (_, notes) = folder.succeed(command);
    assert!(notes.contains("reused 1 run") && !notes.contains("0.1.0"), "{notes}");
}

#[test]
fn each_run_names_the_version_that_made_it() {
    let flags = "-m auto,degree,corehd+r,random,kcore --repeats 2 --journal journal.jsonl";
    let rows = folder().json(&format!("compare net.txt {flags}"))["results"].take();
    let runs = rows.as_array().unwrap().iter().flat_map(|row| row["runs"].as_array().unwrap());
    let versions: Vec<_> = runs.map(|run| run["version"].as_str().unwrap()).collect();
    assert_eq!(versions, [&["0.1.0"; 7][..], &[env!("CARGO_PKG_VERSION")]].concat());
}

#[test]
fn a_key_names_only_the_settings_that_differ_from_their_defaults() {
    let folder = folder();
    let key = |flags: &str| {
        folder.write("new", "");
        folder.succeed(&format!("compare ieee-118.txt {flags} --journal new"));
        let record = String::from_utf8(folder.read("new")).unwrap().lines().nth(1).unwrap().to_owned();
        let key = serde_json::from_str::<serde_json::Value>(&record).unwrap()["key"].as_str().unwrap().to_owned();
        key.strip_suffix(" seed=0 rewired=false r=false").unwrap().to_owned()
    };
    assert_eq!(key("-m ci --radius 2 --target 10%"), "118/179/1fe0e98b ci");
    assert_eq!(
        key("-m ci+r --radius 1 --target 0.25 --cost degree"),
        "118/179/1fe0e98b cost=degree ci target=2.5e-1 reinsert=true radius=1 gnd-cost=degree"
    );
    folder.write("copy.safetensors", folder.read("gdm-1.safetensors"));
    assert_eq!(key("-m gdm --model gdm-1.safetensors"), key("-m gdm --model copy.safetensors"));
    assert_ne!(key("-m gdm --model gdm-1.safetensors"), key("-m gdm --model gdm2-1.safetensors"));
}
