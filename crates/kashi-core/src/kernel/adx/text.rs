//! Pieces of assembly that the ADX kernels share.
//!
//! The *window* is a number of `{w}` limbs, up to eight, held in `r8` and up. `rax`, `rcx`, `rdx`
//! and the flags are scratch. No piece branches or forms an address from data.

/// Repeats `$line` for each window register `r\k`, whose limb is at byte offset `8*(\k-8)`.
macro_rules! each_limb {
    ($($line:expr),+ $(,)?) => {
        concat!(
            ".irp k, 8,9,10,11,12,13,14,15\n.if \\k - 8 < {w}\n",
            $($line, "\n",)+
            ".endif\n.endr\n",
        )
    };
}

/// Adds `rdx` times the `$width` limbs at `$factor` to as many limbs of the window, and shifts
/// them down. The limb that falls out is left in `rcx`, with the one at `$addend` added to it.
///
/// High halves ride the overflow flag and low halves the carry flag. Each high half is written
/// over the register that has just moved down, so the shift is free. The sum is below
/// `2^(64·($width + 1))`, so both flags end clear.
macro_rules! row {
    ($width:literal, $factor:literal $(, $addend:literal)?) => {
        concat!(
            "xor eax, eax\n",
            "mov rcx, r8\n",
            $("adox rcx, [", $addend, "]\n",)?
            "mulx r8, rax, [", $factor, "]\n",
            "adcx rcx, rax\n",
            row!(@rest $width, $factor, 8 9, 9 10, 10 11, 11 12, 12 13, 13 14, 14 15),
            "mov eax, 0\n",
            ".irp top, 8,9,10,11,12,13,14,15\n.if \\top - 7 == ", $width, "\n",
            "adox r\\top, rax\n",
            "adcx r\\top, rax\n",
            ".endif\n.endr\n",
        )
    };
    (@rest $width:literal, $factor:literal, $($below:literal $this:literal),+) => {
        concat!($(
            ".if ", $this, " - 8 < ", $width, "\n",
            "adox r", $below, ", r", $this, "\n",
            "mulx r", $this, ", rax, [", $factor, " + 8*(", $this, "-8)]\n",
            "adcx r", $below, ", rax\n",
            ".endif\n",
        )+)
    };
}

/// From an empty window, sums the products `a[i]·a[j]`, `i < j < {w}`, of the limbs at `rsi`.
/// Columns 1 to `{w} − 1` are stored at `$column`, which may name the column as `\j`, after the
/// limb at `$addend` is added. The rest stay in the window.
macro_rules! triangle {
    ($column:literal $(, $addend:literal)?) => {
        concat!(
            ".irp j, 1,2,3,4,5,6,7\n.if \\j < {w}\n",
            "mov rdx, [rsi + 8*\\j]\n",
            row!("\\j", "rsi" $(, $addend)?),
            "mov [", $column, "], rcx\n",
            ".endif\n.endr\n",
        )
    };
}

/// `$count` times, adds the multiple of the modulus at `rdi` that clears the window's lowest limb,
/// and shifts it out. `−1/n mod 2^64` follows the modulus in memory.
macro_rules! classical_rows {
    ($count:literal) => {
        concat!(
            ".rept ",
            $count,
            "\n",
            "mov rdx, r8\n",
            "imul rdx, [rdi + 8*{w}]\n",
            row!("{w}", "rdi"),
            ".endr\n",
        )
    };
}

macro_rules! clear_window {
    () => {
        each_limb!("xor r\\k\\()d, r\\k\\()d")
    };
}

/// `asm!` with the window and the scratch registers clobbered. Inputs go in `rsi`, `rdi`, `rax`,
/// `rcx`, `rdx` and `r8`, which are all clobbered too; the text may use the stack.
macro_rules! window_asm {
    ($($text:expr),+; w = $width:expr, $($register:tt = $value:expr),+ $(,)?) => {
        core::arch::asm!(
            $($text,)+
            w = const $width,
            $(in($register) $value,)+
            lateout("rax") _, lateout("rcx") _, lateout("rdx") _, lateout("rsi") _,
            lateout("rdi") _, lateout("r8") _, lateout("r9") _, lateout("r10") _,
            lateout("r11") _, lateout("r12") _, lateout("r13") _, lateout("r14") _,
            lateout("r15") _,
        )
    };
}
