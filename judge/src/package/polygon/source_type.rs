//! What the `type` of a source, such as `cpp.g++17` or `python.pypy3`, says about building it.

use std::path::Path;

use crate::workspace::{BuildSettings, Languages};

/// Pairs of (prefix of a source type, language). The first prefix that matches is used.
const LANGUAGES: [(&str, &str); 14] = [
    ("cpp.", "cpp"),
    ("c.", "c"),
    ("python.pypy2", "pypy2"),
    ("python.pypy", "pypy"),
    ("python.2", "python2"),
    ("python", "python"),
    ("javascript", "javascript"),
    ("js", "javascript"),
    ("java", "java"),
    ("kotlin", "kotlin"),
    ("rust", "rust"),
    ("go", "go"),
    ("pas", "pascal"),
    ("csharp", "csharp"),
];

pub fn language_of(source_type: &str) -> Option<&'static str> {
    let mut languages = LANGUAGES.iter();
    let (_, language) = languages.find(|(start, _)| source_type.starts_with(start))?;
    Some(language)
}

pub fn settings_for(source_type: &str, file: &Path, languages: &Languages) -> BuildSettings {
    let by_extension = languages.of(file).map(|language| language.name.as_str());
    let language = language_of(source_type).filter(|&name| match languages.named(name) {
        Ok(_) => by_extension != Some(name),
        // Keep the unknown language, so that the source is skipped and not run as another language.
        Err(_) => by_extension.is_some(),
    });
    BuildSettings {
        language: language.map(String::from),
        standard: standard_of(source_type),
        entry: None,
    }
}

/// The year follows `++` or `ms`, as in `cpp.gcc13-64-winlibs-g++20` and `cpp.ms2017`.
fn standard_of(source_type: &str) -> Option<String> {
    let compiler = source_type.strip_prefix("cpp.")?;
    let (_, year) = compiler.rsplit_once("++").or(compiler.split_once("ms20"))?;
    let is_known = |year: &&str| ["11", "14", "17", "20", "23"].contains(year);
    Some(format!("c++{}", year.get(..2).filter(is_known)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_type_names_a_language_and_perhaps_a_standard() {
        for (source_type, language, standard) in [
            ("cpp.g++17", Some("cpp"), Some("c++17")),
            ("cpp.gcc14-64-msys2-g++23", Some("cpp"), Some("c++23")),
            ("cpp.msys2-mingw64-9-g++17", Some("cpp"), Some("c++17")),
            ("cpp.ms2017", Some("cpp"), Some("c++17")),
            ("cpp.g++", Some("cpp"), None),
            ("python.pypy3-64", Some("pypy"), None),
            ("python.2", Some("python2"), None),
            ("java21", Some("java"), None),
            ("h.g++", None, None),
        ] {
            assert_eq!(language_of(source_type), language);
            assert_eq!(standard_of(source_type).as_deref(), standard);
        }
    }
}
