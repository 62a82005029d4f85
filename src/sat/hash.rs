//! The hash by which the Global Benchmark Database names a formula.

use md5::{Digest, Md5};

use super::{Lit, Sink};
use crate::support::error::Result;
use crate::support::text::hex;

/// The MD5 of all literals and closing zeros, joined by single spaces.
#[derive(Default)]
pub(crate) struct GbdHash {
    digest: Md5,
    text: Vec<u8>,
    started: bool,
}

impl GbdHash {
    pub(crate) fn finish(self) -> String {
        hex(&self.digest.chain_update(&self.text).finalize())
    }
}

impl Sink for GbdHash {
    fn clause(&mut self, literals: &[Lit]) -> Result<()> {
        if std::mem::replace(&mut self.started, true) {
            self.text.push(b' ');
        }
        for &literal in literals {
            self.text.extend_from_slice(itoa::Buffer::new().format(literal.to_dimacs()).as_bytes());
            self.text.push(b' ');
        }
        self.text.push(b'0');
        if self.text.len() > 1 << 14 {
            self.digest.update(&self.text);
            self.text.clear();
        }
        Ok(())
    }
}
