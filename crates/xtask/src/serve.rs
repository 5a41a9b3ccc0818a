//! A static file server that listens on loopback only.

use std::fs::File;
use std::net::Ipv4Addr;
use std::path::{Component, Path, PathBuf};

use anyhow::{Result, anyhow};
use tiny_http::{Header, Response, Server};

/// Takes the port before the build, so that a busy one is reported at once.
pub fn listen(port: u16) -> Result<Server> {
    Server::http((Ipv4Addr::LOCALHOST, port))
        .map_err(|error| anyhow!("cannot listen on port {port} ({error}); try --port"))
}

pub fn serve(server: &Server, site: &Path) -> Result<()> {
    println!(
        "\nKAPI Playground is at http://{}/ (Ctrl-C stops it)",
        server.server_addr()
    );
    for request in server.incoming_requests() {
        let found = locate(request.url()).and_then(|name| {
            let file = File::open(site.join(&name)).ok()?;
            let kind = Header::from_bytes("Content-Type", media_type(&name)).ok()?;
            file.metadata()
                .ok()?
                .is_file()
                .then(|| Response::from_file(file).with_header(kind))
        });
        let sent = match found {
            Some(response) => request.respond(response),
            None => request.respond(Response::from_string("Not found").with_status_code(404)),
        };
        if let Err(error) = sent {
            eprintln!("a response was not sent: {error}");
        }
    }
    Ok(())
}

/// The file that a URL names, if it lies inside the site.
fn locate(url: &str) -> Option<PathBuf> {
    let path = url.split('?').next()?.strip_prefix('/')?;
    let path = PathBuf::from(if path.is_empty() { "index.html" } else { path });
    let inside = path
        .components()
        .all(|part| matches!(part, Component::Normal(_)));
    inside.then_some(path)
}

fn media_type(file: &Path) -> &'static str {
    match file.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        Some("wasm") => "application/wasm",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        _ => "text/plain; charset=utf-8",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_files_inside_the_site_are_served() {
        assert_eq!(locate("/?embed"), Some("index.html".into()));
        assert_eq!(locate("/a/b.js"), Some("a/b.js".into()));
        for outside in ["/../Cargo.toml", "/a/../../b", "//root", "a"] {
            assert_eq!(locate(outside), None, "{outside}");
        }
    }
}
