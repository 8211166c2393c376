"""Times `kashi pow --input` on ten times the rows, and takes its peak memory. Linux only."""

import subprocess
import sys
import tempfile
from pathlib import Path

ROWS = {
    "64 bits": (10**6, "{},65537,18446744073709551557\n"),
    "2048 bits": (10**5, f"{{}},65537,{2**2048 - 1557}\n"),
    "Bad rows": (10**5, '"{},x,1.5\n'),
}


def measure(kashi: str, row: str, count: int) -> tuple[float, float]:
    """Returns the least seconds and the most megabytes of three runs."""
    with tempfile.TemporaryDirectory() as folder:
        rows, usage = Path(folder, "rows"), Path(folder, "usage")
        with rows.open("w") as file:
            file.writelines(map(row.format, range(count)))
        # A child's peak memory counts its parent's, so a small parent takes it.
        command = ["time", "-qf", "%e %M", "-o", str(usage), kashi, "pow", "--input", str(rows)]
        runs = []
        for _ in range(3):
            run = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
            assert run.stdout.count(b"\n") == count
            runs.append([float(figure) for figure in usage.read_text().split()])
    return min(run[0] for run in runs), max(run[1] for run in runs) / 1024


def main() -> None:
    print("### Long files\n\n| Rows | Count | Time | Memory | Ten times as many: time | Memory |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, (count, row) in ROWS.items():
        runs = [measure(sys.argv[1], row, count * scale) for scale in (1, 10)]
        figures = " | ".join(f"{seconds:.2f} s | {memory:.0f} MiB" for seconds, memory in runs)
        print(f"| {name} | {count:,} | {figures} |")


if __name__ == "__main__":
    main()
