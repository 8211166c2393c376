"""Paillier-encrypt a partitioned array on a Dask cluster, and decrypt only its sum.

With no argument this starts two workers on loopback. For a real cluster, give its scheduler's
address. It shows the batches, and is no hardened Paillier: it takes variable time.
"""

import math
import secrets
import sys
from collections.abc import Iterable
from contextlib import ExitStack
from functools import reduce

from dask.distributed import Client, LocalCluster

import kashi


def encrypt(values: list[int], n: int) -> list[int]:
    masks = kashi.pow_many([1 + secrets.randbelow(n - 1) for _ in values], n, n * n)
    return [(1 + value * n) * mask % (n * n) for value, mask in zip(values, masks, strict=True)]


def add(ciphertexts: Iterable[int], n: int) -> int:
    return reduce(lambda total, ciphertext: total * ciphertext % (n * n), ciphertexts, 1)


def decrypt(ciphertext: int, p: int, q: int) -> int:
    n, order = p * q, math.lcm(p - 1, q - 1)
    power = kashi.Modulus(n * n).pow_secret(ciphertext, order)
    return (power - 1) // n * kashi.pow(order, -1, n) % n


def main(address: str | None) -> None:
    p, q = kashi.random_prime(1024), kashi.random_prime(1024)
    partitions = [list(range(start, start + 250)) for start in range(0, 2000, 250)]
    with ExitStack() as stack:
        cluster = address or stack.enter_context(
            LocalCluster(
                n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
            )
        )
        client = stack.enter_context(Client(cluster))
        # One worker for each core, so one thread for each worker.
        client.run(kashi.set_threads, 1)
        encrypted = client.map(encrypt, partitions, n=p * q, pure=False)
        subtotals = client.gather(client.map(add, encrypted, n=p * q))
    total = decrypt(add(subtotals, p * q), p, q)
    assert total == sum(map(sum, partitions))
    print(total)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else None)
