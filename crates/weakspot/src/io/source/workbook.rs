//! One sheet of an Excel workbook.

use super::EDGE_SHEETS;
use super::transcript::{Transcript, guarded};
use super::unpack::damaged;
use crate::io::column_names::named_ends;
use crate::io::text::{excerpt, excerpts};
use crate::message::{Message, flag, message};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use std::io::Cursor;

/// Rows of each sheet searched for a header.
const TOP_ROWS: usize = 30;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The `given` sheet; or else the first with a `preferred` name, with a header of edges, or with anything.
pub(super) fn transcribe(
    bytes: &[u8],
    given: Option<&str>,
    preferred: &[&str],
    notes: &mut Vec<Message>,
) -> Result<String, String> {
    guarded("xlsx", || {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|cause| damaged("xlsx", cause))?;
        let mut sheets = workbook.sheets_metadata().to_vec();
        sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
        let names: Vec<&str> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
        if let Some(given) = given {
            let by_number = || names.get(given.parse::<usize>().ok()?.checked_sub(1)?);
            let name = names.iter().find(|name| name.eq_ignore_ascii_case(given)).or_else(by_number);
            let name =
                name.ok_or_else(|| format!("there is no sheet {}, only {}", excerpt(given), excerpts(&names)))?;
            return cells(&mut workbook, name, usize::MAX, bytes.len());
        }
        let mut candidates = Vec::new();
        for sheet in &sheets {
            let top = cells(&mut workbook, &sheet.name, TOP_ROWS, bytes.len())?;
            let is_preferred = preferred.contains(&sheet.name.trim().to_lowercase().as_str());
            let fits = has_named_ends(&top) == (preferred == EDGE_SHEETS);
            let rank = (sheet.visible != SheetVisible::Visible, !is_preferred, !fits);
            candidates.extend((!top.is_empty()).then_some((rank, sheet.name.as_str())));
        }
        let &(_, name) = candidates.iter().min_by_key(|(rank, _)| *rank).ok_or("the workbook is empty")?;
        if candidates.len() > 1 {
            let hint =
                if preferred == EDGE_SHEETS { message!("; {} chooses another", flag("sheet")) } else { "".into() };
            notes.push(message!("read the sheet {} of {}{}", excerpt(name), excerpts(&names), hint));
        }
        cells(&mut workbook, name, usize::MAX, bytes.len())
    })
}

/// Up to `rows` rows, counted from the first that holds anything.
fn cells(workbook: &mut Workbook, sheet: &str, rows: usize, packed: usize) -> Result<String, String> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(|cause| damaged("xlsx", cause))?;
    let (mut transcript, mut first_row) = (Transcript::new(packed), None);
    while let Some(cell) = reader.next_cell().map_err(|cause| damaged("xlsx", cause))? {
        let (row, column) = (cell.get_position().0 as usize, cell.get_position().1 as usize);
        match cell.get_value() {
            DataRef::Empty => continue,
            _ if row.saturating_sub(*first_row.get_or_insert(row)) >= rows => break,
            DataRef::Int(number) => transcript.number(row, column, number),
            DataRef::Float(number) => transcript.number(row, column, number),
            DataRef::Bool(truth) => transcript.text(row, column, if *truth { "TRUE" } else { "FALSE" }),
            DataRef::SharedString(text) => transcript.text(row, column, text.trim()),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                transcript.text(row, column, text.trim())
            }
            DataRef::DateTime(moment) => {
                let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
                let text = format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}");
                transcript.text(row, column, text.trim_end_matches(" 00:00:00"))
            }
            DataRef::Error(error) => transcript.text(row, column, &error.to_string()),
        }?;
    }
    Ok(transcript.text)
}

/// Whether some line of a transcript is the header of an edge table.
fn has_named_ends(transcript: &str) -> bool {
    transcript.lines().any(|line| named_ends(&line.split('\t').collect::<Vec<_>>()).is_some_and(|ends| ends.is_sure))
}
