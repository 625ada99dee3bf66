//! From bytes to text, whatever the character encoding and the line ends.

use super::line_at;
use crate::io::text::excerpt;
use crate::message::{Message, flag, message};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// With fewer bytes outside ASCII than this, statistics cannot tell the Latin code pages apart.
const ENOUGH_EVIDENCE: usize = 64;

pub(super) fn decode(bytes: Vec<u8>, given: Option<&str>, notes: &mut Vec<Message>) -> Result<String, Message> {
    let named = |name: &str| {
        let unknown = || message!("{} {} is unknown; try a name such as windows-1250", flag("encoding"), excerpt(name));
        let label = name.to_lowercase().replace("latin-", "latin").replace("mac-roman", "mac").replace("-sig", "");
        Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)
    };
    let strictly = |encoding: &'static Encoding, bytes: &[u8]| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.map(String::from).ok_or_else(|| format!("the file is said to be {} but is not", encoding.name()))
    };
    let mut text = match (&bytes[..], Encoding::for_bom(&bytes), given.map(named).transpose()?) {
        ([0xFF, 0xFE, 0, 0, ..], ..) => utf32(&bytes, u32::from_le_bytes)?,
        ([0, 0, 0xFE, 0xFF, ..], ..) => utf32(&bytes, u32::from_be_bytes)?,
        (_, Some((encoding, _)), _) | (_, None, Some(encoding)) => strictly(encoding, &bytes)?,
        _ => match unmarked_utf16(&bytes) {
            Some(encoding) => {
                notes.push(format!("the file was read as {}", encoding.name()).into());
                strictly(encoding, &bytes)?
            }
            None => String::from_utf8(bytes).unwrap_or_else(|error| legacy(error.as_bytes(), notes)),
        },
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err("this is not text, nor any binary format that weakspot reads".into());
    }
    // Files joined end to end keep their byte-order marks, and DOS ends a file with Ctrl-Z.
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    if memchr::memmem::find(text.as_bytes(), "\n\u{FEFF}".as_bytes()).is_some() {
        text = text.replace("\n\u{FEFF}", "\n");
    }
    text.truncate(text.trim_end_matches('\x1A').len());
    if memchr::memchr_iter(b'\r', text.as_bytes()).any(|at| text.as_bytes().get(at + 1) != Some(&b'\n')) {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Result<String, String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&unit| char::from_u32(number(unit))).collect();
    text.filter(|_| rest.is_empty()).ok_or_else(|| "the file is said to be UTF-32 but is not".into())
}

/// In UTF-16 the separators and line ends, at least, have a zero on one side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes[..bytes.len().min(4096)].as_chunks::<2>();
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let is_text = |side: usize| {
        let is_control = |unit: &[u8; 2]| unit[side] == 0 && unit[1 - side] < b'\t';
        8 * zeros(side) > units.len() && zeros(side) > 4 * zeros(1 - side) && !units.iter().any(is_control)
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| is_text(side)).map(|(_, encoding)| encoding)
}

/// Text that is not UTF-8: in the encoding that it declares, or else in the likeliest.
fn legacy(bytes: &[u8], notes: &mut Vec<Message>) -> String {
    let decode = |encoding: &'static Encoding, bytes| encoding.decode_without_bom_handling(bytes).0;
    if let Some(encoding) = declared_in_xml(bytes) {
        return decode(encoding, bytes).into_owned();
    }
    let line = line_at(bytes, Encoding::utf8_valid_up_to(bytes));
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        (valid + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), invalid + chunk.invalid().len())
    });
    if valid >= 2 * invalid {
        notes.push(message!(
            "line {line} is not UTF-8, so its odd bytes were read as Windows-1252; {} decides",
            flag("encoding")
        ));
        return bytes
            .utf8_chunks()
            .flat_map(|chunk| [chunk.valid().into(), decode(WINDOWS_1252, chunk.invalid())])
            .collect();
    }
    let encoding = likeliest(bytes);
    let name = encoding.name().replace("windows", "Windows");
    notes.push(message!("line {line} is not UTF-8, so the file was read as {name}; {} overrides", flag("encoding")));
    decode(encoding, bytes).into_owned()
}

fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = start.trim_start().strip_prefix("<?xml")?.split_once("?>")?.0;
    let name = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(name.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

fn likeliest(bytes: &[u8]) -> &'static Encoding {
    let telling = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(10_000);
    let sample: Vec<u8> = telling.flatten().copied().take(1 << 20).collect();
    let is_western =
        |c: char| c.is_ascii() || "’‘“”–—…€°\u{A0}ŠšŽžœ".contains(c) || (c.is_alphabetic() && ('À'..='ÿ').contains(&c));
    let could_be_western = WINDOWS_1252.decode_without_bom_handling(&sample).0.chars().all(is_western)
        && !sample.windows(3).any(|run| !run.iter().any(u8::is_ascii));
    if could_be_western && sample.iter().filter(|byte| !byte.is_ascii()).count() < ENOUGH_EVIDENCE {
        return WINDOWS_1252;
    }
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    let guess = detector.guess(None, chardetng::Utf8Detection::Deny);
    // A wrong multi-byte guess would merge the labels that it cannot decode.
    if guess.decode_without_bom_handling(bytes).1 { WINDOWS_1252 } else { guess }
}
