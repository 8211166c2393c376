"""Threads, forks and signals. A failure is a hang, so each runs in a process with a time limit."""

import subprocess
import sys

import pytest


def output(script):
    command = [sys.executable, "-c", f"import kashi, os, signal, threading\n{script}"]
    return subprocess.run(command, timeout=60, check=True, capture_output=True, text=True).stdout


def test_a_fork_after_using_the_pool():
    script = """
import multiprocessing
def work(_):
    return kashi.pow_many(range(64), 2**1279 - 1, 2**1279 - 1), kashi.random_prime(600)
work(0)
with multiprocessing.get_context("fork").Pool(2) as pool:
    results = pool.map(work, range(4))
print(all(powers == list(range(64)) for powers, _ in results), len({p for _, p in results}))
"""
    assert output(script) == "True 4\n"


@pytest.mark.parametrize(
    "hours_of_work",
    [
        "kashi.pow_many(range(2, 50000), 3**10000, 2**16001 - 1)",
        "kashi.random_prime(16000, safe=True)",
        "kashi.chain(3**150, seconds=10000)",
    ],
)
def test_ctrl_c_from_another_thread(hours_of_work):
    script = f"""
signal.signal(signal.SIGINT, signal.default_int_handler)
kashi.set_threads(1)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {hours_of_work}
except KeyboardInterrupt:
    print(kashi.pow_many([2], 10, 1000))
"""
    assert output(script) == "[24]\n"


def test_one_long_power_releases_the_gil():
    script = """
arguments = 3, (1 << 10**8) - 1, (1 << 30001) - 1
threading.Timer(0.3, os._exit, (0,)).start()
kashi.pow(*arguments)
print("the timer never ran")
"""
    assert output(script) == ""
