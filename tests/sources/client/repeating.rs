//! A language with an auxiliary function in its group, a pattern on a `Seq`, and fields of other crates' types.

use denota::prelude::*;
use std::{net::Ipv4Addr, time::Duration};

#[derive(Syntax, Trace)]
enum Exp {
    Number(Int),
    #[written("twice _")]
    Twice(Phrase<Exp>),
}

#[derive(Clone)]
struct Secret;

#[derive(Clone, Trace)]
#[allow(dead_code)]
struct Stamp(#[trace(skip)] Ipv4Addr, #[trace(skip)] Duration, #[trace(skip)] Secret);

fn stamp() -> Stamp {
    Stamp(Ipv4Addr::LOCALHOST, Duration::from_secs(2), Secret)
}

#[notation]
fn sum(_stamp: Stamp, stack: Seq<Int>) -> Comp<Int> {
    match stack {
        [n, m, rest @ ..] => sum(_stamp, seq![n + m] + rest),
        [n] => send(n),
        [] => send(0),
    }
}

struct Repeating;

#[semantics]
#[style(direct)]
impl Equations for Repeating {
    fn eval(phrase: Phrase<Exp>) -> Comp<Int> {
        match phrase {
            Exp::Number(n) => send(n),
            Exp::Twice(e) => times(2, e),
        }
    }

    #[notation]
    fn times(k: Int, e: Phrase<Exp>) -> Comp<Int> {
        cond(k == 0, send(0), eval[e].then(|n| times(k - 1, e).then(|m| sum(stamp(), seq![n, m]))))
    }
}

impl SimpleLanguage for Repeating {
    const NAME: &str = "repeating";
    const SUMMARY: &str = "";
    type Meaning = eval;
}

fn main() -> std::process::ExitCode {
    Repeating::main()
}
