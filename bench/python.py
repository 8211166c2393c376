"""Races the installed Python package against gmpy2, on one core, and prints the ratios."""

import random
import time
from collections.abc import Callable, Sequence

import gmpy2

import kashi

Work = Callable[[], Sequence[object]]


def race(name: str, floor: float, ours: Work, peers: dict[str, Work]) -> None:
    """Checks that all agree, then keeps the best of each one's interleaved turns."""
    answers, works = ours(), [ours, *peers.values()]
    assert all(peer() == answers for peer in peers.values())
    best, end = [float("inf")] * len(works), time.perf_counter() + 3
    while time.perf_counter() < end:
        for place, work in enumerate(works):
            start = time.perf_counter()
            work()
            best[place] = min(best[place], time.perf_counter() - start)
    ratios = {peer: seconds / best[0] for peer, seconds in zip(peers, best[1:], strict=True)}
    speed_up = min(ratios.values())
    missed = " **missed**" if speed_up < floor else ""
    each = ", ".join(f"{peer} {ratio:.2f}" for peer, ratio in ratios.items())
    micros = 1e6 * best[0] / len(answers)
    shown = f"{micros:.{2 if micros < 100 else 0}f} µs"
    print(f"| {name} | {shown} | {speed_up:.2f} | {floor:.2f}{missed} | {each} |")


def number(bits: int) -> int:
    return random.getrandbits(bits) | 1 << (bits - 1) | 1


def single(bits: int, count: int, floor: float) -> None:
    items = [(number(bits - 1), number(bits), number(bits)) for _ in range(count)]
    theirs = [tuple(map(gmpy2.mpz, item)) for item in items]
    peers: dict[str, Work] = {
        "gmpy2 on int": lambda: [gmpy2.powmod(a, e, n) for a, e, n in items],
        "gmpy2 on mpz": lambda: [gmpy2.powmod(a, e, n) for a, e, n in theirs],
    }
    race(f"`pow`, {bits} bits", floor, lambda: [kashi.pow(a, e, n) for a, e, n in items], peers)


def main() -> None:
    random.seed(1)
    kashi.set_threads(1)
    print("### Python\n\n| Work | Kashi | Speed-up | Floor | Each peer's time over Kashi's |")
    print("|---|--:|--:|--:|---|")
    for row in [(64, 1000, 1), (256, 100, 1), (2048, 2, 3), (3072, 1, 3), (4096, 1, 3)]:
        single(*row)
    bases, exp, n = [number(2047) for _ in range(32)], number(2048), number(2048)
    peers: dict[str, Work] = {"`powmod_base_list`": lambda: gmpy2.powmod_base_list(bases, exp, n)}
    race("`pow_many`, 2048 bits", 4, lambda: kashi.pow_many(bases, exp, n), peers)


if __name__ == "__main__":
    main()
