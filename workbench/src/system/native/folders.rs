//! The folders that `new` looks into and makes. They are for Cargo, so no other system has that command.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
};

pub(crate) fn text_of(file: &Path) -> io::Result<String> {
    fs::read_to_string(file)
}

pub(crate) fn exists(path: &Path) -> bool {
    path.exists()
}

pub(crate) fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

/// `path` from the root, with no links in it.
pub(crate) fn canonical(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize()
}

/// `path` from the root, as it is spelled.
pub(crate) fn absolute(path: &Path) -> io::Result<PathBuf> {
    std::path::absolute(path)
}

/// Whether there is anything at `path` but an empty folder.
pub(crate) fn is_taken(path: &Path) -> bool {
    let is_empty = fs::read_dir(path).is_ok_and(|mut entries| entries.next().is_none());
    !is_empty && fs::symlink_metadata(path).is_ok()
}

/// Whether `path` has the mark that separates the entries of a list such as `PATH`.
pub(crate) fn has_separator_of_lists(path: &Path) -> bool {
    absolute(path).is_ok_and(|whole| std::env::join_paths([whole]).is_err())
}

/// Writes all the files, or else removes whatever it has made, and gives the file that failed.
pub(crate) fn write_all(folder: &Path, files: &[(&str, String)]) -> Result<(), (PathBuf, io::Error)> {
    let mut made = Vec::new();
    for (file, text) in files {
        let path = folder.join(file);
        if let Err(error) = write_new(&path, text, &mut made) {
            made.iter().rev().for_each(|path| drop(fs::remove_file(path).or_else(|_| fs::remove_dir(path))));
            return Err((path, error));
        }
    }
    Ok(())
}

/// Adds the file and each new folder to `made`.
fn write_new(path: &Path, text: &str, made: &mut Vec<PathBuf>) -> io::Result<()> {
    let folders: Vec<_> = path.ancestors().skip(1).filter(|folder| !folder.as_os_str().is_empty()).collect();
    for folder in folders.into_iter().rev().filter(|folder| !folder.is_dir()) {
        fs::create_dir(folder)?;
        made.push(folder.to_owned());
    }
    let mut file = File::create_new(path)?;
    made.push(path.to_owned());
    file.write_all(text.as_bytes())
}
