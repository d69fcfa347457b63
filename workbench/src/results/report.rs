//! The result of a run, as data and as JSON.

use super::answer::Canonical;
use crate::text::source::Position;
use denota_domain::{Limit, Span, Stop, internal::Gap};
use serde_json::{Value, json};

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// A proper answer.
    #[non_exhaustive]
    Value {
        /// The written form.
        value: String,
        /// Whether `run` prints it.
        printed: bool,
    },
    /// The equations give ⊥.
    #[non_exhaustive]
    Bottom {
        /// Why.
        reason: String,
        /// Where the ⊥ arose.
        position: Position,
    },
    /// The equations give an error answer.
    #[non_exhaustive]
    Wrong {
        /// It begins with the equation's message.
        reason: String,
        /// Where.
        position: Position,
    },
    /// The text is not a program of the language.
    #[non_exhaustive]
    SyntaxError {
        /// Why not.
        reason: String,
        /// Where.
        position: Position,
    },
    /// A limit ended the run, so the meaning is not known.
    Exhausted(Limit),
}

/// The phrase at which a run went wrong, or at which the ⊥ that ended it arose.
pub(crate) fn origin(stop: &Stop) -> Option<Span> {
    match stop {
        Stop::Bottom { bottom, site, .. } => bottom.site().and_then(|origin| origin.span).or(site.span),
        Stop::Wrong { site, .. } => site.span,
        Stop::Exhausted(_) => None,
    }
}

impl Outcome {
    pub(crate) fn of(stop: &Stop, position: impl FnOnce(Option<Span>) -> Position) -> Self {
        match stop {
            Stop::Bottom { bottom, .. } => {
                Self::Bottom { reason: bottom.reason().to_owned(), position: position(origin(stop)) }
            }
            Stop::Wrong { message, .. } => Self::Wrong { reason: message.clone(), position: position(origin(stop)) },
            Stop::Exhausted(limit) => Self::Exhausted(*limit),
        }
    }

    /// The name that JSON gives it.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Value { .. } => "value",
            Self::Bottom { .. } => "bottom",
            Self::Wrong { .. } => "wrong",
            Self::SyntaxError { .. } => "syntax-error",
            Self::Exhausted(_) => "exhausted",
        }
    }

    pub(crate) fn exit_code(&self) -> u8 {
        match self {
            Self::Value { .. } => 0,
            Self::Bottom { .. } | Self::Wrong { .. } => 1,
            Self::SyntaxError { .. } => 2,
            Self::Exhausted(_) => 3,
        }
    }
}

/// Everything about one run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The language, with its variations.
    pub language: String,
    /// How the run ended.
    pub outcome: Outcome,
    /// What the program wrote before the end, unless that was streamed.
    pub output: String,
    /// The steps that it took.
    pub steps: u64,
    /// Warnings and the explanation of a failure, for people. Each may hold ANSI colours.
    pub diagnostics: Vec<String>,
    pub(crate) canonical: Option<Box<Canonical>>,
    pub(crate) was_refused_files: bool,
    /// For an error in a file that was loaded: its file and position, and then those of each load that led there.
    pub(crate) loads: Vec<(String, Position)>,
}

impl Report {
    /// The report of a run that did nothing but end so.
    pub(crate) fn new(language: &str, outcome: Outcome) -> Self {
        Self {
            language: language.to_owned(),
            outcome,
            output: String::new(),
            steps: 0,
            diagnostics: Vec::new(),
            canonical: None,
            was_refused_files: false,
            loads: Vec::new(),
        }
    }

    /// The written form of the value, if there is one.
    pub fn value(&self) -> Option<&str> {
        if let Outcome::Value { value, .. } = &self.outcome { Some(value) } else { None }
    }

    /// The value with each state in it written by its meaning, if it has any.
    pub(crate) fn canonical_value(&self) -> Option<&str> {
        let canonical = self.canonical.as_ref()?;
        (self.value()? == canonical.printed).then_some(&canonical.text)
    }

    /// What a verdict cannot compare in the value.
    pub(crate) fn gap(&self) -> Option<Gap> {
        self.canonical_value().and(self.canonical.as_ref()?.gap)
    }

    /// Whether the program ran to its end, with all that it asked for.
    pub(crate) fn has_known_meaning(&self) -> bool {
        !(self.is_rejected() || self.was_refused_files || matches!(self.outcome, Outcome::Exhausted(_)))
    }

    pub(crate) fn is_rejected(&self) -> bool {
        matches!(self.outcome, Outcome::SyntaxError { .. })
    }

    pub(crate) fn json(&self) -> Value {
        let mut object = json!({ "language": self.language, "outcome": self.outcome.name() });
        match &self.outcome {
            Outcome::Value { value, .. } => object["value"] = json!(value),
            Outcome::Bottom { reason, position }
            | Outcome::Wrong { reason, position }
            | Outcome::SyntaxError { reason, position } => {
                object["reason"] = json!(reason);
                object["line"] = json!(position.line);
                object["column"] = json!(position.column);
            }
            Outcome::Exhausted(limit) => object["reason"] = json!(limit.to_string()),
        }
        if let [(file, _), loads @ ..] = &self.loads[..] {
            let load = |(file, at): &(String, Position)| json!({ "file": file, "line": at.line, "column": at.column });
            object["file"] = json!(file);
            object["loads"] = loads.iter().map(load).collect();
        }
        object["output"] = json!(self.output);
        object["steps"] = json!(self.steps);
        object
    }
}
