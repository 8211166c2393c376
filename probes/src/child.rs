//! Running a case on several secrets from one state of memory, so that addresses can be compared.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::cases::{Case, secrets};

/// Zeroed words that parent and children share, for the rest of the process.
pub fn shared(len: usize) -> &'static [AtomicU64] {
    let (access, kind) = (
        libc::PROT_READ | libc::PROT_WRITE,
        libc::MAP_SHARED | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE,
    );
    // SAFETY: a new mapping is aligned, zeroed and never unmapped, and all access is atomic.
    unsafe {
        let start = libc::mmap(std::ptr::null_mut(), 8 * len, access, kind, -1, 0);
        assert_ne!(start, libc::MAP_FAILED);
        std::slice::from_raw_parts(start.cast(), len)
    }
}

/// Calls `observe` in a child for each secret, with the secret's number and always at one address.
/// The parent allocates nothing in between. Returns what each call returned.
pub fn for_each_secret(case: &Case, observe: impl Fn(usize, &[u8]) -> u64) -> [u64; 3] {
    let (secrets, answers) = (secrets(case.secret_len), shared(3));
    let mut buffer = vec![0; case.secret_len];
    for (index, secret) in secrets.iter().enumerate() {
        buffer.copy_from_slice(secret);
        let mut status = -1;
        // SAFETY: the process has one thread, so the child may do anything. It never returns.
        unsafe {
            match libc::fork() {
                0 => {
                    (case.prepare)(&buffer);
                    answers[index].store(observe(index, &buffer), Relaxed);
                    libc::_exit(0)
                }
                child => libc::waitpid(child, &mut status, 0),
            };
        }
        assert_eq!(status, 0, "{} failed in the child", case.name);
    }
    [0, 1, 2].map(|index| answers[index].load(Relaxed))
}

/// Folds `word` into a hash. Each step is a bijection, so one changed word always shows.
pub fn mix(hash: u64, word: u64) -> u64 {
    (hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}
