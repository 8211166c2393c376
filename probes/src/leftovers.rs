//! Wiping: what a case leaves in freed memory and on the dead stack must not depend on the secret.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::Finding;
use crate::cases::Case;
use crate::child::{for_each_secret, mix};

const STACK_BYTES: usize = 256 << 10;

static WATCHING: AtomicBool = AtomicBool::new(false);
/// Words below this are left out of the hashes.
static LEAST_WORD: AtomicU64 = AtomicU64::new(0);
static FREED: AtomicU64 = AtomicU64::new(0);

/// Hands out zeros, and hashes each block as it comes back.
struct Watcher;

#[global_allocator]
static ALLOCATOR: Watcher = Watcher;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Watcher {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the same.
        unsafe {
            if WATCHING.load(Relaxed) { System.alloc_zeroed(layout) } else { System.alloc(layout) }
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block is still allocated while it is read, and the rest is the caller's promise.
        unsafe {
            if WATCHING.load(Relaxed) {
                FREED.store(hash(FREED.load(Relaxed), block as usize, layout.size()), Relaxed);
            }
            System.dealloc(block, layout);
        }
    }
}

/// Reads through assembly, which has no notion of uninitialised bytes.
///
/// # Safety
///
/// The `len` bytes from `start` must be mapped.
#[inline(always)]
unsafe fn hash(mut hash: u64, start: usize, len: usize) -> u64 {
    let least = LEAST_WORD.load(Relaxed);
    let mut word = 0;
    for offset in 0..len {
        let byte: u64;
        // SAFETY: the caller's promise.
        unsafe {
            std::arch::asm!("movzx {}, byte ptr [{}]", out(reg) byte, in(reg) start + offset, options(nostack, readonly))
        };
        word |= byte << (offset % 8 * 8);
        if offset % 8 == 7 || offset + 1 == len {
            hash = if word >= least { mix(hash, word) } else { hash };
            word = 0;
        }
    }
    hash
}

#[inline(never)]
fn clear_stack() {
    std::hint::black_box(&[0u8; STACK_BYTES + 4096].clone());
}

#[inline(never)]
fn stack_left_by(case: &Case, secret: &[u8]) -> u64 {
    extern "C" fn run(&(case, secret): &(&Case, &[u8])) {
        drop((case.run)(secret));
    }
    clear_stack();
    let argument = (case, secret);
    let top: usize;
    // SAFETY: this is an ordinary call that restores `rbx` and `rbp`, and `clear_stack` has just
    // used, and so mapped, the part of the stack that is read.
    unsafe {
        // The callee saves our registers on the stack, so they must not tell the runs apart.
        std::arch::asm!(
            "push rbx", "push rbp",
            ".irp r, rax,rbx,rcx,rdx,rsi,rbp,r8,r9,r10,r11,r12,r13,r14,r15", "xor \\r, \\r", ".endr",
            "call {}",
            "mov rax, rsp",
            "pop rbp", "pop rbx",
            sym run, in("rdi") &argument, lateout("rax") top,
            out("r12") _, out("r13") _, out("r14") _, out("r15") _, clobber_abi("C"),
        );
        hash(0, top - STACK_BYTES, STACK_BYTES)
    }
}

pub fn check(case: &Case) -> Finding {
    // Addresses and lengths are below 2^47, and nearly every limb or digit of a secret is above.
    LEAST_WORD.store(if case.addresses_vary { 1 << 47 } else { 0 }, Relaxed);
    let heap = for_each_secret(case, |_, secret| {
        WATCHING.store(true, Relaxed);
        drop((case.run)(secret));
        FREED.load(Relaxed)
    });
    let stack = for_each_secret(case, |_, secret| stack_left_by(case, secret));
    match [heap, stack].map(|hashes| hashes != [hashes[0]; 3]) {
        [true, true] => Some("freed memory and the stack depend on the secret".into()),
        // The control has to trip both halves of the check.
        _ if case.is_control => None,
        [true, _] => Some("freed memory depends on the secret".into()),
        [_, true] => Some("the stack depends on the secret".into()),
        _ => None,
    }
}
