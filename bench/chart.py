"""Reads the benchmark's output, or a page that holds it, and writes the README's chart as SVG."""

import math
import re
import sys

SIZES = [64, 256, 512, 1024, 2048, 4096, 8192]
COLOURS = {
    "Kashi": "#0b62a4",
    "GMP": "#c2571a",
    "OpenSSL": "#e3b04b",
    "Fastest other pure Rust": "#9aa3ab",
}
LEFT, RIGHT, TOP, BOTTOM, BAR = 50, 840, 80, 280, 22


def speeds(table: str, bits: int) -> list[float]:
    """The speed of each in COLOURS, where the fastest peer's is 1."""
    rows = [line for line in table.splitlines() if line.startswith(f"| {bits} / {bits} |")]
    if not rows:
        sys.exit(f"the input has no row for one power of {bits} bits")
    peers = (peer.rsplit(" ", 1) for peer in rows[0].split("|")[5].strip().split(", "))
    times = {name: float(time) for name, time in peers}
    least = min(times.values())
    return [
        least / time for time in (1, times.pop("GMP"), times.pop("OpenSSL"), min(times.values()))
    ]


def text(x: float, y: float, words: str, anchor: str = "middle", weight: str = "normal") -> str:
    place = f'x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"'
    return f'<text {place} font-weight="{weight}">{words}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width}" height="{height:.1f}" fill="{colour}"/>'


def chart(groups: list[list[float]]) -> str:
    title = "Speed of one modular power with its set-up, where the fastest peer is 1"
    most = math.ceil(max(map(max, groups)))
    unit, pitch = (BOTTOM - TOP) / most, (RIGHT - LEFT) / len(groups)
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 860 330" role="img"'
        ' font-family="sans-serif" font-size="14" fill="#222">',
        f"<title>{title}</title>",
        box(0, 0, 860, 330, "white"),
        text(LEFT, 24, title, "start", "bold"),
        text((LEFT + RIGHT) / 2, 322, "bits in the modulus and the exponent"),
    ]
    for place, (name, colour) in enumerate(COLOURS.items()):
        x = LEFT + 110 * place
        parts += [box(x, 40, 12, 12, colour), text(x + 18, 51, name, "start")]
    for tick in range(most + 1):
        y = BOTTOM - unit * tick
        parts += [box(LEFT, y, RIGHT - LEFT, 1, "#ddd"), text(LEFT - 8, y + 5, f"{tick}×", "end")]
    for place, (bits, group) in enumerate(zip(SIZES, groups, strict=True)):
        middle = LEFT + pitch * (place + 0.5)
        for bar, (speed, colour) in enumerate(zip(group, COLOURS.values(), strict=True), -2):
            parts.append(
                box(middle + BAR * bar, BOTTOM - unit * speed, BAR - 2, unit * speed, colour)
            )
        label = text(
            middle - 1.5 * BAR, BOTTOM - unit * group[0] - 5, f"{group[0]:.1f}×", weight="bold"
        )
        parts += [label, text(middle, BOTTOM + 20, str(bits))]
    return "\n".join([*parts, "</svg>"])


def main() -> None:
    table = re.search(r"(?s)### One power(.*?)(\n#|$)", sys.stdin.read())
    print(chart([speeds(table[1] if table else "", bits) for bits in SIZES]))


if __name__ == "__main__":
    main()
