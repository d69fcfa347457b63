//! The variation `sicp`: R5RS with what *Structure and Interpretation of Computer Programs* assumes.
//!
//! It uses only what another crate could, and a test builds it as one.

use crate::r5rs::{
    CaseSensitive, Definitions, E, Ep, M, NextForm, R, R5rs, add, displayed_form, onearg, procedure, send, setcar,
    setcdr, twoarg, written_form,
};
use denota_domain::{Step, prelude::*};

/// `random` is Park and Miller's generator. Its state is in the store, so every run draws the same numbers.
const DEFINITIONS: &str = "
    (define true #t)
    (define false #f)
    (define nil '())
    (define the-empty-stream '())
    (define-syntax cons-stream (syntax-rules () ((_ first rest) (#%cons first (#%delay rest)))))
    (define-syntax #%provide (syntax-rules () ((_ export ...) (#%begin))))
    (define random
      (let ((state 20240607) (outcomes 2147483646))
        (define (draw)
          (set! state (modulo (* state 48271) (+ outcomes 1)))
          (- state 1))
        (define (below limit drawn range)
          (if (< range (* 1000 limit))
              (below limit (+ (* drawn outcomes) (draw)) (* range outcomes))
              (modulo drawn limit)))
        (lambda (limit)
          (cond ((not (and (real? limit) (positive? limit)))
                 (error \"random takes a positive number:\" limit))
                ((and (exact? limit) (integer? limit)) (below limit 0 1))
                (else (* limit (/ (draw) (exact->inexact outcomes))))))))";

pub(crate) fn sicp(semantics: &Semantics<R5rs>) -> Result<Semantics<R5rs>, DefinitionError> {
    let semantics = semantics.with(CaseSensitive)?.with(Procedures)?.with(MutableLists)?.given(NextForm);
    Ok(semantics.deriving(|earlier| Definitions::after(earlier, DEFINITIONS)))
}

struct Procedures;

#[semantics]
impl Equations<R5rs> for Procedures {
    #[extend]
    fn procedure(name: &'static str) -> Fun<Seq<E>, Seq<E>, E> {
        match name {
            "inc" => |εs| onearg(εs).then(|ε| add(seq![ε, E::inject(R::from(1))])),
            "dec" => |εs| onearg(εs).then(|ε| add(seq![ε, E::inject(R::from(-1))])),
            "identity" => |εs| onearg(εs).then(|ε| send(ε)),
            "stream-null?" => |εs| onearg(εs).then(|ε: E| send(E::inject(M::from(ε == M::Null)))),
            "error" => |εs| message(εs).then(|text: String| wrong(text)),
            "runtime" => |εs: Seq<E>| {
                cond(
                    εs.length().equals(0),
                    elapsed().then(|r: R| send(E::inject(r))),
                    wrong("wrong number of arguments"),
                )
            },
        }
    }
}

/// In Racket's `#lang sicp` a quoted list can be changed, though a quoted vector or a string cannot.
struct MutableLists;

#[semantics]
impl Equations<R5rs> for MutableLists {
    #[replace]
    fn procedure(name: &'static str) -> Fun<Seq<E>, Seq<E>, E> {
        match name {
            "set-car!" => |εs| twoarg(εs).then(|(ε1, ε2)| setcar(seq![mutable(ε1), ε2])),
            "set-cdr!" => |εs| twoarg(εs).then(|(ε1, ε2)| setcdr(seq![mutable(ε1), ε2])),
        }
    }
}

/// The same value, but mutable if it is a pair.
fn mutable(ε: E) -> E {
    match ε.project::<Ep>() {
        Lifted::Proper((car, cdr, _)) => E::inject((car, cdr, true)),
        Lifted::Bottom(_) => ε,
    }
}

/// The first value as `display` shows it, and the others as `write` does.
fn message(εs: Seq<E>) -> impl Computation<E, Output = String> {
    primitive(move |machine| {
        let shown = |(position, ε)| if position == 0 { displayed_form(ε, machine) } else { written_form(ε, machine) };
        let words = εs.iter().enumerate().map(shown).collect::<Step<Vec<_>>>()?;
        Ok(if words.is_empty() { "error".to_owned() } else { words.join(" ") })
    })
}

/// The steps that the run has taken. Unlike a clock, they are the same each time.
fn elapsed() -> impl Computation<E, Output = R> {
    primitive(|machine| Ok(R::from(i64::try_from(machine.steps()).unwrap_or(i64::MAX))))
}
