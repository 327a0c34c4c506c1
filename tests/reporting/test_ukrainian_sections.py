"""The fleet and spares sections in Ukrainian."""

import re
from dataclasses import replace

import pytest

from relstore.language import speaking, tr
from tests.reporting.made_up import Page, html
from tests.reporting.made_up_plans import NO_WEAR, TOO_FEW, bus, job, kit, line

pytestmark = pytest.mark.usefixtures("blank_charts")


@pytest.mark.parametrize("interval", ["28\u00a0734 км", "2,5 циклу"])
def test_a_replacement_age_is_given_once_and_rounded(interval):
    with speaking("uk"):
        detail = tr("Replace at an age of {interval}.", interval=interval) + " Відлік від заміни."
        text = Page(html(bus(), due=[replace(job("B1", 3), detail=detail)])).text("maintenance")
    assert "Замінювати за напрацювання 29 000 км" in text
    assert "Вік заміни Відлік від заміни." in text


def test_the_advice_does_not_turn_on_the_words_of_its_reason():
    plans = [replace(each, reason="Причина.") for each in (NO_WEAR, TOO_FEW)]
    with speaking("uk"):
        text = Page(html(bus(replacements=plans))).text("maintenance")
    assert "Lamps Експлуатувати до відмови Причина." in text
    assert "Axle Рекомендації ще немає Причина." in text


def test_no_english_is_left_but_the_users_names():
    with speaking("uk"):
        page = Page(html(bus(), kit=kit(line("Pad"))))
    sections = "forecasts", "spares", "pareto", "ageing", "quality", "methods"
    words = set(re.findall("[A-Za-z]{3,}", " ".join(map(page.text, sections))))
    assert words - {"EUR", "Excel", "relstore"} == {"Brakes", "Lamps", "Pad"}
