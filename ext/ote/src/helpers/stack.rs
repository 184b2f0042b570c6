//! Reads the application's own frames from Ruby's call stack.

use std::ffi::c_int;
use std::hash::{Hash, Hasher};

use magnus::rb_sys::FromRawValue;
use rb_sys::{RB_TYPE_P, RSTRING_LEN, RSTRING_PTR, VALUE, ruby_value_type};
use rustc_hash::FxHasher;
use serde::{Deserialize, Serialize};

const DEEPEST: usize = 1_024;
/// Enough to get past Ote's own frames.
const NEAREST: usize = 24;

#[derive(Deserialize)]
pub struct Directories {
    /// The application's, with a final slash.
    root: String,
    /// Those under the root that are not the application's.
    foreign: Vec<String>,
    /// Parts of the paths of files that only pass a call on: Ote's own, and the likes of `Set`.
    transparent: Vec<String>,
}

#[derive(Clone, Serialize)]
pub struct Frame {
    file: String,
    line: c_int,
    /// As `Post#title`, perhaps after "block in".
    method: String,
}

impl Frame {
    /// None for a template, or for a class with no name: what Ruby calls those differs from one process to the next.
    pub fn method(&self) -> Option<&str> {
        self.method.rsplit(' ').next().filter(|name| self.file.ends_with(".rb") && !name.contains(['<', '>']))
    }
}

impl Directories {
    fn own<'a>(&self, path: &'a [u8]) -> Option<&'a [u8]> {
        let relative = path.strip_prefix(self.root.as_bytes())?;
        (!self.foreign.iter().any(|directory| path.starts_with(directory.as_bytes()))).then_some(relative)
    }

    /// A digest of the application's frames, and the innermost of them. Libraries' frames vary with their caches.
    pub fn capture(&self) -> (u64, impl Fn() -> String + use<>) {
        let (mut digest, mut innermost) = (FxHasher::default(), None);
        each_frame::<DEEPEST>(|path, line, _| {
            if let Some(path) = self.own(path) {
                (path, line).hash(&mut digest);
                innermost.get_or_insert_with(|| (path.to_vec(), line));
            }
            true
        });
        let place = move || match &innermost {
            Some((path, line)) => format!("{}:{line}", String::from_utf8_lossy(path)),
            None => "a library".to_owned(),
        };
        (digest.finish(), place)
    }

    /// The line that is running, if it is the application's.
    pub fn own_line(&self) -> Option<String> {
        let mut place = None;
        each_frame::<1>(|path, line, _| {
            place = self.own(path).map(|path| format!("{}:{line}", String::from_utf8_lossy(path)));
            false
        });
        place
    }

    /// The application's frames, innermost first.
    pub fn frames(&self) -> Vec<Frame> {
        let mut frames = Vec::new();
        each_frame::<DEEPEST>(|path, line, frame| {
            let Some(file) = self.own(path).map(|file| String::from_utf8_lossy(file).into_owned()) else { return true };
            // SAFETY: the frame is on the stack, and its path is not read after Ruby has made the label.
            let label = unsafe { magnus::Value::from_raw(rb_sys::rb_profile_frame_full_label(frame)) };
            frames.push(Frame { file, line, method: super::values::from_ruby(label).to_text().unwrap_or_default() });
            true
        });
        frames
    }

    /// Whether the method that Ote has intercepted was called by the application itself.
    pub fn called_directly(&self) -> bool {
        let mut direct = false;
        each_frame::<NEAREST>(|path, _, _| {
            let text = String::from_utf8_lossy(path);
            let transparent = self.transparent.iter().any(|part| text.contains(part));
            direct = !transparent && self.own(path).is_some();
            transparent
        });
        direct
    }
}

/// Visits the frames that have a file, innermost first, while `visit` returns true.
fn each_frame<const DEPTH: usize>(mut visit: impl FnMut(&[u8], c_int, VALUE) -> bool) {
    let (mut frames, mut lines): ([VALUE; DEPTH], [c_int; DEPTH]) = ([0; DEPTH], [0; DEPTH]);
    // SAFETY: the caller holds the GVL, and a path is read before anything can allocate a Ruby object.
    unsafe {
        let count = rb_sys::rb_profile_frames(0, DEPTH as c_int, frames.as_mut_ptr(), lines.as_mut_ptr());
        for (frame, line) in frames.into_iter().zip(lines).take(count as usize) {
            let path = rb_sys::rb_profile_frame_path(frame);
            if RB_TYPE_P(path, ruby_value_type::RUBY_T_STRING)
                && !visit(std::slice::from_raw_parts(RSTRING_PTR(path).cast(), RSTRING_LEN(path) as usize), line, frame)
            {
                return;
            }
        }
    }
}
