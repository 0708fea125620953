"""Draw the README's picture: the commitment timeline of the bundled Ontario day.

    python docs/make_picture.py [DIR]

DIR is a finished run of that day; without it the day is simulated. Needs the `test` extra, and Chromium on PATH.
"""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

import timeline

PICTURE = Path(__file__).parent / "images" / "timeline.png"
WIDTH = 1000


def main() -> None:
    if (chromium := shutil.which("chromium") or shutil.which("google-chrome")) is None:
        sys.exit("Chromium is not on PATH")
    result = timeline.load_result(sys.argv[1]) if sys.argv[1:] else timeline.simulate(timeline.load_case("ontario"))
    ran = set(result.dispatch.loc[result.dispatch["flag"] == "AtMLP", "resource"])
    units = [name for name in result.plot.commitments().layout.meta["rows"] if name in ran]
    chart = result.plot.commitments(units).update_layout(width=WIDTH, height=24 * len(units) + 120)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])
        page = browser.new_page(device_scale_factor=1.5, offline=True)
        page.set_content(chart.to_html(config={"staticPlot": True}))
        page.locator(".legend").wait_for()
        page.locator(".svg-container").screenshot(path=PICTURE)
    print(f"Wrote {PICTURE}")


if __name__ == "__main__":
    main()
