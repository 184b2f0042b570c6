//! A file of templates, so that other processes with the same policy need not prove them again.
//!
//! Each line is a digest and a template. Many processes append to it, and a line that is torn costs only its proof.

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::Serialize;
use sha2::{Digest, Sha256};

use crate::template::Template;
use crate::templates::Key;

pub struct Store {
    path: PathBuf,
    /// The digest of all that a proof rests on. It is part of each line's, so a renamed file gives nothing.
    basis: String,
    /// The size at which the file stops growing, since requests can make up patterns without end.
    most: u64,
}

pub fn digest(value: &impl Serialize) -> u128 {
    let json = serde_json::to_vec(value).unwrap_or_else(|error| unreachable!("the model has a JSON form: {error}"));
    Sha256::digest(json).iter().take(size_of::<u128>()).fold(0, |all, byte| all << 8 | u128::from(*byte))
}

impl Store {
    pub fn new(folder: &Path, basis: &impl Serialize, most: usize) -> Self {
        let basis = format!("{:032x}", digest(basis));
        Self { path: folder.join(format!("{basis}.proofs")), basis, most: most as u64 }
    }

    pub fn read(&self) -> Result<Vec<(Key, Template)>, String> {
        let bytes = match fs::read(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            read => read.map_err(|error| format!("Ote cannot read the proofs in {}: {error}", self.path.display()))?,
        };
        let entry = |line: &str| {
            let (seal, json) = line.split_once(' ')?;
            (seal == self.seal(json)).then(|| serde_json::from_str(json).ok())?
        };
        Ok(String::from_utf8_lossy(&bytes).lines().unique().filter_map(entry).collect())
    }

    /// Whether it was written. One that holds a value of the database is not.
    pub fn add(&self, key: &Key, template: &Template) -> bool {
        !template.has_values() && self.append(key, template).unwrap_or(false)
    }

    fn append(&self, key: &Key, template: &Template) -> io::Result<bool> {
        self.path.parent().map(fs::create_dir_all).transpose()?;
        let mut file = OpenOptions::new().create(true).append(true).open(&self.path)?;
        let json = serde_json::to_string(&(key, template))?;
        let line = format!("{} {json}\n", self.seal(&json));
        let fits = file.metadata()?.len() + line.len() as u64 <= self.most;
        fits.then(|| file.write_all(line.as_bytes())).transpose().map(|_| fits)
    }

    fn seal(&self, json: &str) -> String {
        format!("{:032x}", digest(&(&self.basis, json)))
    }
}
