"""Draws _static/readme.svg, the README's picture. Run it as `python docs/readme_picture.py`."""

import sys
from pathlib import Path

DOCS = Path(__file__).parent
sys.path.insert(0, str(DOCS / "_ext"))

from pictures import PICTURES  # noqa: E402

GAP = 16


def draw() -> str:
    panels, x = [], GAP
    for canvas, caption in PICTURES["pam"]():
        canvas.label((canvas.width / 2, canvas.height + 8), caption, style="caption")
        panels.append(f'<g transform="translate({x} 4)">{"".join(canvas.marks)}</g>')
        x += canvas.width + GAP
    height = canvas.height + 36
    styles = (DOCS / "_static" / "pictures.css").read_text(encoding="utf-8").split(".panels")[0]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="picture" viewBox="0 0 {x} {height}" '
        f'font-family="sans-serif"><title>PAM swaps four poor medoids for good ones</title>'
        f"<style>{styles}.caption {{ font-size: 15px; }}</style>"
        f'<rect width="100%" height="100%" rx="8" fill="#fff"/>{"".join(panels)}</svg>\n'
    )


if __name__ == "__main__":
    (DOCS / "_static" / "readme.svg").write_text(draw(), encoding="utf-8")
