//! One sheet of a workbook: xlsx, xls or ods.

use super::bounded::damaged;
use super::transcript::{Transcript, guarded};
use super::{EDGE_SHEETS, archive};
use crate::io::Format;
use crate::io::column_names::named_ends;
use crate::io::text::{NO_VALUE, excerpt, excerpts};
use crate::message::{Message, flag, message};
use calamine::{
    Data, DataRef, Dimensions, Ods, OdsError, Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, Xlsx,
};
use std::collections::BTreeMap;
use std::io::Cursor;

/// Rows of each sheet searched for a header.
const TOP_ROWS: u32 = 30;

struct Workbook<'a> {
    sheets: Sheets<Cursor<&'a [u8]>>,
    format: Format,
    packed: usize,
}

/// The cells that hold something, by row and column.
type Cells = BTreeMap<(u32, u32), Data>;

/// The `given` sheet; or else the first with a `preferred` name, with a header of edges, or with anything.
pub(super) fn transcribe(
    bytes: &[u8],
    format: Format,
    given: Option<&str>,
    preferred: &[&str],
    notes: &mut Vec<Message>,
) -> Result<String, String> {
    guarded(format.name(), || {
        let mut workbook = Workbook::open(bytes, format)?;
        if format == Format::Ods
            && has_cells_merged_downwards(&archive::zip_member(bytes, "content.xml", bytes.len() as u64)?)
        {
            return Err("cells are merged across rows, which is not read in ods; save the sheet as xlsx".into());
        }
        let mut sheets = workbook.sheets.sheets_metadata().to_vec();
        sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
        let names: Vec<&str> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
        if let Some(given) = given {
            let by_number = || names.get(given.parse::<usize>().ok()?.checked_sub(1)?);
            let name = names.iter().find(|name| name.eq_ignore_ascii_case(given)).or_else(by_number);
            let name =
                name.ok_or_else(|| format!("there is no sheet {}, only {}", excerpt(given), excerpts(&names)))?;
            return workbook.sheet(name);
        }
        let mut candidates = Vec::new();
        for sheet in &sheets {
            let (top, _) = workbook.stored_values(&sheet.name, TOP_ROWS)?;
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
        workbook.sheet(name)
    })
}

impl<'a> Workbook<'a> {
    fn open(bytes: &'a [u8], format: Format) -> Result<Self, String> {
        const ENCRYPTED: &str = "the workbook is encrypted; save it without a password";
        let has_stream = |name: &str| {
            memchr::memmem::find(bytes, &name.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).is_some()
        };
        let sheets = match format {
            Format::Xls if has_stream("EncryptedPackage") => return Err(ENCRYPTED.into()),
            Format::Xls if has_stream("WordDocument") => return Err("this is a Word document".into()),
            Format::Xls => Sheets::Xls(Xls::new(Cursor::new(bytes)).map_err(|cause| match cause {
                XlsError::Password => ENCRYPTED.into(),
                _ => damaged("xls", cause),
            })?),
            Format::Ods => Sheets::Ods(Ods::new(Cursor::new(bytes)).map_err(|cause| match cause {
                OdsError::Password => ENCRYPTED.into(),
                OdsError::InvalidMime(_) => "this OpenDocument file is not a spreadsheet".into(),
                _ => damaged("ods", cause),
            })?),
            _ => Sheets::Xlsx(Xlsx::new(Cursor::new(bytes)).map_err(|cause| damaged("xlsx", cause))?),
        };
        Ok(Self { sheets, format, packed: bytes.len() })
    }

    /// The whole sheet. Only one with gaps can have merged cells or formulas without values, which take more passes.
    fn sheet(&mut self, name: &str) -> Result<String, String> {
        let (text, has_gaps) = self.stored_values(name, u32::MAX)?;
        if !has_gaps {
            return Ok(text);
        }
        let format = self.format;
        let fault = |cause: calamine::Error| damaged(format.name(), cause);
        let mut merges = self.merges(name).map_err(fault)?;
        merges.retain(|merge| merge.start.1 == merge.end.1 && merge.start.0 < merge.end.0);
        let uncalculated = self.uncalculated(name).map_err(fault)?;
        if merges.is_empty() && uncalculated.is_empty() {
            return Ok(text);
        }
        let mut cells: Cells = uncalculated.into_iter().map(|place| (place, Data::String(NO_VALUE.into()))).collect();
        self.each_cell(name, u32::MAX, |place, value| {
            cells.insert(place, value);
            Ok(())
        })?;
        // pandas merges the repeats in an index, and people merge the repeats in a column.
        let mut rows: Vec<u32> = cells.keys().map(|&(row, _)| row).collect();
        rows.dedup();
        for Dimensions { start, end } in merges {
            let Some(value) = cells.get(&start).cloned() else { continue };
            let below = rows[rows.partition_point(|&row| row <= start.0)..].iter().take_while(|&&row| row <= end.0);
            cells.extend(below.map(|&row| ((row, start.1), value.clone())));
        }
        let mut transcript = Transcript::new(self.packed);
        cells.into_iter().try_for_each(|(place, value)| write(&mut transcript, place, &value))?;
        Ok(transcript.text)
    }

    /// Up to `rows` rows as they are stored, and whether they differ in their numbers of cells.
    fn stored_values(&mut self, name: &str, rows: u32) -> Result<(String, bool), String> {
        let (mut transcript, mut widths) = (Transcript::new(self.packed), Vec::<(u32, u32)>::new());
        self.each_cell(name, rows, |place, value| {
            match widths.last_mut().filter(|(row, _)| *row == place.0) {
                Some((_, width)) => *width += 1,
                None => widths.push((place.0, 1)),
            }
            write(&mut transcript, place, &value)
        })?;
        Ok((transcript.text, widths.windows(2).any(|pair| pair[0].1 != pair[1].1 || pair[0].0 + 1 != pair[1].0)))
    }

    /// Gives `take` the cells of up to `rows` rows, counted from the first that holds anything.
    fn each_cell(
        &mut self,
        name: &str,
        rows: u32,
        mut take: impl FnMut((u32, u32), Data) -> Result<(), String>,
    ) -> Result<(), String> {
        let Sheets::Xlsx(workbook) = &mut self.sheets else {
            let range = self.sheets.worksheet_range(name).map_err(|cause| damaged(self.format.name(), cause))?;
            let (top, left) = range.start().unwrap_or_default();
            let mut cells = range.used_cells().take_while(|&(row, ..)| (row as u32) < rows);
            return cells
                .try_for_each(|(row, column, value)| take((top + row as u32, left + column as u32), value.clone()));
        };
        let (mut reader, mut first_row) =
            (workbook.worksheet_cells_reader(name).map_err(|cause| damaged("xlsx", cause))?, None);
        while let Some(cell) = reader.next_cell().map_err(|cause| damaged("xlsx", cause))? {
            let place = cell.get_position();
            match cell.get_value() {
                DataRef::Empty => {}
                _ if place.0.saturating_sub(*first_row.get_or_insert(place.0)) >= rows => break,
                value => take(place, value.clone().into())?,
            }
        }
        Ok(())
    }

    fn merges(&mut self, name: &str) -> Result<Vec<Dimensions>, calamine::Error> {
        Ok(match &mut self.sheets {
            Sheets::Xlsx(workbook) => workbook.merge_cells_by_sheet_name(name)?,
            Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(name)?,
            _ => Vec::new(),
        })
    }

    /// The places of the formulas, if none has a value. If any has, the others have been calculated as empty.
    fn uncalculated(&mut self, name: &str) -> Result<Vec<(u32, u32)>, calamine::Error> {
        let Sheets::Xlsx(workbook) = &mut self.sheets else { return Ok(Vec::new()) };
        let (mut reader, mut places) = (workbook.worksheet_cells_reader(name)?, Vec::new());
        while let Some(cell) = reader.next_cell_with_formula()? {
            match (cell.formula, cell.value) {
                (None, _) => {}
                (Some(_), DataRef::Empty) => places.push(cell.pos),
                (Some(_), _) => return Ok(Vec::new()),
            }
        }
        Ok(places)
    }
}

fn write(transcript: &mut Transcript, (row, column): (u32, u32), value: &Data) -> Result<(), String> {
    let (row, column) = (row as usize, column as usize);
    match value {
        Data::Empty => Ok(()),
        Data::Int(number) => transcript.number(row, column, number),
        Data::Float(number) => transcript.number(row, column, number),
        Data::Bool(truth) => transcript.text(row, column, if *truth { "TRUE" } else { "FALSE" }),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            transcript.text(row, column, text.trim())
        }
        Data::DateTime(moment) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let text = format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}");
            transcript.text(row, column, text.trim_end_matches(" 00:00:00"))
        }
        Data::Error(error) => transcript.text(row, column, &error.to_string()),
    }
}

/// Whether the XML of an ods file merges cells within one column. The workbook reader does not say which.
fn has_cells_merged_downwards(content: &[u8]) -> bool {
    String::from_utf8_lossy(content).split('<').any(|tag| {
        let spans = |axis: &str| tag.split_once(axis).is_some_and(|(_, count)| !count.starts_with("1\""));
        spans("number-rows-spanned=\"") && !spans("number-columns-spanned=\"")
    })
}

/// Whether some line of a transcript is the header of an edge table.
fn has_named_ends(transcript: &str) -> bool {
    transcript.lines().any(|line| named_ends(&line.split('\t').collect::<Vec<_>>()).is_some_and(|ends| ends.is_sure))
}
