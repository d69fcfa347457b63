//! The `denota` binary.

#[cfg(feature = "allocator")]
mod allocator;

use std::process::ExitCode;

// A run makes and drops small closures and environments at a great rate.
#[cfg(feature = "allocator")]
#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() -> ExitCode {
    #[cfg(feature = "allocator")]
    allocator::prepare();
    denota::workbench().main()
}
