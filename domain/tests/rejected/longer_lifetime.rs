use denota_domain::prelude::*;

type Narrow = fn(&'static str) -> &'static str;
type Wide = for<'a> fn(&'a str) -> &'static str;

fn result_of_function(function: Function<(), Narrow>) -> Function<(), Wide> {
    function
}

fn result_of_fun(function: Fun<(), Narrow>) -> Fun<(), Wide> {
    function
}

fn argument_of_function(function: Function<Wide, ()>) -> Function<Narrow, ()> {
    function
}

fn store_of_fun(function: Fun<(), (), Wide>) -> Fun<(), (), Narrow> {
    function
}

fn contents(shared: Shared<Narrow>) -> Shared<Wide> {
    shared
}

fn accepted(continuation: Continuation<Narrow>) -> Continuation<Wide> {
    continuation
}

fn main() {}
