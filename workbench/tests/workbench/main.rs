//! The workbench on small languages of its own.

mod made_at_run_time;
mod reader;
mod simple;
mod verdicts;
mod whole_values;
