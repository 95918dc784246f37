//! Unpacks LiveCodeBench's private tests: base64, of zlib, of a pickle of one string.
//!
//! A pickle is a program. This reads only the few instructions that Python writes for a lone
//! string, and refuses any other, so nothing can be run.

use std::io::Read;

use base64::Engine as _;
use base64::engine::general_purpose::STANDARD as BASE64;
use flate2::read::ZlibDecoder;

use super::size::RowLimit;

// Named as in Python's `pickletools`.
const PROTO: u8 = 0x80;
const FRAME: u8 = 0x95;
const SHORT_BINUNICODE: u8 = 0x8c;
const BINUNICODE: u8 = b'X';
const BINUNICODE8: u8 = 0x8d;
const MEMOIZE: u8 = 0x94;
const BINPUT: u8 = b'q';
const STOP: u8 = b'.';

pub fn unpack(packed: &str) -> Result<String, String> {
    let compressed = BASE64
        .decode(packed.trim())
        .or(Err("is neither JSON nor base64"))?;
    let (mut pickle, limit) = (Vec::new(), RowLimit::for_this_process());
    let mut inflated = ZlibDecoder::new(&compressed[..]).take(limit.0 + 1);
    inflated
        .read_to_end(&mut pickle)
        .or(Err("is not complete, valid zlib data"))?;
    if pickle.len() as u64 > limit.0 {
        return Err(format!("is, when unpacked, over {limit}"));
    }
    let text = lone_string(&pickle).ok_or("is a pickle of more than a string, and was not run")?;
    Ok(text.to_owned())
}

fn lone_string(mut pickle: &[u8]) -> Option<&str> {
    if let [PROTO, _version, rest @ ..] = pickle {
        pickle = rest;
    }
    if let [FRAME, rest @ ..] = pickle {
        pickle = rest.get(8..)?;
    }
    let (instruction, rest) = pickle.split_first()?;
    let width = match *instruction {
        SHORT_BINUNICODE => 1,
        BINUNICODE => 4,
        BINUNICODE8 => 8,
        _ => return None,
    };
    let (length, rest) = rest.split_at_checked(width)?;
    let mut little_endian = [0; 8];
    little_endian[..width].copy_from_slice(length);
    let length = usize::try_from(u64::from_le_bytes(little_endian)).ok()?;

    match rest.split_at_checked(length)? {
        (text, [STOP] | [MEMOIZE, STOP] | [BINPUT, _, STOP]) => std::str::from_utf8(text).ok(),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_lone_string_is_read() {
        let by_protocol: [&[u8]; 2] = [
            b"\x80\x03X\x02\x00\x00\x00[]q\x00.",
            b"\x80\x04\x95\x06\x00\x00\x00\x00\x00\x00\x00\x8c\x02[]\x94.",
        ];
        for pickle in by_protocol {
            assert_eq!(lone_string(pickle), Some("[]"));
            assert_eq!(lone_string(&pickle[..pickle.len() - 1]), None);
        }
        assert_eq!(
            lone_string(b"\x80\x04\x8c\x02os\x94\x8c\x06getpid\x93)R."),
            None
        );
        assert_eq!(lone_string(b"\x8d\xff\xff\xff\xff\xff\xff\xff\xff."), None);
    }
}
