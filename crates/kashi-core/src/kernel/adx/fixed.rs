//! Moduli of up to eight limbs, where a whole Montgomery product is one straight line.

use super::super::{Kernel, Layout, cpu::Adx, short};
use crate::{Exponent, limbs};

/// The assembly finds `factor` straight after `n`.
#[repr(C)]
pub struct Fixed<const W: usize> {
    n: [u64; W],
    factor: u64,
    proof: Adx,
}

impl<const W: usize> Fixed<W> {
    pub fn new(proof: Adx, n: &[u64]) -> Self {
        let n: [u64; W] = core::array::from_fn(|i| n[i]);
        const { assert!(W >= 1 && W <= 8) };
        let factor = limbs::inverse(n[0]).wrapping_neg();
        Self { n, factor, proof }
    }
}

/// Reduces the product whose low half is the window and whose high half is at `rsp + 64`, by the
/// `Fixed` at `rdi`, into the limbs at `rsi`.
macro_rules! reduce {
    () => {
        concat!(
            classical_rows!("{w}"),
            "xor eax, eax\n",
            each_limb!("adc r\\k, [rsp + 8*\\k]", "mov [rsi + 8*(\\k-8)], r\\k"),
            "setc al\n",
            "xor ecx, ecx\n",
            each_limb!("sbb r\\k, [rdi + 8*(\\k-8)]"),
            "sbb eax, 0\n",
            each_limb!(
                "cmovc r\\k, [rsi + 8*(\\k-8)]",
                "mov [rsi + 8*(\\k-8)], r\\k"
            ),
        )
    };
}

impl<const W: usize> Kernel for Fixed<W> {
    fn layout(&self) -> Layout {
        Layout::limbs(super::NAME, W, 0)
    }

    fn pow(&self, value: &mut [u64], exponent: Exponent<'_>) -> bool {
        short::pow::<Self, W>(self, value, exponent)
    }

    fn multiply(&self, value: &mut [u64], by: &[u64], _: &mut [u64]) {
        assert!(value.len() == W && by.len() == W);
        // SAFETY: `self.proof` shows that the instructions exist. The text touches `W` limbs of
        // `value` and of `by`, `W + 1` of `self`, and stack that it reserves and releases.
        unsafe {
            window_asm!(
                "push rax",
                "sub rsp, 128",
                clear_window!(),
                ".irp j, 0,1,2,3,4,5,6,7\n.if \\j < {w}",
                "mov rdx, [rdi + 8*\\j]",
                row!("{w}", "rsi"),
                "mov [rsp + 8*\\j], rcx",
                ".endif\n.endr",
                each_limb!("mov [rsp + 8*\\k], r\\k", "mov r\\k, [rsp + 8*(\\k-8)]"),
                "mov rdi, [rsp + 128]",
                reduce!(),
                "add rsp, 136";
                w = W, "rsi" = value.as_mut_ptr(), "rdi" = by.as_ptr(), "rax" = self,
            );
        }
    }

    fn square(&self, value: &mut [u64], _: &mut [u64]) {
        assert!(value.len() == W);
        // SAFETY: as in `multiply`.
        unsafe {
            window_asm!(
                "sub rsp, 128",
                clear_window!(),
                triangle!("rsp + 8*\\j"),
                each_limb!("mov [rsp + 8*\\k], r\\k"),
                // Column c becomes twice itself, on the carry flag, plus half of a[c/2]², on the
                // overflow flag. The low columns go to the window and the high ones stay put.
                "xor r8d, r8d",
                ".irp k, 8,9,10,11,12,13,14,15\n.if \\k - 8 < {w}",
                ".if \\k > 8\nmov r\\k, [rsp + 8*(\\k-8)]\nadcx r\\k, r\\k\n.endif",
                ".if \\k % 2 == 0",
                "mov rdx, [rsi + 4*(\\k-8)]\nmulx rcx, rax, rdx\nadox r\\k, rax",
                ".else\nadox r\\k, rcx\n.endif",
                ".endif\n.endr",
                each_limb!(
                    ".if ({w} + \\k) % 2 == 0",
                    "mov rdx, [rsi + 4*({w}+\\k-8)]\nmulx rcx, rax, rdx",
                    ".else\nmov rax, rcx\n.endif",
                    "mov rdx, [rsp + 8*\\k]",
                    "adcx rdx, rdx",
                    "adox rdx, rax",
                    "mov [rsp + 8*\\k], rdx",
                ),
                reduce!(),
                "add rsp, 128";
                w = W, "rsi" = value.as_mut_ptr(), "rdi" = self,
            );
        }
    }
}
