//! Rewrites the messages of sanitizers and standard libraries in plain language.

/// Each AddressSanitizer error kind, and what it means.
const BAD_ADDRESSES: [(&str, &str); 12] = [
    (
        "heap-buffer-overflow",
        "index out of range of a vector or allocated array",
    ),
    (
        "stack-buffer-overflow",
        "index out of range of a local array",
    ),
    (
        "stack-buffer-underflow",
        "index out of range of a local array",
    ),
    (
        "dynamic-stack-buffer-overflow",
        "index out of range of a local array",
    ),
    (
        "global-buffer-overflow",
        "index out of range of a global array",
    ),
    ("container-overflow", "index out of range of a vector"),
    (
        "heap-use-after-free",
        "use after free, as of a reference into a vector that has grown",
    ),
    (
        "stack-use-after-scope",
        "use of a local variable after its scope",
    ),
    (
        "attempting",
        "memory was freed twice, or was never allocated",
    ),
    ("SEGV", "invalid memory access"),
    ("FPE", "division by zero"),
    ("ILL", "illegal instruction"),
];

pub fn of_undefined_behaviour(message: &str) -> String {
    if message.starts_with("execution reached the end of a value-returning function") {
        return "the function ends without returning a value".into();
    }
    message
        .replace("signed integer overflow", "signed overflow")
        .replace("cannot be represented in type", "does not fit")
}

/// `report` is the lines after the one that named the `kind`.
pub fn of_bad_address(kind: &str, report: &[&str]) -> String {
    let Some((_, meaning)) = BAD_ADDRESSES.iter().find(|(known, _)| *known == kind) else {
        return kind.trim_end_matches(':').replace('-', " ");
    };
    let global = report
        .iter()
        .find_map(|line| between(line, "global variable '", "'"));
    match global {
        Some(name) => format!("{meaning}, next to `{name}`"),
        None => meaning.to_string(),
    }
}

/// `before` is what the program printed last.
pub fn of_abort(before: &[&str]) -> String {
    let words: Vec<&str> = before
        .iter()
        .flat_map(|line| line.split_whitespace())
        .collect();
    let text = words.join(" ");
    if let Some(error) = between(&text, "Error: ", ". Objects involved") {
        return of_library_error(error, &text);
    }
    if let Some(exception) = between(&text, "after throwing an instance of '", "'") {
        let what = before
            .iter()
            .rev()
            .find_map(|line| line.trim().strip_prefix("what():"));
        return match what {
            Some(what) => format!("uncaught {exception}: {}", what.trim()),
            None => format!("uncaught {exception}"),
        };
    }
    if let Some(condition) = between(&text, "Assertion `", "' failed") {
        return format!("assertion `{condition}` failed");
    }
    match between(&text, "Assertion '", "' failed") {
        Some(condition) if condition.contains("empty()") => "the container is empty".into(),
        Some(condition) if condition.contains("size()") => {
            let header = between(&text, "/c++/", ":").unwrap_or("container");
            let name = header.rsplit(['/', '_']).next().unwrap_or_default();
            format!(
                "index out of range of {}",
                with_article(name.trim_end_matches(".h"))
            )
        }
        Some(condition) => format!("the library's check `{condition}` failed"),
        None => "the program aborted".into(),
    }
}

/// Rewrites an error from libstdc++'s debug mode. `text` is the full report.
fn of_library_error(error: &str, text: &str) -> String {
    if let Some(index) = between(error, "out-of-bounds index ", ",")
        && let Some(size) = between(error, "only holds ", " element")
    {
        let full_name = between(text, "type = ", "<").unwrap_or("container");
        let container = full_name.rsplit(':').next().unwrap_or_default();
        return format!(
            "index {index} of {} of size {size}",
            with_article(container)
        );
    }
    error.replace("singular iterator", "stale or unset iterator")
}

fn with_article(container: &str) -> String {
    let article = if container == "array" { "an" } else { "a" };
    format!("{article} {container}")
}

pub fn of_panic(message: &str) -> String {
    if let Some((_, index)) = message.split_once(" but the index is ")
        && let Some(length) = between(message, "the len is ", " ")
    {
        return format!("index {index} out of bounds of a slice of length {length}");
    }
    message.to_owned()
}

/// What follows the last `start`, up to `end`.
fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    let (_, rest) = text.rsplit_once(start)?;
    Some(rest.split_once(end)?.0)
}
