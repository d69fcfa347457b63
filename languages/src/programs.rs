//! The programs that `check` and `equiv` generate, for each language of the Scheme family.
//!
//! This is the syntax as it is written, so R5RS's derived forms are here, and `#proc` is not.

use crate::scm;
use denota_domain::{
    grammar::{Sort, Tree},
    prelude::*,
};
use denota_workbench::Generator;

#[derive(Syntax)]
enum Form {
    #[syntax(bare)]
    Effect(Phrase<Exp>),
    Define(Ide, Phrase<Exp>),
    Begin(Phrases<Form>),
}

#[derive(Syntax)]
enum Exp {
    Integer(Int),
    Boolean(bool),
    Ide(Ide),
    #[syntax(bare)]
    Call(Phrase<Exp>, Phrases<Exp>),
    #[syntax("lambda")]
    LambdaList(Ide, Phrase<Exp>),
    If(Phrase<Exp>, Phrase<Exp>, Phrase<Exp>),
    #[syntax("set!")]
    Set(Ide, Phrase<Exp>),

    Quote(Phrase<Datum>),
    QuoteList(Phrase<Datum>, Phrases<Datum>),
    /// Data that `eval` has a use for.
    QuoteCode(Phrase<Exp>),
    QuoteValue(Phrase<Exp>),
    Eval(Phrase<Exp>),

    #[syntax("lambda-fixed")]
    Lambda(Vec<Ide>, Phrases<Exp>),
    LambdaRest(Ide, Ide, Phrases<Exp>),
    LambdaRest2(Ide, Ide, Ide, Phrases<Exp>),
    IfThen(Phrase<Exp>, Phrase<Exp>),
    Sequence(Phrases<Exp>),
    Let(Vec<(Ide, Phrase<Exp>)>, Phrases<Exp>),
    #[syntax("let*")]
    LetStar(Vec<(Ide, Phrase<Exp>)>, Phrases<Exp>),
    Letrec(Vec<(Ide, Phrase<Exp>)>, Phrases<Exp>),
    Body(Ide, Ide, Phrase<Exp>, Phrases<Exp>),
    And(Phrases<Exp>),
    Or(Phrases<Exp>),
    Cond(Phrase<Exp>, Phrases<Exp>, Phrase<Exp>),
    Arrow(Phrase<Exp>, Phrase<Exp>, Phrase<Exp>),
    Case(Phrase<Exp>, Phrases<Datum>, Phrase<Exp>, Phrase<Exp>),
    Do(Ide, Phrase<Exp>, Phrases<Exp>),
    Delay(Phrase<Exp>),
    Quasiquote(Phrase<Datum>, Phrase<Exp>, Phrase<Exp>),
    Macro(Phrase<Exp>, Phrase<Exp>),
}

#[derive(Syntax)]
enum Datum {
    Con(Int),
    Truth(bool),
    Symbol(Ide),
    #[syntax("if")]
    Key,
    Quoted(Phrase<Datum>),
    #[syntax(bare)]
    List(Phrases<Datum>),
    Dotted(Phrase<Datum>, Phrases<Datum>, Phrase<Datum>),
}

/// The sort of whole programs.
pub(crate) const SORT: Sort = Phrases::<Form>::SORT;

/// A generated program that has only Scm's forms, as the parser would read it but for the places.
pub(crate) fn in_scm<X: Has<scm::Exp<X>>>(tree: &Tree) -> Option<scm::Prog<X>> {
    let forms = each(tree, body)?;
    Some(if forms.split().is_none() { scm::Prog::Empty } else { scm::Prog::Forms(forms) })
}

fn each<T>(tree: &Tree, phrase: fn(&Tree) -> Option<Phrase<T>>) -> Option<Phrases<T>> {
    let Tree::List(items) = tree else { return None };
    items.iter().try_rfold(Phrases::empty(), |rest, item| Some(Phrases::prefix(phrase(item)?, rest)))
}

fn body<X: Has<scm::Exp<X>>>(tree: &Tree) -> Option<Phrase<scm::Body<X>>> {
    Some(Phrase::new(match tree.as_form("Form")? {
        ("Effect", [value]) => scm::Body::Effect(expression(value)?),
        ("Define", [Tree::Identifier(name), value]) => scm::Body::Define(*name, expression(value)?),
        ("Begin", [forms]) => scm::Body::Begin(each(forms, body).filter(|forms| forms.split().is_some())?),
        _ => return None,
    }))
}

fn expression<X: Has<scm::Exp<X>>>(tree: &Tree) -> Option<Phrase<X>> {
    Some(Phrase::new(match tree.as_form("Exp")? {
        ("Ide", [Tree::Identifier(name)]) => scm::Exp::Ide(*name),
        ("Call", [operator, operands]) => scm::Exp::Call(expression(operator)?, each(operands, expression)?),
        ("Integer", [Tree::Integer(number)]) => scm::Exp::Con(scm::Con::Integer(number.clone())),
        ("Boolean", [Tree::Boolean(truth)]) => scm::Exp::Con(scm::Con::from(*truth)),
        ("LambdaList", [Tree::Identifier(name), body]) => scm::Exp::Lambda(*name, expression(body)?),
        ("If", [test, yes, no]) => scm::Exp::If(expression(test)?, expression(yes)?, expression(no)?),
        ("Set", [Tree::Identifier(name), value]) => scm::Exp::Set(*name, expression(value)?),
        _ => return None,
    }))
}

const QUOTATION: &str = "Quote QuoteList QuoteCode QuoteValue Quoted Dotted";
const ONLY_IN_R5RS: &str = "Lambda LambdaRest LambdaRest2 IfThen Sequence Let LetStar Letrec Body And Or Cond Arrow Case Do Delay Quasiquote Macro";

/// Every form, and the procedures that all four languages have.
fn family() -> Generator {
    Generator::of::<Phrases<Form>>()
        .forms(&[
            "Effect Begin Sequence And Or: result",
            "Define: defines any -> effect",
            "Integer: any -> integer number",
            "Boolean: any -> boolean",
            "Call: operator any",
            "LambdaList: binds:list+pair body -> procedure",
            "If: boolean result result",
            "Set: uses any -> effect",
            "Quote: any -> datum",
            "QuoteList: any any -> pair list",
            "QuoteCode: quoted -> code",
            "QuoteValue: any -> code",
            "Eval: code",
            "Lambda: binds body -> procedure",
            "LambdaRest: binds binds:list body -> procedure",
            "LambdaRest2: binds binds binds:list body -> procedure",
            "IfThen: boolean result",
            "Let LetStar Letrec: binds result",
            "Body: binds defines any result",
            "Cond: boolean result result",
            "Arrow: any procedure/1 result",
            "Case: any any result result",
            "Do: binds:integer+number result effect",
            "Delay: any -> promise",
            "Quasiquote: any any list -> pair list",
            "Macro: any result",
        ])
        .written(&[
            "Quote QuoteCode Quoted: '{}",
            "QuoteList: '({} {})",
            "QuoteValue: (list 'quote {})",
            "Dotted: ({} {} . {})",
            "Lambda: (lambda ({}) {})",
            "LambdaRest: (lambda ({} . {}) {})",
            "LambdaRest2: (lambda ({} {} . {}) {})",
            "IfThen: (if {} {})",
            "Sequence: (begin {})",
            "Body: (let (({} 0)) (define {} {}) {})",
            "Cond: (cond ({} {}) (else {}))",
            "Arrow: (cond ({} => {}) (else {}))",
            "Case: (case {} (({}) {}) (else {}))",
            "Do: (do (({} 0 (+ {0} 1))) ((= {0} 2) {}) {})",
            "Quasiquote: `({} ,{} ,@{})",
            "Macro: (let-syntax ((m (syntax-rules () ((_ a) (let ((x {})) a))))) (m {}))",
        ])
        .procedures(&[
            "list: any ... -> list pair",
            "car cdr: pair",
            "cons: any any -> pair",
            "set-car! set-cdr!: pair any -> effect",
            "pair? null? boolean? number? symbol? procedure? not: any -> boolean",
            "eq? eqv? equal?: any any -> boolean",
            "+ * -: number number ... -> number",
            "quotient remainder: integer integer -> integer number",
            "= < > <= >=: number number -> boolean",
            "apply: procedure list",
            "call/cc: procedure/1:procedure",
            "display: any -> effect",
            "newline: -> effect",
        ])
        .weight("list car cdr cons set-car! set-cdr! eq? call/cc display", 4.0)
        .weight("Define LambdaList", 2.0)
        .weight("Begin QuoteValue", 0.3)
        .unbound(0.02)
        .expressions::<Phrase<Exp>>()
        .portable("(display {})", |output| output.contains("#<"))
}

pub(crate) fn scm() -> Generator {
    family().weight(ONLY_IN_R5RS, 0.0).weight(QUOTATION, 0.0).weight("Eval", 0.0)
}

pub(crate) fn scmq() -> Generator {
    family().weight(ONLY_IN_R5RS, 0.0).weight("Eval", 0.0).unreachable("Proc")
}

pub(crate) fn scmqe() -> Generator {
    family().weight(ONLY_IN_R5RS, 0.0)
}

pub(crate) fn r5rs() -> Generator {
    family()
        .written(&["Eval: (eval {} (interaction-environment))"])
        .procedures(&[
            "call-with-current-continuation: procedure/1:procedure",
            "values: any ... -> values",
            "call-with-values: procedure/0/values procedure",
            "dynamic-wind: procedure/0/effect procedure/0 procedure/0/effect",
            "map: procedure/1 list -> list",
            "for-each: procedure/1/effect list -> effect",
            "force: promise",
            "write: any -> effect",
            "list? vector? string? char? integer? rational?: any -> boolean",
            "length: list -> integer number",
            "append: list ... -> list",
            "reverse: list -> list",
            "cadr cddr: list",
            "list-tail list-ref: list integer",
            "memq memv member: any list",
            "/ max min: number number -> number",
            "abs floor ceiling round truncate exact->inexact inexact->exact: number -> number",
            "modulo gcd lcm: integer integer -> integer number",
            "zero? positive? negative? exact?: number -> boolean",
            "odd? even?: integer -> boolean",
            "number->string: number -> string",
            "vector: any any ... -> vector",
            "vector-ref: vector index",
            "vector-set!: vector index any -> effect",
            "vector-fill!: vector any -> effect",
            "vector-length: vector -> integer number",
            "vector->list: vector -> list",
            "list->vector: list -> vector",
            "string: char char ... -> string",
            "string-append: string ... -> string",
            "string-ref: string index -> char",
            "string-set!: string index char -> effect",
            "string-length: string -> integer number",
            "string=? string<? string-ci=?: string string -> boolean",
            "string->list: string -> list",
            "string->symbol string->number: string",
            "char-upcase char-downcase: char -> char",
            "char->integer: char -> integer number",
            "char=? char<?: char char -> boolean",
        ])
        .constants(&[
            "1/2 2.5: number",
            "+0: index",
            "#\\a #\\B: char",
            "\"ab\" \"1\": string",
            "'#(0): vector",
            "'(): list",
        ])
        .weight("call-with-current-continuation values call-with-values dynamic-wind map force", 4.0)
        .weight("list car cdr cons set-car! set-cdr! eq? eqv? call/cc display", 2.0)
        .weight("Lambda", 4.0)
        .weight("LambdaList LambdaRest2 LetStar Body And Or Cond Arrow Case Do Quasiquote Macro Eval QuoteCode", 0.3)
        .unreachable("read load call-with-input-file call-with-output-file with-input-from-file with-output-to-file")
}
