"""The side-by-side listing and the step-through of Algorithms 1 to 5."""

import json
import random

import pytest
from selenium.webdriver import ActionChains, Keys

from medoids import reference

LINES = {"build": 15, "pam": 11, "fastpam1": 18, "fastpam2": 26, "lab": 17}
POINTS = [(0, 0), (1, 2), (0, 4), (4, 6), (6, 6), (7, 4), (10, 0), (11, 2)]
D = [[abs(x - u) + abs(y - v) for u, v in POINTS] for x, y in POINTS]


def current_line(browser):
    return int(browser.one('.stepper [aria-current="step"] .number').text)


def press(browser, *keys):
    ActionChains(browser).send_keys(*keys).perform()


@pytest.mark.parametrize("name", LINES)
def test_pointing_at_a_line_lights_it_in_three_columns(browser, name):
    browser.open(f"companion/{name}.html")
    line = random.Random(name).randint(1, LINES[name])
    target = browser.one(f'.cython [data-line="{line}"]')
    browser.execute_script("arguments[0].scrollIntoView({behavior: 'instant'})", target)
    ActionChains(browser).move_to_element(target).perform()
    assert {part.get_attribute("data-line") for part in browser.all(".lit")} == {str(line)}
    lefts = [browser.one(s).location["x"] for s in (".pseudo.lit", ".python .lit", ".cython .lit")]
    assert lefts[0] < lefts[1] < lefts[2]
    assert len(browser.all('.listing a[href^="#L"]')) == LINES[name]


def test_a_link_to_a_line_lights_it(browser):
    browser.open("companion/fastpam2.html#L10")
    linked, other = (browser.one(f'.python [data-line="{n}"]') for n in (10, 9))
    assert linked.text.startswith("ΔTD[n] +=")
    colours = [part.value_of_css_property("background-color") for part in (linked, other)]
    assert colours[0] != colours[1]


def test_a_phone_shows_one_language_at_a_time(browser):
    browser.open("companion/fastpam1.html", width=400)
    python, cython = browser.one("#L9 .python"), browser.one("#L9 .cython")
    assert (python.is_displayed(), cython.is_displayed()) == (True, False)
    browser.one('.views [value="cython"]').send_keys(Keys.SPACE)
    assert (python.is_displayed(), cython.is_displayed()) == (False, True)


@pytest.mark.parametrize("name", LINES)
def test_the_stepper_plays_every_step_by_keyboard(browser, name):
    browser.open(f"companion/{name}.html")
    browser.one('[data-move="next"]').send_keys(Keys.ENTER)
    assert current_line(browser) == 2
    press(browser, Keys.RIGHT, Keys.RIGHT, Keys.LEFT)
    assert current_line(browser) == 3
    press(browser, Keys.HOME, Keys.LEFT)
    assert current_line(browser) == 1

    faulty = browser.execute_script("""
        const part = (selector) => document.querySelector(`.stepper ${selector}`);
        const faulty = [];
        for (let i = 0; i < part("input").max; i++) {
          part('[data-move="next"]').click();
          const caption = part(".caption > :last-child").textContent;
          const view = part(".view").innerHTML;
          if (/undefined|NaN/.test(view) || /undefined|null|[{}]/.test(caption)) {
            faulty.push(caption);
          }
        }
        return faulty;
    """)
    assert faulty == []
    assert current_line(browser) == LINES[name]
    assert len(browser.all(".stepper .point.medoid")) == 3
    assert browser.errors() == []


def test_the_stepper_shows_what_the_reference_does(browser):
    run = reference.trace(reference.fastpam1, D, [0, 2, 5])
    browser.open("companion/fastpam1.html")

    browser.one('.lines [data-to="13"]').send_keys(Keys.ENTER, Keys.ENTER)
    shown = [float(bar.text.replace("−", "-")) for bar in browser.all('[data-name="ΔTD"] output')]
    assert shown == [v["ΔTD"] for line, v in run.steps if line == 13][1]

    press(browser, Keys.END)
    assert [int(count.text) for count in browser.all(".count")] == list(run.counts.values())
    assert json.loads(browser.one('[data-name="M"] dd').text) == run.result[1]
