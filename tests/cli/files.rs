//! Files as people save them.

use crate::common::*;

/// The CSV with each row rewritten from its number and its cells.
fn by_row(csv: &str, row: impl Fn(usize, Vec<&str>) -> String) -> String {
    csv.lines()
        .enumerate()
        .map(|(index, line)| row(index, line.split(',').collect()) + "\n")
        .collect()
}

fn spelled(csv: &str, separator: &str, cell: impl Fn(&str) -> String) -> String {
    by_row(csv, |_, cells| cells.into_iter().map(&cell).collect::<Vec<_>>().join(separator))
}

fn with_holes(csv: &str, separator: &str, hole: &str) -> String {
    spelled(csv, separator, |cell| if cell == "0" { hole } else { cell }.to_owned())
}

fn beside(text: &str, gap: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let (left, right) = lines.split_at(lines.len() / 2);
    left.iter().zip(right).map(|(left, right)| [left, gap, right, "\n"].concat()).collect()
}

fn between_grids(text: &str, line: &str) -> String {
    let middle = text.lines().count() / 2;
    text.lines()
        .enumerate()
        .map(|(index, row)| [if index == middle { line } else { "" }, row, "\n"].concat())
        .collect()
}

fn spellings(clean: &str) -> Vec<String> {
    let side = side_of(clean);
    let counting = |from: usize| {
        (from..from + side).map(|label| label.to_string()).collect::<Vec<_>>().join(",")
    };
    let names = (1..=side).map(|column| format!("col{column}")).collect::<Vec<_>>().join(",");
    let letters = ('A'..='Z').take(side).map(String::from).collect::<Vec<_>>().join(",");
    let (blanks, filler) = (with_holes(clean, ",", ""), ",".repeat(side - 1) + "\n");
    let indexed = |text: &str| {
        format!(
            ",{}\n{}",
            counting(0),
            by_row(text, |row, cells| format!("{row},{}", cells.join(",")))
        )
    };
    let mut all = vec![
        format!("\u{feff}{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', "\r\r\n"),
        clean.trim_end().to_owned(),
        clean.replace('\n', ",\n"),
        clean.replace('\n', ",,,\n"),
        clean.replacen('\n', ",\n", 2),
        clean.replace('\n', "  # a row, 1\n\n"),
        blanks.replace('\n', ",\n"),
        spelled(clean, "", |cell| format!("{cell:>4}")),
        spelled(clean, " ", |cell| format!("{cell:0>2}")),
        spelled(clean, ",", |cell| format!("\"{cell}\"")),
        spelled(clean, ",", |cell| format!("{cell}.0")),
        spelled(clean, ";", |cell| format!("{cell},0")),
        spelled(clean, " ", |cell| format!("{cell},0")),
        spelled(clean, "\t", |cell| format!("{cell}.00")),
        spelled(clean, " ", |cell| format!("{cell}.000000000000000000e+00")),
        by_row(clean, |_, cells| format!("\"{}\"", cells.join(","))),
        by_row(clean, |_, cells| format!("[{}],", cells.join(", "))),
        by_row(&blanks, |_, cells| format!("| {} |", cells.join(" | "))),
        by_row(clean, |row, cells| format!("r{row},{}", cells.join(","))),
        by_row(clean, |_, cells| format!(",{}", cells.join(","))),
        indexed(clean),
        indexed(&blanks),
        by_row(&beside(&blanks, ","), |row, cells| format!("{row},{}", cells.join(","))),
        format!("{clean}{filler}{filler}"),
        format!("Grid 1\n{}", between_grids(clean, "\nGrid 2\n")),
        format!("{}\n{}", counting(1), between_grids(clean, &(counting(1) + "\n"))),
        between_grids(clean, &filler),
        between_grids(clean, "----------\n"),
        clean.trim_end().replace('\n', ","),
        clean.replace(['\n', ','], " "),
        beside(clean, ","),
        beside(clean, ",,"),
        beside(clean, "   "),
        beside(&blanks, ",,"),
        beside(&clean.replace(',', " "), " | "),
    ];
    // After an empty first row, either of two empty rows could be the spare one.
    if !blanks.starts_with(&filler) {
        all.push(between_grids(&blanks, &filler));
    }
    let k = side.isqrt();
    for top in [
        "My puzzle",
        "Sudoku",
        "Puzzle123",
        "# k = 9",
        "// note",
        "sep=,",
        "k=3",
        &format!("Title{filler}"),
        &k.to_string(),
        &format!("{k}{filler}"),
        &counting(0),
        &counting(1),
        &names,
        &letters,
    ] {
        all.extend([format!("{top}\n{clean}"), format!("{top}\n{blanks}")]);
    }
    for separator in [",", ";", "\t", " ", ", ", "\u{a0}"] {
        let visible = separator.trim() == separator || separator == "\t";
        all.extend(
            ["0", ".", "_", "-", "-1", ""]
                .into_iter()
                .filter(|hole| visible || !hole.is_empty())
                .map(|hole| with_holes(clean, separator, hole)),
        );
    }
    if side <= 9 {
        for hole in ["0", ".", "-", "_"] {
            let compact = with_holes(clean, "", hole);
            all.extend([
                beside(&compact, "  "),
                compact.replace('\n', "") + " # rated 3, hard",
                compact.replace('\n', "") + " easy",
                compact,
            ]);
        }
    }
    all
}

#[test]
fn every_spelling_gives_the_clean_files_puzzle() {
    // Empty first, last and middle rows and columns are what a reader could drop by mistake.
    let hollow = edited(&empty(3, 2), &[(10, 4), (61, 9), (102, 1), (150, 7)]);
    let small = "0,2,0,0\n0,0,0,0\n1,0,0,3\n0,0,0,0\n0,0,4,0\n0,0,0,0\n0,0,0,0\n2,0,0,0\n";
    for clean in [PAIR, SOLUTION, LARGE_PAIR, &hollow, small, &empty(3, 2)] {
        for text in spellings(clean) {
            assert_eq!(
                text.parse::<sudoku_pair::Puzzle>()
                    .map(|puzzle| puzzle.to_string())
                    .map_err(|error| error.to_string())
                    .as_deref(),
                Ok(clean),
                "\n{text}"
            );
        }
    }
}

#[test]
fn a_few_numbers_of_equal_length_among_empty_cells_are_not_runs_of_digits() {
    let clean = edited(&empty(4, 2), &[(1, 10), (4, 12), (9, 15), (12, 11), (35, 13), (40, 14)]);
    for decimals in ["", ".0", ".00"] {
        let text = spelled(&clean, "\t", |cell| {
            if cell == "0" { String::new() } else { format!("{cell}{decimals}") }
        });
        assert_eq!(text.parse::<sudoku_pair::Puzzle>().unwrap().to_string(), clean, "{text}");
    }
}

#[test]
fn utf_16_and_code_pages_are_read() {
    let sandbox = Sandbox::new();
    for text in [PAIR.to_owned(), format!("\u{feff}Rätsel\r\n{PAIR}")] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(
                sandbox.pipe(text.encode_utf16().flat_map(bytes).collect::<Vec<_>>(), "show").ok(),
                PAIR
            );
        }
    }
    assert_eq!(
        sandbox
            .pipe([b"R\xe4tsel\n", PAIR.as_bytes()].concat(), "show")
            .says("line 1 is taken for a title")
            .ok(),
        PAIR
    );
}

#[test]
fn letters_are_read_in_each_convention_with_a_note() {
    let sandbox = Sandbox::new();
    for (symbols, note) in [
        (".123456789ABCDEFG", "A=10"),
        ("0123456789abcdefg", "A=10"),
        (".ABCDEFGHIJKLMNOP", "A=1,"),
        (".0123456789ABCDEF", "0=1"),
    ] {
        for separator in ["", " ", ","] {
            let text = spelled(LARGE_PAIR, separator, |cell| {
                symbols[cell.parse().unwrap()..][..1].to_owned()
            });
            assert_eq!(sandbox.pipe(&text, "show").says(note).ok(), LARGE_PAIR);
            assert_eq!(sandbox.pipe(text.replace('\n', separator), "show").ok(), LARGE_PAIR);
        }
    }
    let large = edited(&empty(5, 1), &[(0, 25), (30, 1)]);
    let text = spelled(&large, "", |cell| {
        ".ABCDEFGHIJKLMNOPQRSTUVWXY"[cell.parse().unwrap()..][..1].to_owned()
    });
    assert_eq!(sandbox.pipe(text, "show").ok(), large);
}

#[test]
fn a_guess_is_never_silent() {
    let sandbox = Sandbox::new();
    let half = &PAIR[..PAIR.len() / 2];
    sandbox.pipe(half, "show").says("holds one 9×9 grid, not a pair").ok();
    assert_eq!(sandbox.pipe(half, "show --single").exits(0).err, "");
    assert_eq!(sandbox.pipe(PAIR, "show").exits(0).err, "");
    let two_lines = between_grids(&PAIR.replace(',', ""), "|").replace('\n', "").replace('|', "\n");
    sandbox.pipe(&two_lines, "show").says("pass --pair").ok();
    assert_eq!(sandbox.pipe(&two_lines, "show --pair").ok(), PAIR);
    assert_eq!(sandbox.pipe(",,,\n".repeat(8), "show").ok(), empty(2, 2));
    // Rows of a 16×16 grid that could each be a 4×4 puzzle.
    let sparse = edited(&empty(4, 1), &[(0, 3), (16, 3)]);
    assert_eq!(sandbox.pipe(&sparse, "show").ok(), sparse);
    let one_row = edited(&empty(4, 1), &[(18, 3)]);
    assert_eq!(sandbox.pipe(with_holes(&one_row, ",", ""), "show").ok(), one_row);
}

#[test]
fn a_wrong_file_gets_its_place_cause_and_fix() {
    let sandbox = Sandbox::new();
    let grid = empty(3, 2);
    let with_row = |number: usize, text: &'static str| {
        by_row(
            &grid,
            |index, cells| if index + 1 == number { text.to_owned() } else { cells.join(",") },
        )
    };
    let line = PAIR.replace([',', '\n'], "")[..81].to_owned();
    for (text, options, words) in [
        (
            with_row(4, "0,0,0,0,0,0,0,0"),
            "",
            "4:16: this row has 8 cells, but the others have 9: add",
        ),
        (with_row(1, "0,0,0,0,0,0,0,0,0,5"), "", "1:19: this row has 10 cells"),
        (with_row(2, "0,0,10,0,0,0,0,0,0"), "", "2:5: `10` cannot be in a 9×9 grid: write"),
        (with_row(2, "0,0,0,x,0,0,0,0,0"), "", "2:7: `x`"),
        (with_row(3, "0,2.5,0,0,0,0,0,0,0"), "", "3:3: `2.5`"),
        (with_row(3, "-2,0,0,0,0,0,0,0,0"), "", "3:1: `-2`"),
        (with_row(3, "#REF!,0,0,0,0,0,0,0,0"), "", "3:1: `#REF!`"),
        (with_row(3, "0,0,0,0,0,0,0,0,#N/A"), "", "3:17: `#N/A`"),
        (with_row(3, "0,4 ?,0,0,0,0,0,0,0"), "", "3:3: `4 ?`"),
        (with_row(5, "x,x,x,x,x,x,x,x,x"), "", "5:1: `x`"),
        (with_row(18, ""), "", "17:1: found 17 rows of 9 cells"),
        (empty(3, 1) + &"x,x,x,x,1,x,x,x,x\n".repeat(9), "", "10:1: `x`"),
        (empty(3, 3), "", "19:1: found 27 rows"),
        (empty(4, 1)[32..].to_owned(), "", "15:1: found 15 rows"),
        ("0,2,0,4,5,6,7\n".repeat(7), "", "1:14: a row has 7 cells"),
        (format!("4\n{grid}"), "", "1:1: this line says k=4"),
        (empty(4, 2), "-k 3", "1:1: this is a 16×16 pair (k=4), not k=3: pass -k 4"),
        (empty(3, 1), "--pair", "1:1: this is one 9×9 grid, not a pair"),
        (beside(&grid, ","), "--single", "1:1: this is a 9×9 pair"),
        (format!(",,,\n{},,,\n", "1,,,\n,2,,\n,,3,\n"), "", "1:1: there are more empty rows"),
        (line[1..].to_owned(), "", "1:81: this line has 80 cells"),
        (String::new(), "", "1:1: there is no puzzle here"),
        ("PK\u{3}\u{4}\u{14}".to_owned(), "", "1:1: this is a spreadsheet (.xlsx"),
        ("{\n\"grids\": [[[1,]]]}".to_owned(), "", "2:15: trailing comma"),
        (r#"{"version": 3, "grids": [[[1]]]}"#.to_owned(), "", "1:1: this is puzzle format 3"),
    ] {
        sandbox.write("in.csv", &text);
        sandbox.sp(&format!("solve in.csv {options}")).fails(2, &format!("in.csv:{words}"));
    }
    sandbox.write("in.csv", format!("{line}\n{line}\n{line}\n{line}\n{}?\n", &line[1..]));
    assert_eq!(sandbox.sp("show in.csv").exits(2).says("in.csv:5:81: `?`").out.lines().count(), 4);
}
