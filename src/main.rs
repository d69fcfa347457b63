//! The `denota` binary.

mod allocator;

use std::process::ExitCode;

// A run makes and drops small closures and environments at a great rate.
#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() -> ExitCode {
    allocator::prepare();
    denota::workbench().main()
}
