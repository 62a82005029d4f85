//! SVG, and drawing in a terminal.

use crate::common::*;

/// Runs a shell line on a terminal of so many columns, and returns what appears there.
fn on_terminal(sandbox: &Sandbox, columns: usize, line: &str) -> String {
    let line =
        format!("stty rows 50 cols {columns}; export TERM=xterm LC_ALL=C.UTF-8; unset CI; {line}");
    let script = "import pty, sys; pty.spawn(['bash', '-c', sys.argv[1]])";
    sandbox.run(sandbox.command("python3").args(["-c", script, &line]), b"").ok().replace('\r', "")
}

#[test]
fn a_picture_is_xml_with_clues_apart_from_filled_cells_and_diagonals_shaded() {
    let sandbox = Sandbox::new();
    let picture = sandbox.sp("solve pair.csv --format svg").ok();
    let parse = ["-c", "import sys, xml.dom.minidom; xml.dom.minidom.parse(sys.stdin)"];
    sandbox.run(sandbox.command("python3").args(parse), picture.as_bytes()).ok();
    let (given, filled) = picture.split_once(r#"class="filled""#).unwrap();
    assert_eq!(
        [given, filled].map(|part| part.matches("<text").count()),
        [clues(PAIR).len(), 162 - clues(PAIR).len()]
    );
    let shaded = sandbox.sp("show pair.csv --format svg --diagonal").ok();
    assert_eq!(shaded.matches("<rect").count() - picture.matches("<rect").count(), 2 * 17);
}

#[test]
fn the_ending_chooses_the_format_for_every_command_that_writes_grids() {
    let sandbox = Sandbox::new();
    sandbox.sp("generate -k 2 --seed 1 -o small.csv").ok();
    sandbox.shell("sp encode small.csv -o f.cnf; kissat f.cnf > answer").exits(10);
    for command in [
        "generate -k 2 --seed 1",
        "solve small.csv",
        "show small.csv",
        "minimize small.csv",
        "check small.csv",
        "decode f.cnf answer",
    ] {
        for format in ["json", "svg", "html"] {
            sandbox.sp(&format!("{command} -o x.{format}")).ok();
            let expected = sandbox.sp(&format!("{command} --format {format}")).ok();
            // A JSON file does without the verdict's line.
            let expected = expected.trim_start_matches("maximal\n");
            assert_eq!(sandbox.read(&format!("x.{format}")), expected, "{command}");
        }
        sandbox.sp(&format!("{command} -o x.pdf --quiet")).says("--format html").ok();
        assert_eq!(sandbox.read("x.pdf"), sandbox.sp(command).ok());
    }
    sandbox.sp("count --list small.csv -o all.json").ok();
    assert_eq!(sandbox.json("all.json")["k"], 2);
    sandbox.sp("show pair.csv -o x.html --format csv").ok();
    assert_eq!(sandbox.read("x.html"), PAIR);
}

#[test]
fn each_file_goes_by_its_own_ending_in_any_case_and_under_compression() {
    let sandbox = Sandbox::new();
    let generate = |more: &str| sandbox.sp(&format!("generate -k 3 --seed 1 {more}"));
    generate("-o A.HTM --with-solutions --solution s.csv").ok();
    assert_eq!(sandbox.read("A.HTM"), generate("--format html --with-solutions").ok());
    assert_eq!(sandbox.read("s.csv"), SOLUTION);
    assert_eq!(generate("--solution s.json.gz").ok(), PAIR);
    let unpacked = sandbox.shell("gzip -dc s.json.gz").ok();
    assert_eq!(unpacked, sandbox.sp("show solution.csv --format json").ok());
    generate("--solution s.pdf").says("s.pdf will be no PDF").ok();
    generate("--count 2 -o two.svg").fails(2, "a picture holds one puzzle");
}

#[test]
fn a_terminal_gets_boxes_that_fit_and_read_back() {
    let sandbox = Sandbox::new();
    for (columns, height) in [(80, 13), (40, 27), (20, 27)] {
        let drawing = on_terminal(&sandbox, columns, "NO_COLOR=1 sp show pair.csv");
        assert_eq!(drawing.lines().count(), height, "{drawing}");
        assert!(
            drawing.starts_with('┌') && drawing.lines().all(|line| line.chars().count() <= columns),
            "{drawing}"
        );
        assert_eq!(sandbox.pipe(drawing, "show").ok(), PAIR);
    }
}

#[test]
fn clues_and_marked_cells_stand_out_with_colour_or_without() {
    let sandbox = Sandbox::new();
    assert_eq!(
        on_terminal(&sandbox, 80, "sp solve pair.csv").matches("\x1b[1m").count(),
        clues(PAIR).len()
    );
    sandbox.write("clash.csv", edited(&empty(3, 2), &[(0, 7), (81, 7)]));
    assert_eq!(on_terminal(&sandbox, 80, "sp check clash.csv").matches("\x1b[7m").count(), 2);
    let plain = on_terminal(&sandbox, 80, "NO_COLOR=1 sp check clash.csv");
    assert!(!plain.contains('\x1b') && plain.matches("[7]").count() == 2, "{plain}");
}

#[test]
#[ignore = "slow: `make test-all`"]
fn long_work_shows_progress_on_a_terminal_only() {
    let sandbox = Sandbox::new();
    sandbox.script("hang", "sleep 600");
    let generate = "generate -k 4 --seed 1 --solver ./hang --timeout 2 -o p.csv";
    let screen = on_terminal(&sandbox, 80, &format!("sp {generate}"));
    assert!(
        screen.contains("of 512 cells decided") && screen.contains("clues left, 1 s"),
        "{screen}"
    );
    assert!(!sandbox.sp(generate).exits(4).err.contains("cells decided"));
    sandbox.write("empty.csv", crate::common::empty(3, 1));
    let count = format!("sp count empty.csv --limit {} --timeout 2", u64::MAX);
    let screen = on_terminal(&sandbox, 80, &count);
    assert!(screen.contains("0 solutions, 1 s"), "{screen}");
}

#[test]
fn an_ending_of_a_format_that_is_not_written_gets_a_warning() {
    let sandbox = Sandbox::new();
    for (command, good, bad) in [
        ("encode", "f.cnf.gz", "f.wcnf"),
        ("encode", "f.formula", "f.SVG"),
        ("solve", "s.txt", "s.xlsx"),
        ("show", "s.htm", "s.cnf.xz"),
        ("count", "n.csv", "n.html"),
        ("grade", "g", "g.json"),
    ] {
        let run =
            |name: &str| sandbox.sp(&format!("{command} pair.csv --quiet -o {name}")).exits(0);
        assert_eq!(run(good).err, "");
        run(bad).says(&format!("warning: {bad} will be no "));
    }
}
