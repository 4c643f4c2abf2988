//! What this computer can say about itself. Only what a script uses is looked at.

use std::{
    mem,
    net::IpAddr,
    time::{Duration, Instant},
};

use jiff::{Timestamp, ZonedDateTime};
use perigee_emulator::{Clock, Values};
use perigee_protocol::{Datum, Number, Source};
use sysinfo::{Component, Components, NetworkData, Networks, System};

#[derive(Default)]
pub(super) struct Sources {
    used: Vec<Source>,
    system: System,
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
    }

    fn number(&self, source: Source) -> Option<f64> {
        let rate = |bytes: u64| bytes as f64 / 1000.0 / self.interval.as_secs_f64();
        let has_processors = !self.system.cpus().is_empty();
        Some(match source {
            Source::Cpu if has_processors => self.system.global_cpu_usage().into(),
            Source::Load if cfg!(unix) => System::load_average().one,
            Source::Memory => share(self.system.used_memory(), self.system.available_memory()),
            Source::Disk => disk_share()?,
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

/// In per cent. A share of nothing is no number, and so counts as no reading.
fn share(used: u64, available: u64) -> f64 {
    100.0 * used as f64 / (used as f64 + available as f64)
}

/// As `df` has it. `sysinfo` would count reserved blocks as used.
#[cfg(unix)]
fn disk_share() -> Option<f64> {
    let disk = rustix::fs::statvfs("/").ok()?;
    Some(share(disk.f_blocks.saturating_sub(disk.f_bfree), disk.f_bavail))
}

#[cfg(not(unix))]
fn disk_share() -> Option<f64> {
    use sysinfo::{DiskRefreshKind, Disks};

    let drive = std::env::var("SystemDrive").ok()?;
    // Asking another disk for its size could wake it.
    let mut disks = Disks::new_with_refreshed_list_specifics(DiskRefreshKind::nothing());
    let disk = disks.iter_mut().find(|it| it.mount_point().starts_with(&drive))?;
    disk.refresh_specifics(DiskRefreshKind::nothing().with_storage());
    let available = disk.available_space();
    Some(share(disk.total_space().saturating_sub(available), available))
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
