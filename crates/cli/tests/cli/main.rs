//! The command, end to end.

mod cases;
mod certificates;
mod contract;
mod costs;
mod outputs;
mod planners;
mod roads;
#[cfg(unix)]
mod signals;
mod verify;

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Two groups on a line: 0, 1, 2 and 20, 23.
const LINE: &str = "id,x,y,weight\na,0,0,1\nb,1,0,1\nc,2,0,1\nd,20,0,1\ne,23,0,5\n";

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// A folder to run the command in, which starts with `line.csv`.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap()).with("line.csv", LINE)
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    fn with_copy(self, name: &str, source: impl AsRef<Path>) -> Self {
        self.with(name, std::fs::read(source).unwrap())
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_facloc"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    /// Standard output and standard error of a run that must end with this status.
    #[track_caller]
    fn run(&self, arguments: &str, status: i32) -> [String; 2] {
        let output = self.command(arguments).output().unwrap();
        let texts = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{arguments}: {texts:?}");
        texts
    }

    #[track_caller]
    fn text(&self, arguments: &str) -> String {
        let [printed, _] = self.run(arguments, 0);
        printed
    }

    /// The result of a solve, which must also verify.
    #[track_caller]
    fn solve(&self, arguments: &str) -> Value {
        let json = self.text(&format!("{arguments} --json --out result.json"));
        assert_eq!(json, self.read("result.json"));
        self.run("verify result.json", 0);
        serde_json::from_str(&json).unwrap()
    }

    #[track_caller]
    fn refuses(&self, arguments: &str, status: i32, words: &str) {
        let [printed, told] = self.run(arguments, status);
        assert_eq!(printed, "", "{arguments}");
        assert_has(&told, words);
    }
}

#[track_caller]
fn assert_has(text: &str, words: &str) {
    assert!(text.contains(words), "{words:?} is not in:\n{text}");
}

fn ids(result: &Value) -> Vec<&str> {
    result["sites"].as_array().unwrap().iter().map(|site| site["id"].as_str().unwrap()).collect()
}
