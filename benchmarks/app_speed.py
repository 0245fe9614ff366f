"""How long a person waits in the browser: `python -m benchmarks.app_speed DIR [MODULES]`.

The job is that of job_speed.py. Each time runs, in Chromium, from a key to the frame that shows its
result. The modules that are stepped through have pictures of their real size, none seen before.
"""

import sys
import time
from pathlib import Path

import numpy as np
from playwright.sync_api import Page, sync_playwright

from benchmarks.browser import launch, opened
from benchmarks.job_speed import drawn_job

_WAIT = """async ([act, selector]) => {
  const read = () => document.querySelector(selector)?.textContent;
  const [before, start] = [read(), performance.now()];
  if (act.startsWith("#")) location.hash = act;
  else document.body.dispatchEvent(new KeyboardEvent("keydown", { key: act, bubbles: true }));
  do await new Promise(requestAnimationFrame); while ([before, undefined].includes(read()));
  await new Promise((shown) => setTimeout(shown));
  return (performance.now() - start) / 1000;
}"""


def timed(label: str, page: Page, act: str, selector: str, times: int, first: str = "") -> None:
    seconds = []
    for _ in range(times):
        if first:
            page.evaluate("(hash) => (location.hash = hash)", first)
        page.wait_for_timeout(700)  # as a quick person would
        seconds.append(page.evaluate(_WAIT, [act, selector]))
    print(f"  {label}: median {np.median(seconds):.2f} s, longest {max(seconds):.2f} s of {times}")


def main(root: str, modules: str = "2000") -> None:
    if not (folder := Path(root) / f"job-{modules}").exists():
        drawn_job(folder, int(modules))
        (folder / "job.yaml").write_text("lot: {size: 100000, aql: 2.5}")
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        page.add_init_script("""sessionStorage.signature = '{"by": "A", "reason": "B"}'""")
        start = time.perf_counter()
        with opened(folder) as link:
            print(f"{modules} modules\n  the link is printed: {time.perf_counter() - start:.1f} s")
            page.goto(f"{link}#details")
            timed("the list", page, "#lot", ".tile", 5, "#details")
            page.locator(".tile").first.click()
            timed("the next module", page, "n", ".head h2", 20)
            timed("a correction", page, "1", ".cell h3", 20)
            timed("the queue", page, "#queue", ".cell h3", 3, "#details")
            timed("its next cell", page, "Enter", ".position", 20)


if __name__ == "__main__":
    main(*sys.argv[1:])
