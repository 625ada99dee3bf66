//! What `harden` says of a plan.

use crate::Folder;

#[test]
fn a_plan_is_credited_only_with_what_it_puts_out_of_reach() {
    let folder = Folder::new();
    folder.write("path.txt", "a b\nb c\nc d\nd e\ne f\n");
    folder.write("kept.txt", "a\nb\n");
    let command = "harden path.txt --target-size 1";
    let (summary, _) = folder.succeed(&format!("{command} --nodes 2"));
    assert!(
        summary.contains("puts the target out of any attack's reach") && summary.contains("down to 2 instead of 1"),
        "{summary}"
    );
    let last = folder.json(&format!("{command} --nodes 2"))["steps"][1].take();
    assert!(last["reached_target"] == false && last["auc"].is_null() && last["gain"].is_null(), "{last}");

    for defence in ["--nodes 1", "--edges 1"] {
        let (summary, notes) = folder.succeed(&format!("{command} {defence} --protect kept.txt"));
        assert!(!summary.contains("out of any attack's reach") && notes.contains("already"), "{summary}{notes}");
    }
}
