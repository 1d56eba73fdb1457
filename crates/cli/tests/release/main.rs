//! What the releases e304ccd and 101e2de promised. A later one may add to it, but not remove, rename
//! or redefine.
//!
//! These tests use only the binary, the library and `hwalloc-driver`, so that no change to an internal
//! crate needs a change here. `facts/` says what the releases did, and `stored/` holds files that they
//! wrote or read.

/// Fails to compile unless each type has all the traits.
macro_rules! implement {
    ($($type:ty),+ => $($traits:tt)+) => {
        const _: () = {
            const fn check<T: $($traits)+ + Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + 'static>() {}
            $(check::<$type>();)+
        };
    };
}

#[path = "../common/mod.rs"]
mod common;

mod c_driver;
mod facts;
mod flags;
mod formats;
mod json;
mod library;
mod library_v2;
mod ports;
mod registers;
mod rust_driver;
mod timing;
mod verilog;

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
};

use assert_cmd::Command;
use flate2::read::GzDecoder;
use tempfile::TempDir;

fn beside_these_tests(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release").join(path)
}

/// A scratch folder with a copy of each stored file, gunzipped.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self::of("stored")
    }

    fn of(stored: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for entry in fs::read_dir(beside_these_tests(stored)).unwrap() {
            let stored = entry.unwrap().path();
            let copy = folder.path().join(stored.file_name().unwrap());
            if stored.extension().is_some_and(|ending| ending == "gz") {
                let mut text = GzDecoder::new(File::open(stored).unwrap());
                io::copy(&mut text, &mut File::create(copy.with_extension("")).unwrap()).unwrap();
            } else if stored.is_file() {
                fs::copy(stored, copy).unwrap();
            }
        }
        Self(folder)
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path().join(file)).unwrap()
    }

    fn run(&self, arguments: &str) -> Command {
        let mut command = common::run(arguments);
        command.current_dir(self.path());
        command
    }
}

/// Verilog or C, less its comments.
fn uncommented(source: &str) -> String {
    regex::Regex::new(r"//.*|(?s:/\*.*?\*/)").unwrap().replace_all(source, " ").into_owned()
}

/// The arguments that a generated file's first line gives.
fn made_by(file: &str) -> &str {
    file.lines().next().unwrap().strip_prefix("// Made by: hwalloc ").unwrap()
}
