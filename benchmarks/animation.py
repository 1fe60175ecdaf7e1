"""Record the README's animation of the drag, on simulated data."""

import io
from pathlib import Path

import numpy as np
from PIL import Image

from benchmarks.stage import chromium, dashboard, opened

TARGET = Path(__file__).parents[1] / "docs" / "drag.gif"

if __name__ == "__main__":
    with chromium() as browser, dashboard() as (address, _):
        page = opened(browser, f"{address}/?data=simulated&period=six-months")
        box, frames = page.get_by_test_id("mu-slider").bounding_box(), []
        for index, share in enumerate(0.42 + 0.38 * np.cos(np.linspace(0, 2 * np.pi, 48))):
            page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)
            if index == 0:
                page.mouse.down()
            frames.append(Image.open(io.BytesIO(page.screenshot())).convert("RGB"))
    palette = frames[0].quantize(128, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(TARGET, save_all=True, append_images=rest, duration=130, loop=0, optimize=True)
    print(f"{TARGET.name}: {TARGET.stat().st_size / 1e6:.2f} MB")
