import io
import shutil

import numpy as np
from PIL import Image


def red_pixels(element):
    pixels = np.array(Image.open(io.BytesIO(element.screenshot())).convert("RGB"), int)
    return (pixels[..., 0] > pixels[..., 1] + 80).sum()


def test_the_page_in_a_browser(pvtriage, photographs, page, tmp_path):
    (photographs / "sound.png").rename(photographs / "<b>a sound one.png")
    pvtriage("el", "inspect", photographs, "--out", tmp_path / "out", "--max-pictures", 2)
    alone = shutil.copy(tmp_path / "out" / "inspections.html", tmp_path / "alone.html")
    requests, complaints = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.goto(alone.as_uri())

    listed = page.locator("td.name").all_inner_texts()
    assert (sorted(listed[:2]), listed[2]) == (["cracked", "dark"], "<b>a sound one")
    assert page.locator("article h3").all_inner_texts() == listed[:2]

    module = page.locator("article", has_text="cracked cell").locator(".module")
    page.get_by_label("Cell outlines").uncheck()
    in_module = red_pixels(module)
    assert in_module > 200
    page.locator("main").get_by_label("Cracks").uncheck()
    assert red_pixels(module) == 0

    module.locator("rect").nth(2).click()
    dialog = page.locator("dialog")
    assert dialog.locator("h3").inner_text() == "Row 2, column 1: cracked"
    assert red_pixels(dialog.locator("svg")) == 0
    dialog.get_by_label("Cracks").check()
    assert red_pixels(dialog.locator("svg")) > 1.5 * in_module
    page.keyboard.press("ArrowUp")
    assert dialog.locator("h3").inner_text() == "Row 1, column 1: no finding"
    assert red_pixels(dialog.locator("svg")) < 0.1 * in_module
    page.keyboard.press("Escape")
    assert dialog.is_hidden()
    assert (requests, complaints) == ([alone.as_uri()], [])
