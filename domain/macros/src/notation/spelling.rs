//! Turns Rust's names and doc comments into the names and descriptions of a paper.

use heck::{ToKebabCase, ToUpperCamelCase};
use syn::{Attribute, Expr, Lit};

/// The first paragraph of a doc comment, on one line.
pub fn documentation(attributes: &[Attribute]) -> String {
    let lines = attributes.iter().filter(|attribute| attribute.path().is_ident("doc")).filter_map(|attribute| {
        let Expr::Lit(syn::ExprLit { lit: Lit::Str(line), .. }) = &attribute.meta.require_name_value().ok()?.value
        else {
            return None;
        };
        Some(line.value().trim().to_owned())
    });
    lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Splits at the first `separator` outside all brackets. So `[0, 1]` is not split at its comma.
fn split_outside_brackets<'a>(text: &'a str, separator: &str) -> Option<(&'a str, &'a str)> {
    let count = |before: &str, brackets: &str| before.chars().filter(|letter| brackets.contains(*letter)).count();
    let is_outside = |at: &usize| count(&text[..*at], "([{⟨") <= count(&text[..*at], ")]}⟩");
    let at = text.match_indices(separator).map(|(at, _)| at).find(is_outside)?;
    Some((&text[..at], &text[at + separator.len()..]))
}

fn first_sentence(text: &str) -> &str {
    split_outside_brackets(text, ". ").map_or(text, |(first, _)| first).trim_end_matches('.')
}

/// What follows `Q = ` in a comment such as `Q = [0, 1], probabilities.`
pub fn domain_equation(name: &str, attributes: &[Attribute]) -> Option<String> {
    let text = documentation(attributes).replace('`', "");
    let right = first_sentence(&text).strip_prefix(name)?.strip_prefix(" = ")?;
    Some(split_outside_brackets(right, ", ").map_or(right, |(formula, _)| formula).to_owned())
}

/// The metavariable and the description in a type's comment, such as `K, constants.` or `P = L × L, pairs.`
pub fn introduction(attributes: &[Attribute]) -> (String, String) {
    let text = documentation(attributes);
    let sentence = first_sentence(&text);
    // A formula is not a description: the domain's equation shows the formula, or else the Rust type.
    let is_formula = |part: &str| part.contains(['=', '→', '⊥']) || part.starts_with('`');
    let (variable, description) = match split_outside_brackets(sentence, ", ") {
        Some((head, tail)) if !head.contains(' ') => (head, tail),
        Some((head, tail)) if is_formula(head) => ("", tail),
        _ if is_formula(sentence) => ("", ""),
        _ => ("", sentence),
    };
    (variable.to_owned(), description.to_owned())
}

/// The name of a semantic function as shown: the name in a comment such as `ℬ⁺ : …`, or else the Rust name.
pub fn semantic_function(name: &str, attributes: &[Attribute]) -> String {
    let text = documentation(attributes);
    let given = text.split_once(" : ").map(|(head, _)| head).filter(|head| !head.contains([' ', '`']));
    given.map_or_else(|| variable(name), str::to_owned)
}

/// How a variable is shown: `ε1` is ε₁, `εs` is ε*, `ρʹ` is ρ′, and `initial_env` is initial-env.
pub fn variable(name: &str) -> String {
    let stem = name.trim_end_matches(['ʹ', 'ʺ']);
    let primes = name[stem.len()..].replace('ʹ', "′").replace('ʺ', "″");
    let base = stem.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let subscript = |digit: u8| char::from_u32('₀' as u32 + u32::from(digit - b'0'));
    let index: String = stem[base.len()..].bytes().filter_map(subscript).collect();
    match base.strip_suffix('s').filter(|letter| letter.chars().count() == 1) {
        Some(letter) => format!("{letter}{index}*{primes}"),
        None => format!("{}{index}{primes}", words(base)),
    }
}

/// A numeral in superscript digits, or `None` if the text is no numeral.
pub fn superscript(numeral: &str) -> Option<String> {
    numeral.chars().map(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize)).collect()
}

/// How a function is shown: `read_back` is read-back. A leading `_` becomes a prime, as `_f` and `f` differ.
pub fn function(name: &str) -> String {
    words(name) + &"′".repeat(name.len() - name.trim_start_matches('_').len())
}

fn words(name: &str) -> String {
    let words = name.trim_start_matches("r#").trim_start_matches('_');
    if words.is_empty() { "_".to_owned() } else { words.replace('_', "-") }
}

/// The keyword that an S-expression has for a constructor: `IfZero` is if-zero.
pub fn constant(name: &str) -> String {
    name.to_kebab_case()
}

/// How a constructor is shown as a value: `EndOfFile` is end-of-file. A name that is not capitalised words is
/// unchanged, since `ADD` is not `Add`, nor `Σ` σ.
pub fn element(name: &str) -> String {
    let words = name.to_kebab_case();
    let is_words = name.is_ascii() && name.contains(char::is_lowercase) && words.to_upper_camel_case() == name;
    if is_words { words } else { name.to_owned() }
}
