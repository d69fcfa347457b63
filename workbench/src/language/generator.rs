//! What a language tells the search about its programs, besides their derived grammar.

use denota_domain::{
    Syntax,
    grammar::{Production, Sort, Tree, concrete::Concrete},
};
use std::{fmt, panic::RefUnwindSafe, rc::Rc, sync::Arc};

/// How to make programs of a language.
///
/// [`Generator::of`] is enough to begin with. It goes by the binders that the syntax declares. In
/// S-expressions that declare none, it takes a production that is only an identifier for a use of a
/// variable, and any other identifier for one that is bound in the fields after it. The
/// other methods make more of the programs do real work.
///
/// A *signature* has a word for each field of a production or argument of a procedure, and perhaps
/// `->` and the kinds of the result. Kinds, such as `number`, are any words that the language likes.
/// They are advice: now and then a program has the wrong kind or number of arguments on purpose.
///
/// | word | the field is |
/// |---|---|
/// | `any`, `KIND` | any phrase, or one of that kind. A sequence has any number of them |
/// | `procedure/2`, `procedure/1:KIND/KIND` | a procedure of that many arguments, perhaps with their kind and that of its result |
/// | `effect` | a phrase that is there for its effect. Others are chosen there more seldom |
/// | `result` | the phrase whose value the form has. In a sequence, those before the last are effects |
/// | `body` | the same for the result of the procedure that the form is |
/// | `operator` | the procedure that is called with the next field |
/// | `binds`, `binds:KIND+KIND` | names, or pairs of a name and its value, that are in scope in the later fields |
/// | `defines` | a name for the value of the next field, in scope to the end of the sequence around the form |
/// | `uses` | a name that is in scope |
/// | `quoted` | a phrase that is data. `equiv` leaves such forms out |
/// | `...` | after a procedure's last argument: any number more of that kind |
///
/// ```
/// use denota_domain::prelude::*;
/// use denota_workbench::Generator;
///
/// #[derive(Syntax)]
/// enum Exp {
///     Number(i64),
///     Variable(Ide),
///     Lambda(Vec<Ide>, Phrase<Exp>),
///     #[syntax(bare)]
///     Call(Phrase<Exp>, Phrases<Exp>),
/// }
///
/// Generator::of::<Phrase<Exp>>()
///     .forms(&["Number: any -> number", "Lambda: binds body -> procedure", "Call: operator any"])
///     .procedures(&["+: number ... -> number"]);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Generator {
    pub(crate) sort: Sort,
    pub(crate) forms: Vec<&'static str>,
    pub(crate) procedures: Vec<&'static str>,
    pub(crate) constants: Vec<&'static str>,
    pub(crate) templates: Vec<&'static str>,
    pub(crate) weights: Vec<(&'static str, f32)>,
    pub(crate) unbound: f32,
    pub(crate) unreachable: Vec<&'static str>,
    pub(crate) hole: Option<Sort>,
    pub(crate) portable: Option<Portable>,
    pub(crate) seeds: Vec<String>,
    pub(crate) function: Option<ProgramFunction>,
}

/// From a random number to a program.
#[derive(Clone)]
pub(crate) struct ProgramFunction(pub(crate) Arc<dyn Fn(u64) -> Tree + Send + Sync + RefUnwindSafe>);

impl fmt::Debug for ProgramFunction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("<function>")
    }
}

/// How a program is put to another implementation, which prints only what it is told to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable {
    pub(crate) printing: &'static str,
    pub(crate) is_open: fn(&str) -> bool,
}

impl Generator {
    /// Programs of the type `P`, written as its derived syntax is.
    pub fn of<P: Syntax>() -> Self {
        Self::of_sort(P::SORT)
    }

    /// As [`of`](Self::of), for a grammar that no type has.
    #[doc(hidden)]
    pub fn of_sort(sort: Sort) -> Self {
        let generator = Self {
            sort,
            forms: Vec::new(),
            procedures: Vec::new(),
            constants: Vec::new(),
            templates: Vec::new(),
            weights: Vec::new(),
            unbound: 0.5,
            unreachable: Vec::new(),
            hole: None,
            portable: None,
            seeds: Vec::new(),
            function: None,
        };
        // With no binders, as in a While language, every variable is one that is not in scope.
        if generator.written_grammar().is_some() && !generator.has_binders() {
            generator.unbound(2.0)
        } else {
            generator
        }
    }

    /// The grammar that programs are printed by, unless they are S-expressions or the advice has templates.
    pub(crate) fn written_grammar(&self) -> Option<Rc<Concrete>> {
        Concrete::of(self.sort)?.ok().filter(|_| self.templates.is_empty())
    }

    pub(crate) fn has_binders(&self) -> bool {
        let binds = |production: &Production| (0..production.fields.len()).any(|field| production.has_binders(field));
        self.sort.categories().iter().flat_map(|category| category.productions).any(binds)
    }

    /// Programs from a function of your own, which is given a random number. They are shrunk as any others are.
    pub fn from_function<P: Syntax>(program: fn(u64) -> P) -> Self {
        Self { function: Some(ProgramFunction(Arc::new(move |random| program(random).to_tree()))), ..Self::of::<P>() }
    }

    /// Adds programs to try first, and to build on. They are read as the derived syntax says.
    pub fn seeds(mut self, programs: &[impl AsRef<str>]) -> Self {
        self.seeds.extend(programs.iter().map(|text| text.as_ref().to_owned()));
        self
    }

    /// Gives productions their signatures, as in `"If: any result result"`.
    pub fn forms(mut self, signatures: &[&'static str]) -> Self {
        self.forms.extend(signatures);
        self
    }

    /// Adds initial procedures, as in `"cons car-of: any any -> pair"`. Several names may share a signature.
    pub fn procedures(mut self, signatures: &[&'static str]) -> Self {
        self.procedures.extend(signatures);
        self
    }

    /// Adds words that may stand where a variable does, with their kinds, as in `"0.5 1/3: number"`.
    pub fn constants(mut self, constants: &[&'static str]) -> Self {
        self.constants.extend(constants);
        self
    }

    /// For a parser of your own, says how productions are written, as in `"Plus: ({} + {})"`. `{0}` is the first field again.
    pub fn written(mut self, templates: &[&'static str]) -> Self {
        self.templates.extend(templates);
        self
    }

    /// Makes the productions, procedures or constants in `names` this many times as likely. 0 leaves them out.
    pub fn weight(mut self, names: &'static str, factor: f32) -> Self {
        self.weights.extend(names.split_whitespace().map(|name| (name, factor)));
        self
    }

    /// How likely a variable that is not in scope is, against one that is. The default is 0.5,
    /// or 2 for a written syntax with no binders.
    pub fn unbound(self, factor: f32) -> Self {
        Self { unbound: factor, ..self }
    }

    /// Names clauses that no generated program can reach, such as one for a phrase with no written form.
    pub fn unreachable(mut self, clauses: &'static str) -> Self {
        self.unreachable.extend(clauses.split_whitespace());
        self
    }

    /// Says that `equiv` compares phrases of the type `P`. The default is those that a program is made of,
    /// or for a written syntax the outermost category that has both.
    pub fn expressions<P: Syntax>(self) -> Self {
        Self { hole: Some(P::SORT), ..self }
    }

    /// For `check --against`: `printing`, such as `(display {})`, goes around the last expression of a
    /// program, and programs whose output `is_open` are left out, as implementations may differ on them.
    pub fn portable(self, printing: &'static str, is_open: fn(&str) -> bool) -> Self {
        Self { portable: Some(Portable { printing, is_open }), ..self }
    }
}
