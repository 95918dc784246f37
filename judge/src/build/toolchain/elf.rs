//! Reads what the judge needs from the headers of an executable or a shared library.

use std::ffi::OsStr;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use elf::ElfStream;
use elf::abi::{DT_NEEDED, DT_RPATH, DT_RUNPATH, PT_INTERP};
use elf::endian::AnyEndian;

use crate::files;
use crate::paths::{parent_of, real_path};

/// A file in the ELF format.
pub struct ElfFile {
    path: PathBuf,
    file: File,
    headers: ElfStream<AnyEndian, File>,
}

impl ElfFile {
    /// `None` if the file is not ELF, as with a script.
    pub fn open(path: &Path) -> Option<Self> {
        let file = files::open_regular(path).ok()?;
        Some(Self {
            path: path.to_owned(),
            headers: ElfStream::open_stream(file.try_clone().ok()?).ok()?,
            file,
        })
    }

    /// Whether `library` is for the same architecture. The loader skips others, such as 32-bit
    /// ones.
    pub fn can_load(&self, library: &Self) -> bool {
        let (own, other) = (&self.headers.ehdr, &library.headers.ehdr);
        (own.class, own.e_machine) == (other.class, other.e_machine)
    }

    /// The size of the largest segment, which holds a program's static arrays.
    pub fn largest_segment(&self) -> Option<u64> {
        let segments = self.headers.segments().iter();
        segments.map(|segment| segment.p_memsz).max()
    }

    /// The dynamic loader, such as `/lib64/ld-linux-x86-64.so.2`.
    pub fn loader(&self) -> Option<PathBuf> {
        let mut segments = self.headers.segments().iter();
        let segment = segments.find(|segment| segment.p_type == PT_INTERP)?;
        let mut name = vec![0; segment.p_filesz.min(libc::PATH_MAX as u64) as usize];
        self.file.read_exact_at(&mut name, segment.p_offset).ok()?;
        Some(OsStr::from_bytes(name.strip_suffix(&[0])?).into())
    }

    /// The library search folders in the file's `RPATH` and `RUNPATH`.
    pub fn library_folders(&mut self) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for list in self.strings_of(&[DT_RPATH, DT_RUNPATH]) {
            let own = parent_of(&real_path(&self.path))
                .to_string_lossy()
                .into_owned();
            let list = list.replace("${ORIGIN}", &own).replace("$ORIGIN", &own);
            folders.extend(list.split(':').map(PathBuf::from));
        }
        folders
    }

    /// The names of the shared libraries that this file needs.
    pub fn library_names(&mut self) -> Vec<String> {
        self.strings_of(&[DT_NEEDED])
    }

    fn strings_of(&mut self, tags: &[i64]) -> Vec<String> {
        let entries = self.headers.dynamic().ok().flatten().into_iter().flatten();
        let wanted = entries.filter(|entry| tags.contains(&entry.d_tag));
        let offsets = Vec::from_iter(wanted.map(|entry| entry.d_val() as usize));
        if offsets.is_empty() {
            return Vec::new();
        }
        let Ok(Some((_, strings))) = self.headers.dynamic_symbol_table() else {
            return Vec::new();
        };
        let found = offsets.into_iter().flat_map(|offset| strings.get(offset));
        found.map(str::to_owned).collect()
    }
}
