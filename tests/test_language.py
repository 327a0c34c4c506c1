import re
import tomllib

import pytest

from relstore.language import speaking, tr, trn
from relstore.reporting import definition
from tests import catalogues
from tests.catalogues import forms

# A translation may put its own quotation marks in place of `!r`.
PLACEHOLDER = re.compile(r"\{[^{}!]*|%\(\w+\)s|</?\w+")


@pytest.fixture(scope="module")
def wanted():
    return {(each.context, forms(each.id)[0]) for each in catalogues.extracted() if each.id}


@pytest.mark.parametrize("language", catalogues.TRANSLATED)
def test_the_catalogue_has_every_message_and_no_other(wanted, language):
    have = [each for each in catalogues.stored(language) if each.id]
    assert {(each.context, forms(each.id)[0]) for each in have} == wanted, "make catalogues"
    assert [each.id for each in have if each.fuzzy or not all(forms(each.string))] == []


@pytest.mark.parametrize("language", catalogues.TRANSLATED)
def test_a_translation_shows_the_same_values(language):
    for message in catalogues.stored(language):
        if message.id:
            names = {name for form in forms(message.id) for name in PLACEHOLDER.findall(form)}
            for form in forms(message.string):
                # A plural's form may go without its number, as "one unit" does.
                spare = {"{n"} if message.pluralizable else set()
                assert set(PLACEHOLDER.findall(form)) | spare == names | spare, form


def test_the_built_in_titles_are_in_the_catalogues():
    files = definition.built_in().values()
    assert {tomllib.loads(x.read_text("utf-8"))["title"] for x in files} == set(definition.TITLES)


def test_a_value_is_never_read_as_a_message():
    with speaking("uk"):
        assert tr("Fleet: {names}.", names="{names} 100%") == "Парк: {names} 100%."
    assert trn("{n} cat", "{n} cats", 1200) == "1,200 cats"


def test_a_sentence_that_ends_in_an_abbreviation_has_one_full_stop():
    assert tr("Up to {age}. Then {age}, too.", age="30 дн.") == "Up to 30 дн. Then 30 дн., too."
