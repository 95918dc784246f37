//! A `.format` file, as the rest of the judge uses it.

use std::path::{Path, PathBuf};

use super::coverage::BoundsCoverage;
use super::error::FormatError;
use super::parse::parse;
use super::pins::Pins;
use super::python::to_python;
use super::random::RandomValues;
use super::replay::Replay;
use super::syntax::Description;
use super::validate::validate;
use super::write::{GeneratedInput, InputWriter};
use crate::error::{Error, Result};
use crate::files;
use crate::paths::{display_path, extension_of};
use crate::workspace::text;

const MOST_TRIES: usize = 2000;
/// After so many failures in a row, the input may be twice as large.
const TRIES_AT_ONE_SIZE: usize = 20;
/// More than the longest input that can be made.
pub const LARGEST_INPUT: u64 = 512 << 20;

/// A generator and a validator in one.
#[derive(Debug)]
pub struct InputFormat {
    pub path: PathBuf,
    text: String,
    description: Description,
}

pub fn is_format_file(path: &Path) -> bool {
    extension_of(path) == "format" && !path.is_dir()
}

impl InputFormat {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(path, text::read_config(path)?)
    }

    pub fn parse(path: &Path, text: String) -> Result<Self> {
        let description =
            parse(&text).map_err(|fault| fault.into_error(&display_path(path), &text))?;
        Ok(Self {
            path: path.to_owned(),
            text,
            description,
        })
    }

    /// `args` are a seed, then pins. Without pins, the first seeds give small inputs.
    pub fn generate(&self, args: &[String]) -> Result<GeneratedInput> {
        let (seed, pins) = match args.first().map(|first| first.parse::<u64>()) {
            Some(Ok(seed)) => (seed, &args[1..]),
            _ => (1, args),
        };
        let pins = Pins::parse(pins, &self.description)
            .map_err(|fault| Error::Input(fault).about(display_path(&self.path)))?;
        let size = if pins.is_empty() && seed < 20 {
            2 << seed
        } else {
            u64::MAX
        };
        self.draw(RandomValues::for_tests(seed, size), &pins, false)
    }

    /// An input whose counts are at most about `size` above their least.
    pub fn generate_small(
        &self,
        seed: u64,
        size: u64,
        wants_record: bool,
    ) -> Result<GeneratedInput> {
        let random = RandomValues::for_stress(seed, size);
        self.draw(random, &Pins::default(), wants_record)
    }

    /// The input that some choices make, with its own record.
    pub fn replay(&self, choices: &[u64]) -> Result<GeneratedInput> {
        InputWriter::new(&self.description, &Pins::default(), true)
            .attempt(&mut Replay(choices.iter()))
            .map_err(|error| self.error(error))
    }

    fn draw(
        &self,
        mut random: RandomValues,
        pins: &Pins,
        wants_record: bool,
    ) -> Result<GeneratedInput> {
        let mut writer = InputWriter::new(&self.description, pins, wants_record);
        // Earlier lines could be met, since some attempt got past them.
        let mut furthest = FormatError::at(&(0..0), "");
        for tries in 1..=MOST_TRIES {
            match writer.attempt(&mut random) {
                Ok(made) => return Ok(made),
                Err(error) if error.span.start >= furthest.span.start => furthest = error,
                Err(_) => {}
            }
            if writer.is_exhausted() {
                break;
            }
            if tries % TRIES_AT_ONE_SIZE == 0 {
                random.allow_larger();
            }
        }
        furthest.message.insert_str(0, "no draw could meet this: ");
        Err(self.error(furthest))
    }

    /// Why a decoded input does not fit, if it does not.
    pub fn validation_error(&self, input: &[u8]) -> Option<String> {
        validate(&self.description, input, None).err()
    }

    /// Also notes which bounds it reaches, if that is wanted.
    pub fn validation_error_in_file(
        &self,
        input: &Path,
        coverage: Option<&mut BoundsCoverage>,
    ) -> Result<Option<String>> {
        let input = files::read_at_most(input, LARGEST_INPUT)?;
        Ok(validate(&self.description, &input, coverage).err())
    }

    /// A validator that needs only Python.
    pub fn to_python(&self) -> String {
        to_python(&self.description)
    }

    fn error(&self, error: FormatError) -> Error {
        error.into_error(&display_path(&self.path), &self.text)
    }
}
