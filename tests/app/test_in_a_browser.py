"""What a person does with `pvtriage open`. SCREENSHOTS names a folder for pictures."""

import io
import json
import os
import re
import shutil
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from benchmarks.browser import opened

EXAMPLES = Path(__file__).parents[2] / "examples"
SCREENSHOTS = os.environ.get("SCREENSHOTS")
BROKEN = {"crack_length": 0.7, "inactive_share": 0.3, "defect_score": 0.99}
MARKUP = "<img src=x onerror=alert(1)>"
pytestmark = pytest.mark.xdist_group("app")
expect.set_options(timeout=60_000)


@pytest.fixture
def open_job(page, job, request):
    """Opens `job` in the page. Nothing may be asked of another address, or go wrong in a script."""
    asked, complaints = [], []
    page.on("request", lambda request: asked.append(request.url))
    page.on("pageerror", complaints.append)
    page.on("console", lambda message: complaints.append(message.text))
    page.on("dialog", complaints.append)
    with ExitStack() as stack:

        def open_job(screen=""):
            open_job.link = stack.enter_context(opened(job.folder))
            page.goto(f"{open_job.link}#{screen}")
            return page

        yield open_job
        if SCREENSHOTS:
            page.screenshot(path=f"{SCREENSHOTS}/{request.node.name}.png")
        assert page.evaluate("document.documentElement.scrollWidth") == 1366
        assert complaints == []
        assert all(url.startswith(open_job.link) for url in asked)
        page.close()


@pytest.fixture
def inspected(pvtriage, photographs, job):
    pvtriage("el", "inspect", photographs, "--out", job.folder)


def say_who(page, name="Ana Pérez"):
    page.get_by_label("Your name").fill(name)
    page.keyboard.press("Enter")


def verdict(page):
    return page.locator(".head .badge")


def seen(page, selector=".viewer"):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return np.array(Image.open(io.BytesIO(page.locator(selector).screenshot())).convert("RGB"), int)


def red_pixels(page):
    pixels = seen(page)
    return (pixels[..., 0] > pixels[..., 1] + 80).sum()


def test_starting_a_job(open_job, job, photographs, tmp_path):
    (tmp_path / "cut short.png").write_bytes((photographs / "dark.png").read_bytes()[:500])
    files = [*photographs.iterdir(), tmp_path / "cut short.png", EXAMPLES / "iv/roof-1.csv"]
    page = open_job()
    page.locator("input[multiple]").set_input_files(files)
    page.get_by_label("Module type").fill("Canadian Solar Inc. CS6P-250P")
    page.get_by_role("button", name="Measure").click()
    expect(page.locator("#progress")).to_contain_text("Measuring")

    page.get_by_role("link", name="Details").click()
    page.get_by_label("Customer").fill(f"no: {MARKUP}")
    page.get_by_label("Cracked cells, at most").fill("30")
    page.get_by_label("Modules in the lot").fill("1000")
    page.keyboard.press("Tab")
    expect(page.locator(".plan")).to_contain_text(re.compile("80 modules.* up to 5"))

    page.get_by_role("link", name="Files").click()
    expect(page.locator("#progress")).to_be_empty()
    expect(page.locator(".unread th")).to_have_text(["cut short.png"])
    expect(page.locator(".unread td")).to_contain_text("damaged")
    found = job.report().objects
    assert (found["cracked"]["cracked_cells"], found["dark"]["dark_cells"]) == (1, 1)
    assert found["sound"]["verdict"] == "doubtful grid"  # since that type has 60 cells
    assert job.read()["limits"]["max_cracked_share"] == 0.3
    assert "CS6P" in json.dumps(found["roof-1"])
    assert f"no: {MARKUP}" in job.text()


def test_the_lot_at_a_glance(open_job, job):
    for number in range(1, 131):
        job.add(f"m{number}", {(1, 1): BROKEN} if number in (9, 100) else {})
    job.add("x", {(2, 2): {"crack_length": 0.5}}, serial=MARKUP)
    page = open_job()
    names = page.locator(".tile h3")
    expect(names.nth(2)).to_have_text(MARKUP)
    assert sorted(names.all_inner_texts()[:2]) == ["m100", "m9"]
    while names.count() < 131:
        page.locator(".end").scroll_into_view_if_needed()

    page.get_by_role("button", name="Faulty").click()
    page.get_by_label("Sort").select_option("By name")
    expect(names).to_have_text(["m9", "m100"])
    page.get_by_role("button", name="All").click()
    page.get_by_label("Any finding").select_option("cracked")
    expect(names).to_have_text([MARKUP, "m9", "m100"])
    page.get_by_label("Search").fill("M10")
    expect(names).to_have_text(["m100"])

    page.get_by_role("button", name="Español").click()
    expect(page.locator(".tile .badge")).to_have_text("✕Defectuoso")


def test_checking_a_module(inspected, open_job, job):
    job.state("lot: {size: 2, aql: 4.0}")
    job.correct("dark", "--drop")
    page = open_job()
    page.locator(".tile", has_text="cracked").click()
    expect(page.locator(".cell h3")).to_have_text("Cell 2,1: Cracked")
    expect(page.locator(".decision")).to_contain_text("rejected")
    page.wait_for_load_state("networkidle")

    marked = red_pixels(page)
    page.keyboard.press("m")
    assert red_pixels(page) == 0 < marked
    plain = seen(page)
    for key, back in ("][", "+f"):
        page.keyboard.press(key)
        assert np.abs(seen(page) - plain).mean() > 3
        page.keyboard.press(back)
        assert np.array_equal(seen(page), plain)
    page.mouse.move(400, 400)
    page.mouse.down()
    page.mouse.move(450, 400)
    page.mouse.up()
    assert np.abs(seen(page)[:, 50:] - plain[:, :-50]).mean() < 0.5
    page.keyboard.type("fm")
    cell, sibling = (seen(page, f".pair canvas:nth-child({at})") for at in (1, 2))
    assert cell.mean() == pytest.approx(sibling.mean(), rel=0.2)
    assert sibling.std() > 10 < np.abs(cell[:190, :190] - sibling[:190, :190]).max()

    page.keyboard.press("0")
    say_who(page)
    expect(verdict(page)).to_have_text("✓Sound")
    expect(page.locator(".decision")).to_contain_text("accepted")
    page.keyboard.press("ArrowUp")
    page.keyboard.press("1")
    expect(page.locator(".cell h3")).to_contain_text("Cell 1,1: Dark")
    expect(page.locator(".lost")).not_to_have_text("0.0 % lost")
    page.keyboard.press("u")
    expect(page.locator(".lost")).to_have_text("0.0 % lost")
    cells = job.report().objects["cracked"]["cells"]
    assert [each["findings"] for each in cells] == [[]] * 4
    assert cells[2]["machine_findings"] == ["cracked"]

    page.keyboard.press("k")
    expect(page.get_by_label("Size")).to_be_visible()
    seen(page)
    page.mouse.move(500, 250)
    page.mouse.down()
    page.mouse.move(660, 420, steps=4)
    page.mouse.up()
    expect(page.locator(".cell h3")).to_contain_text("Cell 1,2: Cracked")
    assert 0.5 < job.report().objects["cracked"]["cells"][1]["crack_length"] < 1.2


def test_the_queue(open_job, job):
    sure = {(row + 1, column + 1): {"defect_score": 0.0} for row, column in np.ndindex(6, 10)}
    six = {(1, column): {"crack_length": 0.5, "defect_score": 0.99} for column in range(1, 7)}
    job.add("broken", sure | {(1, 1): BROKEN, (1, 2): BROKEN, (1, 3): {"defect_score": 0.45}})
    job.add("doubtful", sure | {(3, 4): BROKEN | {"defect_score": 0.6}})
    job.add("at-the-limit", sure | six | {(5, 5): {"defect_score": 0.3}})
    page = open_job("queue")
    expect(page.locator(".head h2")).to_have_text("doubtful")
    expect(page.locator(".cell h3")).to_contain_text("Cell 3,4")
    page.keyboard.press("0")
    say_who(page)
    expect(page.locator(".cell h3")).to_have_text("Cell 5,5: No finding")
    page.keyboard.press("6")
    page.keyboard.press("Enter")
    expect(page.locator(".position")).to_contain_text("3 of")
    assert [each["verdict"] for each in job.report().objects.values()].count("sound") == 1
    assert job.report().objects["at-the-limit"]["verdict"] == "faulty"


def test_mending_a_grid(pvtriage, photographs, open_job, job):
    pvtriage("el", "inspect", photographs / "cracked.png", "--grid", "2x1", "--out", job.folder)
    before = job.report().objects["cracked"]
    shutil.rmtree(photographs)
    page = open_job("module?kind=photograph&id=cracked")
    page.get_by_role("button", name="Grid", exact=True).click()
    page.get_by_label("Rows").fill("2")
    page.get_by_label("Columns").fill("2")

    box = page.locator(".viewer").bounding_box()
    size = page.evaluate(
        "async (id) => { const p = await createImageBitmap(await (await fetch(`picture/original?id=${id}`)).blob()); return [p.width, p.height] }",  # noqa: E501
        "cracked",
    )
    sides = np.array([box["width"], box["height"]])
    scale = 0.97 * min(sides / size)
    corner = (box["x"], box["y"]) + sides / 2 + scale * (before["corners"][0] - np.divide(size, 2))
    page.mouse.move(*corner)
    page.mouse.down()
    page.mouse.move(*(corner + 8 * scale), steps=3)
    page.mouse.up()
    page.get_by_role("button", name="Measure again").click()
    say_who(page)
    expect(page.locator(".foot")).to_contain_text("2 × 2")
    after = job.report().objects["cracked"]
    assert [each["findings"] for each in after["cells"]] == [[], [], ["cracked"], []]
    moved = np.subtract(after["corners"], before["corners"])
    assert moved == pytest.approx(np.array([[8, 8], [0, 0], [0, 0], [0, 0]]), abs=2)


def test_a_curve(pvtriage, open_job, job, tmp_path, sound_curve, shaded_curve, module_file):
    sweeps = {
        "a-before": ("A", "2026-03-01 12:00", sound_curve()),
        "a-after": ("A", "2026-04-01 12:00", shaded_curve(1, 1, 0.4)),
        "b": ("B", "2026-03-01 12:00", sound_curve()),
    }
    for name, (serial, time, curve) in sweeps.items():
        points = "".join(f"{v},{i}\n" for v, i in zip(curve.voltage, curve.current, strict=True))
        (tmp_path / f"{name}.csv").write_text(f"Serial,{serial}\nTime,{time}\nV,I\n{points}")
    files = [tmp_path / f"{name}.csv" for name in sweeps]
    pvtriage("iv", "diagnose", *files, "--module", module_file, "--out", job.folder)

    page = open_job("module?kind=curve&id=b")
    expect(verdict(page)).to_contain_text("?")
    page.get_by_label("Irradiance").fill("1000")
    page.get_by_label("Cell temperature").fill("25")
    page.keyboard.press("Enter")
    say_who(page)
    expect(verdict(page)).to_have_text("✓Sound")
    assert job.report().objects["b"]["verdict"] == "sound"
    expect(page.locator(".chart .ideal")).to_have_count(2)  # with the legend's

    page.get_by_role("link", name="All modules").click()
    page.locator(".tile", has_text="Faulty").click()
    expect(page.locator(".chart")).to_have_attribute("aria-label", "a-after")
    page.keyboard.press("b")
    expect(page.locator(".chart")).to_have_attribute("aria-label", "a-before")
    page.get_by_label("Irradiance").fill("1000")
    page.get_by_label("Cell temperature").fill("25")
    page.keyboard.press("Enter")
    expect(page.locator(".chart .peer")).to_have_count(2)


def test_signing_off_with_another_tab_and_a_command_beside(open_job, job):
    job.add("a", {(1, 1): BROKEN})
    job.add("b", {(1, 1): BROKEN})
    job.state("customer: Solar Park Ltd  # as on the order\nlot: {size: 2, aql: 6.5}")
    page = open_job("report")
    expect(page.locator(".large")).to_contain_text("rejected")

    other = page.context.new_page()
    other.goto(f"{open_job.link}#module?kind=photograph&id=a")
    other.get_by_role("button", name="No finding").click()
    say_who(other, "Ben Okri")
    job.correct("b", "--cell", "1,1", "--finding", "sound")
    expect(page.locator(".large")).to_contain_text("accepted")

    page.get_by_label("Your name").fill("Carla Ruiz")
    page.get_by_role("button", name="Sign off").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download job.pdf").click()
    text = " ".join(
        " ".join(p.extract_text() for p in PdfReader(download.value.path()).pages).split()
    )
    for told in ("Solar Park Ltd", "Ben Okri", "Ana Pérez", "Carla Ruiz", "accepted"):
        assert told in text
    assert job.read()["signed_off"]["by"] == "Carla Ruiz"

    other.keyboard.press("u")
    expect(page.locator(".downloads")).to_be_empty()
    job.report()
    assert job.read()["signed_off"] is None
