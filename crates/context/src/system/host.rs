//! Who we are, and where.

/// The name of this machine, in characters that are safe in a file name.
pub fn host_name() -> String {
    let system = rustix::system::uname();
    let name = system.nodename().to_bytes().iter().take(100);
    name.map(|&byte| if byte.is_ascii_alphanumeric() { char::from(byte) } else { '_' }).collect()
}

pub fn user_id() -> u32 {
    rustix::process::getuid().as_raw()
}
