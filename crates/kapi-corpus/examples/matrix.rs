//! Writes the least-squares system of a problem text to standard output, for the benchmark to give
//! to SciPy: little-endian doubles holding the rows, the columns, H row by row, and then b.

use std::error::Error;
use std::io::{BufWriter, Write, stdout};

fn main() -> Result<(), Box<dyn Error>> {
    let text = std::env::args().nth(1).ok_or("give the problem text")?;
    let (rows, columns, h, b) = kapi::engine::dense_system(&kapi_lang::parse(&text)?.problem)?;
    let mut out = BufWriter::new(stdout().lock());
    for number in [rows as f64, columns as f64].iter().chain(&h).chain(&b) {
        out.write_all(&number.to_le_bytes())?;
    }
    Ok(out.flush()?)
}
