"""Headless Chromium for the report page, with WebGL in software."""

import os
import shutil
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

FLAGS = ["--headless", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--disable-gpu-compositing"]


def program(name: str) -> str:
    path = shutil.which(name)
    if path is None:
        raise FileNotFoundError(f"{name} is not on the PATH")
    return path


def start_chromium(webgl: bool = True) -> Any:
    options = webdriver.ChromeOptions()
    options.binary_location = program("chromium")
    flags = FLAGS + (["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] if webgl else ["--disable-3d-apis"])
    if os.geteuid() == 0:  # Chromium does not start as root otherwise.
        flags.append("--no-sandbox")
    options.arguments.extend(flags)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(service=Service(program("chromedriver")), options=options)


def load(driver: webdriver.Chrome, page: Path) -> None:
    """On a busy machine, ChromeDriver may return before the page is read and its scripts have run."""
    driver.get(page.as_uri())
    driver.execute_async_script("document.readyState === 'complete' ? arguments[0]()"
                                " : addEventListener('load', () => arguments[0]())")


def set_window(driver: webdriver.Chrome, width: int, height: int) -> None:
    driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                           {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
