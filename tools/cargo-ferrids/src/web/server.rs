//! Serving one game's page to this computer alone.
//!
//! It answers from memory, so no request can reach a file on disk.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::process::{Command, Stdio};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;
use std::{env, thread};

use anyhow::{Context, Result};
use ferrids_convert::digest;

use super::{INDEX, Site};

/// A browser keeps saves by port, so it is the same one whenever that is free.
const USUAL_PORT: u16 = 8256;
/// Where a page hears which build is the latest.
const BUILDS: &str = ".builds";
const LONGEST_REQUEST: u64 = 64 << 10;
const PATIENCE: Duration = Duration::from_secs(30);

#[derive(Default)]
struct Build {
    name: String,
    files: Vec<(String, Vec<u8>)>,
}

#[derive(Default)]
struct Latest {
    build: Mutex<Arc<Build>>,
    changed: Condvar,
}

pub struct Server {
    pub address: String,
    latest: Arc<Latest>,
}

impl Server {
    /// It serves until the process ends.
    pub fn start(port: Option<u16>) -> Result<Self> {
        let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = match port {
            Some(port) => bind(port).with_context(|| format!("cannot listen on port {port}")),
            None => (USUAL_PORT..USUAL_PORT + 16)
                .find_map(|port| bind(port).ok())
                .context("no usual port is free: pick one with --port"),
        }?;
        let address = format!("http://{}/", listener.local_addr()?);
        let latest = Arc::new(Latest::default());
        let shared = latest.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let latest = shared.clone();
                // A browser may hang up at any time.
                thread::spawn(move || _ = latest.answer(&stream));
            }
        });
        Ok(Self { address, latest })
    }

    /// Replaces what is served. With `reloads`, a page that is open follows each later change.
    pub fn show(&self, site: &Site, reloads: bool) {
        let mut files = site.files.clone();
        let name = digest(&Vec::from_iter(files.iter().map(|file| &file.1)));
        if let Some((_, page)) = files.iter_mut().find(|file| reloads && file.0 == INDEX) {
            let follow = format!(
                "<script>new EventSource('{BUILDS}').onmessage = \
                 (latest) => latest.data === '{name}' || location.reload()</script>\n"
            );
            page.extend(follow.bytes());
        }
        let mut latest = self.latest.build.lock().unwrap_or_else(PoisonError::into_inner);
        *latest = Arc::new(Build { name, files });
        self.latest.changed.notify_all();
    }

    /// In `$BROWSER`, or else the system's choice. The address has been printed, so a failure is no loss.
    pub fn open(&self) {
        let usual = match env::consts::OS {
            "windows" => "explorer",
            "macos" => "open",
            _ => "xdg-open",
        };
        let chosen = env::var_os("BROWSER").filter(|name| !name.is_empty());
        let mut browser = Command::new(chosen.unwrap_or(OsString::from(usual)));
        browser.arg(&self.address).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        thread::spawn(move || _ = browser.status());
    }
}

impl Latest {
    /// Waits for one that has another name.
    fn after(&self, known: &str) -> Arc<Build> {
        let build = self.build.lock().unwrap_or_else(PoisonError::into_inner);
        let build = self.changed.wait_while(build, |build| build.name == known);
        build.unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn answer(&self, mut stream: &TcpStream) -> io::Result<()> {
        stream.set_read_timeout(Some(PATIENCE))?;
        let lines = BufReader::new(stream.take(LONGEST_REQUEST)).lines().map_while(Result::ok);
        let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
        let mut words = head.first().map_or("", String::as_str).split([' ', '?']);
        let (method, path) = (words.next().unwrap_or(""), words.next().unwrap_or(""));
        let mut begin = |status: &str, kind: &str, more: &str| {
            let always = "Cache-Control: no-store\r\nConnection: close\r\n";
            write!(stream, "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\n{always}{more}\r\n")
        };
        if !head.iter().any(|line| names_this_computer(line)) {
            return begin("403 Forbidden", "text/plain", "");
        }
        if !["GET", "HEAD"].contains(&method) {
            return begin("405 Method Not Allowed", "text/plain", "Allow: GET, HEAD\r\n");
        }
        let mut build = self.after("");
        let name = path.strip_prefix('/').map(|name| if name.is_empty() { INDEX } else { name });
        if name == Some(BUILDS) {
            begin("200 OK", "text/event-stream", "")?;
            loop {
                write!(stream, "data: {}\n\n", build.name)?;
                build = self.after(&build.name);
            }
        }
        let is_named = |file: &&(String, _)| name == Some(&in_address(&file.0));
        let Some((name, bytes)) = build.files.iter().find(is_named) else {
            return begin("404 Not Found", "text/plain", "");
        };
        let kind = match name.rsplit('.').next() {
            Some("html") => "text/html; charset=utf-8",
            Some("js") => "text/javascript",
            _ => "application/octet-stream",
        };
        begin("200 OK", kind, &format!("Content-Length: {}\r\n", bytes.len()))?;
        stream.write_all(if method == "GET" { bytes } else { &[] })
    }
}

/// Another site could have its own name lead here, and then read the game.
fn names_this_computer(header: &str) -> bool {
    let mut parts = header.split(':').map(|part| part.trim().to_ascii_lowercase());
    parts.next().is_some_and(|name| name == "host")
        && parts.next().is_some_and(|host| ["127.0.0.1", "localhost"].contains(&&*host))
}

/// A program's name may have any letter.
fn in_address(name: &str) -> String {
    let spell = |byte: u8| match byte.is_ascii() {
        true => char::from(byte).into(),
        false => format!("%{byte:02X}"),
    };
    name.bytes().map(spell).collect()
}
