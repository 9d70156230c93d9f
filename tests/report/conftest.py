"""Reports opened in a real browser."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from ssp.services.plans.report import write_report

NO_BACKGROUND_TRAFFIC = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


# Not for the session: Playwright's event loop would stay in the way of other tests' own.
@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    if chromium is None:
        pytest.skip("chromium is not on PATH, so the report is not tested in a browser")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=NO_BACKGROUND_TRAFFIC)


@pytest.fixture
def view(browser, tmp_path):
    """Open a plan's report. It may ask for no other file, and raise no error."""
    page = browser.new_page(viewport={"width": 1280, "height": 900}, offline=True)
    file = tmp_path / "report.html"
    requests, errors = set(), []
    page.on("request", lambda request: requests.add(request.url))
    page.on("console", lambda message: errors.append(message.text))

    def open_report(plan):
        page.goto(write_report(plan, file).as_uri())
        return page

    yield open_report
    page.close()
    assert (requests, errors) == ({file.as_uri()}, [])
