"""Reads `docs/performance.md` from standard input, and writes the README's chart as SVG."""

import math
import sys
from typing import NamedTuple


class Series(NamedTuple):
    """A colour of bar. It shows the least of some columns of a table in the manual."""

    name: str
    detail: str
    colour: str
    section: str
    columns: list[int]


SERIES = [
    Series("x86-64 with IFMA", "AMD Zen 4", "#0b62a4", "One power", [2]),
    Series("x86-64 without IFMA", "AMD Zen 3", "#6db1e0", "One power", [5]),
    Series("ARM, estimated", "worst of 3 Neoverse models", "#9aa3ab", "ARM, estimated", [1, 2, 3]),
    Series("WebAssembly", "Node on Zen 4, over gmp-wasm", "#d9822b", "WebAssembly", [2]),
]
SIZES = [64, 256, 512, 1024, 2048, 4096]
WIDTH, HEIGHT = 860, 350
LEFT, RIGHT, TOP, BOTTOM, BAR = 50, 840, 95, 300, 28


def speed_up(manual: str, series: Series, bits: int) -> float | None:
    """The figure in the first row for a modulus of so many bits, if there is one."""
    _, found, section = manual.partition(f"\n## {series.section}\n")
    if not found:
        sys.exit(f"the input has no section named {series.section}")
    for line in section.split("\n#")[0].splitlines():
        if line.startswith(f"| {bits} / "):
            cells = line.split("|")[1:]
            return min(float(cells[column]) for column in series.columns)
    return None


def text(x: float, y: float, words: str, anchor: str = "middle", style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"{style}>{words}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width}" height="{height:.1f}" fill="{colour}"/>'


def chart(groups: list[list[float | None]]) -> str:
    title = "Speed of one modular power, where the fastest of GMP, OpenSSL and other peers is 1"
    small = ' font-size="12"'
    most = math.ceil(max(speed for group in groups for speed in group if speed))
    unit, pitch = (BOTTOM - TOP) / most, (RIGHT - LEFT) / len(groups)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" role="img"'
        ' font-family="sans-serif" font-size="14" fill="#222">',
        f"<title>{title}</title>",
        box(0, 0, WIDTH, HEIGHT, "white"),
        text(LEFT, 24, title, "start", ' font-weight="bold"'),
        text((LEFT + RIGHT) / 2, HEIGHT - 8, "bits in the modulus"),
    ]
    for place, series in enumerate(SERIES):
        x: float = LEFT + 195 * place
        parts.append(box(x, 42, 12, 12, series.colour))
        parts.append(text(x + 18, 53, series.name, "start"))
        parts.append(text(x + 18, 70, series.detail, "start", small))
    for tick in range(most + 1):
        y = BOTTOM - unit * tick
        parts.append(box(LEFT, y, RIGHT - LEFT, 1, "#222" if tick == 1 else "#ddd"))
        parts.append(text(LEFT - 8, y + 5, f"{tick}×", "end"))
    for place, (bits, group) in enumerate(zip(SIZES, groups, strict=True)):
        middle = LEFT + pitch * (place + 0.5)
        for bar, (speed, series) in enumerate(zip(group, SERIES, strict=True), -2):
            if speed is not None:
                x, y = middle + BAR * bar, BOTTOM - unit * speed
                parts.append(box(x, y, BAR - 2, unit * speed, series.colour))
                parts.append(text(x + BAR / 2 - 1, y - 4, f"{speed:.1f}", style=small))
        parts.append(text(middle, BOTTOM + 20, str(bits)))
    return "\n".join([*parts, "</svg>"])


def main() -> None:
    manual = sys.stdin.read()
    print(chart([[speed_up(manual, series, bits) for series in SERIES] for bits in SIZES]))


if __name__ == "__main__":
    main()
