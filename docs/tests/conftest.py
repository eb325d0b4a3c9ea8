"""Chromium, on the site that `make docs` has built. It can reach that site and nothing else."""

import functools
import http.server
import json
import os
import shutil
import threading
from collections.abc import Iterator
from pathlib import Path

import pytest
from selenium.webdriver import Chrome, ChromeOptions, ChromeService

SITE = Path(os.environ.get("MEDOIDS_SITE", Path(__file__).parents[2] / "build" / "docs"))
READY = "Promise.resolve(window.MathJax?.startup?.promise).then(() => arguments[0]())"


class Browser(Chrome):
    root: str

    def open(self, page: str, width: int = 1400) -> None:
        self.resize(width)
        self.errors()
        self.requests()
        self.get(f"{self.root}/{page}")
        self.execute_async_script(READY)

    def resize(self, width: int, height: int = 900) -> None:
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    def all(self, selector: str) -> list:
        return self.find_elements("css selector", selector)

    def one(self, selector: str):
        return self.find_element("css selector", selector)

    def errors(self) -> list[str]:
        """The console's errors since the last call."""
        return [entry["message"] for entry in self.get_log("browser") if entry["level"] == "SEVERE"]

    def requests(self) -> list[str]:
        """The addresses asked for since the last call."""
        events = (json.loads(entry["message"])["message"] for entry in self.get_log("performance"))
        sent = (event for event in events if event["method"] == "Network.requestWillBeSent")
        return [event["params"]["request"]["url"] for event in sent]


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *args: object) -> None:
        pass


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if "page" in metafunc.fixturenames:
        pages = sorted(path.relative_to(SITE).as_posix() for path in SITE.rglob("*.html"))
        metafunc.parametrize("page", [page for page in pages if not page.startswith("_")])


@pytest.fixture(scope="session")
def site() -> Path:
    assert (SITE / "index.html").exists(), f"There is no site in {SITE}. Run `make docs`."
    return SITE


@pytest.fixture(scope="session")
def browser(site: Path) -> Iterator[Browser]:
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):  # Selenium would download its own.
        pytest.fail("These tests need Debian's packages chromium and chromium-driver.")
    options = ChromeOptions()
    options.binary_location = chromium
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    for argument in (
        "--headless",
        "--no-sandbox",  # The sandbox does not start as root, as in a container.
        "--disable-dev-shm-usage",
        "--disable-component-update",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ):
        options.add_argument(argument)
    handler = functools.partial(QuietHandler, directory=site)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        with Browser(options=options, service=ChromeService(driver)) as browser:
            browser.root = f"http://127.0.0.1:{server.server_port}"
            yield browser
        server.shutdown()
