//! End-to-end tests of `sp`, against real solvers. `make test` installs those.

mod bench;
mod certificate;
mod check;
mod common;
mod encode;
mod faults;
mod files;
mod generate;
mod limits;
mod manual;
mod oracle;
mod pictures;
mod properties;
mod report;
mod solve;
mod stored;
mod suite;
