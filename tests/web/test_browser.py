"""`relstore serve` in a real browser, at a phone's size and a desktop's."""

import os
import re
import shutil
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

pytestmark = pytest.mark.sqlite_only

SIZES = {"phone": {"width": 360, "height": 740}, "desktop": {"width": 1280, "height": 800}}
MARKUP = '"></textarea><b id=typed>{{7*7}}</b>'
# What a finger must be able to hit, in CSS pixels.
LEAST_TARGET = 44
SMALL_TARGETS = f"""() => [...document.querySelectorAll('button, .button, select, input, summary')]
    .map(x => ['radio', 'checkbox'].includes(x.type) ? x.closest('label') : x)
    .filter(x => x.checkVisibility() && !x.matches('.unseen'))
    .filter(x => x.getBoundingClientRect().height < {LEAST_TARGET}).map(x => x.outerHTML)"""
UNLABELLED = """() => [...document.querySelectorAll('input:not([type=hidden]), select, textarea')]
    .filter(x => !x.labels.length && !x.ariaLabel && !x.getAttribute('aria-labelledby'))
    .map(x => x.outerHTML)"""


@pytest.fixture(scope="module")
def browser():
    found = shutil.which("chromium") or shutil.which("chromium-browser")
    if not found:
        pytest.skip("Chromium is not on the PATH (on Debian: apt install chromium)")
    with sync_playwright() as playwright:
        opened = playwright.chromium.launch(executable_path=found)
        yield opened
        opened.close()


@pytest.fixture
def address(yard):
    command = [sys.executable, "-c", "from relstore.cli.app import main; main()", "serve"]
    with subprocess.Popen(
        [*command, "--port", "0"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as server:
        said = ""
        while not (found := re.search(r"http://127\.0\.0\.1:\d+", said)):
            line = server.stdout.readline()
            assert line, said
            said += line
        yield found[0]
        server.terminate()


@pytest.fixture(params=SIZES)
def page(request, browser, address):
    """A page that must load nothing from elsewhere, and break none of its own policy."""
    phone = request.param == "phone"
    context = browser.new_context(viewport=SIZES[request.param], base_url=address, has_touch=phone)
    opened, faults = context.new_page(), []
    context.on("request", lambda x: x.url.startswith((address, "data:")) or faults.append(x.url))
    opened.on("console", lambda x: "Content Security Policy" in x.text and faults.append(x.text))
    opened.on("pageerror", faults.append)
    yield opened
    context.close()
    assert faults == []


def press(page, name):
    page.get_by_role("main").locator("button, a").filter(has_text=name).first.click()


def test_a_failure_is_logged_closed_corrected_and_found_in_the_next_report(yard, page):
    page.goto("/")
    press(page, "Log a failure")
    press(page, "007")
    expect(page.get_by_text("Last: 66,000")).to_be_visible()
    page.get_by_label("Brakes").check()
    page.get_by_role("button", name="Save").dblclick()
    expect(page.get_by_role("link", name="Close the repair")).to_be_visible()
    assert yard.row("select subsystem, is_open from v_failures") == {
        "subsystem": "Brakes",
        "is_open": True,
    }

    page.goto("/repairs")
    press(page, "Close the repair")
    page.get_by_label("Cost of the whole repair").fill("120,5")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status").first).to_be_visible()
    closed = yard.row("select id, is_open, action, cost from v_failures")
    assert (closed["is_open"], closed["action"], closed["cost"]) == (False, "replace", 120.5)

    page.goto(f"/records/events/{closed['id']}")
    press(page, "Correct")
    page.locator("[name=mode]").fill(f"Judder {MARKUP}")
    page.get_by_label("Reason for the change").fill("seen on the pit")
    press(page, "Save the correction")
    expect(page.get_by_text("Reason: seen on the pit")).to_be_visible()

    page.goto("/analysis")
    page.locator("[name=report]").select_option("equipment")
    page.locator("[name=equipment]").fill("007")
    press(page, "Issue the report")
    page.get_by_role("link", name="Open the reports").click(timeout=300_000)
    page.goto(page.locator("main a[href$='.html']").first.get_attribute("href"))
    expect(page.locator("#unit_history")).to_contain_text(f"Judder {MARKUP}")
    expect(page.locator("#unit_history")).to_contain_text("replaced")


def fill_with_markup(site):
    """Markup in every name and text that a page can show."""
    text = '"' + MARKUP.replace('"', '""') + '"'
    site.load("fleets", f"fleet\n{text}\n")
    site.load(
        "equipment", f"equipment,type,fleet,unit,in_service\n{text},{text},{text},h,2024-01-01"
    )
    site.load("parts", f"part,cost,lead_time_days,on_hand\n{text},5,30,0\n")
    site.load("subsystems", f"type,subsystem,part,service_every_days\n{text},{text},{text},30\n")
    site.load(
        "operations",
        "ref,equipment,started_at,ended_at,vessel,product,outcome\n"
        f"{text},{text},2024-12-01 08:00,2024-12-01 18:00,{text},{text},completed\n",
    )
    site.load(
        "events",
        "ref,equipment,subsystem,occurred_at,mode,cause,description,part,open\n"
        f"{text},{text},{text},2024-12-01 12:00,{text},{text},{text},{text},yes\n",
        f"--by '{MARKUP}'",
    )
    site.load(
        "inspections",
        f"equipment,subsystem,inspected_at,parameter,value\n{text},{text},2024-12-02,{text},3\n",
    )
    site.run("analyze --as-of 2024-12-31")
    site.run("report equipment --format html --equipment", MARKUP)


def pages_from_home(page):
    """Opens the links of every page, a few of each form, those that hold markup first."""
    waiting, seen, opened = ["/"], {"/"}, {}
    while waiting:
        link = waiting.pop(0)
        parts = urlsplit(link)
        form = (
            re.sub(r"\d+", "N", parts.path),
            *sorted(re.findall(r"kind=\w+|list=\w+|\w+=", parts.query)),
        )
        opened[form] = opened.get(form, 0) + 1
        if opened[form] > 1:
            continue
        assert page.goto(link).status == 200, link
        yield link
        links = page.eval_on_selector_all("a", "all => all.map(x => x.getAttribute('href'))")
        new = [x for x in dict.fromkeys(links) if x.startswith("/") and x not in seen]
        seen.update(new)
        waiting += [x for x in new if not re.search(r"\.(pdf|xlsx|html)$|^/language", x)]
        waiting.sort(key=lambda x: "typed" not in x)


def test_every_page_fits_is_labelled_and_shows_markup_as_text(yard, page, address):
    fill_with_markup(yard)
    width = page.viewport_size["width"]
    if width == SIZES["phone"]["width"]:  # in the language with the longer words
        page.context.add_cookies([{"name": "language", "value": "uk", "url": address}])
    with_markup = 0
    for number, link in enumerate(pages_from_home(page)):
        assert page.locator("#typed").count() == 0, link
        with_markup += MARKUP in page.locator("main").inner_text()
        assert page.evaluate("document.documentElement.scrollWidth") <= width, link
        assert page.evaluate(UNLABELLED) == [], link
        assert page.evaluate(SMALL_TARGETS) == [], link
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=f"{folder}/{width}-{number:02}.png", full_page=True)
    assert with_markup >= 15


def test_markup_typed_into_any_field_comes_back_as_text(yard, page):
    fields = "form[method=post] :is(input[type=text], textarea):visible"
    tried = 0
    for link in list(pages_from_home(page)):
        page.goto(link)
        page.evaluate("document.querySelectorAll('main details').forEach(x => x.open = true)")
        if not (typed := page.locator(f"main {fields}").all()):
            continue
        for field in typed:
            field.fill(MARKUP)
        with page.expect_navigation() as answer:
            page.locator("main form[method=post] button:not(.unseen, [name])").last.click()
        assert answer.value.status < 500, link
        assert page.locator("#typed").count() == 0, link
        tried += 1
    assert tried >= 8
