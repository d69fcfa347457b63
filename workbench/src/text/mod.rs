//! From files to phrases: decoding, places, and the readers. It uses only `system`.

pub(crate) mod input;
pub(crate) mod lexical;
pub(crate) mod reader;
pub(crate) mod readings;
pub(crate) mod scanner;
pub(crate) mod source;
pub(crate) mod sources;
pub(crate) mod spelling;
pub(crate) mod written;
