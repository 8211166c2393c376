//! Pieces of assembly that the ADX kernels share.
//!
//! The *window* is a number of `{w}` limbs, held in `r8` to `r15` and then in `rbx` and `rbp`.
//! `rax`, `rcx`, `rdx` and the flags are scratch. No piece branches or forms an address from data.

/// Repeats the lines for each of the first `$width` limbs of the window, or of all of them, with
/// `\limb` as its register, `\i` as its index, and `\below` as the register before.
macro_rules! each_limb {
    (first $width:literal: $($line:expr),+ $(,)?) => {
        concat!(
            ".macro kashi_limb i, limb, below\n.if \\i < ", $width, "\n",
            $($line, "\n",)+
            ".endif\n.endm\n",
            "kashi_limb 0, r8, rcx\nkashi_limb 1, r9, r8\nkashi_limb 2, r10, r9\n",
            "kashi_limb 3, r11, r10\nkashi_limb 4, r12, r11\nkashi_limb 5, r13, r12\n",
            "kashi_limb 6, r14, r13\nkashi_limb 7, r15, r14\nkashi_limb 8, rbx, r15\n",
            "kashi_limb 9, rbp, rbx\n",
            ".purgem kashi_limb\n",
        )
    };
    ($($line:expr),+ $(,)?) => {
        each_limb!(first "{w}": $($line),+)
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
            each_limb!(first $width:
                ".if \\i > 0\nadox \\below, \\limb\n.endif",
                concat!("mulx \\limb, rax, [", $factor, " + 8*\\i]"),
                "adcx \\below, rax",
                concat!(".if \\i + 1 == ", $width),
                "mov eax, 0\nadox \\limb, rax\nadcx \\limb, rax",
                ".endif",
            ),
        )
    };
}

/// From an empty window, sums the products `a[i]·a[j]`, `i < j < {w}`, of the limbs at `rsi`.
/// Columns 1 to `{w} − 1` are stored at `$column`, which may name the column as `\j`, after the
/// limb at `$addend` is added. The rest stay in the window.
macro_rules! triangle {
    ($column:literal $(, $addend:literal)?) => {
        concat!(
            ".irp j, 1,2,3,4,5,6,7,8,9\n.if \\j < {w}\n",
            "mov rdx, [rsi + 8*\\j]\n",
            row!("\\j", "rsi" $(, $addend)?),
            "mov [", $column, "], rcx\n",
            ".endif\n.endr\n",
        )
    };
}

/// `$count` times, adds the multiple of the modulus at `rdi` that clears the window's lowest limb,
/// and shifts it out. `n′ = −1/n mod 2^64` follows the modulus in memory.
macro_rules! redc_rows {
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

/// As `redc_rows!("2")`, but finds both quotient limbs at once, so that the second row need not wait
/// for the first. Two limbs of `n′` follow the modulus.
macro_rules! redc_pair {
    () => {
        concat!(
            "mov rdx, r8\n",
            "mulx rcx, rdx, [rdi + 8*{w}]\n",
            "mov rax, r8\n",
            "imul rax, [rdi + 8*{w} + 8]\n",
            "add rcx, rax\n",
            "mov rax, r9\n",
            "imul rax, [rdi + 8*{w}]\n",
            "add rcx, rax\n",
            "push rcx\n",
            row!("{w}", "rdi"),
            "pop rdx\n",
            row!("{w}", "rdi"),
        )
    };
}

/// Shifts out all but two of the window's limbs, of which there are at least three, by folding: each
/// is multiplied by the `Constants::row` at `rdi` and added one place up. The last sum is a limb too
/// long, and that is added to the product's top two limbs, `$second` and `$top`.
macro_rules! fold_rows {
    ($second:literal, $top:literal) => {
        concat!(
            each_limb!("mov \\below, \\limb", ".if \\i + 1 == {w}\nxor \\limb, \\limb\n.endif"),
            ".rept {w} - 2\n",
            "mov rdx, rcx\n",
            row!("{w}", "rdi + 8*{w} + 16"),
            ".endr\n",
            // The window moves back up, with the limb in `rcx` at the bottom.
            each_limb!("mov rax, \\limb", "mov \\limb, rcx", "mov rcx, rax"),
            concat!("add ", $second, ", rcx\nadc ", $top, ", 0\n"),
        )
    };
}

/// Sets `r8` to `r15` to the square of the four limbs in `r8` to `r11`. It uses the stack.
macro_rules! square_of_four {
    () => {
        concat!(
            // Column c of the products of different limbs goes to r(8+c).
            "push r11\npush r10\npush r9\n",
            "mov rdx, r8\n",
            "mulx r15, r8, rdx\n",
            "mulx rcx, r9, r9\n",
            "mulx rax, r10, r10\n",
            "mulx r12, r11, r11\n",
            "add r10, rcx\n",
            "adc r11, rax\n",
            "mov rdx, [rsp + 16]\n",
            "mulx r13, rax, [rsp]\n",
            "adc r12, rax\n",
            "mulx r14, rax, [rsp + 8]\n",
            "adc r13, rax\n",
            "adc r14, 0\n",
            "mov rdx, [rsp]\n",
            "mulx rcx, rax, [rsp + 8]\n",
            "add r11, rax\n",
            "adc r12, rcx\n",
            "adc r13, 0\n",
            "adc r14, 0\n",
            // Each is doubled on the carry flag, and gains half a square on the overflow flag.
            "xor eax, eax\n",
            ".irp k, 9,10,11,12,13,14\n",
            ".if \\k % 2 == 0\npop rdx\nmulx r15, rax, rdx\n.endif\n",
            "adcx r\\k, r\\k\n",
            ".if \\k % 2 == 0\nadox r\\k, rax\n.else\nadox r\\k, r15\n.endif\n",
            ".endr\n",
            "mov eax, 0\n",
            "adcx r15, rax\n",
            "adox r15, rax\n",
        )
    };
}

/// Sets `r8` to `r15` to the four limbs at `rsi` times those in `rdx` and `r13` to `r15`. Each of the
/// last three is read just before the product grows into its register.
macro_rules! product_of_four {
    () => {
        concat!(
            "mulx r9, r8, [rsi]\n",
            "mulx r10, rax, [rsi + 8]\nadd r9, rax\n",
            "mulx r11, rax, [rsi + 16]\nadc r10, rax\n",
            "mulx r12, rax, [rsi + 24]\nadc r11, rax\nadc r12, 0\n",
            ".macro kashi_row a, b, c, d, e\n",
            "mov rdx, \\e\nxor \\e, \\e\n",
            "mulx rcx, rax, [rsi]\nadcx \\a, rax\nadox \\b, rcx\n",
            "mulx rcx, rax, [rsi + 8]\nadcx \\b, rax\nadox \\c, rcx\n",
            "mulx rcx, rax, [rsi + 16]\nadcx \\c, rax\nadox \\d, rcx\n",
            "mulx rcx, rax, [rsi + 24]\nadcx \\d, rax\nadox \\e, rcx\n",
            "adc \\e, 0\n",
            ".endm\n",
            "kashi_row r9, r10, r11, r12, r13\n",
            "kashi_row r10, r11, r12, r13, r14\n",
            "kashi_row r11, r12, r13, r14, r15\n",
            ".purgem kashi_row\n",
        )
    };
}

macro_rules! clear_window {
    () => {
        each_limb!("xor \\limb, \\limb")
    };
}

/// `asm!` with the scratch registers and `r8` to `r15` clobbered. Inputs go in `rdi`, `rax`, `rcx`
/// and `rdx`, which are all clobbered too, and in `rsi`. The text must restore `rsi`, `rbx` and `rbp`.
///
/// While `rsi` stays put from one squaring to the next, an AMD Zen forwards the stores through it at once.
macro_rules! window_asm {
    ($($text:expr),+; $($name:ident = $constant:expr),+; $($register:tt = $value:expr),+ $(,)?) => {
        core::arch::asm!(
            $($text,)+
            $($name = const $constant,)+
            $(in($register) $value,)+
            lateout("rax") _, lateout("rcx") _, lateout("rdx") _, lateout("rdi") _,
            lateout("r8") _, lateout("r9") _, lateout("r10") _,
            lateout("r11") _, lateout("r12") _, lateout("r13") _, lateout("r14") _,
            lateout("r15") _,
        )
    };
}
