use denota_domain::prelude::*;
use std::{rc::Rc, sync::Mutex};

#[derive(Trace)]
enum Value {
    Address(Loc),
}

#[derive(Trace)]
struct Direct(#[trace(skip)] Loc);

#[derive(Trace)]
struct Inside(#[trace(skip)] Rc<Mutex<Vec<(Ide, Value)>>>);

#[derive(Trace)]
struct Captured(#[trace(skip)] Rc<Fun<Int, Int>>);

#[derive(Trace)]
#[trace(skip)]
struct Whole(Rc<str>);

fn main() {}
