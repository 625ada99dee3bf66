//! The flat columns of an Apache Parquet file.

use super::bounded::damaged;
use super::transcript::{Transcript, guarded};
use crate::Message;
use crate::io::limits::check_unpacked;
use crate::io::text::excerpts;
use parquet::basic::{ConvertedType, LogicalType};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::errors::ParquetError;
use parquet::file::metadata::FileMetaData;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::ColumnDescriptor;

/// Cells decoded at a time.
const BATCH: usize = 1 << 16;

/// The most decimal places that Arrow writes.
const MAX_SCALE: i32 = 76;

enum Cell {
    Missing,
    Integer(i128),
    Float(f64),
    Text(String),
}

pub(super) fn is_parquet(bytes: &[u8]) -> bool {
    // A text may start with these letters too, but it goes on with no control character.
    bytes.starts_with(b"PAR1") && (bytes.ends_with(b"PAR1") || bytes.get(4) == Some(&0x15))
}

pub(super) fn transcribe(bytes: Vec<u8>, notes: &mut Vec<Message>) -> Result<String, String> {
    let (packed, fault) = (bytes.len(), |cause: ParquetError| damaged("Parquet", cause));
    guarded("Parquet", || {
        let file = SerializedFileReader::new(bytes::Bytes::from(bytes)).map_err(fault)?;
        let schema = file.metadata().file_metadata().schema_descr().columns();
        let (mut flat, nested): (Vec<usize>, Vec<usize>) =
            (0..schema.len()).partition(|&index| schema[index].max_rep_level() == 0);
        // pandas stores its index after the columns, and a table has it before them.
        let index_names = index_names(file.metadata().file_metadata());
        let is_unnamed = |index: usize| schema[index].name().starts_with("__index_level_");
        flat.sort_by_key(|&index| !is_unnamed(index) && !index_names.iter().any(|name| name == schema[index].name()));
        if !nested.is_empty() {
            let names = nested.iter().map(|&index| &schema[index].path().parts()[0]);
            notes.push(format!("columns of lists were ignored: {}", excerpts(names)).into());
        }
        let mut transcript = Transcript::new(packed);
        for (column, &index) in flat.iter().enumerate() {
            transcript.text(
                0,
                column,
                &if is_unnamed(index) { String::new() } else { schema[index].path().string() },
            )?;
        }
        let mut row = 1;
        for group in 0..file.num_row_groups() {
            let group = file.get_row_group(group).map_err(fault)?;
            let size = group.metadata().total_byte_size().max(group.metadata().num_rows());
            check_unpacked(size.max(0) as u64, packed as u64)?;
            let readers: Result<Vec<_>, _> = flat.iter().map(|&index| group.get_column_reader(index)).collect();
            let mut readers = readers.map_err(fault)?;
            loop {
                let rows = (BATCH / flat.len().max(1)).max(1);
                let columns = readers.iter_mut().zip(&flat).map(|(reader, &index)| next(reader, &schema[index], rows));
                let columns: Vec<Vec<Cell>> = columns.collect::<Result<_, _>>().map_err(fault)?;
                match append(&mut transcript, &columns, row)? {
                    0 => break,
                    rows => row += rows,
                }
            }
        }
        Ok(transcript.text)
    })
}

fn index_names(metadata: &FileMetaData) -> Vec<serde_json::Value> {
    let pandas =
        metadata.key_value_metadata().and_then(|pairs| pairs.iter().find(|pair| pair.key == "pandas")?.value.as_ref());
    let pandas = pandas.and_then(|text| serde_json::from_str::<serde_json::Value>(text).ok());
    pandas.and_then(|pandas| pandas.get("index_columns")?.as_array().cloned()).unwrap_or_default()
}

/// `number` divided by ten `scale` times, exactly, since a float would merge long ids.
fn decimal(number: i128, scale: usize) -> String {
    let digits = format!("{:0width$}", number.unsigned_abs(), width = scale + 1);
    let (whole, fraction) = digits.split_at(digits.len() - scale);
    let text = format!("{}{whole}.{}", if number < 0 { "-" } else { "" }, fraction.trim_end_matches('0'));
    text.trim_end_matches('.').to_owned()
}

/// Writes equally long `columns` from `first_row` on, and returns their length.
fn append(transcript: &mut Transcript, columns: &[Vec<Cell>], first_row: usize) -> Result<usize, String> {
    let rows = columns.first().map_or(0, Vec::len);
    if columns.iter().any(|cells| cells.len() != rows) {
        return Err(damaged("Parquet", "its columns differ in length"));
    }
    for (index, row) in (first_row..first_row + rows).enumerate() {
        for (column, cells) in columns.iter().enumerate() {
            match &cells[index] {
                Cell::Integer(number) => transcript.number(row, column, number),
                Cell::Float(number) if !number.is_nan() => transcript.number(row, column, number),
                Cell::Text(text) => transcript.text(row, column, text),
                _ => transcript.text(row, column, ""),
            }?;
        }
    }
    Ok(rows)
}

/// Up to `rows` more cells of a column.
fn next(reader: &mut ColumnReader, column: &ColumnDescriptor, rows: usize) -> Result<Vec<Cell>, ParquetError> {
    let is_unsigned = matches!(column.converted_type(), ConvertedType::UINT_32 | ConvertedType::UINT_64);
    let is_decimal = column.converted_type() == ConvertedType::DECIMAL;
    let integer = |number: i128| match column.type_scale() {
        scale @ 1..=MAX_SCALE if is_decimal => Cell::Text(decimal(number, scale as usize)),
        _ => Cell::Integer(number),
    };
    let binary = |bytes: &[u8]| match std::str::from_utf8(bytes) {
        _ if is_decimal && bytes.len() <= 16 => {
            let sign = -i128::from(bytes.first().is_some_and(|&byte| byte >= 0x80));
            integer(bytes.iter().fold(sign, |number, &byte| number << 8 | i128::from(byte)))
        }
        Ok(text) if column.logical_type_ref() != Some(&LogicalType::Uuid) => Cell::Text(text.to_owned()),
        _ => Cell::Text(bytes.iter().map(|byte| format!("{byte:02x}")).collect()),
    };
    use ColumnReader::*;
    match reader {
        BoolColumnReader(reader) => cells(reader, column, rows, |&truth| Cell::Integer(truth.into())),
        Int32ColumnReader(reader) if is_unsigned => cells(reader, column, rows, |&n| integer((n as u32).into())),
        Int64ColumnReader(reader) if is_unsigned => cells(reader, column, rows, |&n| integer((n as u64).into())),
        Int32ColumnReader(reader) => cells(reader, column, rows, |&number| integer(number.into())),
        Int64ColumnReader(reader) => cells(reader, column, rows, |&number| integer(number.into())),
        Int96ColumnReader(reader) => cells(reader, column, rows, |moment| Cell::Text(moment.to_string())),
        FloatColumnReader(reader) => cells(reader, column, rows, |&number| Cell::Float(number.into())),
        DoubleColumnReader(reader) => cells(reader, column, rows, |&number| Cell::Float(number)),
        ByteArrayColumnReader(reader) => cells(reader, column, rows, |bytes| binary(bytes.data())),
        FixedLenByteArrayColumnReader(reader) => cells(reader, column, rows, |bytes| binary(bytes.data())),
    }
}

fn cells<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    column: &ColumnDescriptor,
    rows: usize,
    cell: impl Fn(&T::T) -> Cell,
) -> Result<Vec<Cell>, ParquetError> {
    let (mut levels, mut values) = (Vec::new(), Vec::new());
    let (rows, ..) = reader.read_records(rows, Some(&mut levels), None, &mut values)?;
    let mut values = values.iter().map(cell);
    let is_present = |row: usize| levels.get(row).is_none_or(|&level| level == column.max_def_level());
    Ok((0..rows).map(|row| is_present(row).then(|| values.next()).flatten().unwrap_or(Cell::Missing)).collect())
}
