//! Decompression, within the limits.

use crate::Message;
use crate::io::limits::check_unpacked;
use crate::io::text::excerpts;
use std::cell::Cell;
use std::io::{self, BufReader, Cursor, Read};
use zip::ZipArchive;

pub(super) const ZIP: &[u8] = b"PK\x03\x04";

const STEP: usize = 4 << 20;

/// The most that an xz header may ask for. `xz -9` needs 65 MiB.
const XZ_MEMORY_KIB: u32 = 300 << 10;

/// `bytes` without their compression, if they have any. A workbook stays the archive that it is.
pub(super) fn unpacked(bytes: Vec<u8>, notes: &mut Vec<Message>) -> Result<Vec<u8>, String> {
    let consumed = Cell::new(0);
    let input = BufReader::new(Counted { rest: &bytes, consumed: &consumed });
    let (name, decoder): (_, Box<dyn Read>) = match bytes[..] {
        [0x1F, 0x8B, ..] => ("gzip", Box::new(flate2::bufread::MultiGzDecoder::new(input))),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, 0x59, 0x26, ..] | [b'B', b'Z', b'h', _, 0x17, 0x72, ..] => {
            ("bzip2", Box::new(bzip2::bufread::MultiBzDecoder::new(input)))
        }
        [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => {
            ("xz", Box::new(lzma_rust2::XzReader::new_mem_limit(input, true, XZ_MEMORY_KIB)))
        }
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
            ("zstd", Box::new(zstd::Decoder::with_buffer(input).map_err(|cause| damaged("zstd", cause))?))
        }
        _ => {
            let member = if bytes.starts_with(ZIP) { only_member(&bytes, notes)? } else { None };
            return Ok(member.unwrap_or(bytes));
        }
    };
    let inner = read_within_limits(name, decoder, || consumed.get())?;
    if inner.starts_with(ZIP) {
        return Ok(only_member(&inner, notes)?.unwrap_or(inner));
    }
    Ok(inner)
}

/// The one file in a zip archive, leaving aside its readme. `None` for a workbook.
fn only_member(bytes: &[u8], notes: &mut Vec<Message>) -> Result<Option<Vec<u8>>, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged("zip or xlsx", cause))?;
    let names: Vec<String> = archive.file_names().flatten().map(String::from).collect();
    if names.iter().any(|name| name == "[Content_Types].xml") {
        check_workbook(&mut archive, bytes.len())?;
        return Ok(None);
    }
    if names.iter().any(|name| name == "mimetype") {
        return Err("this is an OpenDocument file; save the sheet as xlsx or CSV".into());
    }
    let is_data = |name: &&String| {
        let name = name.to_lowercase();
        !name.ends_with('/') && !["readme", "license", "__macosx", ".ds_store"].iter().any(|word| name.contains(word))
    };
    let [name] = names.iter().filter(is_data).collect::<Vec<_>>()[..] else {
        return Err(format!("this archive holds {}; unpack it and name one", excerpts(&names)));
    };
    notes.push(format!("read {} from the archive", excerpts([name])).into());
    let member = archive.by_name(name).map_err(|cause| damaged("zip", cause))?;
    let member = read_within_limits("zip", member, || bytes.len() as u64)?;
    if member.starts_with(ZIP) {
        return Err("this archive holds another; unpack it first".into());
    }
    Ok(Some(member))
}

/// The workbook reader has no limit of its own, and an archive's stated sizes can be false.
fn check_workbook(archive: &mut ZipArchive<Cursor<&[u8]>>, packed: usize) -> Result<(), String> {
    let mut total = 0;
    for index in 0..archive.len() {
        let mut member = archive.by_index(index).map_err(|cause| damaged("xlsx", cause))?;
        while let length @ 1.. =
            io::copy(&mut member.by_ref().take(STEP as u64), &mut io::sink()).map_err(|cause| damaged("xlsx", cause))?
        {
            total += length;
            check_unpacked(total, packed as u64)?;
        }
    }
    Ok(())
}

fn read_within_limits(name: &str, mut decoder: impl Read, consumed: impl Fn() -> u64) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    loop {
        // Growing by a quarter keeps the peak near the limit, where doubling could pass it twice over.
        if bytes.capacity() - bytes.len() < STEP && !bytes.is_empty() {
            let more = STEP + bytes.len() / 4;
            bytes.try_reserve_exact(more).map_err(|_| "there is not enough memory to unpack it".to_owned())?;
        }
        if decoder.by_ref().take(STEP as u64).read_to_end(&mut bytes).map_err(|cause| damaged(name, cause))? < STEP {
            return Ok(bytes);
        }
        check_unpacked(bytes.len() as u64, consumed())?;
    }
}

pub(super) fn damaged(name: &str, cause: impl std::fmt::Display) -> String {
    format!("the {name} data is damaged or cut short ({cause})")
}

/// Counts what a decoder has taken, so that a bomb shows long before its end.
struct Counted<'a> {
    rest: &'a [u8],
    consumed: &'a Cell<u64>,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.rest.read(buffer).inspect(|&length| self.consumed.set(self.consumed.get() + length as u64))
    }
}
