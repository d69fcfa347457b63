//! The proper answer of a program.

use denota_domain::{
    Bottom, Trace, Tracer,
    internal::{Gap, canonical, displayed, noting_gaps},
    recording::{Sketch, Sketcher},
};
use std::{
    any::Any,
    fmt::{self, Display},
    rc::Rc,
};

/// A value with each state in it written by its meaning, and each summand that has no `Display` by its parts.
#[derive(Clone, Debug)]
pub(crate) struct Canonical {
    pub(crate) text: String,
    /// The written form that it stands for. That is public, so a caller may have put another in its place.
    pub(crate) printed: String,
    pub(crate) gap: Option<Gap>,
}

/// A value whose type is forgotten, or none.
#[derive(Clone, Default)]
pub struct AnyValue(Option<Rc<dyn TracedAny>>);

trait TracedAny: Any + Trace {}

impl<S: Any + Trace> TracedAny for S {}

impl AnyValue {
    pub(crate) fn new(value: impl Trace + 'static) -> Self {
        Self(Some(Rc::new(value)))
    }

    pub(crate) fn get<T: 'static>(&self) -> Option<&T> {
        (self.0.as_deref()? as &dyn Any).downcast_ref()
    }
}

impl Trace for AnyValue {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.iter().for_each(|state| (**state).trace(tracer));
    }
}

impl fmt::Debug for AnyValue {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("AnyValue").finish_non_exhaustive()
    }
}

/// A proper answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<C> {
    /// The value, in its written form.
    pub value: String,
    /// Whether `run` and the REPL print the value.
    pub printed: bool,
    /// The context that the program leaves behind.
    pub context: C,
    pub(crate) canonical: Option<Box<Canonical>>,
    /// The reason, if the value turned out to be ⊥.
    pub(crate) bottom: Option<Bottom>,
    /// The state that a `SimpleLanguage` leaves for the next input. Its context cannot hold that, as its type is `()`.
    pub(crate) final_state: AnyValue,
    /// The value itself, if it is a `SimpleLanguage`'s.
    pub(crate) typed: AnyValue,
}

impl<C: Trace> Trace for Answer<C> {
    fn trace(&self, tracer: &mut Tracer) {
        self.context.trace(tracer);
        self.final_state.trace(tracer);
    }

    fn sketch(&self, _: &mut Sketcher) -> Sketch {
        match (Sketch::text(&self.value), &self.canonical) {
            (Sketch::Text(text), Some(canonical)) => Sketch::Inexact(text, canonical.text.clone()),
            (sketch, _) => sketch,
        }
    }
}

impl<C> Answer<C> {
    /// An answer whose value is printed. Verdicts compare that text.
    pub fn new(value: impl Into<String>, context: C) -> Self {
        Self {
            value: value.into(),
            printed: true,
            context,
            canonical: None,
            bottom: None,
            final_state: AnyValue::default(),
            typed: AnyValue::default(),
        }
    }

    /// An answer that prints as `value` displays itself. Verdicts compare each [`State`](denota_domain::State) in it
    /// as a function, however it prints, and a summand with no `Display` by all its parts.
    /// If `value` is the ⊥ of a sum or of a flat domain, the answer is ⊥.
    pub fn of(value: &(impl Display + Trace), context: C) -> Self {
        let (printed, is_inexact) = displayed(value);
        let (text, gap) = noting_gaps(|| if is_inexact { canonical(value) } else { None });
        let canonical = text.map(|text| Box::new(Canonical { text, printed: printed.clone(), gap }));
        Self { canonical, bottom: value.own_bottom().cloned(), ..Self::new(printed, context) }
    }

    /// Sets whether the value is printed. Scheme's unspecified value is not, for example.
    #[must_use]
    pub fn printed(self, printed: bool) -> Self {
        Self { printed, ..self }
    }
}
