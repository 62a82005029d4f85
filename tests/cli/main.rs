//! End-to-end tests of `sp`, against real solvers. `make test` installs those.

mod bench;
mod certificate;
mod check;
mod common;
mod dialects;
mod encode;
mod faults;
mod files;
mod forgeries;
mod generate;
mod large;
mod layouts;
mod library;
mod limits;
mod lost_work;
mod manual;
mod oracle;
mod people;
mod pictures;
mod processes;
mod proofs;
mod properties;
mod report;
mod solve;
mod stored;
mod suite;
