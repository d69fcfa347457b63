//! Concrete syntax. Each rule counts its depth `d`, since the parser recurses on the native stack.

use super::syntax::{Aexp, Aexp::*, Bexp, Bexp::*, Com, Com::*};
use denota::prelude::*;

pub fn parse(input: Input<'_>) -> Result<Phrase<Com>, SyntaxError> {
    let stack = (64 + 8 * input.text().len().min(10_000)) << 10;
    stacker::maybe_grow(stack, stack, || grammar::program(input.text(), input)).map_err(|error| {
        let (offset, too_deep) = (error.location.offset, error.expected.tokens().find(|token| token.contains("000")));
        let expected = too_deep.map_or_else(|| error.expected.to_string(), str::to_owned);
        let error = SyntaxError::new(input.span(offset..offset), format!("expected {expected}"));
        if offset == input.text().len() { error.unfinished() } else { error }
    })
}

peg::parser!(grammar grammar(input: denota::workbench::Input<'_>) for str {
    pub rule program() -> Phrase<Com> = _ c:commands(0) { c }
    rule commands(d: u16) -> Phrase<Com> = cs:command(d) ++ (";" _) (";" _)? {
        cs.into_iter().rev().reduce(|c2, c1| Phrase::new(Sequence(c1, c2))).expect("there is at least one")
    }
    rule command(d: u16) -> Phrase<Com> = start:position!() c:(
        word("skip") { Skip }
        / word("if") b:bexp(d) word("then") deeper(d) c1:commands(d + 1) c2:otherwise(d + 1) word("end") { If(b, c1, c2) }
        / word("while") b:bexp(d) word("do") deeper(d) c:commands(d + 1) word("end") { While(b, c) }
        / x:variable() ":=" _ a:aexp(d) { Assign(x, a) }
    ) end:position!() { Phrase::at(input.span(start..end), c) }
    rule otherwise(d: u16) -> Phrase<Com> = word("else") c:commands(d) { c } / { Phrase::new(Skip) }
    rule bexp(d: u16) -> Phrase<Bexp> = precedence! {
        b1:(@) word("or") b2:@ { Phrase::new(Or(b1, b2)) }
        --
        b1:(@) word("and") b2:@ { Phrase::new(And(b1, b2)) }
        --
        nots:(word("not") {})* b:test(d) { nots.iter().fold(Phrase::new(b), |b, ()| Phrase::new(Not(b))) }
        nots:(word("not") {})* "(" deeper(d) _ b:bexp(d + 1) ")" _ { nots.iter().fold(b, |b, ()| Phrase::new(Not(b))) }
    }
    rule test(d: u16) -> Bexp = word("true") { Truth(true) } / word("false") { Truth(false) }
        / a1:aexp(d) relation:$("<=" / ">=" / "!=" / "<" / ">" / "=") _ a2:aexp(d) {
            let b = match relation { "<" | ">=" => Less(a1, a2), ">" | "<=" => Less(a2, a1), _ => Equal(a1, a2) };
            if relation.len() == 2 { Not(Phrase::new(b)) } else { b }
        }
    rule aexp(d: u16) -> Phrase<Aexp> = precedence! {
        a1:(@) "+" _ a2:@ { Phrase::new(Plus(a1, a2)) }
        a1:(@) "-" _ a2:@ { Phrase::new(Minus(a1, a2)) }
        --
        a1:(@) "*" _ a2:@ { Phrase::new(Times(a1, a2)) }
        --
        n:number() { Phrase::new(Number(n)) }
        x:variable() { Phrase::new(Variable(x)) }
        "(" deeper(d) _ a:aexp(d + 1) ")" _ { a }
    }

    rule number() -> Int = quiet!{ n:$(['-' | '+']? ['0'..='9']*<1,100_000>) !letter() _ {? n.parse().or(Err("")) } } / expected!("a number")
    rule variable() -> Ide = quiet!{ !keyword() !['0'..='9'] x:$(letter()+) _ { x.into() } } / expected!("a variable")
    rule keyword() = ("skip" / "if" / "then" / "else" / "while" / "do" / "end" / "true" / "false" / "not" / "and" / "or") !letter()
    rule word(text: &'static str) = quiet!{ w:$(letter()+) _ {? (w == text).then_some(()).ok_or("") } } / expected!(text)
    rule letter() = [c if unicode_ident::is_xid_continue(c)]
    rule deeper(d: u16) = {? (d < 10_000).then_some(()).ok_or("no more than 10,000 levels of nesting") }
    rule _ = quiet!{ ([c if c.is_whitespace() || c == '\u{feff}'] / ("//" / "#") [^'\n']*)* }
});
