//! Parses depfiles: the lists in which compilers record the files that they read.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

/// The files after each `target: ` in Make's format, which gcc, rustc and Cargo write.
pub fn files_in(list: &[u8]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut rest = list;
    while let Some(colon) = memchr::memmem::find(rest, b": ") {
        let line = rest[..colon]
            .rsplit(|&byte| byte == b'\n')
            .next()
            .unwrap_or_default();
        let (words, after) = words_to_line_end(&rest[colon + 2..]);
        if !line.starts_with(b"#") {
            files.extend(words);
        }
        rest = after;
    }
    files
}

/// The environment variables that rustc lists as `# env-dep:NAME=value` or `# env-dep:NAME`.
pub fn variables_in(list: &[u8]) -> Vec<String> {
    let list = String::from_utf8_lossy(list);
    let settings = list
        .lines()
        .filter_map(|line| line.strip_prefix("# env-dep:"));
    settings
        .filter_map(|setting| setting.split('=').next())
        .map(str::to_owned)
        .collect()
}

/// The files in clang's format, which has one path on each line.
pub fn lines_in(list: &[u8]) -> Vec<PathBuf> {
    let lines = list
        .split(|&byte| byte == b'\n')
        .filter(|line| !line.is_empty());
    lines.map(|line| OsStr::from_bytes(line).into()).collect()
}

/// Returns the paths up to the line end, and the remaining text. Only ASCII spaces separate paths.
fn words_to_line_end(mut text: &[u8]) -> (Vec<PathBuf>, &[u8]) {
    let mut words = Vec::new();
    let mut word = Vec::new();
    loop {
        let (byte, length) = match text {
            [] | [b'\n', ..] => break,
            [b'\\', escaped @ (b' ' | b'\t' | b'#' | b':'), ..] | [b'$', escaped @ b'$', ..] => {
                (Some(*escaped), 2)
            }
            [b'\\', b'\n', ..] => (None, 2),
            [b' ', ..] => (None, 1),
            [byte, ..] => (Some(*byte), 1),
        };
        match byte {
            Some(byte) => word.push(byte),
            None => words.push(std::mem::take(&mut word)),
        }
        text = &text[length..];
    }
    words.push(word);
    words.retain(|word| !word.is_empty());
    (
        words
            .iter()
            .map(|word| OsStr::from_bytes(word).into())
            .collect(),
        text,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn odd_names_stay_whole() {
        let list = "a.o: /my\\ work/$$x.h \\\n /wide\u{3000}space\u{a0}.h\n/b.h:\n\n\
                    # env-dep:X=a: b\n# env-dep:Y\n";
        let files = ["/my work/$x.h", "/wide\u{3000}space\u{a0}.h"].map(PathBuf::from);
        assert_eq!(files_in(list.as_bytes()), files);
        assert_eq!(variables_in(list.as_bytes()), ["X", "Y"]);
    }
}
