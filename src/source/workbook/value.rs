//! What one cell of a sheet holds.

use calamine::{Data, ExcelDateTime};

#[derive(Clone)]
pub enum Value {
    Number(f64),
    Text(String),
    /// Such as `#REF!`.
    Error(String),
    /// A formula with no stored result.
    NeverComputed,
}

impl Value {
    /// `None` for an empty cell.
    pub fn of(data: Data) -> Option<Self> {
        Some(match data {
            Data::Empty => return None,
            Data::String(text) if text.is_empty() => return None,
            Data::String(text) => Self::Text(text),
            Data::Int(number) => Self::Number(number as f64),
            Data::Float(number) if number.is_finite() => Self::Number(number),
            Data::Float(_) => Self::Error("#NUM!".into()),
            Data::Bool(truth) => Self::Text(if truth { "TRUE" } else { "FALSE" }.into()),
            Data::DateTime(serial) => Self::Text(date_or_time(serial)),
            Data::DateTimeIso(text) => Self::Text(without_midnight(&text.replace('T', " "))),
            Data::DurationIso(text) => Self::Text(clock_of_iso(&text)),
            Data::Error(error) => Self::Error(error.to_string()),
        })
    }

    /// How much text it holds.
    pub fn text_bytes(&self) -> usize {
        match self {
            Self::Text(text) | Self::Error(text) => text.len(),
            Self::Number(_) | Self::NeverComputed => 0,
        }
    }
}

/// `2027-03-31`, `2027-03-31 14:30:00`, or without a date, `36:00:00`.
fn date_or_time(serial: ExcelDateTime) -> String {
    /// The day after 9999-12-31, where a spreadsheet's calendar ends.
    const END: f64 = 2_958_466.0;
    let days = serial.as_f64();
    if serial.is_duration() || !(1.0..END).contains(&days) {
        let seconds = (days.abs() * 86_400.0).round() as u64;
        let sign = if days < 0.0 { "-" } else { "" };
        return format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    let (year, month, day, hour, minute, second, _) = serial.to_ymd_hms_milli();
    without_midnight(&format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"))
}

fn without_midnight(moment: &str) -> String {
    let whole_seconds = moment.split('.').next().unwrap_or_default();
    whole_seconds.trim_end_matches('Z').trim_end_matches(" 00:00:00").into()
}

/// `36:00:00` for `PT36H00M00S`.
fn clock_of_iso(duration: &str) -> String {
    duration.replace("PT", "").replace(['H', 'M'], ":").replace('S', "")
}
