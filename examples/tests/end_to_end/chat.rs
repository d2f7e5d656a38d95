use std::io::{BufRead, BufReader, Lines, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

use crate::process::{PATIENCE, Process, example};

struct Server {
    address: String,
    _process: Process,
}

struct Client(TcpStream, Lines<BufReader<TcpStream>>);

impl Server {
    fn start(login_seconds: &str, idle_seconds: &str) -> Self {
        let process =
            Process::start(example("chat").args(["127.0.0.1:0", login_seconds, idle_seconds]));
        Self { address: process.line().replace("Listening on ", ""), _process: process }
    }

    fn connect(&self) -> Client {
        let socket = TcpStream::connect(&self.address).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        let mut client = Client(socket.try_clone().unwrap(), BufReader::new(socket).lines());
        client.hears("What is your name?");
        client
    }

    fn join(&self, name: &str) -> Client {
        let mut client = self.connect();
        client.say(name).hears(&format!("* {name} is here"));
        client
    }
}

impl Client {
    fn say(&mut self, line: &str) -> &mut Self {
        writeln!(self.0, "{line}").unwrap();
        self
    }

    /// Passes over other lines until this one comes.
    #[track_caller]
    fn hears(&mut self, wanted: &str) -> &mut Self {
        assert!(self.1.any(|line| line.unwrap() == wanted), "never heard {wanted:?}");
        self
    }
}

#[test]
fn members_come_talk_and_go() {
    let server = Server::start("600", "600");
    let (mut ann, mut bob) = (server.join("ann"), server.connect());
    bob.say("ann").hears("That name is taken. What is your name?").say("bob\r");
    ann.hears("* members: ann, bob").say("hello \x1b[2J");
    bob.hears("ann: hello \u{fffd}[2J");

    bob.say(&(0..200).map(|n| format!("{n}\n")).collect::<String>());
    let heard = ann.1.by_ref().map(Result::unwrap).filter(|line| line.starts_with("bob: "));
    assert!(heard.take(200).eq((0..200).map(|n| format!("bob: {n}"))));

    drop(bob);
    ann.hears("* bob has left").hears("* members: ann");
    let mut babbler = server.join("cat");
    babbler.say(&"a".repeat(2_000)).hears("That was not a line of text that fits.");
    ann.hears("* cat has left");
}

#[test]
fn a_slow_login_and_a_long_silence_end_the_connection() {
    let (strict, start) = (Server::start("0.3", "600"), Instant::now());
    assert!(strict.connect().hears("Too slow.").1.next().is_none());
    assert!(start.elapsed() >= Duration::from_millis(300));

    let (restless, start) = (Server::start("600", "0.3"), Instant::now());
    assert!(restless.join("ann").hears("Idle for too long.").1.next().is_none());
    assert!(start.elapsed() >= Duration::from_millis(300));
}

#[test]
fn a_bad_time_is_refused() {
    Process::start(example("chat").args(["127.0.0.1:0", "-1"])).fails_with(&["`-1`", "seconds"]);
}
