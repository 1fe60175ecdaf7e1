"""The example notebook, executed and converted to HTML as its reader would."""

import json
import os
import subprocess
import sys

import pytest
from playwright.sync_api import expect


@pytest.fixture(scope="module")
def converted(pytestconfig, tmp_path_factory):
    folder, root = tmp_path_factory.mktemp("notebook"), pytestconfig.rootpath
    own = ("IPYTHONDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
    env = os.environ | dict.fromkeys(own, str(folder)) | {"PYTHONPATH": str(root)}
    for words in (
        ["--execute", "--to", "notebook", root / "docs/example.ipynb"],
        # Blank, or the page would fetch these libraries from the internet.
        ["--to", "html", *(f"--HTMLExporter.{name}_url=" for name in ("mathjax", "require_js"))]
        + [folder / "example.ipynb"],
    ):
        command = [sys.executable, "-m", "nbconvert", "--output-dir", folder, *words]
        subprocess.run(command, env=env, check=True)
    return folder / "example.html"


def drag(page, slider, share):
    slider.scroll_into_view_if_needed()
    box = slider.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2, steps=4)


def test_the_example_is_stored_without_outputs(pytestconfig):
    cells = json.loads((pytestconfig.rootpath / "docs/example.ipynb").read_bytes())["cells"]
    assert not any(cell.get("outputs") for cell in cells)


def test_its_outputs_drag_with_no_kernel_and_leave_each_other_alone(visit, converted):
    page = visit(converted).page
    explore, what_if, path = (page.locator("iframe").nth(i).content_frame for i in range(3))
    counts = [frame.get_by_test_id("active-count") for frame in (explore, path)]
    probability = what_if.get_by_test_id("probability")
    before = [one.inner_text() for one in (*counts, probability)]
    assert "0" not in before

    drag(page, explore.get_by_test_id("mu-slider"), 0)
    expect(counts[0]).to_have_text("0")  # while the slider is still held
    page.mouse.up()
    expect(counts[1]).to_have_text(before[1])
    expect(probability).to_have_text(before[2])

    drag(page, what_if.get_by_test_id("what-if-slider").first, 0.02)
    expect(probability).not_to_have_text(before[2])
    page.mouse.up()
    drag(page, path.get_by_test_id("mu-slider"), 1)
    expect(counts[1]).not_to_have_text("0")
    page.mouse.up()
    expect(counts[0]).to_have_text("0")
    expect(what_if.get_by_test_id("issued-probability")).to_have_text(before[2])
