//! The dashboard on a connection for a simulated day, with new readings every second.

use std::{cell::RefCell, error::Error, fs, rc::Rc, time::Duration};

use perigee_emulator::{Display, Values};
use perigee_flasher::{Connection, Decision, SimulatedPort, Transport};
use perigee_protocol::Model;
use perigee_script::Script;
use pollster::block_on;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const DASHBOARD: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../../web/examples/dashboard.perigee");
const SECOND: Duration = Duration::from_secs(1);

fn main() -> Result<()> {
    let steps = Script::parse(&fs::read_to_string(DASHBOARD)?, Model::DEFAULT)?.steps;
    let mut values = Values::of(&steps);
    let mut connection = Connection::default();
    let port = SimulatedPort::new(Display::new(Model::DEFAULT));
    block_on(connection.open(port, Box::new(Rc::new(RefCell::new(None))), &()));
    block_on(connection.decide(Decision::Send(steps), &()));
    pass_second(&mut connection, &values)?;

    values.set("load", "0.43")?;
    println!("One changed digit: {} bytes", pass_second(&mut connection, &values)?);

    let mut random = fastrand::Rng::with_seed(1);
    let mut bytes = 0;
    for second in 1..=24 * 3600 {
        values.set("time", &format!("{:02}:{:02}", second / 3600, second / 60 % 60))?;
        for (name, most) in
            [("cpu", 100), ("memory", 100), ("load", 16), ("down", 9999), ("up", 9999)]
        {
            values.set(name, &(random.f64() * f64::from(most)).to_string())?;
        }
        bytes += pass_second(&mut connection, &values)?;
        if second % (6 * 3600) == 0 {
            let hours = second / 3600;
            println!("After {hours:2} hours: {} B/s, {} of memory", bytes / second, memory()?);
        }
    }
    Ok(())
}

/// Returns how many bytes the display got.
fn pass_second(connection: &mut Connection<SimulatedPort>, values: &Values) -> Result<u64> {
    let (started, before) = time_and_bytes(connection)?;
    connection.set_values(values);
    while time_and_bytes(connection)?.0 < started + SECOND {
        block_on(connection.listen(SECOND / 10, &()));
    }
    Ok(time_and_bytes(connection)?.1 - before)
}

fn time_and_bytes(connection: &mut Connection<SimulatedPort>) -> Result<(Duration, u64)> {
    let port = connection.transport().ok_or("the port has closed")?;
    Ok((port.now(), port.line().display().offset()))
}

/// What this process has resident, as Linux tells it.
fn memory() -> Result<String> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
    Ok(line.ok_or("no VmRSS")?.trim().into())
}
