//! Raises the error classes that `lib/ote/errors.rb` declares.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind, set_hook};
use std::path::Path;

use magnus::{Error, ExceptionClass, Module, Ruby};
use parking_lot::Mutex;

pub const OUT_OF_MEMORY: &str = "memory ran out. Free some, raise the process's limit, or lower JOBS.";

/// None if it was for lack of memory.
static LAST_PANIC: Mutex<Option<String>> = Mutex::new(None);

pub fn setup(ruby: &Ruby, message: impl Display) -> Error {
    error(ruby, "SetupError", message)
}

pub fn internal(ruby: &Ruby, message: impl Display) -> Error {
    error(ruby, "InternalError", message)
}

pub fn out_of_memory(ruby: &Ruby) -> Error {
    error(ruby, "OutOfMemory", OUT_OF_MEMORY)
}

/// Whether this thread's last failed call was an allocation. Z3's bindings pass on no other sign of that.
pub fn lacks_memory() -> bool {
    std::io::Error::last_os_error().kind() == std::io::ErrorKind::OutOfMemory
}

pub fn unwritable(ruby: &Ruby, path: &Path, cause: &std::io::Error) -> Error {
    let (root, cause) = (std::env::current_dir().unwrap_or_default(), cause.to_string());
    let (path, cause) = (path.strip_prefix(root).unwrap_or(path).display(), cause.split(" (os error").next());
    error(ruby, "Unwritable", format!("cannot write {path}: {}.", cause.unwrap_or_default()))
}

pub fn runaway(ruby: &Ruby, message: impl Display) -> Error {
    error(ruby, "Runaway", message)
}

fn error(ruby: &Ruby, class: &str, message: impl Display) -> Error {
    match ruby.define_module("Ote").and_then(|ote| ote.const_get::<_, ExceptionClass>(class)) {
        Ok(class) => Error::new(class, message.to_string()),
        Err(error) => error,
    }
}

pub fn quiet_panics() {
    set_hook(Box::new(|panic| {
        // A thread that gets no stack is reported as a lack of threads.
        let starved = lacks_memory() || panic.payload_as_str().is_some_and(|it| it.starts_with("failed to spawn"));
        *LAST_PANIC.lock() = (!starved).then(|| panic.to_string().replace('\n', " "));
    }));
}

/// Turns a panic into `Ote::InternalError` or `Ote::OutOfMemory`.
pub fn guarded<T>(ruby: &Ruby, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let panic = LAST_PANIC.lock().clone();
        Err(panic.map_or_else(|| out_of_memory(ruby), |panic| internal(ruby, panic)))
    })
}
