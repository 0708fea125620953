"""Reports in headless Chromium, with no network. Any console error, dialog or request fails the test."""

import shutil

import pytest

from tests.report.cases import MARKUP, SCRIPT, repeated
from timeline.comparisons.comparing import compare
from timeline.report import write_comparison_report, write_report, write_study_report

sync_api = pytest.importorskip("playwright.sync_api")
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="no Chromium on PATH")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="module")
def browser():
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture
def opened(browser, tmp_path):
    trouble, path = [], tmp_path / "report.html"
    context = browser.new_context(offline=True)
    context.set_default_timeout(120_000)

    def open_report(write, subject, width=1280):
        """The window is as tall as the page, so that every chart is drawn."""
        write(subject, path)
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 9000})
        page.on("console", lambda message: message.type in ("error", "warning") and trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(str(error)))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url.startswith(("file:", "blob:")) or trouble.append(request.url))
        page.goto(path.as_uri())
        page.locator(".chart:not([data-drawn])").first.wait_for(state="detached")
        return page

    yield open_report
    context.close()
    assert trouble == []


def drawn(page, chart, choice, day=0):
    page.locator(f'#chart-{chart}[data-drawn="{choice} {day}"]').wait_for()
    return page.locator(f"#chart-{chart}")


def pick(page, label, option):
    """Returns the option's place in its list."""
    chooser = page.get_by_label(label, exact=True)
    chooser.select_option(label=option)
    return chooser.evaluate("list => list.selectedIndex")


def hover_text(page, chart, across, down):
    plot = page.locator(f"#chart-{chart} .nsewdrag").first.bounding_box()
    page.mouse.move(plot["x"] + across * plot["width"], plot["y"] + down * plot["height"])
    label = page.locator(f"#chart-{chart} .hoverlayer > g").first
    label.wait_for(state="attached")
    return label.text_content()


def test_the_ontario_day_opens_and_picking_a_unit_changes_its_chart(opened, ontario_result, tmp_path):
    page = opened(write_report, ontario_result)
    assert (tmp_path / "report.html").stat().st_size < 10e6
    sections = page.locator("section").evaluate_all("all => all.map(each => each.id)")
    assert sections[:6] == ["commitments", "plan", "prices", "generation", "reserve", "flows"]
    assert sections[6:] == ["water", "settlement", "profit"]  # the bundled day states its costs
    legend = page.locator("#chart-commitments .legendtext").all_text_contents()
    assert {"DAM commitment", "Advancement", "Stand-alone", "Extension", "SU", "EvalSD", "SD"} <= set(legend)

    before = drawn(page, "output", 0).locator(".scatterlayer").inner_html()
    energy = ontario_result.dispatch.groupby("resource")["energy_mw"].sum()
    nuclear = energy.idxmax()
    choice = pick(page, "Unit", nuclear)
    assert drawn(page, "output", choice).locator(".scatterlayer").inner_html() != before
    shown = "chart => chart._fullData.find(trace => trace.name === 'RT').y.slice(0, 288).reduce((a, b) => a + b)"
    assert drawn(page, "output", choice).evaluate(shown) == pytest.approx(energy[nuclear], rel=1e-6)
    assert "PD 19:00" in drawn(page, "plan", choice).text_content()


def test_a_name_is_text_in_labels_legends_and_hovers(opened, awkward):
    page = opened(write_report, awkward)
    assert page.title() == page.locator("h1").text_content() == MARKUP
    assert page.locator(".about").text_content() == SCRIPT
    assert page.locator("#chart-commitments .ytick").all_text_contents() == [SCRIPT, "PSU"]
    assert MARKUP in page.locator("#chart-generation .legendtext").all_text_contents()
    assert "Upstream: <u>falls" in page.locator("#chart-cascades .legendtext").all_text_contents()
    assert SCRIPT in hover_text(page, "commitments", 0.7, 0.25)
    assert MARKUP in hover_text(page, "generation", 0.5, 0.5)
    assert MARKUP in hover_text(page, "price_map", 0.5, 0.75)
    assert SCRIPT in hover_text(page, "loading", 0.5, 0.5)
    assert SCRIPT in hover_text(page, "side_payments", 0.5, 0.5)
    assert page.locator("main a, main i, main u, main script:not([type])").count() == 0

    hover_text(page, "commitments", 0.7, 0.75)
    page.mouse.down()
    page.mouse.up()
    sync_api.expect(page.get_by_label("Unit", exact=True)).to_have_value("PSU", timeout=60_000)


def test_thirty_days_open_and_one_can_be_picked(opened, three_units):
    month = repeated(three_units, 30)
    month.prices["lmp"] = month.prices["start"].dt.day.astype(float)
    page = opened(write_report, month)
    assert "DECOM issued" not in drawn(page, "commitments", 0).text_content()
    day = pick(page, "Day", "Thu 03 Jul 2025")
    assert "DECOM issued" in drawn(page, "commitments", 0, day).text_content()
    for chart in "plan", "prices":
        shown = drawn(page, chart, 0, day).evaluate("chart => chart.layout.xaxis.range")
        assert [time[:10] for time in shown] == ["2025-07-03", "2025-07-04"]
    assert set(drawn(page, "prices", 0, day).evaluate("chart => chart.data.at(-1).y")) == {3}


@pytest.mark.parametrize("kind", ["replay", "comparison", "study"])
def test_each_kind_fits_a_phone_and_shows_names_as_text(opened, kind, replayed, awkward, three_units, study):
    write, subject = {
        "replay": (write_report, replayed),
        "comparison": (write_comparison_report, compare(awkward, three_units)),
        "study": (write_study_report, study),
    }[kind]
    page = opened(write, subject, 375)
    assert page.locator("html").evaluate("page => page.scrollWidth") == 375
    assert min(box.bounding_box()["width"] for box in page.locator(".nsewdrag").all()) > 150
    assert SCRIPT in page.locator("main").inner_text()
