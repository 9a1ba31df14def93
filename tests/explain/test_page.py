"""The page in a real browser, at a projector's size and at a phone's."""

import html
import json
import os
import re
import shutil
import subprocess
import urllib.parse
from dataclasses import replace
from pathlib import Path

import pytest

from matchbench.explain import explain
from matchbench.explain.page import page_of
from matchbench.inputs.read import read_instance
from matchbench.model import Objective

HERE = Path(__file__).parent
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --dump-dom"
)
SCREENS = [(1280, 720), (360, 640)]
NAMES = ["</script>", "<img src=x>", "<i>a</i>", "<!--", "$data {x}", "&amp;\"'", "Chloé", "李"]


@pytest.fixture(scope="module")
def sample():
    """The sample's page and stories, with names that look like markup."""
    read = read_instance(HERE.parents[1] / "instances" / "blossoms8.csv", Objective.MAX_WEIGHT)
    instance = replace(read.instance, name="<i>title</i>", labels=NAMES)
    words, stories = explain(instance, Objective.MAX_WEIGHT)
    return page_of(instance, words, stories), stories


def test_no_name_becomes_markup(sample):
    page, _ = sample
    assert page.count("</script>") == 2
    assert not re.search("<img|<i>|<!--", page)


def visited(page, folder):
    """What `visit.js` saw, by screen and by method."""
    browser = next(filter(None, map(shutil.which, BROWSERS)), None)
    if browser is None:
        pytest.skip("no Chromium or Chrome on PATH")
    frames = (
        f'<iframe width="{width}" height="{height}" srcdoc="{html.escape(page)}"></iframe>'
        for width, height in SCREENS
    )
    script = (HERE / "visit.js").read_text("utf-8")
    visit = folder / "visit.html"
    visit.write_text(f'<meta charset="utf-8">{"".join(frames)}<script>{script}</script>', "utf-8")
    command = [browser, *FLAGS.split(), f"--user-data-dir={folder / 'profile'}", visit.as_uri()]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.insert(1, "--no-sandbox")  # it does not start as root otherwise
    dom = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()
    return json.loads(urllib.parse.unquote(re.search("<title>(%5B.*?)</title>", dom)[1]))


@pytest.mark.slow
def test_buttons_and_keys_lead_through_every_step_on_both_screens(sample, tmp_path):
    page, stories = sample
    screens = visited(page, tmp_path)
    assert len(screens) == len(SCREENS)
    for methods in screens:
        for seen, (steps, _) in zip(methods, stories, strict=True):
            expected = [
                {
                    "sentence": step.sentence,
                    "names": NAMES,
                    "matched": list(step.x.values()).count(1),
                    "outlines": len(step.sets),
                    "duals": len(step.y),
                    "fits": True,
                    "foreign": 0,
                }
                for step in steps
            ]
            assert seen["forwards"] == expected == seen["backwards"][::-1]
            assert [seen["second"], seen["skipped"]] == [expected[1], expected[-1]]
