//! Builds only if nothing under `kashi` links `std`, whose panic handler would clash with this one.

#![no_std]

pub fn power() -> Result<u64, kashi::Error> {
    kashi::pow_mod(&2, &10, &1000)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
