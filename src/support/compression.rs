//! xz and gzip: chosen by the file's name for writing, by its first bytes for reading.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Write};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;
use liblzma::read::XzDecoder;
use liblzma::write::XzEncoder;

use super::error::{At, Result};

const XZ_MAGIC: &[u8] = b"\xfd7zXZ\0";
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
/// Higher levels take several times as long on CNF, for files of about the same size.
const XZ_LEVEL: u32 = 2;

/// Reads `reader`, decompressing it if it is compressed.
pub(crate) fn decompressed<'a>(
    mut reader: impl Read + 'a,
    name: &str,
) -> Result<Box<dyn BufRead + 'a>> {
    let mut magic = Vec::new();
    reader.by_ref().take(XZ_MAGIC.len() as u64).read_to_end(&mut magic).at(name)?;
    let (xz, gzip) = (magic.starts_with(XZ_MAGIC), magic.starts_with(GZIP_MAGIC));
    let whole = Cursor::new(magic).chain(reader);
    Ok(if xz {
        Box::new(BufReader::new(XzDecoder::new_multi_decoder(whole)))
    } else if gzip {
        Box::new(BufReader::new(MultiGzDecoder::new(whole)))
    } else {
        Box::new(BufReader::new(whole))
    })
}

pub(crate) fn open(path: &Path) -> Result<Box<dyn BufRead>> {
    decompressed(File::open(path).at(path)?, &path.display().to_string())
}

pub(crate) enum Compressor {
    Plain(File),
    Gzip(Box<GzEncoder<File>>),
    Xz(XzEncoder<File>),
}

impl Compressor {
    /// Writes to `file` in the way that `path` is named.
    pub(crate) fn for_name(path: &Path, file: File) -> Self {
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("xz") => Self::Xz(XzEncoder::new(file, XZ_LEVEL)),
            Some("gz") => {
                Self::Gzip(Box::new(GzEncoder::new(file, flate2::Compression::default())))
            }
            _ => Self::Plain(file),
        }
    }

    pub(crate) fn finish(self) -> io::Result<File> {
        match self {
            Self::Plain(file) => Ok(file),
            Self::Gzip(encoder) => encoder.finish(),
            Self::Xz(encoder) => encoder.finish(),
        }
    }
}

impl Write for Compressor {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Plain(file) => file.write(bytes),
            Self::Gzip(encoder) => encoder.write(bytes),
            Self::Xz(encoder) => encoder.write(bytes),
        }
    }

    /// Does nothing: flushing an encoder would change the compressed bytes.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
