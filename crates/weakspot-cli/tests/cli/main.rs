//! The command line, run as a user runs it.

mod budget;
mod compare;
mod dismantle;
mod errors;
mod harden;
mod journal;
mod stakes;
mod train;
mod warn;

use serde_json::Value;
use std::path::Path;
use std::process::{Command, Output};

/// A scratch folder holding the examples, in which commands run.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for name in ["ieee-118.txt", "les-miserables.csv"] {
            let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples").join(name);
            folder.write(name, std::fs::read(example).unwrap());
        }
        folder
    }

    /// The examples, and the files that weakspot 0.1.0 wrote.
    fn with_released_files() -> Self {
        let folder = Self::new();
        for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/released").read_dir().unwrap() {
            let entry = entry.unwrap();
            folder.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
        }
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_weakspot"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// Standard output and standard error of a command that must succeed.
    #[track_caller]
    fn succeed(&self, arguments: &str) -> (String, String) {
        let output = self.run(arguments);
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(output.status.success(), "{arguments}: {stderr}");
        (stdout, stderr)
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.succeed(&format!("{arguments} --json")).0).unwrap()
    }

    /// Checks that a command fails without a panic or any output, saying `expected`.
    #[track_caller]
    fn fail(&self, arguments: &str, expected: &str) {
        let output = self.run(arguments);
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(matches!(output.status.code(), Some(1 | 2)) && output.stdout.is_empty(), "{arguments}: {stderr}");
        assert!(stderr.contains(expected), "{arguments}: {stderr}");
    }
}
