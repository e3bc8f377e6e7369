//! Chromium with no window, driven through its debugging pipe, so that it listens on no port.

#![allow(dead_code, reason = "the tests and the benchmark each use a part")]

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::{env, fs};

use serde_json::{Value, json};

const QUIET: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --mute-audio --remote-debugging-pipe";

/// It reads its fourth file and writes its fifth. As root, it starts only without its sandbox.
const LAUNCH: &str =
    r#"[ "$(id -u)" != 0 ] || set -- "$@" --no-sandbox; exec "$@" 3<&0 4>&1 >/dev/null 2>&1"#;

pub struct Chromium {
    pub process: Child,
    answers: BufReader<ChildStdout>,
    session: Option<Value>,
    profile: PathBuf,
    /// All that it has said unasked.
    pub events: Vec<Value>,
}

impl Chromium {
    /// It is `$FERRIDS_CHROMIUM`, or on `PATH`. `before` is a program to start it through, with its options.
    pub fn start(profile: &Path, before: &[&str]) -> Self {
        let _ = fs::remove_dir_all(profile);
        let mut command = Command::new("sh");
        command.args(["-c", LAUNCH, "sh"]).args(before);
        command.arg(env::var_os("FERRIDS_CHROMIUM").unwrap_or("chromium".into()));
        command
            .args(QUIET.split_whitespace())
            .arg(format!("--user-data-dir={}", profile.display()));
        command.arg("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap());
        let mut browser =
            Self { process, answers, session: None, profile: profile.into(), events: Vec::new() };
        let tab = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": tab["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].take());
        for domain in ["Page", "Runtime", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser
    }

    fn receive(&mut self) -> Value {
        let mut message = Vec::new();
        self.answers.read_until(0, &mut message).unwrap();
        assert_eq!(message.pop(), Some(0), "Chromium has ended, or is not installed");
        serde_json::from_slice(&message).unwrap()
    }

    #[track_caller]
    pub fn call(&mut self, method: &str, params: Value) -> Value {
        let mut request = json!({"id": 1, "method": method, "params": params});
        self.session.iter().for_each(|session| request["sessionId"] = session.clone());
        self.process.stdin.as_mut().unwrap().write_all(format!("{request}\0").as_bytes()).unwrap();
        loop {
            let mut message = self.receive();
            if message.get("id").is_some() {
                assert!(message.get("error").is_none(), "{method}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    /// Takes the first event of a kind, and waits for it if need be.
    pub fn event(&mut self, method: &str) -> Value {
        loop {
            if let Some(at) = self.events.iter().position(|event| event["method"] == method) {
                return self.events.remove(at)["params"].take();
            }
            let event = self.receive();
            self.events.push(event);
        }
    }

    /// Has a script run before each page's own.
    pub fn prepare(&mut self, script: &str) {
        self.call("Page.addScriptToEvaluateOnNewDocument", json!({"source": script}));
    }

    pub fn open(&mut self, address: &str) {
        self.events.retain(|event| event["method"] != "Page.loadEventFired");
        self.call("Page.navigate", json!({"url": address}));
        self.event("Page.loadEventFired");
    }

    pub fn open_folder(&mut self, folder: &Path) {
        self.open(&format!("file://{}", folder.join("index.html").display()));
    }

    /// An expression's value, or its promise's.
    #[track_caller]
    pub fn get(&mut self, expression: &str) -> Value {
        let how = json!({"expression": expression, "awaitPromise": true, "returnByValue": true, "userGesture": true});
        let mut answer = self.call("Runtime.evaluate", how);
        assert!(answer.get("exceptionDetails").is_none(), "{expression}: {answer}");
        answer["result"]["value"].take()
    }

    /// Takes what the page has written to its console.
    pub fn log(&mut self) -> String {
        let lines = self.events.extract_if(.., |it| it["method"] == "Runtime.consoleAPICalled");
        lines
            .map(|it| it["params"]["args"][0]["value"].as_str().unwrap().to_owned() + "\n")
            .collect()
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        // It ends when its pipe is closed.
        let _ = (self.process.wait(), fs::remove_dir_all(&self.profile));
    }
}
