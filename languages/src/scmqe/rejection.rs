//! Why `exp` mapped a datum to `illegal`, in words.

use crate::{
    scm::Con,
    scmq::{Dat, Key},
    surprises::ILLEGAL,
};
use denota_domain::{Phrase, Remark};

/// The reason for the ⊥ of `illegal`.
pub(super) fn reason(datum: &Dat) -> String {
    format!("eval reached {}, which `exp` maps to illegal", sketch(datum, 3))
}

/// The remark on a rejected datum, whether or not the run reaches it.
pub(super) fn remark(datum: &Dat, language: &str) -> Remark {
    let head = if let Dat::List(items) = datum { items.split() } else { None };
    let (why, is_repaired) = match head.map(|(head, operands)| (&**head, operands.iter().count())) {
        Some((Dat::Key(Key::Eval), 1)) => ("it has no clause for eval", true),
        Some((Dat::Key(Key::Define | Key::Begin), _)) => ("`define` and `begin` are not expressions", false),
        Some((Dat::Key(Key::Lambda), _)) => ("this level has only (lambda I E), with no list of parameters", false),
        Some((Dat::Key(_), _)) => ("the form has the wrong shape", false),
        Some(_) => ("it wants an identifier as the operator", true),
        None => ("it is not an expression", false),
    };
    let remark = Remark::new(ILLEGAL, format!("`exp` rejects {}: {why}", sketch(datum, 3)));
    if is_repaired {
        remark.help(format!("the variation `full-eval` accepts it (as in --lang {language}+full-eval)"))
    } else {
        remark
    }
}

/// A datum in its written form, cut short so that it fits a message.
fn sketch(datum: &Dat, depth: usize) -> String {
    const MOST_ITEMS: usize = 6;
    let items = |items: &mut dyn Iterator<Item = &Phrase<Dat>>| {
        let mut words: Vec<_> = (&mut *items).take(MOST_ITEMS).map(|item| sketch(item, depth - 1)).collect();
        words.extend(items.next().map(|_| "…".to_owned()));
        words.join(" ")
    };
    match datum {
        Dat::Con(Con::Integer(number)) if number.heap_bytes() > 16 => "…".to_owned(),
        Dat::Con(Con::Integer(number)) => number.to_string(),
        Dat::Con(Con::True) => "#t".to_owned(),
        Dat::Con(Con::False) => "#f".to_owned(),
        Dat::Ide(name) => name.to_string(),
        Dat::Key(keyword) => keyword.to_string(),
        Dat::Proc => "#proc".to_owned(),
        _ if depth == 0 => "…".to_owned(),
        Dat::Quoted(quoted) => format!("'{}", sketch(quoted, depth - 1)),
        Dat::List(data) => format!("({})", items(&mut data.iter())),
        Dat::Dotted(data, tail) => {
            format!(
                "({} . {})",
                items(&mut data.reversed().collect::<Vec<_>>().into_iter().rev()),
                sketch(tail, depth - 1)
            )
        }
    }
}
