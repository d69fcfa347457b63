//! The reader of Scheme, and the parser of ScmQE.

#![no_main]

mod same_when_saved;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| same_when_saved::check(denota::workbench, "scmqe", bytes));
