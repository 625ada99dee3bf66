use crate::Folder;
use serde_json::json;

const QUICK: &str = "train --epochs 2 --max-width 10 --regressor-widths 20 --validate ieee-118.txt les-miserables.csv";

#[test]
fn a_search_resumes_and_ends_as_an_unbroken_one_does() {
    let folder = Folder::new();
    let search = |flags: &str| folder.json(&format!("{QUICK} --synthetic 6 --keep 2 {flags}"));
    search("--output resumed --sample 2");
    let resumed = search("--output resumed --sample 4");
    assert_eq!((&resumed["trained"], &resumed["resumed"]), (&json!(2), &json!(2)));
    search("--output unbroken --sample 4 --threads 1");
    for name in ["gdm-1.safetensors", "gdm-2.safetensors"] {
        assert_eq!(folder.read(&format!("resumed/{name}")), folder.read(&format!("unbroken/{name}")));
    }
    assert_eq!(search("--output resumed --sample 4 --objective removals")["trained"], 0);
    assert_eq!(search("--output resumed --sample 4 --learning-rate 0.01")["resumed"], 0);
}

#[test]
fn a_model_trained_on_a_folder_dismantles() {
    let folder = Folder::new();
    folder.write("mine/star.txt", "a b\na c\na d\nd e\n");
    folder.succeed("generate ba --nodes 20 --output mine/ba.mtx");
    let trained =
        folder.json(&format!("{QUICK} --output models --graphs mine --sample 1 --features betweenness,constant"));
    let result = folder.json("dismantle ieee-118.txt --model models/gdm-1.safetensors");
    assert_eq!((&result["method"], &result["model"]), (&json!("gdm"), &trained["models"][0]["name"]));

    folder.write("mine/large.txt", folder.read("ieee-118.txt"));
    folder
        .fail(&format!("{QUICK} --output models --graphs mine"), "large.txt: exact labels need a graph of at most 64");
}

#[test]
fn a_second_generation_model_trains_dismantles_and_is_made_again() {
    let folder = Folder::new();
    let common = "--synthetic 2 --validate ieee-118.txt";
    let trained = folder.json(&format!("train --method gdm2 --epochs 1 --output first {common}"));
    assert_eq!(trained["models"][0]["name"], weakspot::gat::gdm2().name());
    folder.succeed(&format!("train --like first/gdm2-1.safetensors --output again --threads 1 {common}"));
    assert_eq!(folder.read("first/gdm2-1.safetensors"), folder.read("again/gdm2-1.safetensors"));
    let scores = |flags: &str| folder.json(&format!("rank ieee-118.txt --method gdm2 {flags}"))["scores"].clone();
    assert_ne!(scores("--model first/gdm2-1.safetensors"), scores(""));
    folder.fail("train --method gdm2 --architectures 5/5 --output wrong", "5/5 is not an architecture for gdm2");
    let notes = folder.succeed(&format!("train --method gdm2 --epochs 1 --output first --sample 3 {common}")).1;
    assert!(notes.contains("gdm2 has no grid"), "{notes}");
}
