//! What this computer can say about itself. Only what a script uses is looked at.

use std::{
    env, mem,
    net::IpAddr,
    path::PathBuf,
    time::{Duration, Instant},
};

use jiff::{Timestamp, ZonedDateTime};
use perigee_emulator::{Clock, Values};
use perigee_protocol::{Datum, Number, Source};
use sysinfo::{Component, Components, DiskRefreshKind, Disks, NetworkData, Networks, System};

#[derive(Default)]
pub(super) struct Sources {
    used: Vec<Source>,
    system: System,
    disks: Disks,
    sensors: Components,
    networks: Networks,
    /// The wall clock's second in which they were last read.
    second: Option<i64>,
    measured_at: Option<Instant>,
    /// The time between the last two measurements.
    interval: Duration,
    /// Those that have had no reading, each of which is told of once.
    missing: Vec<Source>,
    warnings: Vec<String>,
}

impl Sources {
    pub(super) fn new(values: &Values) -> Self {
        let used = values.all().iter().filter_map(|value| value.source).collect();
        let mut sources = Self { used, ..Self::default() };
        if sources.uses(&[Source::Disk]) {
            sources.disks.refresh_specifics(true, DiskRefreshKind::nothing());
        }
        // A rate is the difference between two measurements.
        sources.measure();
        sources
    }

    /// Returns whether a new second has begun, and so there are new readings.
    pub(super) fn refresh_if_due(&mut self) -> bool {
        let second = Some(Timestamp::now().as_second());
        if mem::replace(&mut self.second, second) == second {
            return false;
        }
        if self.measured_at.is_none_or(|it| it.elapsed() >= sysinfo::MINIMUM_CPU_UPDATE_INTERVAL) {
            self.measure();
        }
        true
    }

    pub(super) fn read(&mut self, source: Source) -> Datum<Vec<u8>> {
        let reading = if source.is_clock() {
            clock().read(source)
        } else if source.is_text() {
            self.text(source).map(|text| Datum::Text(text.into()))
        } else {
            self.number(source).and_then(Number::new).map(Datum::Number)
        };
        if reading.is_none() && !self.missing.contains(&source) {
            self.missing.push(source);
            let name = source.name();
            self.warnings.push(format!("this computer gives no `{name}`, so it shows as dashes"));
        }
        reading.unwrap_or(Datum::Unknown)
    }

    pub(super) fn take_warnings(&mut self) -> Vec<String> {
        mem::take(&mut self.warnings)
    }

    fn uses(&self, sources: &[Source]) -> bool {
        sources.iter().any(|source| self.used.contains(source))
    }

    fn measure(&mut self) {
        self.interval = self.measured_at.map(|it| it.elapsed()).unwrap_or_default();
        self.measured_at = Some(Instant::now());
        if self.uses(&[Source::Cpu]) {
            self.system.refresh_cpu_usage();
        }
        if self.uses(&[Source::Memory]) {
            self.system.refresh_memory();
        }
        if self.uses(&[Source::Temperature]) {
            self.sensors.refresh(true);
        }
        if self.uses(&[Source::Download, Source::Upload, Source::Address]) {
            self.networks.refresh(true);
        }
        // Asking another disk could wake it, or wait for a server.
        if let Some(disk) = self.disks.iter_mut().find(|it| it.mount_point() == system_root()) {
            disk.refresh_specifics(DiskRefreshKind::nothing().with_storage());
        }
    }

    /// A share of nothing is no number, and so counts as no reading.
    fn number(&self, source: Source) -> Option<f64> {
        let taken = |free: u64, total: u64| 100.0 - 100.0 * free as f64 / total as f64;
        let rate = |bytes: u64| bytes as f64 / 1000.0 / self.interval.as_secs_f64();
        let has_processors = !self.system.cpus().is_empty();
        Some(match source {
            Source::Cpu if has_processors => self.system.global_cpu_usage().into(),
            Source::Load if cfg!(unix) => System::load_average().one,
            Source::Memory => taken(self.system.available_memory(), self.system.total_memory()),
            Source::Disk => {
                let disk = self.disks.iter().find(|it| it.mount_point() == system_root())?;
                taken(disk.available_space(), disk.total_space())
            }
            Source::Temperature => {
                self.sensors.iter().filter_map(Component::temperature).reduce(f32::max)?.into()
            }
            Source::Download => rate(self.main_network()?.received()),
            Source::Upload => rate(self.main_network()?.transmitted()),
            _ => return None,
        })
    }

    fn text(&self, source: Source) -> Option<String> {
        match source {
            Source::Uptime => Some(uptime(System::uptime())),
            Source::Host => System::host_name(),
            Source::Address => Some(address_of(self.main_network()?)?.to_string()),
            _ => None,
        }
    }

    /// A sum over all would count the traffic of bridges and tunnels twice.
    fn main_network(&self) -> Option<&NetworkData> {
        let connected = self.networks.values().filter(|network| address_of(network).is_some());
        connected.max_by_key(|network| network.total_received())
    }
}

/// One that other computers can use, and IPv4 for choice, which is shorter.
fn address_of(network: &NetworkData) -> Option<IpAddr> {
    let is_usable = |address: &IpAddr| match address {
        IpAddr::V4(address) => !address.is_loopback() && !address.is_link_local(),
        IpAddr::V6(address) => !address.is_loopback() && !address.is_unicast_link_local(),
    };
    network.ip_networks().iter().map(|it| it.addr).filter(is_usable).min()
}

fn system_root() -> PathBuf {
    match env::var("SystemDrive") {
        Ok(drive) if cfg!(windows) => format!("{drive}\\").into(),
        _ => "/".into(),
    }
}

fn uptime(seconds: u64) -> String {
    let minutes = seconds / 60;
    format!("{}d {:02}:{:02}", minutes / (24 * 60), minutes / 60 % 24, minutes % 60)
}

fn clock() -> Clock {
    let now = ZonedDateTime::now();
    Clock {
        year: now.year().unsigned_abs(),
        month: now.month().unsigned_abs(),
        day: now.day().unsigned_abs(),
        weekday: now.weekday().to_sunday_zero_offset().unsigned_abs(),
        hour: now.hour().unsigned_abs(),
        minute: now.minute().unsigned_abs(),
        second: now.second().unsigned_abs(),
    }
}
