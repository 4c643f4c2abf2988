//! Files of settings, which look like programs and hold no bytes.

const PROFILE: &str = "this is a profile, not bytes; open it on the Configure tab";
const LCDPROC: &str = "this is LCDproc's configuration, which holds no bytes. Start `perigee simulate --link PATH`, set `Device` to that path, and run LCDd";
const SMARTIE: &str = "this is LCD Smartie's configuration, which holds no bytes. Start `perigee simulate --port PORT` on one end of a pair of virtual COM ports, and give LCD Smartie the other";

const LCDPROC_LINES: &[&str] = &["[server]", "[mtxorb]", "driver=mtxorb", "driverpath="];
const SMARTIE_LINES: &[&str] =
    &["[generalsettings]", "[communicationsettings]", "[screen0", "[screen1", "displaydllname="];

/// What `text` is and what to do with it, if it is such a file.
pub(super) fn refusal(text: &str) -> Option<&'static str> {
    if text.trim_start().starts_with('{') && text.contains("\"perigee-profile/") {
        return Some(PROFILE);
    }
    let lines =
        text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with(['#', ';']));
    let lines = lines.map(|line| line.replace(' ', "").to_ascii_lowercase());
    // A program that only writes such a file starts in some other way.
    lines.clone().next().filter(|first| first.starts_with('[') || first.starts_with("driver"))?;
    let has =
        |marks: &[&str]| lines.clone().any(|line| marks.iter().any(|it| line.starts_with(it)));
    if has(LCDPROC_LINES) { Some(LCDPROC) } else { has(SMARTIE_LINES).then_some(SMARTIE) }
}
