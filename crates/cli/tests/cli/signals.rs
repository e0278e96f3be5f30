//! Ctrl-C and closed pipes.

use crate::{Desk, assert_has};
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Duration;

#[test]
fn ctrl_c_writes_the_best_answer_so_far() {
    let desk = Desk::new();
    let points = desk.text("generate 8000");
    let desk = desk.with("many.csv", &points);
    // A signal that comes during reading ends the run without an answer; then wait longer.
    let answered = [300, 1500, 8000].into_iter().any(|wait| {
        let mut command = desk.command("pmedian /dev/stdin -p 150 --json --out result.json");
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = piped.spawn().unwrap();
        // This is more than a pipe holds, so it ends only once the command is reading.
        child.stdin.take().unwrap().write_all(points.as_bytes()).unwrap();
        std::thread::sleep(Duration::from_millis(wait));
        let signal = format!("kill -INT {}", child.id());
        assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(130));
        !output.stdout.is_empty()
    });
    assert!(answered);
    assert_has(&desk.read("result.json"), r#""status": "interrupted""#);
    desk.run("verify result.json many.csv", 0);
}

#[test]
fn a_closed_pipe_is_no_error_and_loses_no_file() {
    let desk = Desk::new();
    for arguments in
        ["generate 100000", "pmedian line.csv -p 2", "pmedian line.csv -p 2 --json -o a.csv"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = desk.command(arguments).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{arguments}");
    }
    assert_eq!(desk.read("a.csv").lines().count(), 6);
}
