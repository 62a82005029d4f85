//! `--format html`.

use std::collections::HashSet;

use crate::common::*;
use crate::people::puzzles;

/// The text between each `open` and the next tag.
fn texts<'a>(page: &'a str, open: &str) -> Vec<&'a str> {
    page.split(open).skip(1).map(|rest| rest.split('<').next().unwrap()).collect()
}

/// The digits of each picture, in any order.
fn digits(page: &str) -> Vec<Vec<u16>> {
    let digit = |text: &str| text.split_once('>').unwrap().1.parse().unwrap();
    let pictures = page.split("<svg").skip(1);
    pictures.map(|picture| sorted(texts(picture, "<text").into_iter().map(digit))).collect()
}

fn sorted(digits: impl Iterator<Item = u16>) -> Vec<u16> {
    let mut digits: Vec<u16> = digits.filter(|&digit| digit != 0).collect();
    digits.sort_unstable();
    digits
}

#[test]
fn a_page_has_numbered_puzzles_under_the_rule_and_then_their_solutions() {
    let sandbox = Sandbox::new();
    let generate = "generate -k 3 --seed 1 --count 4";
    let made = puzzles(&sandbox.sp(&format!("{generate} --solution s.txt")).ok(), "");
    let solutions = puzzles(&sandbox.read("s.txt"), "");
    let page = sandbox.sp(&format!("{generate} --format html --with-solutions")).ok();
    assert_eq!(page, sudoku_pair::sheets(&made, &solutions));
    assert_eq!(
        texts(&page, "<h1>"),
        ["9×9 sudoku pairs", "9×9 sudoku pairs", "9×9 sudoku pairs: solutions"]
    );
    assert_eq!(page.matches("never have the same number in the same place.").count(), 2);
    let captions = texts(&page, "<figcaption>");
    assert_eq!(
        [captions[0], captions[7], captions[8]],
        ["Puzzle 1, grid 1", "Puzzle 4, grid 2", "Solution 1, grid 1"]
    );
    let grids = made.iter().chain(&solutions).flat_map(|puzzle| puzzle.cells().chunks(81));
    assert_eq!(digits(&page), grids.map(|grid| sorted(grid.iter().copied())).collect::<Vec<_>>());
    assert!(["http", "src=", "href=", "url("].iter().all(|outside| !page.contains(outside)));
    assert!(!sandbox.sp(&format!("{generate} --format html")).ok().contains("Solution"));
    sandbox.sp("generate -k 3 --with-solutions").fails(2, "needs --format html");
}

#[test]
fn other_commands_print_sheets_too() {
    let sandbox = Sandbox::new();
    let collection = "1.....2..3.....4\n11..............\n";
    let shown = sandbox.pipe(collection, "show --format html --diagonal").ok();
    assert_eq!(texts(&shown, "<figcaption>"), ["Puzzle 1", "Puzzle 2"]);
    assert!(shown.contains("box and shaded diagonal holds each number from 1 to 4 once."));
    let solved = sandbox.pipe(collection, "solve --format html").exits(1).out;
    assert_eq!(texts(&solved, "<figcaption>"), ["Solution 1", "No solution to 2"]);
    assert_eq!(solved.matches("<!DOCTYPE html>").count(), 1);
    assert!(sandbox.sp("minimize solution.csv --format html").ok().contains("Puzzle 1, grid 2"));
}

fn notes(page: &str) -> Vec<&str> {
    texts(page, "<i> (").into_iter().map(|note| note.trim_end_matches(')')).collect()
}

#[test]
fn a_booklet_has_each_grade_in_turn_and_is_the_same_from_a_saved_collection() {
    let sandbox = Sandbox::new();
    let generate = "generate -k 3 --single --seed 1 --count 2 --difficulty hard,easy,expert";
    let saved = sandbox.sp(&format!("{generate} --solution s.txt")).ok();
    let grades = ["hard", "hard", "easy", "easy", "expert", "expert"];
    assert_eq!(sandbox.pipe(&saved, "grade").ok().lines().collect::<Vec<_>>(), grades);
    assert!(saved.starts_with(&sandbox.sp(&generate.replace(",easy,expert", "")).ok()));
    assert_eq!(sandbox.read("s.txt").lines().collect::<HashSet<_>>().len(), 6);
    let options = "--format html --with-solutions --title <Winter>&Co --per-page 4";
    let page = sandbox.sp(&format!("{generate} {options}")).ok();
    assert_eq!(page, sandbox.pipe(&saved, &format!("show {options}")).ok());
    assert_eq!(notes(&page), grades);
    assert_eq!(texts(&page, "<h1>"), ["&#60;Winter&#62;&#38;Co"; 3]);
    assert!(!page.contains("<Winter>"));
    assert_eq!(texts(&page, "<span>Page "), ["1", "2", "3"]);
    assert_eq!(texts(&page, "<div><span>"), ["9×9 sudoku", "9×9 sudoku", "9×9 sudoku: solutions"]);
}

#[test]
fn a_booklet_says_which_puzzles_are_not_unique() {
    let sandbox = Sandbox::new();
    let collection = "1.....2..3.....4\n11..............\n1...............\n";
    let shown = sandbox.pipe(collection, "show --format html").ok();
    assert_eq!(notes(&shown), ["easy", "no solution", "several solutions"]);
    let ran = sandbox.pipe(collection, "show --format html --with-solutions").exits(1);
    let page = ran.says("puzzle 2 has no solution").says("puzzle 3 has several solutions").out;
    assert_eq!(texts(&page, "<figcaption>")[3..], ["Solution 1", "No solution to 2", "Solution 3"]);
    assert_eq!(notes(&page)[3..], ["one of several"]);
}

#[test]
fn a_large_puzzle_has_a_grade_unless_that_takes_a_search_nobody_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.sp("generate -k 5 --single --seed 1 --difficulty easy -o easy.csv").ok();
    sandbox.sp("generate -k 5 --single --seed 1 -o expert.csv").ok();
    let show = |options: &str| sandbox.sp(&format!("show --single --format html {options}")).ok();
    assert_eq!(notes(&show("easy.csv")), ["easy"]);
    assert!(notes(&show("expert.csv")).is_empty());
    assert_eq!(notes(&show("expert.csv --with-solutions")), ["expert"]);
}

#[test]
fn any_number_of_puzzles_fits_its_sheet() {
    let sandbox = Sandbox::new();
    for (option, grids) in [("--single", 1), ("--pair", 2)] {
        let mut widest = 180;
        for count in 1..=20_usize {
            let generate = format!("generate -k 2 --seed 1 {option} --format html");
            let page = sandbox.sp(&format!("{generate} --per-page {count} --count {}", count + 1));
            let page = page.exits(0).out;
            let first = page.split("<header>").nth(1).unwrap();
            assert_eq!(first.matches("<svg").count(), count * grids);
            let width = texts(first, "width: ")[0].split("mm").next().unwrap().parse().unwrap();
            // A browser puts as many sections in a row as fit, each with its margins.
            let sections = first.matches("<section").count();
            let across = 180 / (count * grids / sections * width + 6);
            assert!(sections.div_ceil(across) * (width + 6) <= 220, "{count} {option}");
            assert!(width <= std::mem::replace(&mut widest, width));
        }
    }
}

#[test]
fn letters_stand_for_the_digits_above_nine() {
    let sandbox = Sandbox::new();
    sandbox.sp("generate --box 3x4 --single --seed 1 --solution s.csv").ok();
    for format in ["html", "svg"] {
        let show = format!("show --single s.csv --format {format}");
        let mut expected = sandbox.sp(&show).ok();
        for (number, letter) in [(">10<", ">A<"), (">11<", ">B<"), (">12<", ">C<")] {
            expected = expected.replace(number, letter);
        }
        let expected = expected.replace("number from 1 to 12", "symbol from 1 to 9 and A to C");
        assert_eq!(sandbox.sp(&format!("{show} --letters")).ok(), expected);
    }
}

#[test]
fn options_that_a_sheet_or_a_format_cannot_honour_are_refused() {
    let sandbox = Sandbox::new();
    for (command, cause) in [
        ("generate -k 6 --letters --format html", "ends at Z for 35"),
        ("show pair.csv --letters", "needs --format html or svg"),
        ("show pair.csv --title Winter", "--title needs --format html"),
        ("show pair.csv --per-page 2 --format svg", "--per-page needs --format html"),
        ("show pair.csv --with-solutions", "run `sp solve`"),
        ("generate -k 3 --difficulty easy,hard --format svg", "a picture holds one puzzle"),
        (&format!("show pair.csv --format html --title {}", "é".repeat(61)), "at most 60"),
    ] {
        sandbox.sp(command).fails(2, cause);
    }
}
