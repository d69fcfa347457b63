//! Reads the symbol that a function's comment declares, such as `` `_ ∥ _` ``. A symbol is used, or refused with a
//! reason.

use super::types::{KnownType, Signature, methods::Method};
use crate::notation::spelling;
use syn::ItemFn;

/// What a function's comment says.
pub struct Comment {
    /// The comment's text, which begins with a backquote only if the first thing is a symbol that is to be used.
    pub summary: String,
    /// Why the symbol at the start of the comment is not used.
    pub refusal: Option<String>,
}

impl Comment {
    pub fn of(function: &ItemFn, signature: &Signature) -> Self {
        let text = spelling::documentation(&function.attrs);
        let Some((code, rest)) = text.strip_prefix('`').and_then(|text| text.split_once('`')) else {
            return Self { summary: text.trim_start_matches('`').to_owned(), refusal: None };
        };
        let parameters = function.sig.inputs.len();
        let most = parameters + function.sig.generics.type_params().count() + curried_arity(&signature.result());
        match is_symbol(code, rest, parameters, most) {
            Ok(true) => Self { summary: text, refusal: None },
            verdict => {
                let name = &function.sig.ident;
                let refusal = verdict.err().map(|reason| format!("`{name}` is not shown as `{code}`: {reason}"));
                Self { summary: text.replace("[`", "").replace("`]", "").replace('`', ""), refusal }
            }
        }
    }

    pub fn has_symbol(&self) -> bool {
        self.summary.starts_with('`')
    }
}

impl Method {
    pub fn comment(&self) -> Comment {
        Comment::of(&self.function, &self.signature)
    }
}

/// How many more arguments a result of this type takes.
fn curried_arity(result: &KnownType) -> usize {
    let [argument, applied] = result.argument_and_result();
    let count = if let KnownType::Toolkit(name, parts) = &argument
        && name == "Tuple"
    {
        parts.len()
    } else {
        1
    };
    if matches!(result.name(), "Function" | "Fun") { count + curried_arity(&applied) } else { 0 }
}

/// Whether the `code` at the start of a comment is a symbol, and not just words. A faulty symbol gives an error.
fn is_symbol(code: &str, rest: &str, parameters: usize, most_places: usize) -> Result<bool, String> {
    let is_letter = |letter: char| letter.is_ascii_alphanumeric();
    let letters_beside = |(at, _): (usize, &str)| {
        usize::from(code[..at].ends_with(is_letter)) + usize::from(code[at + 1..].starts_with(is_letter))
    };
    let underscores: Vec<_> = code.match_indices('_').map(letters_beside).collect();
    let (places, stands_alone) = (underscores.len(), rest.is_empty() || rest.starts_with(':'));
    if places == 0 {
        let is_statement = code.trim().is_empty() || code.contains(" : ") || code.contains(" = ");
        return match parameters {
            _ if !stands_alone || is_statement => Ok(false),
            0 => Ok(true),
            _ if code.contains(is_letter) => Ok(false),
            _ => Err("write a `_` in the symbol for each argument".to_owned()),
        };
    }
    let is_rust_name = underscores.iter().all(|letters| *letters == 2) || !(stands_alone || underscores.contains(&0));
    match () {
        () if is_rust_name => Ok(false),
        () if underscores.contains(&2) => {
            Err("each `_` is a place for an argument, so write `-` inside a word".to_owned())
        }
        () if places > most_places => {
            Err(format!("the symbol has {places} places, and the function takes {parameters}"))
        }
        () => Ok(true),
    }
}
