//! Reading the labels in a `meta.csv`, as the SAT Competition or a spreadsheet writes it.

use crate::sat::Label;
use crate::support::text::printable;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Row {
    pub(super) line: usize,
    pub(super) file: String,
    pub(super) hash: Option<String>,
    pub(super) label: Label,
}

/// The rows that hold a label, and a line and a cause for whatever could not be read.
pub(super) fn read(text: &str) -> (Vec<Row>, Vec<(usize, String)>) {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let mut lines = (1..).zip(text.split(['\n', '\r'])).filter(|(_, line)| !line.trim().is_empty());
    let (first, heading) = lines.next().unwrap_or((1, ""));
    let layout = [b',', b';', b'\t', b' '].into_iter().find_map(|separator| {
        let names = fields(heading, separator);
        let column = |wanted: &str| names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
        Some((separator, column("filename")?, column("result")?, column("hash")))
    });
    let Some((separator, file, result, hash)) = layout else {
        let cause = "no label is read, for want of the columns `filename` and `result`";
        return (Vec::new(), vec![(first, cause.to_owned())]);
    };
    let (mut rows, mut unread) = (Vec::new(), Vec::new());
    for (line, text) in lines {
        let values = fields(text, separator);
        let Some((file, result)) = values.get(file).zip(values.get(result)) else {
            unread.push((line, "this row has too few columns, so it gives no label".to_owned()));
            continue;
        };
        let label = match result.to_lowercase().as_str() {
            "sat" | "satisfiable" => Label::Sat,
            "unsat" | "unsatisfiable" => Label::Unsat,
            // The Global Benchmark Database writes "empty" for a missing value.
            "" | "unknown" | "empty" => continue,
            _ => {
                let result = printable(result, 20);
                unread.push((line, format!("`{result}` is no label: write sat, unsat or unknown")));
                continue;
            }
        };
        let hash = hash.and_then(|hash| values.get(hash)).cloned();
        rows.push(Row { line, file: file.clone(), hash, label });
    }
    (rows, unread)
}

/// A space as the separator stands for any run of spaces and tabs.
fn fields(line: &str, separator: u8) -> Vec<String> {
    let by_spaces = separator == b' ';
    let line = if by_spaces { line.replace('\t', " ") } else { line.to_owned() };
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    let values = record.iter().map(str::trim).filter(|value| !(by_spaces && value.is_empty()));
    values.map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_separator_gives_the_same_row() {
        for text in [
            "filename author result\na.cnf O'Neil,Jr sat\n",
            "filename   author\tresult\n a.cnf  \"Ann Lee\"\tsat",
            "\u{feff}Filename,Author,Result\r\na.cnf,\"Lee, Ann\",SAT\r\n",
            "result; filename; author\rsatisfiable; a.cnf; Lee, Ann\r",
            "filename\tauthor\tresult\na.cnf\t\tsat\nb.cnf\tAnn Lee\tunknown\n",
        ] {
            let row = Row { line: 2, file: "a.cnf".to_owned(), hash: None, label: Label::Sat };
            assert_eq!(read(text), (vec![row], Vec::new()), "{text}");
        }
    }

    #[test]
    fn nothing_is_skipped_in_silence() {
        for (text, line) in [
            ("", 1),
            ("name,answer\n", 1),
            ("filename,result\n\na,usnat", 3),
            ("filename result\na", 2),
        ] {
            let (rows, unread) = read(text);
            assert!(rows.is_empty() && unread.len() == 1 && unread[0].0 == line, "{text}");
        }
    }
}
