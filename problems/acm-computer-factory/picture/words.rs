//! Coloured words, and the room that they take. Sizes are in pixels.

/// The font is monospaced, so that the width of a text is known.
const LETTER_WIDTH: f64 = 7.3;

/// How a part of the picture is coloured. Where parts cross, a later tone lies on top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tone {
    Faint,
    Plain,
    /// It is on a way to make more.
    Better,
    /// It breaks a rule.
    Broken,
}

pub struct Label {
    pub tone: Tone,
    pub words: String,
}

impl Tone {
    /// Its name in the style sheet.
    pub fn class(self) -> &'static str {
        match self {
            Self::Faint => "faint",
            Self::Plain => "",
            Self::Better => "better",
            Self::Broken => "broken",
        }
    }

    pub fn label(self, words: impl Into<String>) -> Label {
        Label {
            tone: self,
            words: words.into(),
        }
    }
}

pub fn width_of(words: &str) -> f64 {
    LETTER_WIDTH * words.chars().count() as f64
}

/// Lines that are at most `width` wide, with `space` between their labels.
pub fn wrap(labels: Vec<Label>, width: f64, space: &str) -> Vec<Vec<Label>> {
    let mut lines: Vec<Vec<Label>> = Vec::new();
    let mut used = 0.0;
    for label in labels {
        used += width_of(space) + width_of(&label.words);
        match lines.last_mut() {
            Some(line) if used <= width => line.push(label),
            _ => {
                used = width_of(&label.words);
                lines.push(vec![label]);
            }
        }
    }
    lines
}
