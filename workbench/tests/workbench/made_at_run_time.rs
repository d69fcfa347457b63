//! A language that is put together from a text while the test runs has every command, on a system that is in memory.

use denota_domain::{
    Equation, Site, Term,
    definition::{Declaration, Definition, Kind},
    grammar::{
        Grouping, Production, Sort, Tree,
        details::{Conventions, Details, Piece, Template},
        made::MadeCategory,
    },
    prelude::*,
};
use denota_workbench::{
    Answer, Generator, Input, Property, Runner, SyntaxError, Workbench,
    internal::{Abilities, Core, Description, Meaning, System, read_tree},
};
use std::{
    collections::HashMap,
    ffi::OsString,
    io::{self, BufRead, Read, Write},
    path::{Path, PathBuf},
    sync::Mutex,
    time::Duration,
};

/// Its name, each operator with its meaning, and each variation with the meaning that it gives an operator.
const TEXT: &str = "sums; Plus + add; Or | max; variation least Or min";

fn forever<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

#[derive(Clone)]
struct Calculator {
    sort: Sort,
    /// For each operator, the name of its production, its word, and the name of its function.
    operators: Vec<[&'static str; 3]>,
    clauses: Vec<&'static Equation>,
    /// Where the fixed point of `count` is cut.
    bound: Option<Bounded>,
}

impl Trace for Calculator {
    fn trace(&self, _: &mut denota_domain::Tracer) {}
}

/// `Exp ::= n | count Exp | Exp operator Exp`, where earlier operators bind tighter.
fn grammar(operators: &[[&'static str; 3]]) -> Sort {
    let exp = MadeCategory::declare("Exp");
    let production = |name, fields: Vec<Sort>, pieces: Vec<Piece>, level, grouping| {
        let template = Template { pieces: pieces.leak(), level, grouping, is_nearest: false, operands: &[] };
        let templates = std::slice::from_ref(forever(template));
        let details = Details { owner: exp.sort(), templates, extends: false, scopes: &[], declares: &[], spaces: &[] };
        Production::new("Exp", name, None, fields.leak()).with_details(forever(details))
    };
    let mut productions = vec![
        production("Number", vec![Sort::Integer(Some((0, 99)))], vec![Piece::Hole(0)], None, None),
        production("Count", vec![exp.sort()], vec![Piece::Word("count"), Piece::Space, Piece::Hole(0)], Some(9), None),
    ];
    for ([name, word, _], level) in operators.iter().zip((1..9).rev()) {
        let pieces = vec![Piece::Hole(0), Piece::Space, Piece::Word(word), Piece::Space, Piece::Hole(1)];
        productions.push(production(name, vec![exp.sort(); 2], pieces, Some(level), Some(Grouping::Left)));
    }
    exp.define(productions, &Conventions::NONE)
}

fn clauses(operators: &[[&'static str; 3]]) -> Vec<&'static Equation> {
    let [n, a, b] = ["n", "a", "b"].map(|name| Term::Variable(name, name));
    let meaning = |phrase| Term::Brackets("E", forever(phrase));
    let clause = |name, phrase, right| Equation::new("E", name, meaning(phrase), right);
    let applied = |function, arguments: Vec<Term>| Term::Apply(forever(Term::Name(function)), arguments.leak());
    let count = Term::Form(vec![Term::Keyword("count "), a].leak());
    let mut clauses =
        vec![clause("Number", n, n), clause("Count", count, applied("counted", vec![meaning(a)])).fixed_point("count")];
    for [name, word, function] in operators {
        let phrase = Term::Form(vec![a, Term::Keyword(format!(" {word} ").leak()), b].leak());
        clauses.push(clause(name, phrase, applied(function, vec![meaning(a), meaning(b)])));
    }
    clauses.into_iter().map(forever).collect()
}

#[notation]
fn counting() -> Function<Fun<i64, i64>, Fun<i64, i64>> {
    |again| |n: i64| if n == 0 { send(0) } else { again(n - 1).then(|m| send(m + 1)) }
}

#[notation]
fn counted(operand: Comp<i64>, count: Fun<i64, i64>) -> Comp<i64> {
    operand.then(|n| count(n))
}

#[notation]
fn combined(function: &'static str, left: Comp<i64>, right: Comp<i64>) -> Comp<i64> {
    left.then(|m: i64| {
        right.then(|n: i64| match function {
            "add" => send(m + n),
            "max" => send(m.max(n)),
            _ => send(m.min(n)),
        })
    })
}

#[notation]
fn answer(value: Comp<i64>) -> Fun<(), Answer<()>> {
    || value.then(|n| send(Answer::of(&n, ())))
}

impl Calculator {
    fn denote(&self, tree: &Tree) -> Comp<i64> {
        let (name, fields) = tree.as_form("Exp").unwrap();
        let site =
            Site { span: tree.span(), equation: self.clauses.iter().copied().find(|clause| clause.name == name) };
        match fields {
            [Tree::Integer(n)] => Comp::new(site, n.to_i64().unwrap(), |n, (), _| Ok(*n)),
            [operand] => Comp::new(site, (self.denote(operand), self.bound.fix(counting())), |parts, (), machine| {
                machine.tail_call(counted(parts.0.clone(), parts.1.clone()))
            }),
            _ => {
                let [.., function] = *self.operators.iter().find(|[own, ..]| *own == name).unwrap();
                let parts = (function, self.denote(&fields[0]), self.denote(&fields[1]));
                Comp::new(site, parts, |parts, (), machine| {
                    machine.tail_call(combined(parts.0, parts.1.clone(), parts.2.clone()))
                })
            }
        }
    }
}

impl Core for Calculator {
    type Program = Tree;
    type Stored = ();
    type Context = ();

    fn definition(&self) -> Definition {
        let signature = Term::Infix("→", &[Term::Domain("Exp"), Term::Domain("Z")]);
        let kind = Kind::Semantic { shown: "E", signature, stored: None };
        let mut definition = Definition::default();
        definition.declarations.push(Declaration { name: "E", file: "", summary: "", kind });
        definition.clauses = self.clauses.clone();
        definition
    }

    fn initial(&self) -> ((), Store<()>) {
        Default::default()
    }

    fn read(&self, (): &(), _: &Store<()>, input: Input<'_>) -> Result<Tree, SyntaxError> {
        read_tree(self.sort, input)
    }

    fn meaning(&self, program: &Tree, (): &()) -> Meaning<Self> {
        answer(self.denote(program))
    }

    fn abilities(&self) -> Abilities<Self> {
        let (mut abilities, sort) = (Abilities::<Self>::default(), self.sort);
        abilities.expanding = Some(|program| Ok(format!("{program}\n")));
        abilities.approximating = Some(|language, _, n| Some(Self { bound: Some(Bounded(n)), ..language.clone() }));
        abilities.guidance.fixed_points = vec!["count"];
        abilities.guidance.generator = Box::new(move || Some(Generator::of_sort(sort)));
        abilities.guidance.properties =
            Box::new(|| vec![Property::new("zero", "", |trial| trial.reports[0].value() == Some("0"))]);
        abilities
    }
}

fn workbench(text: &str) -> Workbench {
    let lines: Vec<Vec<&'static str>> =
        text.to_owned().leak().split(';').map(|line| line.split_whitespace().collect()).collect();
    let operators: Vec<[&str; 3]> = lines.iter().filter_map(|line| line[..].try_into().ok()).collect();
    let variations: Vec<[&str; 4]> = lines.iter().filter_map(|line| line[..].try_into().ok()).collect();
    let (sort, known) = (grammar(&operators), Mutex::new(HashMap::new()));
    Workbench::new("made").described(Description {
        name: lines[0][0],
        summary: "A calculator",
        variations: variations.iter().map(|[_, name, ..]| (*name, "")).collect(),
        properties: vec![("zero", "")],
        expands: true,
        start: Box::new(move |name, chosen| {
            let mut operators = operators.clone();
            for [_, _, operator, function] in variations.iter().filter(|[_, name, ..]| chosen.contains(name)) {
                operators.iter_mut().find(|[name, ..]| name == operator).unwrap()[2] = function;
            }
            let clauses = known.lock().unwrap().entry(operators.clone()).or_insert_with(|| clauses(&operators)).clone();
            Ok(Runner::of(name, Calculator { sort, operators, clauses, bound: None }))
        }),
    })
}

/// A system with no terminal, no threads and no other programs. Standard input and output are files like any other.
struct InMemory {
    arguments: Vec<OsString>,
    files: &'static Mutex<HashMap<PathBuf, Vec<u8>>>,
}

struct OpenFile(&'static Mutex<HashMap<PathBuf, Vec<u8>>>, PathBuf);

impl Write for OpenFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().entry(self.1.clone()).or_default().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl System for InMemory {
    fn arguments(&self) -> Vec<OsString> {
        self.arguments.clone()
    }

    /// It gives a line at a time, so that no reader takes more than it uses.
    fn input(&self) -> Box<dyn BufRead> {
        let mut files = self.files.lock().unwrap();
        let unread = files.entry("input".into()).or_default();
        let length = unread.iter().position(|byte| *byte == b'\n').map_or(unread.len(), |end| end + 1);
        Box::new(io::Cursor::new(unread.drain(..length).collect::<Vec<_>>()))
    }

    fn print(&self, text: &str) -> io::Result<()> {
        OpenFile(self.files, "output".into()).write_all(text.as_bytes())
    }

    fn complain(&self, line: &str) {
        writeln!(OpenFile(self.files, "errors".into()), "{line}").unwrap();
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        let bytes = self.files.lock().unwrap().get(path).cloned().ok_or(io::ErrorKind::NotFound)?;
        Ok(Box::new(io::Cursor::new(bytes)))
    }

    fn create(&self, path: &Path) -> io::Result<Box<dyn Write>> {
        Ok(Box::new(OpenFile(self.files, path.to_owned())))
    }

    fn now(&self) -> Duration {
        Duration::ZERO
    }
}

/// The exit code of a command, and what it leaves in `file`.
fn command(arguments: &[&str], file: &str) -> (u8, String) {
    let given = [("sum.txt", "1 + 2 | 7 + 1"), ("input", "1 +\n2\n:lang sums+least\n3 | 4\n")];
    let files = forever(Mutex::new(given.map(|(name, text)| (name.into(), text.into())).into()));
    let arguments = ["made"].iter().chain(arguments).map(OsString::from).collect();
    let code = workbench(TEXT).main_on(forever(InMemory { arguments, files }));
    let text = files.lock().unwrap().remove(Path::new(file));
    (code, String::from_utf8(text.unwrap_or_default()).unwrap())
}

#[track_caller]
fn expect(arguments: &[&str], file: &str, code: u8, parts: &[&str]) {
    let (found, text) = command(arguments, file);
    assert!(found == code && parts.iter().all(|part| text.contains(part)), "{arguments:?} exits {found}:\n{text}");
}

#[test]
fn it_runs_programs() {
    assert_eq!(command(&["run", "sum.txt"], "output"), (0, "8\n".to_owned()));
    assert_eq!(command(&["run", "--lang", "sums+least", "sum.txt"], "output"), (0, "3\n".to_owned()));
    assert_eq!(command(&["repl"], "output"), (0, "3\n3\n".to_owned()));
    assert_eq!(command(&["expand", "-e", "((1)+(2|3))"], "output"), (0, "1 + (2 | 3)\n".to_owned()));
    expect(&["compare", "sum.txt"], "output", 1, &["sums+least  3", "differ"]);
    expect(&["run", "-e", "1 + + 2"], "errors", 2, &["<-e>:1:5"]);
    expect(&["run", "--fuel", "20", "-e", "count 99"], "errors", 3, &["out of fuel"]);
}

#[test]
fn it_has_approximants() {
    let (code, text) = command(&["approx", "--json", "--upto", "3", "-e", "count 2"], "output");
    let outcomes: Vec<_> = text.split(r#""outcome":""#).skip(1).filter_map(|rest| rest.split('"').next()).collect();
    assert_eq!((code, &outcomes[..4]), (0, &["bottom", "bottom", "bottom", "value"][..]), "{text}");
}

#[test]
fn it_is_searched() {
    expect(&["check", "-l", "sums", "-l", "sums+least", "--count", "500"], "output", 1, &["0 | 1\n"]);
    expect(&["check", "--count", "300"], "output", 0, &["every clause was reached"]);
    expect(&["check", "--property", "zero", "--count", "300"], "output", 1, &["made run --lang sums -e 1\n"]);
    expect(&["equiv", "--count", "300", "-e", "1 + 2", "-e", "3"], "output", 0, &["300 contexts"]);
    expect(&["equiv", "--count", "300", "-e", "1 | 2", "-e", "3"], "output", 1, &["1 | 2"]);
    expect(&["check", "--against", "other {}"], "errors", 2, &["other programs cannot be run here"]);
}

#[test]
fn it_is_shown() {
    expect(&["equations"], "output", 0, &["E : Exp → Z", "E⟦a | b⟧ = max"]);
    expect(&["equations", "-l", "sums+least", "--format", "latex"], "output", 0, &["\\begin{document}", "min"]);
    expect(&["trace", "-e", "1 + 2"], "output", 0, &["E⟦1 + 2⟧", "‹Plus›"]);
    expect(&["trace", "sum.txt", "--html", "page.html"], "page.html", 0, &["<!doctype html", "1 + 2 | 7 + 1"]);
    expect(&["languages"], "output", 0, &["sums", "least"]);
    expect(&["completions", "bash"], "output", 0, &["sums+least"]);
    expect(&["--help"], "output", 0, &["Usage: made"]);
}
