//! What the workbench needs to know about a language. It uses `results` and `text`.
//!
//! A language under its chosen variations is a value that implements [`Core`], which is enough to run programs. All
//! else is among its [`Abilities`]. `compiled` makes such a value of a type that implements `Language`.

pub(crate) mod abilities;
pub(crate) mod compiled;
pub(crate) mod generator;
pub(crate) mod property;

use crate::{
    results::answer::Answer,
    text::input::{Input, SyntaxError},
};
use abilities::Abilities;
use denota_domain::{Comp, Storable, Store, Trace, definition::Definition};

/// What every language can do. Its `Trace` marks any locations that the language itself holds.
pub trait Core: Trace + Sized + 'static {
    /// The abstract syntax of programs.
    type Program;
    /// What the store holds, or `()` if there is none.
    type Stored: Storable;
    /// What one input of the REPL leaves for the next besides the store, such as an environment.
    type Context: Storable;

    /// The equations as data, with their grammar and their domains.
    fn definition(&self) -> Definition;

    /// The context and the store in which a program starts.
    fn initial(&self) -> (Self::Context, Store<Self::Stored>);

    /// Reads a program, after the inputs that left `context` and `store`.
    fn read(
        &self,
        context: &Self::Context,
        store: &Store<Self::Stored>,
        input: Input<'_>,
    ) -> Result<Self::Program, SyntaxError>;

    /// The denotation of a program, in a context.
    fn meaning(&self, program: &Self::Program, context: &Self::Context) -> Meaning<Self>;

    /// What else the language can do.
    fn abilities(&self) -> Abilities<Self> {
        Abilities::default()
    }
}

/// The denotation of a whole program of the language `C`.
pub type Meaning<C> = Comp<Answer<<C as Core>::Context>, <C as Core>::Stored>;
