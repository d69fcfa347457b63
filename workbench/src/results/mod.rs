//! What comes of running programs, as data. It uses `text`, for places.

pub(crate) mod answer;
pub(crate) mod report;
pub(crate) mod trial;
pub(crate) mod verdict;
