"""The peer's side of typesetting.py: the same equations through efficalc, MathJax and Chromium, to a PDF.

python typesetting_peer.py COUNT NODE_MODULES OUT.pdf
"""

import re
import shutil
import sys
from pathlib import Path

from efficalc import Calculation, Heading, Input, brackets, sqrt
from efficalc.report_builder import ReportBuilder
from playwright.sync_api import Route, sync_playwright

COUNT, MODULES, OUT = int(sys.argv[1]), Path(sys.argv[2]), Path(sys.argv[3])
CONFIGURATION = "window.MathJax = {"
# By default MathJax also works out how to speak each equation, which takes it far longer and which a PDF does not use.
NO_SPEECH = "options: {menuOptions: {settings: {enrich: false, speech: false, braille: false, assistiveMml: false}}},"


def calculation() -> None:
    # An apostrophe in a name would give error boxes, which are quick.
    f_c, f_y = Input("f_c", 5, "ksi"), Input("f_y", 60, "ksi")
    b_w, d, s = Input("b_w", 28, "in"), Input("d", 39, "in"), Input("s", 6, "in")
    A_v, A_s = Input("A_v", 1.24, "in^2"), Input("A_s", 12.7, "in^2")
    for n in range(COUNT):
        if n % 20 == 0:
            Heading(f"Beams from {n}")
        factor = round(0.5 + n / 10_000, 4)
        formula = (
            factor * A_s * f_y * brackets(d - A_s * f_y / (1.7 * f_c * b_w))
            if n % 2
            else factor * brackets(A_v * f_y * d / s + 2 * sqrt(f_c * f_y) * b_w * d)
        )
        Calculation(f"R_{{{n}}}", formula, "kip", f"Strength of beam {n}", "ACI 318-19 22.5.1.1")


def from_disk(route: Route) -> None:
    """MathJax and its fonts come from npm's copy, and nothing from the network."""
    url = route.request.url
    if url.startswith("file:"):
        return route.continue_()
    found = re.search(r"/(mathjax[\w-]*|speech-rule-engine)(?:@[^/]+|/\d[^/]*)?/(.+)", url)
    file = MODULES / found[1] / found[2].replace(".min.js", ".js") if found else MODULES
    if not file.is_file():
        return route.abort()
    return route.fulfill(path=file, headers={"Access-Control-Allow-Origin": "*"})


def main() -> None:
    page_file = OUT.with_suffix(".html")
    html = ReportBuilder(calculation).get_html_as_str()
    assert CONFIGURATION in html
    page_file.write_text(html.replace(CONFIGURATION, CONFIGURATION + NO_SPEECH), encoding="utf-8")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page()
        page.set_default_timeout(0)
        page.route("**/*", from_disk)
        page.goto(page_file.resolve().as_uri())
        page.evaluate("() => MathJax.startup.promise.then(() => document.fonts.ready).then(() => null)")
        fractions, errors = (
            page.evaluate(f"document.querySelectorAll('{tag}').length") for tag in ("mjx-mfrac", "mjx-merror")
        )
        if errors or fractions < 2 * COUNT:
            raise SystemExit(f"the peer did not typeset the equations: {fractions} fractions, {errors} error boxes")
        page.pdf(path=OUT)
        browser.close()


if __name__ == "__main__":
    main()
