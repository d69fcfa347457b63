//! What a name that is not defined may have been meant for.

use super::lexical::misspelling;
use foldhash::HashMap;
use std::cmp::Reverse;

/// How equations commonly say that a name has no meaning.
const COMPLAINTS: [&str; 8] =
    ["unbound", "undefined", "undeclared", "unknown", "not bound", "not defined", "not declared", "not in scope"];
/// Comparing takes quadratic time, and no one misspells a name of this length by hand.
const LONGEST_NAME: usize = 100;

fn is_in_a_plain_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn ends_any_name(letter: char) -> bool {
    letter.is_whitespace() || "()[]{}\"`,;".contains(letter)
}

/// The name that is at fault, if an error with this `message` about this `phrase` is that of a name with no meaning.
pub(crate) fn undefined_name<'a>(message: &'a str, phrase: &'a str) -> Option<&'a str> {
    let is_name = |text: &&str| !text.is_empty() && !text.contains(ends_any_name);
    let named = message.split('`').nth(1).or_else(|| Some(message.rsplit_once(": ")?.1)).filter(is_name);
    let words = message.replace(named.unwrap_or_default(), "");
    let complains = COMPLAINTS.iter().any(|complaint| words.contains(complaint) || message.starts_with(complaint));
    named.or(Some(phrase).filter(is_name)).filter(|_| complains)
}

/// The nearest spelling among `known` names and the words of `texts`. Of two as near, the commoner is taken.
pub fn near_spelling<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
    texts: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    // A word is cut in two ways, as `n-1` is a name in some languages and a difference in others.
    let words = |text: &'a str| text.split(ends_any_name).chain(text.split(|letter| !is_in_a_plain_name(letter)));
    let is_plain = |word: &str| word.chars().all(|letter| is_in_a_plain_name(letter) || "?!".contains(letter));
    let is_another = |word: &&str| {
        let is_a_piece = name.split(|letter| !is_in_a_plain_name(letter)).any(|piece| piece == *word);
        !is_a_piece && (is_plain(word) || !word.contains(name))
    };
    let mut counts = HashMap::<&str, usize>::default();
    for word in known.into_iter().chain(texts.into_iter().flat_map(words).filter(is_another)) {
        if word != name && name.len() <= LONGEST_NAME && word.len().abs_diff(name.len()) <= name.len() / 2 {
            *counts.entry(word).or_default() += 1;
        }
    }
    let near = counts.into_iter().filter_map(|(word, count)| Some((misspelling(name, word)?, Reverse(count), word)));
    near.min().map(|(.., word)| format!("did you mean `{word}`?"))
}
