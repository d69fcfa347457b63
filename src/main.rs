//! The `denota` binary.

use std::process::ExitCode;

// A run makes and drops small closures and environments at a great rate.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    denota::workbench().main()
}
