//! Reads the time limit and memory limit of a row.

use std::str::FromStr;

use serde_json::Value;

use crate::workspace::{LimitOverrides, Size, TimeLimit};

/// Reads limits from a row in the judge's own format, which writes them as `problem.toml` does.
pub fn as_written(time: &Value, memory: &Value) -> Result<LimitOverrides, String> {
    Ok(LimitOverrides {
        time_limit: parse(time).map_err(|fault| format!("`time_limit`: {fault}"))?,
        memory_limit: parse(memory).map_err(|fault| format!("`memory_limit`: {fault}"))?,
        output_limit: None,
    })
}

fn parse<T: FromStr<Err = String>>(value: &Value) -> Result<Option<T>, String> {
    match value {
        Value::Null => Ok(None),
        Value::String(text) => text.parse().map(Some),
        other => other.to_string().parse().map(Some),
    }
}

/// Reads a data set's limits. They were scraped from statements, so a bad one gets the default.
pub fn as_published(time: &Value, memory: &Value) -> LimitOverrides {
    let memory: Option<Size> = parse(memory).ok().flatten();
    LimitOverrides {
        time_limit: published_time(time),
        memory_limit: memory.and_then(|size| plausible_memory_limit(size.0)),
        output_limit: None,
    }
}

fn published_time(time: &Value) -> Option<TimeLimit> {
    let text = match time {
        // For a range such as "0.5 - 1.5 seconds", take the upper end.
        Value::String(text) => text.rsplit('-').next()?.to_owned(),
        Value::Object(_) => {
            let [seconds, nanos] = ["seconds", "nanos"].map(|key| time[key].as_f64());
            (seconds.unwrap_or(0.0) + nanos.unwrap_or(0.0) / 1e9).to_string()
        }
        other => other.to_string(),
    };
    text.parse().ok()
}

/// Accepts 1 MiB to 1 TiB. No program starts in less, so a smaller figure is not a memory limit.
pub fn plausible_memory_limit(bytes: u64) -> Option<Size> {
    (1 << 20..=1 << 40).contains(&bytes).then_some(Size(bytes))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn published_limits_are_read_or_left_to_the_default() {
        for (time, memory, milliseconds, bytes) in [
            (
                json!("2.0 seconds"),
                json!("256.0 megabytes"),
                Some(2000),
                Some(256 << 20),
            ),
            (
                json!("0.5 - 1.5 seconds"),
                json!("50000 bytes"),
                Some(1500),
                None,
            ),
            (
                json!({"seconds": 1, "nanos": 250_000_000}),
                json!(null),
                Some(1250),
                None,
            ),
            (
                json!({"seconds": 0, "nanos": 0}),
                json!("unknown"),
                None,
                None,
            ),
        ] {
            let limits = as_published(&time, &memory);
            assert_eq!(
                limits.time_limit.map(|time| time.0.as_millis()),
                milliseconds
            );
            assert_eq!(limits.memory_limit.map(|size| size.0), bytes);
        }
    }
}
