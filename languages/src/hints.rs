//! What ordinary Scheme has and these levels lack, with what to write instead.

use crate::{r5rs, reader::Sexp};
use denota_domain::Phrase;
use denota_workbench::SyntaxError;

pub(crate) const R5RS_HAS_IT: &str = "R5RS has it: use --lang r5rs";

/// Adds a hint to `error` if `forms`, which a level has rejected, are a program of R5RS.
pub(crate) fn point_to_r5rs(error: SyntaxError, forms: &[Phrase<Sexp>]) -> SyntaxError {
    const HINT: &str = "this is ordinary Scheme, which --lang r5rs accepts";
    match error.help.clone() {
        Some(help) if help == R5RS_HAS_IT => error,
        _ if !r5rs::accepts(forms) => error,
        Some(help) => error.help(format!("{help}\n{HINT}")),
        None => error.help(HINT),
    }
}

/// Advice, if `name` starts a form of ordinary Scheme that is only an identifier here.
pub(crate) fn missing_form(name: &str) -> Option<&'static str> {
    Some(match name {
        "let" | "let*" => "bind with a lambda: (let ((x 1)) (+ x x)) is ((lambda a (+ (car a) (car a))) 1)",
        "letrec" | "letrec*" | "do" => "define the procedure twice, first as #f, and let it call itself",
        "cond" | "case" => "nest (if E E₁ E₂) instead",
        "when" | "unless" => "write (if E E₁ E₂) instead",
        "and" => "write (if E₁ E₂ #f) instead",
        "or" => "write (if E₁ #t E₂) instead",
        "delay" => "write (lambda a E), and call it to force it",
        "quasiquote" => "build the list with `list` and `cons`",
        "define-syntax" | "let-syntax" | "letrec-syntax" | "syntax-rules" => "there are no macros: write out the form",
        _ => return None,
    })
}
