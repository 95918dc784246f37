//! `judge --help`, with the commands grouped by who needs them, as in the README.

use std::fmt::Write;

use clap::Command;

const GROUPS: [(&str, &str); 4] = [
    ("For contestants", "run test try add stress bundle listen"),
    (
        "For problem setters",
        "init new list gen verify check import export",
    ),
    ("For graders", "batch report"),
    ("Setting up", "doctor schema completions"),
];

/// clap itself lists all subcommands under one heading.
pub fn with_groups(judge: Command) -> Command {
    let styles = judge.get_styles();
    let (heading, literal) = (styles.get_header(), styles.get_literal());
    let mut template = String::from("{about}\n\n{usage-heading} {usage}\n\n");
    for (title, names) in GROUPS {
        let _ = writeln!(template, "{heading}{title}:{heading:#}");
        for name in names.split(' ') {
            let about = judge.find_subcommand(name).and_then(Command::get_about);
            let about = about.map(ToString::to_string).unwrap_or_default();
            let _ = writeln!(template, "  {literal}{name:11}{literal:#}  {about}");
        }
        template.push('\n');
    }
    let _ = write!(
        template,
        "{heading}Options:{heading:#}\n{{options}}{{after-help}}"
    );
    judge.help_template(template)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;
    use crate::cli::commands::Cli;

    #[test]
    fn every_command_is_in_one_group() {
        let judge = Cli::command();
        let mut all = Vec::from_iter(judge.get_subcommands().map(Command::get_name));
        let mut grouped = Vec::from_iter(GROUPS.iter().flat_map(|(_, names)| names.split(' ')));
        all.sort();
        grouped.sort();
        assert_eq!(grouped, all);
    }
}
