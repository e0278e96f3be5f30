//! The peak resident memory of this process, where Linux reports it.

/// Forgets the peak so far.
pub(super) fn reset_peak() {
    // Where this fails the peak is too high, never too low.
    _ = std::fs::write("/proc/self/clear_refs", "5");
}

/// The peak since the last reset, in megabytes.
pub(super) fn peak() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0 / 1e6)
}
