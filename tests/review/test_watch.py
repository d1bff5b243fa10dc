import http.client
import shutil
import subprocess
import sys
from urllib.parse import urlsplit

import pytest


@pytest.fixture
def address(tie, edit):
    edit("report/main.md", "It carries", "Filler.\n\n" * 150 + "It carries")
    command = [sys.executable, "-m", "calcpkg", "watch", "tie"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as watcher:
        try:
            url = watcher.stdout.readline().split()[1]
            assert "2 pass" in watcher.stdout.readline()
            yield url
        finally:
            watcher.kill()


def test_it_serves_the_page_alone_and_only_to_this_machine(address):
    def status(path, **headers):
        connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=30)
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status

    assert urlsplit(address).hostname == "127.0.0.1"
    assert [status("/"), status("/project.toml"), status("/", Host="example.invalid")] == [200, 404, 403]


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
def test_a_save_updates_the_page_in_place_and_an_error_shows_over_it(address, edit):
    from playwright.sync_api import expect, sync_playwright

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(address)
        page.evaluate("scrollTo({top: 1500, behavior: 'instant'})")
        edit("inputs/tie.toml", "180 kip", "171 kip")
        expect(page.get_by_text("It carries 171")).to_be_attached(timeout=60_000)
        page.wait_for_load_state()
        assert page.evaluate("scrollY") == pytest.approx(1500, abs=2)
        edit("report/main.md", "tie.f_y", "<b>tie.fy")
        expect(page.get_by_role("alert")).to_contain_text("A_s * <b>tie.fy", timeout=60_000)
        edit("report/main.md", "<b>tie.fy", "tie.f_y")
        expect(page.get_by_role("alert")).to_have_count(0, timeout=60_000)
