"""Drives the search page in headless Chromium."""

import os
import shutil
import urllib.parse

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from harness import wait_until

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --disable-dev-shm-usage --no-proxy-server"
).split()


class Browser:
    def __init__(self, downloads):
        options = webdriver.ChromeOptions()
        options.ignore_local_proxy_environment_variables()
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        self.downloads = downloads
        self.driver.execute_cdp_cmd(
            "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(downloads)}
        )

    def open(self, web, width=1280, **values):
        size = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": width < 600}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        self.driver.get("about:blank")
        self.driver.get(
            f"{web.url}/#" + urllib.parse.urlencode({k.replace("_", "-"): v for k, v in values.items()})
        )
        return self.settled()

    def settled(self, summary=""):
        """Waits until nothing is loading and the summary has that text."""

        def is_settled():
            script = "return !document.querySelector('.busy') && document.querySelector('#summary').innerText"
            return (text := self.script(script)) and summary in text

        wait_until(is_settled, f"a page that says {summary!r}", 60)
        return self

    def script(self, source, *args):
        return self.driver.execute_script(source, *args)

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return self.script(
            "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)", selector
        )

    @property
    def summary(self):
        return self.find("#summary").text

    def within(self, panel, selector):
        return self.texts(f'section[aria-label^="{panel}"] {selector}')

    def table(self, panel):
        width, cells = len(self.within(panel, "th")), iter(self.within(panel, "td"))
        return list(zip(*[cells] * width))

    def click(self, text, panel=None):
        scope = f"//section[@aria-label='{panel}']" if panel else ""
        self.driver.find_element(
            By.XPATH, f"{scope}//*[self::a or self::button or self::label][contains(., '{text}')]"
        ).click()

    def type(self, *keys):
        self.driver.switch_to.active_element.send_keys(*keys)

    def download(self, panel, name):
        """The rows of the file."""
        return [tuple(line.split("\t")) for line in self.downloaded_text(panel, name).splitlines()]

    def downloaded_text(self, panel, name):
        self.click("Download", panel)
        path = self.downloads / name
        wait_until(lambda: path.exists() and path.stat().st_size, name, 60)
        text = path.read_text()
        path.unlink()
        return text

    def complaints(self):
        """Uncaught errors and violations of the content security policy, since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser") if entry["source"] != "network"]
