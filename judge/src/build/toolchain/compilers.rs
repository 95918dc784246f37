//! Recognises the compilers that the judge has special support for.

use std::path::Path;

use crate::paths::name_of;

/// Whether a command runs gcc or clang, perhaps through a wrapper such as ccache.
pub fn is_c_compiler(command: &[String]) -> bool {
    let compilers = ["cc", "c++", "gcc", "g++", "clang", "clang++"];
    command.iter().take(2).any(|word| {
        // The name may have a prefix and a suffix, as in `aarch64-linux-gnu-g++-14`.
        let name = name_of(Path::new(word));
        !word.contains(' ') && name.split('-').any(|part| compilers.contains(&part))
    })
}

pub fn is_rustc(command: &[String]) -> bool {
    starts_with_tool(command, "rustc")
}

pub fn is_go(command: &[String]) -> bool {
    starts_with_tool(command, "go")
}

fn starts_with_tool(command: &[String], name: &str) -> bool {
    command
        .first()
        .is_some_and(|tool| name_of(Path::new(tool)) == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_compiler_is_trusted_to_list_all_that_a_build_reads() {
        for (command, is_compiler) in [
            (["/opt/bin/x86_64-linux-gnu-g++-14", "-O2"], true),
            (["ccache", "clang++"], true),
            (["sh", "-c"], false),
            (["./expand-and-build", "{source}"], false),
        ] {
            assert_eq!(
                is_c_compiler(&command.map(String::from)),
                is_compiler,
                "{command:?}"
            );
        }
    }
}
