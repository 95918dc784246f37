//! The kinds of value that several tables of `problem.toml` share.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::error::Result;
use crate::paths::{absolute, display_path};
use crate::workspace::test_names::Patterns;
use crate::workspace::toml_file::TomlLocation;

/// The absolute path of a program, which may have been written with Windows's backslashes.
pub fn program(written: &Path, place: &TomlLocation) -> Result<PathBuf> {
    let with_slashes = written.to_string_lossy().replace('\\', "/");
    let with_slashes = absolute(&place.folder().join(with_slashes));
    if with_slashes.exists() {
        return Ok(with_slashes);
    }
    let path = absolute(&place.folder().join(written));
    if !path.exists() {
        return Err(place.error(format!(
            "{} does not exist; paths are relative to problem.toml",
            display_path(&path)
        )));
    }
    Ok(path)
}

pub fn patterns(written: &[String], table: &TomlLocation) -> Result<Patterns> {
    Patterns::new(written).map_err(|error| table.key("tests").error(error))
}

pub fn is_amount(value: f64) -> bool {
    value.is_finite() && value >= 0.0
}

/// A TOML value that may be written as one item or as a list.
#[derive(Debug, PartialEq)]
pub struct OneOrMany<T>(pub Vec<T>);

impl<T> Default for OneOrMany<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Serialize> Serialize for OneOrMany<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0[..] {
            [only] => only.serialize(serializer),
            all => all.serialize(serializer),
        }
    }
}

impl<'de, T: de::DeserializeOwned> Deserialize<'de> for OneOrMany<T> {
    // An untagged enum would hide which item is wrong.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let list = match toml::Value::deserialize(deserializer)? {
            list @ toml::Value::Array(_) => list,
            only => vec![only].into(),
        };
        match list.try_into() {
            Ok(items) => Ok(Self(items)),
            Err(error) => Err(de::Error::custom(error.message())),
        }
    }
}

impl<T: JsonSchema> JsonSchema for OneOrMany<T> {
    fn schema_name() -> Cow<'static, str> {
        format!("OneOrMany_{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let one = generator.subschema_for::<T>();
        let many = generator.subschema_for::<Vec<T>>();
        json_schema!({ "anyOf": [one, many] })
    }
}
