//! Makes any bytes safe to show, and shows what would be invisible.

use std::fmt::Write;

/// Escapes control characters, except line ends and tabs, so that text is safe to print.
pub fn escape_controls(bytes: impl AsRef<[u8]>) -> String {
    spell_out(bytes.as_ref(), is_harmful)
}

/// Like [`escape_controls`], and also escapes characters that are invisible or look like ASCII.
pub fn escape_invisible(bytes: impl AsRef<[u8]>) -> String {
    spell_out(bytes.as_ref(), |c| is_harmful(c) || is_deceptive(c))
}

fn spell_out(bytes: &[u8], is_hidden: impl Fn(char) -> bool) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            if is_hidden(c) && !matches!(c, ' ' | '\n' | '\t') {
                let _ = write!(text, "<U+{:04X}>", u32::from(c));
            } else {
                text.push(c);
            }
        }
        for byte in chunk.invalid() {
            let _ = write!(text, "<{byte:02X}>");
        }
    }
    text
}

fn is_harmful(c: char) -> bool {
    let reorders_text = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    c.is_control() || reorders_text || matches!(c, '\u{fffe}' | '\u{ffff}')
}

fn is_deceptive(c: char) -> bool {
    let has_no_shape = matches!(c, '\u{ad}' | '\u{34f}' | '\u{180e}' | '\u{feff}')
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{206f}');
    let passes_for_ascii =
        matches!(c, '\u{2010}'..='\u{2013}' | '\u{2212}' | '\u{ff01}'..='\u{ff5e}');
    c.is_whitespace() || has_no_shape || passes_for_ascii
}
