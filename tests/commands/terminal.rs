//! Pipes, Ctrl-C and colour.

use std::{
    io::{Read, Write},
    process::{Child, Command, Stdio},
};

const FOREVER: &str = "((lambda f ((car f) (car f))) (lambda f ((car f) (car f))))";

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_denota"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn output_streams_and_a_closed_pipe_ends_the_run_quietly() {
    let mut child = start(&["run", "-e", "(define f #f) (define f (lambda a (f (display 1)))) (f)"]);
    let mut first = [0; 3];
    child.stdout.take().unwrap().read_exact(&mut first).unwrap();
    let finished = child.wait_with_output().unwrap();
    assert_eq!((&first, finished.status.code(), finished.stderr.len()), (b"111", Some(3), 0));
}

#[test]
fn no_command_minds_a_closed_pipe() {
    for command in ["languages", "equations", "trace -e 1", "expand -e 1", "compare -e 1", "completions bash", "--help"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let finished =
            Command::new(env!("CARGO_BIN_EXE_denota")).args(command.split(' ')).stdout(writer).output().unwrap();
        assert_eq!((finished.status.code(), &*String::from_utf8_lossy(&finished.stderr)), (Some(0), ""), "{command}");
    }
}

#[test]
fn the_repl_leaves_once_its_output_is_closed() {
    let mut child = start(&["repl"]);
    drop(child.stdout.take());
    let mut input = child.stdin.take().unwrap();
    assert!((0..1_000_000).any(|_| input.write_all(b"1\n").is_err()));
    assert!(child.wait_with_output().unwrap().stderr.is_empty());
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_run_and_the_repl_keeps_its_definitions() {
    let mut child = start(&["repl"]);
    let inputs = format!("(define x 5)\n(display 1) {FOREVER}\nx\n");
    child.stdin.take().unwrap().write_all(inputs.as_bytes()).unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    let finished = child.wait_with_output().unwrap();
    assert_eq!(String::from_utf8_lossy(&finished.stdout).trim(), "5");
    assert!(String::from_utf8_lossy(&finished.stderr).contains("interrupted"));
}

#[test]
fn no_color_wins_even_where_colour_is_forced() {
    for arguments in [&["run", "-e", "(1)"][..], &["run", "-e", "("], &["run", "--lang", "none", "-e", "1"], &["run"]] {
        let has_colour = |no_color: &str| {
            let mut command = Command::new(env!("CARGO_BIN_EXE_denota"));
            command.args(arguments).envs([("CLICOLOR_FORCE", "1"), ("NO_COLOR", no_color)]);
            command.output().unwrap().stderr.contains(&0x1b)
        };
        assert_eq!([has_colour(""), has_colour("1")], [true, false], "{arguments:?}");
    }
}
