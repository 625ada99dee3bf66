use crate::Folder;
use std::process::Stdio;

#[test]
fn each_mistake_gets_a_clear_error() {
    let folder = Folder::new();
    let model = weakspot::gat::portfolio()[0].clone();
    model.save(folder.0.path().join("whole.safetensors")).unwrap();
    folder.write("cut.safetensors", &folder.read("whole.safetensors")[..2000]);
    folder.write("empty.txt", "");
    folder.write("broken.txt", "a b\nc\n");
    folder.write("order.txt", "1\n999\n");
    let cases = [
        ("dismantle missing.txt", "error: missing.txt: "),
        ("dismantle empty.txt", "empty.txt: the file is empty"),
        ("info broken.txt", "broken.txt, line 2: an edge needs two nodes"),
        ("evaluate ieee-118.txt --order order.txt", "order.txt, line 2: \"999\" is not a node"),
        ("dismantle ieee-118.txt --target 0", "above 0 and at most 1"),
        ("dismantle ieee-118.txt --target -0.5", "above 0 and at most 1"),
        ("dismantle ieee-118.txt --target 10", "above 0 and at most 1"),
        ("dismantle ieee-118.txt --target-size 0", "at least 1 node"),
        ("dismantle ieee-118.txt --method degre", "degree"),
        ("dismantle ieee-118.txt --model cut.safetensors", "cut.safetensors: not a model file, or a damaged one"),
        ("dismantle ieee-118.txt --model whole.safetensors --method degree", "takes no model"),
        ("dismantle ieee-118.txt --output nowhere/out.csv", "the folder nowhere does not exist"),
        ("dismantle ieee-118.txt --output ieee-118.txt", "would replace an input"),
        ("dismantle ieee-118.txt --output twice --report twice", "twice: two outputs have this name"),
        ("dismantle ieee-118.txt --target 20", "perhaps --target 20% or --target-size 20"),
        ("ieee-118.txt", "weakspot dismantle ieee-118.txt"),
        ("dismantle ieee-118.txt --target tenth", "such as 0.1 or 10%"),
        ("generate er --nodes 3 --edges 4", "at most 3 edges"),
        ("generate ba --nodes 9 --edges 4", "use --links"),
        ("train --output models --architectures 10", "not an architecture"),
    ];
    for (arguments, expected) in cases {
        folder.fail(arguments, expected);
    }
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let folder = Folder::new();
    let mut command = folder.command("generate er --nodes 50000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn a_share_may_be_a_percentage_and_a_misleading_name_is_noted() {
    let folder = Folder::new();
    assert_eq!(folder.json("dismantle ieee-118.txt --method degree --target 7%")["target_size"], 9);
    for command in
        ["rank ieee-118.txt -m degree -o a.xlsx", "rewire ieee-118.txt -o a.csv", "generate er -n 9 -o a.gml"]
    {
        assert!(folder.succeed(command).1.contains("whatever its name"), "{command}");
    }
    assert!(folder.succeed("completions bash").0.contains("gdm2-adaptive"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_that_keeps_the_result() {
    let output = Folder::new().run("dismantle ieee-118.txt --method degree --output /dev/full");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stderr).unwrap().contains("/dev/full: No space"));
    assert!(String::from_utf8(output.stdout).unwrap().contains("AUC"));
}
