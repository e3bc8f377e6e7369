//! Denying a core the network. melonDS's broadcasts on it once a ROM powers the radio.

use std::cell::Cell;
use std::{io, panic, thread};

thread_local! {
    /// Whether [`deny`] has nothing more to do on this thread.
    static SETTLED: Cell<bool> = const { Cell::new(false) };
}

/// Denies sockets, for good, to this thread and to every thread and program that it starts.
pub fn deny() {
    if !SETTLED.replace(true)
        && let Err(error) = system::deny()
    {
        eprintln!("warning: cannot keep the emulator off the network: {error}");
    }
}

/// Does `work`, which loads a core, and leaves the caller its sockets, since cargo needs them.
pub fn apart<R: Send>(work: impl FnOnce() -> R + Send) -> io::Result<R> {
    // A core expects the stack of a main thread.
    let thread = thread::Builder::new().stack_size(16 << 20);
    thread::scope(|scope| {
        let thread = thread.spawn_scoped(scope, || {
            // There, only a whole process can be denied.
            SETTLED.set(cfg!(target_os = "macos"));
            work()
        })?;
        Ok(thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}

#[cfg(target_os = "linux")]
mod system {
    use std::mem::offset_of;
    use std::{env, io};

    use libc::{BPF_ABS, BPF_JEQ, BPF_JGE, BPF_JMP, BPF_LD, BPF_RET, BPF_W};
    use libc::{c_ulong, seccomp_data, sock_filter};

    const REFUSE: u32 = libc::SECCOMP_RET_ERRNO | libc::EACCES as u32;
    /// x86-64 has a second set of calls, for x32, from this number on.
    const X32: u32 = 0x4000_0000;

    /// The kernel's `AUDIT_ARCH` for this program, and the number of `socketcall` if it has one.
    fn architecture() -> Option<(u32, Option<u32>)> {
        const LITTLE_ENDIAN: u32 = if cfg!(target_endian = "little") { 1 << 30 } else { 0 };
        const WIDE: u32 = if cfg!(target_pointer_width = "64") { 1 << 31 } else { 0 };
        let (machine, socketcall) = match env::consts::ARCH {
            "x86_64" if WIDE != 0 => (libc::EM_X86_64, None),
            "aarch64" if WIDE != 0 => (libc::EM_AARCH64, None),
            "arm" => (libc::EM_ARM, None),
            "riscv64" => (libc::EM_RISCV, None),
            "x86" => (libc::EM_386, Some(102)),
            "powerpc64" => (libc::EM_PPC64, Some(102)),
            _ => return None,
        };
        Some((u32::from(machine) | LITTLE_ENDIAN | WIDE, socketcall))
    }

    /// A seccomp filter. It refuses every call of another architecture, whose numbers differ.
    fn filter(architecture: u32, socketcall: Option<u32>) -> Vec<sock_filter> {
        let step = |code: u32, k, jt, jf| sock_filter { code: code as u16, jt, jf, k };
        let load = |offset: usize| step(BPF_LD | BPF_W | BPF_ABS, offset as u32, 0, 0);
        let refuse = step(BPF_RET, REFUSE, 0, 0);
        let mut steps = vec![
            load(offset_of!(seccomp_data, arch)),
            step(BPF_JMP | BPF_JEQ, architecture, 1, 0),
            refuse,
            load(offset_of!(seccomp_data, nr)),
            step(BPF_JMP | BPF_JGE, X32, 0, 1),
            refuse,
        ];
        // An io_uring can make a socket with no further call.
        let calls = [libc::SYS_socket, libc::SYS_socketpair, libc::SYS_io_uring_setup];
        for call in calls.map(|call| call as u32).into_iter().chain(socketcall) {
            steps.extend([step(BPF_JMP | BPF_JEQ, call, 0, 1), refuse]);
        }
        steps.push(step(BPF_RET, libc::SECCOMP_RET_ALLOW, 0, 0));
        steps
    }

    pub fn deny() -> io::Result<()> {
        let (architecture, socketcall) = architecture().ok_or(io::ErrorKind::Unsupported)?;
        let mut steps = filter(architecture, socketcall);
        let program = libc::sock_fprog { len: steps.len() as u16, filter: steps.as_mut_ptr() };
        let (on, unused): (c_ulong, c_ulong) = (1, 0);
        let mode = c_ulong::from(libc::SECCOMP_MODE_FILTER);
        // SAFETY: these are the arguments of prctl(2), and the kernel copies the program.
        let done = unsafe {
            libc::prctl(libc::PR_SET_NO_NEW_PRIVS, on, unused, unused, unused) == 0
                && libc::prctl(libc::PR_SET_SECCOMP, mode, &raw const program) == 0
        };
        if done { Ok(()) } else { Err(io::Error::last_os_error()) }
    }

    #[cfg(all(test, target_arch = "x86_64"))]
    mod tests {
        use super::*;

        /// What the kernel would answer. The numbers here are those of its headers.
        fn allows(steps: &[sock_filter], architecture: u32, call: u32) -> bool {
            let (mut next, mut value) = (0, 0);
            loop {
                let step = steps[next];
                let jump = |taken| usize::from(if taken { step.jt } else { step.jf });
                match step.code {
                    0x20 => value = [call, architecture][step.k as usize / 4],
                    0x15 => next += jump(value == step.k),
                    0x35 => next += jump(value >= step.k),
                    0x06 => return step.k == 0x7FFF_0000,
                    code => panic!("{code:#x}"),
                }
                next += 1;
            }
        }

        #[test]
        fn the_filter_refuses_each_way_to_a_socket_and_nothing_else() {
            const AMD64: u32 = 0xC000_003E;
            const I386: u32 = 0x4000_0003;
            assert_eq!(architecture(), Some((AMD64, None)));
            let steps = filter(AMD64, None);
            let refused = Vec::from_iter((0..1024).filter(|&call| !allows(&steps, AMD64, call)));
            assert_eq!(refused, [41, 53, 425]);
            assert!(!allows(&steps, AMD64, 0x4000_0000 + 41));
            assert!(!allows(&steps, I386, 359) && !allows(&steps, I386, 102));
            assert!(!allows(&filter(I386, Some(102)), I386, 102));
        }
    }
}

#[cfg(target_os = "macos")]
mod system {
    use std::ffi::{c_char, c_int};
    use std::{io, ptr};

    unsafe extern "C" {
        static kSBXProfileNoNetwork: c_char;
        fn sandbox_init(profile: *const c_char, flags: u64, error: *mut *mut c_char) -> c_int;
    }

    pub fn deny() -> io::Result<()> {
        const NAMED: u64 = 1;
        let mut error = ptr::null_mut();
        // SAFETY: these are the arguments of sandbox_init(3). An error's text is left allocated.
        match unsafe { sandbox_init(&raw const kSBXProfileNoNetwork, NAMED, &mut error) } {
            0 => Ok(()),
            _ => Err(io::Error::other("macOS refused the sandbox")),
        }
    }
}

/// Windows gives a program no way to give up its own sockets.
#[cfg(not(any(target_os = "linux", target_os = "macos")))]
mod system {
    pub fn deny() -> std::io::Result<()> {
        Ok(())
    }
}
