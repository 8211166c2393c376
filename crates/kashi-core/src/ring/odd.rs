//! Odd moduli, each with its kernel.

use alloc::boxed::Box;

use once_cell::race::OnceBox;

use super::constants::Constants;
use super::route::{Arithmetic, Route, Work};
use super::timing::{AnyKernel, Public, Timing};
use super::{PublicResidue, PublicRing, SecretRing, scaling, word_base};
use crate::arch::{Backend, Build, entry_for};
use crate::kernel::plain::special;
use crate::kernel::transform::weighted::mclaughlin;
use crate::kernel::{DualKernel, Name, VariableTimeKernel};
use crate::method::{self, Monoid, Watch, Watched};
use crate::number::{Exponent, Words, limbs};

/// An odd modulus for work on secrets, which may be secret itself. It can hold only a constant-time
/// kernel, and gives only a [`SecretRing`]:
///
/// ```compile_fail,E0599
/// let backend = kashi_core::Backend::current();
/// kashi_core::ConstantTimeModulus::new(backend, &[7], 3).public_ring();
/// ```
pub struct ConstantTimeModulus {
    pub(super) backend: Backend,
    bits: usize,
    /// Only [`OddModulus`] uses its public side, and no other file can see it.
    kernel: Box<dyn DualKernel>,
    pub(super) constants: Constants,
}

impl ConstantTimeModulus {
    /// Sets up an odd `n` of exactly `bits` bits. Timing reveals only `bits`.
    pub fn new(backend: Backend, n: &[u64], bits: usize) -> Self {
        let n = &n[..bits.div_ceil(64)];
        let kernel = entry_for(backend.table().secret, bits)(n, bits);
        let mut this =
            Self { backend, bits, constants: Constants::new(kernel.layout(), n), kernel };
        let (layout, mut ring) = (this.constants.layout, this.ring());
        // Division would take variable time. Doubling 2^(bits − 1) up to R gives the form of 1, and
        // square-and-double that of R².
        let mut power = ring.zero();
        power.0[(bits - 1) / layout.digit_bits] =
            u64::from(bits > 1) << ((bits - 1) % layout.digit_bits);
        (bits..=layout.radix_bits()).for_each(|_| ring.double(&mut power));
        let exponent = 2 * layout.radix_bits();
        for index in (0..=exponent.ilog2()).rev() {
            ring.square(&mut power);
            if exponent >> index & 1 == 1 {
                ring.double(&mut power);
            }
        }
        let r_squared = ring.leave(power);
        drop(ring);
        this.constants.r_squared = this.constants.digits(&r_squared, 0);
        this
    }

    /// The modulus.
    pub fn n(&self) -> &[u64] {
        &self.constants.n
    }

    /// The backend that it runs on.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// Its length.
    pub fn bits(&self) -> usize {
        self.bits
    }

    /// The memory that a residue takes in a table.
    pub fn entry_bytes(&self) -> usize {
        8 * self.constants.layout.words
    }

    /// `value` modulo this, in as many limbs. Timing reveals only lengths.
    pub fn reduced(&self, value: &[u64]) -> Words {
        let mut ring = self.ring();
        let residue = ring.enter(value);
        ring.leave(residue)
    }

    /// Scratch space to compute in.
    pub fn ring(&self) -> SecretRing<'_> {
        SecretRing::new(&*self.kernel, &self.constants)
    }
}

/// A public, odd modulus, on the fastest kernel for its length and its form.
pub struct OddModulus {
    kind: Kind,
    max_word_base: u64,
}

enum Kind {
    ConstantTime(ConstantTimeModulus),
    /// Secrets need a second set-up, which is made when the first of them comes.
    VariableTime(Backend, Box<dyn VariableTimeKernel>, Constants, OnceBox<ConstantTimeModulus>),
}

impl OddModulus {
    /// Sets up an odd `n`, in variable time.
    pub fn new(backend: Backend, n: &[u64]) -> Self {
        let n = limbs::trim_vartime(n);
        Self::for_route(Route::choose(backend, n, Work::Repeated), backend, n)
    }

    /// The same for a `route` that serves `n`, which has no zeros on top. A route that needs no ring gets the
    /// general kernel, and so does the rare `n` that McLaughlin's cannot take.
    pub fn for_route(route: Route, backend: Backend, n: &[u64]) -> Self {
        let (bits, integers) = (limbs::bit_len_vartime(n), backend.integers());
        let variable_time = |kernel: Box<dyn VariableTimeKernel>| {
            let constants = match kernel.own_digits() {
                Some(_) => Constants::none(kernel.layout(), n),
                None => Constants::public(integers, kernel.layout(), n),
            };
            Kind::VariableTime(backend, kernel, constants, OnceBox::new())
        };
        let own: Option<Box<dyn VariableTimeKernel>> = match route.arithmetic {
            Arithmetic::Special(form) => Some(special::kernel(integers, form)),
            Arithmetic::Weighted(size) => {
                Some((integers.transforms().expect("the route serves").weighted)(size))
            }
            Arithmetic::McLaughlin => mclaughlin::kernel(integers, n),
            _ => None,
        };
        let kind = match (own, entry_for(backend.table().public, bits)) {
            (Some(kernel), _) => variable_time(kernel),
            (None, Build::VariableTime(make)) => variable_time(make(n, bits)),
            (None, Build::ConstantTime(make)) => {
                let kernel = make(n, bits);
                let constants = Constants::public(integers, kernel.layout(), n);
                Kind::ConstantTime(ConstantTimeModulus { backend, bits, constants, kernel })
            }
        };
        Self { kind, max_word_base: route.max_word_base }
    }

    #[inline]
    pub(super) fn parts(&self) -> (AnyKernel<'_>, &Constants) {
        match &self.kind {
            Kind::ConstantTime(inner) => {
                (AnyKernel::ConstantTime(&*inner.kernel), &inner.constants)
            }
            Kind::VariableTime(_, kernel, constants, _) => {
                (AnyKernel::VariableTime(&**kernel), constants)
            }
        }
    }

    /// The modulus.
    pub fn n(&self) -> &[u64] {
        &self.parts().1.n
    }

    pub(super) fn backend(&self) -> Backend {
        match &self.kind {
            Kind::ConstantTime(inner) => inner.backend,
            Kind::VariableTime(backend, ..) => *backend,
        }
    }

    /// The kernel that runs.
    pub fn kernel_name(&self) -> Name {
        self.parts().1.layout.name
    }

    /// The memory that a residue takes in a table.
    pub fn entry_bytes(&self) -> usize {
        8 * self.parts().1.layout.words
    }

    /// Scratch space to compute in, in variable time.
    #[inline]
    pub fn public_ring(&self) -> PublicRing<'_> {
        let (kernel, constants) = self.parts();
        if let AnyKernel::VariableTime(kernel) = kernel {
            kernel.make_tables();
        }
        PublicRing::new(kernel, constants)
    }

    /// This modulus for secret bases and exponents.
    pub fn for_secrets(&self) -> &ConstantTimeModulus {
        match &self.kind {
            Kind::ConstantTime(inner) => inner,
            Kind::VariableTime(backend, _, Constants { n, .. }, second) => {
                second.get_or_init(|| {
                    Box::new(ConstantTimeModulus::new(*backend, n, limbs::bit_len_vartime(n)))
                })
            }
        }
    }

    /// `base^exponent` by sliding windows, in as many limbs as the modulus, with a step of `watch` for each bit
    /// of the exponent. Variable time.
    pub fn pow(&self, base: &[u64], exponent: Exponent<'_>, watch: &Watch<'_>) -> Words {
        let (base, (kernel, constants)) = (limbs::trim_vartime(base), self.parts());
        let own = Public::own_digits(kernel);
        let max_word = self.max_word_base.min(word_base::max_word(own.is_some()));
        let mut ring;
        // Own digits may take much memory to enter and to leave, so the ring's is not held then.
        let power = match (base, own) {
            (&[word], _) if word <= max_word => {
                ring = self.public_ring();
                word_base::pow(&mut ring, word, exponent, watch)
            }
            (_, Some(own)) => {
                let mut digits = Words::zeros(constants.layout.words);
                own.enter(&mut digits, 0, &self.backend().integers().remainder(base, &constants.n));
                ring = self.public_ring();
                self.raise(&mut ring, PublicResidue::new(digits), exponent, watch)
            }
            (_, None) => {
                ring = self.public_ring();
                let base = ring.enter(base);
                self.raise(&mut ring, base, exponent, watch)
            }
        };
        let Some(own) = own else { return ring.leave(power) };
        drop(ring);
        own.leave(&power.0, 0, &constants.n)
    }

    /// The same on residues of `ring`, which is this modulus's.
    pub(super) fn raise(
        &self,
        ring: &mut PublicRing<'_>,
        mut value: PublicResidue,
        exponent: Exponent<'_>,
        watch: &Watch<'_>,
    ) -> PublicResidue {
        if let (true, AnyKernel::ConstantTime(kernel)) = (watch.is_idle(), self.parts().0)
            && kernel.pow_public(&mut value.0, exponent)
        {
            return value;
        }
        let width = method::sliding_width_for(exponent, self.entry_bytes());
        method::sliding_window(&mut Watched::new(ring, watch), &value, exponent, width)
    }

    /// `base^exponent` for a small, public base, where the modulus has at least 128 bits. Timing reveals
    /// only `bits`, which bounds the exponent's length.
    pub fn secret_power_of(&self, base: u64, exponent: &[u64], bits: usize) -> Words {
        assert!(limbs::bit_len_vartime(self.n()) >= scaling::MIN_BITS);
        word_base::pow_secret(self.for_secrets().ring(), base, exponent, bits)
    }
}
