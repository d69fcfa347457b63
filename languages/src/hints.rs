//! What ordinary Scheme has and these levels lack, with what to write instead.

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

/// Whether ordinary Scheme has a procedure `name` that the initial environment lacks.
pub(crate) fn is_missing_procedure(name: &str) -> bool {
    const COMMON: &str = "/ abs append assoc assq assv call-with-current-continuation call-with-values dynamic-wind \
        even? expt for-each force gcd integer? length list-ref list-tail list? make-vector map max member memq memv min \
        modulo negative? odd? positive? reverse sqrt values vector vector-ref vector-set! write zero?";
    let path = name.strip_prefix('c').and_then(|rest| rest.strip_suffix('r'));
    let is_selector =
        path.is_some_and(|path| (2..=4).contains(&path.len()) && path.chars().all(|step| "ad".contains(step)));
    is_selector || COMMON.split(' ').any(|known| known == name)
}
