"""The HTML, in Chromium."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.export.reports import build, calc, plain, squeezed

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1280, "height": 700}, offline=True)
    yield context.new_page()
    context.close()


def show(page, report):
    page.goto((report.out / "report.html").as_uri())


def test_it_is_whole_without_another_file(page, package):
    requests, faults = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    show(page, package)
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert faults == []
    assert page.evaluate("[...document.images].map(image => image.naturalWidth)") == [120] * 4
    fonts = page.evaluate("document.fonts.ready.then(all => [...all].map(font => [font.family, font.status]))")
    assert ["Calcpkg Math", "loaded"] in [[family.strip('"'), status] for family, status in fonts]
    links = page.evaluate("""[...document.querySelectorAll('a[href^="#"]')].map(link => link.hash.slice(1))""")
    ids = page.evaluate("[...document.querySelectorAll('[id]')].map(node => node.id)")
    assert [link for link in links if ids.count(link) != 1] == []


def test_every_picture_has_alternative_text(page, package):
    show(page, package)
    for name in ("Logo", "A plan of the lot", "A photograph", "A vector", "Area of a square"):
        expect(page.get_by_role("img", name=name)).to_have_count(1)


def test_the_side_contents_lead_to_a_heading_and_stay(page, package):
    show(page, package)
    entry = page.get_by_role("navigation").get_by_role("link", name="2.1 Strength")
    entry.click()
    expect(page.get_by_role("heading", name="2.1 Strength")).to_be_in_viewport()
    expect(entry).to_be_in_viewport()
    expect(entry).to_have_attribute("aria-current", "location")


@pytest.mark.parametrize("name", ["package", "long_lines"])
@pytest.mark.parametrize("engine", ["weasyprint"], indirect=True)  # the HTML is the same with either
def test_a_phone_does_not_scroll_sideways(page, request, name, engine):
    page.set_viewport_size({"width": 375, "height": 667})
    show(page, request.getfixturevalue(name))
    assert page.evaluate("document.fonts.ready.then(() => document.documentElement.scrollWidth)") == 375
    scrolling = "[...document.querySelectorAll('.math')].filter(box => box.scrollWidth > box.clientWidth + 2)"
    assert page.evaluate(f"{scrolling}.map(box => box.textContent)") == []
    assert set(page.locator(".badge").evaluate_all("all => all.map(badge => badge.getClientRects().length)")) == {1}


def test_a_phone_has_the_contents_behind_a_button(page, package):
    page.set_viewport_size({"width": 375, "height": 667})
    show(page, package)
    entry = page.locator("nav a", has_text="Detail")
    expect(entry).to_be_hidden()
    page.get_by_role("button", name="Contents").click()
    entry.click()
    expect(page.get_by_role("heading", name="A.1 Detail")).to_be_in_viewport()
    expect(entry).to_be_hidden()


def test_a_symbol_shows_its_value_and_leads_to_its_definition(page, package):
    show(page, package)
    symbol = page.locator('[data-ref="steel.f_y"]')
    symbol.scroll_into_view_if_needed()
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")  # scrolling hides it
    symbol.hover()
    expect(page.get_by_role("tooltip")).to_be_visible()
    assert plain(page.get_by_role("tooltip").inner_text()).startswith("fy = 60 ksi Yield strength steel.f_y")
    symbol.click()
    expect(page.locator(":target")).to_be_in_viewport()
    expect(page.locator(":target")).to_contain_text("Yield strength")
    page.locator('[data-ref="A_s"]').click()
    assert squeezed(page.locator(":target").text_content()) == "AreaofthebarsAs=4in²"


def test_the_filter_leaves_the_failures_and_their_headings(page, package):
    show(page, package)
    page.get_by_label("Only failing checks (3)").check()
    shown = plain(page.locator("main").inner_text())
    assert [shown.count(text) for text in ("Story sway", "Seat bearing", "2.1 Strength")] == [
        3,
        3,
        1,
    ]  # with the list of checks
    assert [text for text in ("Tie in tension", "Area of the bars", "Floor loads") if text in shown] == []
    page.get_by_role("navigation").get_by_role("link", name="1 Loads").click()
    expect(page.get_by_role("heading", name="1 Loads")).to_be_in_viewport()


def test_a_schedule_sorts_filters_and_leads_to_each_members_checks(page, tmp_path):
    files = {
        "beams.csv": "name,V [kip]\nAlder,50\nBirch,150\nCedar,90\nElm,120",
        "sheets/shear.md": "# Shear\n" + calc("input V: force", "check shear: V <= 100 kip"),
    }
    text = "# Beams\n" + calc('t = read_table("beams.csv")') + calc(header="beams use shear for t by name")
    show(page, build(tmp_path, text, files, formats="html"))

    def rows():
        return [plain(row) for row in page.locator(".schedule tbody tr:visible").all_inner_texts()]

    failing = ["Birch Shear 150 kip 100 kip 1.50 NG F1 see", "Elm Shear 120 kip 100 kip 1.20 NG F1"]
    assert rows() == [
        "Alder Shear 50 kip 100 kip 0.50 OK",
        failing[0],
        "Cedar Shear 90 kip 100 kip 0.90 OK",
        failing[1],
    ]
    page.locator(".schedule").get_by_role("button", name="Ratio").click()
    assert [row.split()[0] for row in rows()] == ["Birch", "Elm", "Cedar", "Alder"]
    page.get_by_role("searchbox").fill("ced")
    assert [row.split()[0] for row in rows()] == ["Cedar"]
    page.locator(".schedule").get_by_role("link", name="Cedar").click()
    assert "Shear 90 kip 100 kip 0.90 OK" in plain(page.get_by_role("dialog").inner_text())
    page.get_by_role("button", name="Close").click()
    page.get_by_role("searchbox").fill("")
    page.get_by_label("Only failing checks (2)").check()
    assert rows() == failing
    expect(page.locator(".check.fail:visible")).to_have_count(1)


def test_a_template_runs_nothing_and_shows_no_outside_file(page, tmp_path):
    (tmp_path / "outside.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')
    cover = """<img src="../outside.svg" onload="document.title = 'ran'" onerror="document.title = 'ran'">"""
    show(page, build(tmp_path, "Text.", {"templates/cover.html": cover}, formats="html"))
    assert (page.title(), page.evaluate("document.images[0].naturalWidth")) == ("Test", 0)
