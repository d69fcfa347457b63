//! Threads that work on the same system as the one that starts them.

use super::{memory, on, system};
use std::thread::{Builder, Scope};

/// Starts threads, which may borrow from outside [`scope`].
pub(crate) struct Spawner<'scope, 'outside>(&'scope Scope<'scope, 'outside>);

/// Does `work`, and then waits for the threads that it has started.
pub(crate) fn scope<'outside, R>(work: impl for<'scope> FnOnce(Spawner<'scope, 'outside>) -> R) -> R {
    std::thread::scope(|scope| work(Spawner(scope)))
}

impl<'scope> Spawner<'scope, '_> {
    /// Does `work` on a new thread. False if the system gives none.
    pub(crate) fn spawn(&self, work: impl FnOnce() + Send + 'scope) -> bool {
        let system = system();
        Builder::new().spawn_scoped(self.0, move || on(system, work)).is_ok()
    }
}

/// The most threads that there is room for.
pub(crate) fn most() -> usize {
    if system().cores().is_some() { memory::most_threads() } else { 1 }
}
