//! The `sp` command.

fn main() -> std::process::ExitCode {
    sudoku_pair::run_command_line()
}
