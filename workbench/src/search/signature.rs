//! Reads the signatures in a [`Generator`](super::generator::Generator)'s advice, such as `any any -> pair`.

use crate::text::lexical::misspelling;
use denota_domain::internal::scoping::FieldScoping;

const ROLES: [&str; 8] = ["any", "result", "body", "operator", "binds", "defines", "uses", "quoted"];

/// A set of kinds, with a bit for each. A kind is a word of the advice, such as `number`.
pub(super) type Kinds = u64;

/// The empty set: any kind will do, or none is known.
pub(super) const ANY: Kinds = 0;
pub(super) const PROCEDURE: Kinds = 1;
pub(super) const EFFECT: Kinds = 2;
/// Whatever shows in an answer, which a procedure or an effect hardly does.
pub(super) const SHOWN: Kinds = 4;

/// What is wanted of a phrase, or known about a variable.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Description {
    pub(super) kinds: Kinds,
    /// The number of parameters. Like the kinds below, it is only for a procedure.
    pub(super) arity: Option<usize>,
    pub(super) parameter_kinds: Kinds,
    pub(super) result_kinds: Kinds,
}

impl Description {
    pub(super) fn of(kinds: Kinds) -> Self {
        Self { kinds, ..Self::default() }
    }
}

/// What a field or an argument is for. [`Generator`](super::generator::Generator) explains the word for each.
#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    Is(Description),
    Result,
    Body,
    Operator,
    Binds(Kinds),
    Defines,
    Uses,
    Quoted,
    /// The syntax declares that the field has binders. The advice has no word for this role.
    Declares(FieldScoping),
    /// The syntax declares that the field uses names of this space, and not variables. The advice has no word for it.
    Names(&'static str),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Signature {
    pub(super) roles: Vec<Role>,
    /// Whether the last argument may be repeated.
    pub(super) is_variadic: bool,
    /// The kinds of the result.
    pub(super) gives: Kinds,
}

/// The names of the kinds, in the order of their bits.
pub(super) struct KindNames(Vec<&'static str>);

impl Default for KindNames {
    fn default() -> Self {
        Self(vec!["procedure", "effect", "shown"])
    }
}

/// The names before the colon of `entry`, and the text after it.
pub(super) fn split_entry(entry: &'static str) -> Result<(impl Iterator<Item = &'static str>, &'static str), String> {
    let (names, rest) = entry.split_once(": ").ok_or_else(|| format!("`{entry}` needs a `: ` after its names"))?;
    Ok((names.split_whitespace(), rest))
}

impl KindNames {
    pub(super) fn kinds(&mut self, words: &'static str) -> Result<Kinds, String> {
        words.split([' ', '+']).filter(|word| !["", "any"].contains(word)).try_fold(ANY, |kinds, word| {
            let position = self.0.iter().position(|known| *known == word).unwrap_or_else(|| {
                self.0.push(word);
                self.0.len() - 1
            });
            let bit = Kinds::checked_shl(1, position as u32).ok_or("there are more than 64 kinds")?;
            Ok(kinds | bit)
        })
    }

    /// Any word can be a kind, so a slip shows only as a kind that nothing gives, and that is nearly another word.
    pub(super) fn refuse_misspellings<'a>(
        &self,
        signatures: impl Iterator<Item = &'a Signature>,
    ) -> Result<(), String> {
        let given = signatures.fold(PROCEDURE | EFFECT | SHOWN, |given, signature| given | signature.gives);
        let names = |are_given: bool| {
            self.0.iter().zip(0..).filter(move |(_, bit)| (given >> bit & 1 == 1) == are_given).map(|(name, _)| *name)
        };
        for word in names(false) {
            if let Some(meant) = ROLES.into_iter().chain(names(true)).find(|other| misspelling(word, other).is_some()) {
                return Err(format!("nothing gives the kind `{word}`: did you mean `{meant}`?"));
            }
        }
        Ok(())
    }

    pub(super) fn signature(&mut self, text: &'static str) -> Result<Signature, String> {
        let (fields, gives) = text.split_once("->").unwrap_or((text, ""));
        let words = fields.split_whitespace().filter(|word| *word != "...");
        let roles = words.map(|word| self.role(word)).collect::<Result<_, _>>()?;
        Ok(Signature { roles, is_variadic: fields.contains("..."), gives: self.kinds(gives)? })
    }

    fn role(&mut self, word: &'static str) -> Result<Role, String> {
        Ok(match word {
            "result" => Role::Result,
            "body" => Role::Body,
            "operator" => Role::Operator,
            "defines" => Role::Defines,
            "uses" => Role::Uses,
            "quoted" => Role::Quoted,
            "binds" => Role::Binds(ANY),
            _ if let Some(kinds) = word.strip_prefix("binds:") => Role::Binds(self.kinds(kinds)?),
            _ if let Some(rest) = word.strip_prefix("procedure/") => {
                let (taken, result) = rest.split_once('/').unwrap_or((rest, ""));
                let (arity, parameters) = taken.split_once(':').unwrap_or((taken, ""));
                let arity = Some(arity.parse().map_err(|_| format!("`{word}` needs a number of arguments"))?);
                Role::Is(Description {
                    kinds: PROCEDURE,
                    arity,
                    parameter_kinds: self.kinds(parameters)?,
                    result_kinds: self.kinds(result)?,
                })
            }
            _ => Role::Is(Description::of(self.kinds(word)?)),
        })
    }
}
