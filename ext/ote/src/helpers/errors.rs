//! Raises the error classes that `lib/ote/errors.rb` declares.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind, set_hook};
use std::path::Path;

use magnus::{Error, ExceptionClass, Module, Ruby};
use parking_lot::Mutex;

static LAST_PANIC: Mutex<String> = Mutex::new(String::new());

pub fn setup(ruby: &Ruby, message: impl Display) -> Error {
    error(ruby, "SetupError", message)
}

pub fn internal(ruby: &Ruby, message: impl Display) -> Error {
    error(ruby, "InternalError", message)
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
    set_hook(Box::new(|panic| *LAST_PANIC.lock() = panic.to_string().replace('\n', " ")));
}

/// Turns a panic into `Ote::InternalError`.
pub fn guarded<T>(ruby: &Ruby, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(internal(ruby, LAST_PANIC.lock().clone())))
}
