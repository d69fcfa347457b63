//! The page of a trace, in headless Chromium.

use crate::common::denota_in;
use serde_json::{Value, json};
use std::{fs, process::Command};
use tempfile::TempDir;

const CYCLE: &str =
    "; 𝒟 </script><img src=x onerror=alert(1)><!--\n(define x (list 1 2))\n(set-cdr! (cdr x) x)\n(car x)";

fn page(flags: &str, program: &str) -> (TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["trace", "--html", "page.html", "-e", program].into_iter().chain(flags.split_whitespace());
    denota_in(folder.path(), &arguments.collect::<Vec<_>>(), "");
    let page = fs::read_to_string(folder.path().join("page.html")).unwrap();
    (folder, page)
}

/// What the page shows at first, and after each action: a key, or a position of the slider.
fn shown(flags: &str, program: &str, actions: &Value) -> Vec<Value> {
    let (folder, page) = page(flags, program);
    let probe = include_str!("trace_page.js").replace("ACTIONS", &actions.to_string());
    let path = folder.path().join("probed.html");
    fs::write(&path, format!("{page}<script type=\"module\">{probe}</script>")).unwrap();
    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args(["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"]);
    browser.args(["--disable-component-update", "--disable-sync", "--disable-quic", "--dump-dom"]);
    // Chromium will not start as root with its sandbox.
    #[cfg(unix)]
    browser.args((std::os::unix::fs::MetadataExt::uid(&path.metadata().unwrap()) == 0).then_some("--no-sandbox"));
    let output = browser
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(&path)
        .output()
        .unwrap();
    let document = String::from_utf8(output.stdout).unwrap();
    let found = document
        .split_once("<script id=\"seen\" type=\"application/json\">")
        .and_then(|(_, rest)| rest.split_once("</script>"));
    serde_json::from_str(found.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr))).0).unwrap()
}

#[test]
fn a_page_needs_nothing_else_and_keeps_the_program_as_text() {
    let (_, page) = page("", CYCLE);
    assert_eq!((page.matches("</script>").count(), page.matches("<img").count()), (2, 0));
    assert!(!page.contains("<link") && !page.contains("<script src") && !page.contains("@import"));
}

#[test]
fn ten_thousand_steps_take_under_ten_megabytes() {
    let (_, page) = page("", &fs::read_to_string("benches/programs/fib.scm").unwrap());
    assert!(page.contains(r#""length":10000,"cut":true"#) && page.len() < 10_000_000, "{}", page.len());
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_steps_both_ways() {
    let actions = json!(["ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft", "End", "ArrowLeft", "Home", 3]);
    let seen = shown("--clause Call --clause Con --clause setcdr", CYCLE, &actions);
    let run = |position: usize, field: &str| seen[position]["runs"][0][field].as_str().unwrap();
    assert_eq!([run(0, "event"), run(0, "lit"), run(0, "program")], ["ℰ⟦(list 1 2)⟧", "(list 1 2)", CYCLE]);
    assert_eq!([run(1, "lit"), run(1, "equation"), run(1, "waiting")], ["1", "ℰ⟦K⟧ρκ = κ 𝒦⟦K⟧", "ℰ⟦(list □ 2)⟧"]);
    assert_eq!([run(2, "event"), run(3, "lit")], ["ℰ⟦1⟧ passes on 1", "2"]);
    assert!(run(5, "event").ends_with("the value is 1"));
    assert_eq!([run(6, "event"), run(6, "environment")], ["ℰ⟦(car x)⟧ passes on 1", "x ↦ α₆"]);
    assert_eq!([run(6, "arrows"), run(0, "arrows")], ["α₃ → α₄, α₅ → α₂, α₆ → α₄", ""]);
    assert_eq!([&seen[4], &seen[7], &seen[8]], [&seen[2], &seen[0], &seen[3]]);
}

#[test]
#[ignore = "needs Chromium"]
fn two_runs_open_where_they_part() {
    let seen =
        shown("-l scm -l scm+recursive-define", "(define f (lambda a f)) (f)", &json!(["ArrowLeft", "End", "p"]));
    let notices: Vec<_> = seen.iter().map(|page| page["notice"].as_str().unwrap()).collect();
    assert_eq!(notices[..3], ["The runs part here.", "The runs agree so far.", "The runs have parted."]);
    assert_eq!(seen[0]["runs"][0]["event"], "ℰ⟦f⟧ passes on #<unallocated>");
    assert_eq!(seen[0]["runs"][1]["event"], "ℰ⟦f⟧ passes on λ⟦(lambda a f)⟧");
    assert_eq!(seen[3], seen[0]);
}
