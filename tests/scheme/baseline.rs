//! Random programs mean the same here as in the Haskell transcription of the equations.
//!
//! It needs `ghc`: `cargo test --test scheme baseline -- --ignored`. `SEED` and `COUNT` choose other programs.

use crate::common;
use denota::domain::Limits;
use fastrand::Rng;
use std::{collections::BTreeMap, process::Command};

const VARIABLES: [&str; 4] = ["x", "y", "f", "k"];
const CONSTANTS: [&str; 9] = ["0", "1", "2", "-3", "7", "#t", "#f", "9223372036854775807", "-9223372036854775808"];
const KEYWORDS: [&str; 7] = ["begin", "define", "eval", "if", "lambda", "quote", "set!"];
const UNARY: &str = "car cdr pair? null? boolean? number? symbol? procedure? not - display list";
const BINARY: &str = "cons list set-car! set-cdr! eq? eqv? equal? apply";
const NUMERIC: &str = "+ - * quotient remainder = < > <= >=";

struct Generator {
    random: Rng,
    /// 0 for Scm, 1 for ScmQ, 2 for ScmQE.
    level: usize,
}

impl Generator {
    fn pick(&mut self, words: &[&str]) -> String {
        words[self.random.usize(..words.len())].to_owned()
    }

    fn word(&mut self, words: &str) -> String {
        self.pick(&words.split(' ').collect::<Vec<_>>())
    }

    fn several(&mut self, most: usize, mut item: impl FnMut(&mut Self) -> String) -> String {
        (0..self.random.usize(..=most)).map(|_| item(self)).collect::<Vec<_>>().join(" ")
    }

    fn expression(&mut self, depth: usize) -> String {
        if depth == 0 {
            return if self.random.bool() { self.pick(&CONSTANTS) } else { self.pick(&VARIABLES) };
        }
        let part = |generator: &mut Self| {
            let depth = generator.random.usize(..depth);
            generator.expression(depth)
        };
        match self.random.usize(..14 + 2 * self.level) {
            0 | 1 => format!("({} {})", self.word(UNARY), part(self)),
            2 | 3 => format!("({} {} {})", self.word(BINARY), part(self), part(self)),
            4 => format!("({} {} {})", self.word(NUMERIC), self.pick(&CONSTANTS), self.several(2, part)),
            5 => format!("(lambda {} {})", self.pick(&VARIABLES), part(self)),
            6 | 7 => format!("((lambda {} {}) {})", self.pick(&VARIABLES), part(self), self.several(3, part)),
            8 => format!("(if {} {} {})", part(self), part(self), part(self)),
            9 => format!("(set! {} {})", self.word("x y f k x y car"), part(self)),
            10 => format!("(call/cc (lambda k {}))", part(self)),
            11 => format!(
                "({} {})",
                self.pick(&["f", "f", "(car k)", "(car x)", "newline", "cons", "car"]),
                self.several(2, part)
            ),
            12 => format!("(list {})", self.several(5, part)),
            13 => format!("(apply {} (list {}))", self.word("+ list cons f <"), self.several(3, part)),
            14 | 15 => format!("'{}", self.datum(depth)),
            16 => format!("(eval '{})", part(self)),
            _ => format!("(eval {})", part(self)),
        }
    }

    fn datum(&mut self, depth: usize) -> String {
        let part = |generator: &mut Self| generator.datum(depth - 1);
        match self.random.usize(..if depth == 0 { 3 } else { 8 }) {
            0 => self.pick(&CONSTANTS),
            1 => self.word("x y list car +"),
            2 => self.pick(&KEYWORDS),
            3 => format!("'{}", part(self)),
            4 => format!("({} {} . {})", part(self), self.several(2, part), part(self)),
            _ => format!("({})", self.several(4, part)),
        }
    }

    fn form(&mut self) -> String {
        match self.random.usize(..7) {
            0 => format!("(define {} {})", self.pick(&VARIABLES), self.expression(3)),
            1 => format!("(define f (lambda x {}))", self.expression(3)),
            2 => format!("(define {} (list 1 2))", self.pick(&VARIABLES)),
            3 => format!("(begin {} {})", self.form(), self.several(1, Self::form)),
            _ => self.expression(4),
        }
    }

    fn case(&mut self) -> (String, String) {
        self.level = self.random.usize(..3);
        let variations =
            ["+strict", "+recursive-define", "+nested-quote", "+full-eval"].into_iter().take(2 + self.level);
        let variations: String = variations.filter(|_| self.random.usize(..4) == 0).collect();
        let language = ["scm", "scmq", "scmqe"][self.level].to_owned() + &variations;
        (language, self.several(3, Self::form) + " " + &self.expression(4))
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

#[test]
#[ignore = "needs ghc"]
fn random_programs_agree_with_the_haskell_baseline() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("baseline");
    let binary = folder.join("baseline");
    std::fs::create_dir_all(&folder).unwrap();
    let built =
        Command::new("ghc").args(["-O0", "benches/Scm.hs", "-outputdir"]).arg(&folder).arg("-o").arg(&binary).output();
    assert!(built.expect("ghc is installed").status.success());

    let mut generator = Generator { random: Rng::with_seed(setting("SEED", 1)), level: 0 };
    let cases: Vec<_> = (0..setting("COUNT", 5000)).map(|_| generator.case()).collect();
    let batch: String = cases.iter().map(|(language, program)| format!("{language}\t{program}\n")).collect();
    let answers = assert_cmd::Command::new(binary).arg("--batch").write_stdin(batch).output().unwrap().stdout;
    let answers: Vec<_> = std::str::from_utf8(&answers).unwrap().lines().collect();
    assert_eq!(answers.len(), cases.len());

    let mut compared = BTreeMap::new();
    for ((language, program), answer) in
        cases.iter().zip(answers).filter(|(_, answer)| !answer.starts_with("exhausted"))
    {
        let report = common::run(language, program, Limits::default().fuel(50_000_000));
        let ours =
            [report.outcome.name(), report.value().unwrap_or_default(), &report.output.replace('\n', "\\n")].join("\t");
        assert_eq!(ours, answer, "{language}: {program}");
        *compared.entry(report.outcome.name()).or_insert(0) += 1;
    }
    println!("agreed on {compared:?} of {} programs", cases.len());
    assert!(compared["value"] > cases.len() / 5 && compared["bottom"] > cases.len() / 5);
}
