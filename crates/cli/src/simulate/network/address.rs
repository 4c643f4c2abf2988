//! Where to listen or to connect, written as pyserial writes it.

use std::{
    io::ErrorKind,
    net::{Ipv6Addr, SocketAddr, TcpListener, TcpStream, ToSocketAddrs},
    str::FromStr,
};

use anyhow::{Context, Result, anyhow, ensure};

const LOOPBACK: &str = "127.0.0.1";
const OWN_HOST: &str = "Give an address of this computer, or leave the host out for 127.0.0.1";

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Address {
    pub(super) scheme: Scheme,
    host: String,
    port: u16,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scheme {
    /// The bytes as they are.
    Socket,
    /// Telnet, with the port's settings.
    Rfc2217,
}

impl Scheme {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Socket => "socket",
            Self::Rfc2217 => "rfc2217",
        }
    }
}

impl FromStr for Address {
    type Err = String;

    fn from_str(url: &str) -> Result<Self, String> {
        let (scheme, rest) = url.split_once("://").unwrap_or(("socket", url));
        let scheme = match scheme.to_ascii_lowercase().as_str() {
            "socket" => Scheme::Socket,
            "rfc2217" => Scheme::Rfc2217,
            _ => return Err(format!("expected socket:// or rfc2217://, not {scheme}://")),
        };
        // What follows the port is options for pyserial itself.
        let place = rest.split(['/', '?']).next().unwrap_or(rest);
        let (host, port) = place.rsplit_once(':').unwrap_or(("", place));
        let Ok(port) = port.parse() else {
            let example = format!("{}://{LOOPBACK}:7000", scheme.name());
            return Err(format!("expected a port from 0 to 65535 at the end, as in {example}"));
        };
        Ok(Self { scheme, host: parse_host(host)?.into(), port })
    }
}

fn parse_host(host: &str) -> Result<&str, String> {
    if host.is_empty() {
        return Ok(LOOPBACK);
    }
    if !host.contains([':', '[', ']']) {
        return Ok(host);
    }
    match host.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
        Some(inside) if inside.parse::<Ipv6Addr>().is_ok() => Ok(inside),
        _ => {
            Err("expected a name, an IPv4 address, or an IPv6 address in brackets as in [::1]:7000"
                .into())
        }
    }
}

impl Address {
    pub(crate) fn connect(&self) -> Result<TcpStream> {
        ensure!(self.scheme == Scheme::Socket, "--port takes a serial port or socket://HOST:PORT");
        let Self { host, port, .. } = self;
        TcpStream::connect((host.as_str(), *port)).map_err(|error| {
            anyhow!("cannot connect to {host}:{port}: {error}. Start `perigee simulate --listen {port}` first")
        })
    }

    pub(super) fn bind(&self) -> Result<TcpListener> {
        let unknown = || format!("cannot find the host {}. {OWN_HOST}", self.host);
        let found = (self.host.as_str(), self.port).to_socket_addrs().with_context(unknown)?;
        // `localhost` has both kinds, and not every program tries IPv6.
        let local = found.min_by_key(SocketAddr::is_ipv6).with_context(unknown)?;
        TcpListener::bind(local).map_err(|error| {
            let remedy = match error.kind() {
                ErrorKind::AddrInUse | ErrorKind::PermissionDenied => {
                    "Choose another port, or 0 for any that is free"
                }
                _ => OWN_HOST,
            };
            anyhow!("cannot listen on {local}: {error}. {remedy}")
        })
    }
}

/// The warning for an address that other computers may reach.
pub(super) fn exposure(local: SocketAddr) -> Option<String> {
    if local.ip().to_canonical().is_loopback() {
        return None;
    }
    Some(format!(
        "{local} is open to other computers, with no password. Leave the host out to listen on {LOOPBACK} alone"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_host_is_loopback_unless_one_is_given() {
        for (url, scheme, host, port) in [
            ("7000", Scheme::Socket, LOOPBACK, 7000),
            (":0", Scheme::Socket, LOOPBACK, 0),
            ("socket://:7000", Scheme::Socket, LOOPBACK, 7000),
            ("RFC2217://7000", Scheme::Rfc2217, LOOPBACK, 7000),
            ("rfc2217://localhost:1?timeout=2", Scheme::Rfc2217, "localhost", 1),
            ("socket://[::1]:7000/", Scheme::Socket, "::1", 7000),
            ("0.0.0.0:7000", Scheme::Socket, "0.0.0.0", 7000),
        ] {
            assert_eq!(url.parse(), Ok(Address { scheme, host: host.into(), port }), "{url}");
        }
    }

    #[test]
    fn a_bad_url_is_told_what_was_expected() {
        for (url, words) in [
            ("tcp://:7000", "socket:// or rfc2217://"),
            ("", "a port from 0 to 65535"),
            ("rfc2217://localhost", "as in rfc2217://127.0.0.1:7000"),
            ("socket://:65536", "a port from 0 to 65535"),
            ("socket://::1:7000", "in brackets"),
            ("socket://[]:7000", "in brackets"),
        ] {
            assert!(url.parse::<Address>().is_err_and(|error| error.contains(words)), "{url}");
        }
    }

    #[test]
    fn only_an_address_beyond_loopback_is_warned_of() {
        let warning = |address: &str| exposure(address.parse().unwrap());
        assert_eq!(warning("127.0.0.1:7000"), None);
        assert_eq!(warning("[::1]:7000"), None);
        assert!(warning("0.0.0.0:7000").unwrap().contains("0.0.0.0:7000 is open to other"));
    }
}
