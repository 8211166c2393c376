import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_each_python_block_of_the_manual_runs():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    blocks = [
        (page, block)
        for page in pages
        for block in re.findall(r"(?s)```python\n(.*?)```", page.read_text(encoding="utf-8"))
    ]
    assert len(blocks) >= 3
    for page, block in blocks:
        exec(compile(block, page, "exec"), {})
