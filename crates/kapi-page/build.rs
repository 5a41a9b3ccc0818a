//! Builds the examples and lessons into the page, so that opening one needs no request.

use std::{env, fmt::Write, fs, path::Path};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let www = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../../www");
    let mut table = String::from("&[");
    for folder in ["examples", "lessons"]
        .into_iter()
        .filter(|name| www.join(name).is_dir())
    {
        println!("cargo::rerun-if-changed={}", www.join(folder).display());
        let mut files = fs::read_dir(www.join(folder))?.collect::<Result<Vec<_>, _>>()?;
        files.sort_by_key(fs::DirEntry::file_name);
        for file in files {
            let name = format!("{folder}/{}", file.file_name().display());
            write!(table, "({name:?}, include_str!({:?})),", file.path())?;
        }
    }
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("data.rs"),
        table + "]",
    )?)
}
