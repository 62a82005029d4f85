//! Putting words, and other people's text, into messages and pages.

/// "1 clue", "2 clues".
pub(crate) fn counted(count: impl ToString + Copy, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// At most `most` characters, with none that a terminal or a comment line would act on.
pub(crate) fn printable(text: &str, most: usize) -> String {
    let mut shown: String =
        text.chars().take(most).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(most).is_some() {
        shown.push('…');
    }
    shown
}

/// As text in LaTeX, under any font encoding. What pdflatex may have no glyph for is spelt out.
#[cfg(feature = "cli")]
pub(crate) fn tex_text(text: &str) -> String {
    let escaped = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        '\\' | '^' | '~' | '"' => format!(r"\texttt{{\char{}}}", u32::from(c)),
        '<' | '>' | '|' => format!("${c}$"),
        // These would join their neighbours, or be read as part of a line break before them.
        '-' | '[' | '*' | '`' | '\'' => format!("{{{c}}}"),
        ' '..='~' | '\u{c0}'..='\u{17f}' | '’' | '…' => c.to_string(),
        _ => format!("(U+{:04X})", u32::from(c)),
    };
    text.chars().map(escaped).collect()
}

/// With a quote before each text that a spreadsheet would run as a formula.
#[cfg(feature = "cli")]
pub(crate) fn csv_table(
    rows: impl Iterator<Item = impl AsRef<[String]>>,
) -> std::io::Result<Vec<u8>> {
    let guarded = |text: &String| {
        let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
        format!("{}{text}", if is_formula { "'" } else { "" })
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row.as_ref().iter().map(guarded))?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// With one dash for each run of characters that some system may not take in a file's name.
#[cfg(feature = "cli")]
pub(crate) fn file_name(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-")
}

/// A path as our files hold it, with `/` on every system.
#[cfg(feature = "cli")]
pub(crate) fn stored_path(path: &std::path::Path) -> String {
    let text = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    // Windows puts this before a path whose links are resolved.
    text.strip_prefix("//?/").unwrap_or(&text).to_owned()
}

/// The name that an option value has on the command line and in our files.
#[cfg(feature = "cli")]
pub(crate) fn name_of(value: &impl clap::ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

#[cfg(feature = "cli")]
pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}

/// One of our own records, which have nothing that JSON cannot hold, on one line.
pub(crate) fn json_line(record: &impl serde::Serialize) -> String {
    serde_json::to_string(record).expect("records have only string keys") + "\n"
}

/// The same, indented.
#[cfg(feature = "cli")]
pub(crate) fn json_page(record: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(record).expect("records have only string keys") + "\n"
}

/// A JSON error without its position, which our messages put in front.
pub(crate) fn json_cause(error: &serde_json::Error) -> String {
    let text = error.to_string();
    printable(text.rsplit_once(" at line ").map_or(&text, |(cause, _)| cause), 200)
}
