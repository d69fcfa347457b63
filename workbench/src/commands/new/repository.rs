//! From the ways in which git lets a repository be written to the only one that Cargo takes, a URL.

use super::is_checkout;
use crate::system::native::folders::{canonical, exists, is_folder};
use std::path::Path;

const SCHEMES: [&str; 5] = ["https", "http", "ssh", "git", "file"];

/// The URL of the repository that is `given`, or else what to write. Nothing is fetched.
pub(super) fn url(given: &str) -> Result<String, String> {
    if let Some((scheme, rest)) = given.split_once("://") {
        return check_url(&scheme.to_ascii_lowercase(), rest).map(|()| given.to_owned());
    }
    // As in git, a colon before any slash ends the name of a host.
    match given.split_once(':').filter(|(host, _)| !host.contains('/') && !Path::new(given).is_absolute()) {
        Some((host, path)) => of_scp_address(host, path),
        None if is_folder(Path::new(given)) => of_folder(Path::new(given)),
        None => Err("it is neither a URL, such as `https://HOST/PATH`, nor a folder".to_owned()),
    }
}

fn check_url(scheme: &str, rest: &str) -> Result<(), String> {
    match scheme {
        // A path with escapes, or on another machine, is left for Cargo to look for.
        "file" if Path::new(rest).is_absolute() && !rest.contains(['%', '#', '?']) => check_folder(Path::new(rest)),
        "file" => Ok(()),
        _ if SCHEMES.contains(&scheme) => check_host(rest.split_once('/').map_or(rest, |(authority, _)| authority)),
        _ => Err(format!("its URL begins with one of {}", SCHEMES.map(|own| format!("`{own}://`")).join(", "))),
    }
}

/// `authority` is `[USER@]HOST[:PORT]`.
fn check_host(authority: &str) -> Result<(), String> {
    let address = authority.rsplit_once('@').map_or(authority, |(_, address)| address);
    // An IPv6 address has colons of its own, in brackets.
    let (host, port) = address.rsplit_once(':').filter(|_| !address.ends_with(']')).unwrap_or((address, ""));
    if host.is_empty() || host.contains(|mark: char| mark.is_whitespace() || "<>^|\\".contains(mark)) {
        return Err("it has no host, or one that no URL can have".to_owned());
    }
    if !port.is_empty() && port.parse::<u16>().is_err() {
        return Err(format!("`{port}` is not a port: in a URL, `/` comes between the host and the path"));
    }
    Ok(())
}

/// A relative path starts at the root on a forge, and in the user's home on any other server.
fn of_scp_address(host: &str, path: &str) -> Result<String, String> {
    check_host(host)?;
    if path.starts_with(['/', '~']) {
        return Ok(format!("ssh://{host}/{}", escaped(path.trim_start_matches('/'))));
    }
    let path = escaped(path);
    Err(format!(
        "write `ssh://{host}/{path}` for a forge such as GitHub, or `ssh://{host}/~/{path}` for a folder in the user's home"
    ))
}

fn of_folder(folder: &Path) -> Result<String, String> {
    check_folder(folder)?;
    let whole = canonical(folder).map_err(|error| error.to_string())?;
    let text = whole.to_str().ok_or("a manifest cannot hold a path that is not Unicode")?;
    let text = if cfg!(windows) { text.trim_start_matches(r"\\?\").replace('\\', "/") } else { text.to_owned() };
    Ok(format!("file:///{}", escaped(text.trim_start_matches('/'))))
}

/// What a bare repository holds cannot be seen without git.
fn check_folder(folder: &Path) -> Result<(), String> {
    let is_bare = exists(&folder.join("HEAD")) && is_folder(&folder.join("objects"));
    match exists(&folder.join(".git")) {
        true if !is_checkout(folder) => Err("that repository is not Denota's".to_owned()),
        false if !is_bare => Err("it is not a git repository; for a plain folder, use `--path`".to_owned()),
        _ => Ok(()),
    }
}

/// A path as a URL has it.
fn escaped(path: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte);
    path.bytes()
        .map(|byte| if is_plain(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") })
        .collect()
}
