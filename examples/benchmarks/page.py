"""The web graph's page in headless Chromium: its size, and how quickly it draws.

python examples/benchmarks/page.py DATA
"""

import shutil
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from common import Targets, network_file, parser, run_command
from playwright.sync_api import Browser, sync_playwright

# The most for each figure: a file that can be sent, and a picture that follows the hand.
BUDGETS = {
    "file, MB": 40,
    "first picture, s": 4,
    "frame while zooming, ms": 34,
    "frame after it, ms": 34,
}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
HAS_INK = """() => {
  const canvas = document.getElementById("nodes");
  const row = canvas.getContext("2d").getImageData(0, canvas.height / 2, canvas.width || 1, 1);
  return row.data.some((value) => value);
}"""
# A turn of the wheel in each frame; then the frames in which the picture is filled in.
FRAMES = """async () => {
  const stage = document.getElementById("stage"), times = [];
  for (let k = 0; k < 80; k++) {
    const turn = { deltaY: -20, clientX: 600, clientY: 400, bubbles: true, cancelable: true };
    if (k < 30) stage.dispatchEvent(new WheelEvent("wheel", turn));
    times.push(await new Promise(requestAnimationFrame));
  }
  return [(times[29] - times[0]) / 29, (times[79] - times[49]) / 30];
}"""


def measure(browser: Browser, path: Path) -> list[float]:
    page = browser.new_page(viewport={"width": 1280, "height": 800})
    start = time.perf_counter()
    page.goto(path.as_uri())
    page.wait_for_function(HAS_INK)
    figures = [path.stat().st_size / 1e6, time.perf_counter() - start, *page.evaluate(FRAMES)]
    page.close()
    return figures


def main() -> None:
    data = parser(__doc__).parse_args().data
    targets = Targets()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "page.html")
        web_graph = network_file(data, "NDwww.zip")
        command = [sys.executable, "-Pm", "sklearn_ccembed", str(web_graph), "-q"]
        run_command([*command, "--centrality", "degree", "-o", str(path)])
        with sync_playwright() as playwright:
            chromium = playwright.chromium.launch(
                executable_path=shutil.which("chromium"), args=QUIET
            )
            figures = np.min([measure(chromium, path) for _ in range(3)], axis=0)
    for (name, most), figure in zip(BUDGETS.items(), figures):
        targets.check(name, figure, most=most)
    targets.exit()


if __name__ == "__main__":
    main()
