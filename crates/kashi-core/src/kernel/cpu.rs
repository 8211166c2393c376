//! CPU support as values: only detection makes one, and the kernels that need it take it.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use x86::{Adx, Avx2, Ifma, has_adx, has_ifma};

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub use {absent as has_adx, absent as has_ifma};

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub fn absent() -> bool {
    false
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
    cpufeatures::new!(adx, "bmi2", "adx");
    cpufeatures::new!(avx2, "avx2");
    cpufeatures::new!(ifma, "avx512f", "avx512dq", "avx512ifma");

    pub fn has_adx() -> bool {
        #[cfg(feature = "probe")]
        if super::ADX_ASSUMED.load(core::sync::atomic::Ordering::Relaxed) {
            return true;
        }
        adx::get()
    }

    pub fn has_ifma() -> bool {
        ifma::get()
    }

    /// Proof that the CPU has BMI2 and ADX.
    #[derive(Clone, Copy)]
    pub struct Adx(());

    impl Adx {
        pub fn detect() -> Option<Self> {
            has_adx().then_some(Self(()))
        }
    }

    /// Proof that the CPU and the operating system support AVX2.
    #[derive(Clone, Copy)]
    pub struct Avx2(());

    impl Avx2 {
        pub fn detect() -> Option<Self> {
            avx2::get().then_some(Self(()))
        }
    }

    /// Proof that the CPU and the operating system support AVX-512 F, DQ and IFMA.
    #[derive(Clone, Copy)]
    pub struct Ifma(());

    impl Ifma {
        pub fn detect() -> Option<Self> {
            has_ifma().then_some(Self(()))
        }
    }
}

#[cfg(feature = "probe")]
static ADX_ASSUMED: core::sync::atomic::AtomicBool = core::sync::atomic::AtomicBool::new(false);

/// Overrides the detection of BMI2 and ADX. Valgrind runs both and reports neither.
///
/// # Safety
///
/// Whatever executes this process must be able to run BMI2 and ADX instructions.
#[cfg(feature = "probe")]
pub unsafe fn assume_adx() {
    ADX_ASSUMED.store(true, core::sync::atomic::Ordering::Relaxed);
}
