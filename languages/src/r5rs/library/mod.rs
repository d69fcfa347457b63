//! The standard procedures (chapter 6).
//!
//! Those that §7.2.4 defines, and those that call other procedures, are clauses in the notation.
//! The rest are tables of plain Rust, a file for each topic. They share `call` for their arguments,
//! `data` for the way between data and values, `printing`, `ports`, and `opaque` for the values in O.
//!
//! It uses the equations and the expander. It also uses `top_level`, which has the registers and
//! runs the form of `eval`, and `next_form`, which runs those of `load`.

mod arithmetic;
pub(super) mod call;
mod characters;
mod control;
pub(super) mod data;
mod input_output;
mod lists;
mod mathematics;
pub(super) mod opaque;
mod ports;
pub(super) mod printing;
mod sequences;

use crate::r5rs::{
    domains::{Code, E, F, L, M, U},
    procedures::{ascending, car, cdr, cons, cwv, eqv, list, setcar, setcdr, sum, values},
    semantics::R5rs,
    top_level::Registers,
};
use call::Primitive;
use control::{call_cc, dynamic_wind, eval, for_each, force, map, spread};
use denota_domain::{
    definition::{Declaration, Kind},
    expansion::{Draft, SemanticFunction},
    prelude::*,
};
use input_output::{call_with_file, load, with_file};
use opaque::Opaque;
use ports::{Direction, Port};

/// The equations of [`procedure`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Procedures;

#[semantics]
impl Equations<R5rs> for Procedures {
    /// The standard procedure that has a name. A clause, an added one too, binds its name.
    pub fn procedure(name: &'static str, semantics: Semantics<R5rs>) -> Fun<Seq<E>, Seq<E>, E> {
        match name {
            "eqv?" => |εs| eqv(εs),
            "eq?" => |εs| eqv(εs),
            "+" => |εs| sum(εs),
            "<" => |εs| ascending(εs),
            "cons" => |εs| cons(εs),
            "list" => |εs| list(εs),
            "car" => |εs| car(εs),
            "cdr" => |εs| cdr(εs),
            "set-car!" => |εs| setcar(εs),
            "set-cdr!" => |εs| setcdr(εs),
            "apply" => |εs| spread(εs),
            "map" => |εs| map(εs),
            "for-each" => |εs| for_each(εs),
            "force" => |εs| force(εs),
            "call-with-current-continuation" => |εs| call_cc(εs),
            "values" => |εs| values(εs),
            "call-with-values" => |εs| cwv(εs),
            "dynamic-wind" => |εs| dynamic_wind(εs),
            "eval" => |εs| eval(semantics, εs),
            "read" => |εs| input_output::read(semantics, εs),
            "load" => |εs| load(semantics, εs),
            "call-with-input-file" => |εs| call_with_file("call-with-input-file", Direction::Input, εs),
            "call-with-output-file" => |εs| call_with_file("call-with-output-file", Direction::Output, εs),
            "with-input-from-file" => |εs| with_file("with-input-from-file", Direction::Input, εs),
            "with-output-to-file" => |εs| with_file("with-output-to-file", Direction::Output, εs),
        }
    }
}

/// The procedures in plain Rust, with what a typeset definition says of each table.
const TABLES: [(&[Primitive], &str); 7] = [
    (arithmetic::TABLE, "The kinds and order of numbers, and the operations that keep exactness (§6.2)."),
    (mathematics::TABLE, "Powers, roots, the transcendental functions, and complex numbers that are real (§6.2)."),
    (lists::TABLE, "Equivalence (§6.1), booleans (§6.3.1), and pairs and lists (§6.3.2)."),
    (characters::TABLE, "Symbols (§6.3.3), characters (§6.3.4), and the order of strings (§6.3.5)."),
    (sequences::TABLE, "Strings (§6.3.5) and vectors (§6.3.6)."),
    (control::TABLE, "Procedures and promises (§6.4), and the environments of eval (§6.5)."),
    (input_output::TABLE, "Input and output (§6.6)."),
];

fn primitives() -> impl Iterator<Item = &'static Primitive> {
    TABLES.into_iter().flat_map(|(table, _)| table)
}

/// Lists the procedures that have no equations.
#[derive(Clone, Copy, Debug)]
pub(super) struct Primitives;

impl Equations<R5rs> for Primitives {
    fn add_to(semantics: &mut Draft<R5rs>) -> Result<(), DefinitionError> {
        for (table, summary) in TABLES {
            let declared = |primitive: &Primitive| Declaration {
                name: primitive.name,
                file: "library",
                summary,
                kind: Kind::Procedure,
            };
            semantics.declare(table.iter().map(declared));
        }
        Ok(())
    }
}

fn clause_names(semantics: &Semantics<R5rs>) -> impl Iterator<Item = &'static str> {
    let clauses = semantics.equations().filter(|clause| clause.function == <procedure as SemanticFunction<R5rs>>::NAME);
    clauses.map(|clause| clause.name)
}

/// Whether R5RS has a standard procedure `name`.
pub(crate) fn has_procedure(name: &str) -> bool {
    thread_local! {
        static CLAUSES: Vec<&'static str> =
            Semantics::new(Procedures).map_or_else(|_| Vec::new(), |semantics| clause_names(&semantics).collect());
    }
    primitives().any(|primitive| primitive.name == name) || CLAUSES.with(|names| names.contains(&name))
}

/// Puts the standard procedures and the console's ports into `σ`.
pub(super) fn install(semantics: &Semantics<R5rs>, σ: Store<E>) -> (U, Store<E>) {
    let σ = [Direction::Input, Direction::Output]
        .into_iter()
        .fold(σ, |σ, direction| σ.update(direction.register(), Opaque::Port(Port::console(direction)).into()));
    let clauses = clause_names(semantics).map(|name| (name, semantics.denote(procedure, &name)));
    let procedures = primitives().map(|primitive| (primitive.name, primitive.code())).chain(clauses);
    let (ρ, σ) = procedures.fold((Env::constant(L::UNKNOWN), σ), |(ρ, σ), (name, code): (&str, Code)| {
        // The location that holds a standard procedure serves as its identity too.
        let (α, σ) = σ.alloc(E::inject(M::Unspecified));
        (ρ.update(Ide::new(name), α), σ.update(α, E::inject(F::new(α, code))))
    });
    (ρ.update(Ide::new("call/cc"), ρ[Ide::new("call-with-current-continuation")]), σ)
}

impl Direction {
    /// Where the current port is.
    fn register(self) -> L {
        match self {
            Self::Input => Registers::INPUT,
            Self::Output => Registers::OUTPUT,
        }
    }
}
