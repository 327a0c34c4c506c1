"""Whatever the write path refuses or questions, a form says it in plain words."""

import re

import pytest

from relstore.errors import Fault
from relstore.etl.submission import Entry, submit
from relstore.language import speaking
from relstore.store.database import Store
from relstore.store.write.display import version_of
from relstore.store.write.kinds import TYPED_KINDS
from relstore.web.messages import in_words

GOOD = {
    "events": {"equipment": "007", "subsystem": "Brakes", "occurred_at": "2025-01-10 12:00"},
    "readings": {"equipment": "007", "read_at": "2025-01-10 12:00", "value": "70000"},
    "operations": {"equipment": "L1", "started_at": "2025-01-10 12:00"},
    "inspections": {"equipment": "L1", "subsystem": "Hose"},
    "equipment": {"equipment": "008", "type": "Bus"},
    "subsystems": {"type": "Bus", "subsystem": "Engine"},
    "fleets": {"fleet": "South"},
    "parts": {"part": "Belt"},
    "counts": {"part": "Pad", "quantity": "1"},
    "receipts": {"part": "Pad", "quantity": "1"},
}
# Each is refused or questioned, at the field that comes first.
ADDED = [
    *(("events", {"equipment": x}) for x in ("", "NULL", "zzzz", "7", "AB/12")),
    *(("events", {"subsystem": x}) for x in ("Brake", "zzzz", "n/a")),
    *(
        ("events", {"occurred_at": x})
        for x in (
            *("soon", "99999", "2025-02-30", "03/04/2025", "2150-01-01", "2025-01-10 25:00"),
            *("2025-01-10 1:2:3:4", "2025-01-10 08:00-09", "2025-03-30 03:30", "2024-10-27 03:30"),
        )
    ),
    *(("events", {"meter": x}) for x in ("lots", "-1", "1,234", "1e20", "1e999", "5 h", "$5")),
    *(("events", {"downtime": x}) for x in ("long", "2 months", "5 kg", "9999999")),
    *(("events", {"description": x}) for x in ("a\0b", "#N/A", "1.2E+15")),
    *(("events", {"severity": x}) for x in ("dreadful", "PM01")),
    ("events", {"downtime": "2", "open": "yes"}),
    ("events", {"downtime": "2", "restored_at": "2025-01-10 18:00"}),
    ("events", {"open": "perhaps"}),
    ("events", {"open": "yes", "restored_at": "2025-01-10 18:00"}),
    ("events", {"restored_at": "2025-01-09"}),
    ("events", {"repair_started_at": "2025-01-09"}),
    ("events", {"quantity": "2"}),
    ("events", {"quantity": "2", "part": ""}),
    ("events", {"quantity": "2 kg", "part": "Pad"}),
    ("events", {"part": "Раd"}),
    ("events", {"cost": "5 USD"}),
    ("events", {"ref": "J1"}),
    ("readings", {"value": "N/A"}),
    ("readings", {"value": "5 km", "equipment": "P1"}),
    ("operations", {"ended_at": "2025-01-09"}),
    ("inspections", {"limit": "1 cm", "value": "5 mm"}),
    ("equipment", {"unit": "h"}),
    ("equipment", {"equipment": "07"}),
    ("equipment", {"retired": "2023-01-01", "in_service": "2024-01-01"}),
    ("subsystems", {"parent": "Engine"}),
    ("subsystems", {"mtbf": "0"}),
    ("subsystems", {"mtbf": "500 h", "type": "Crane"}),
    ("subsystems", {"service_every_days": "2 год"}),
    ("fleets", {"timezone": "Kyiv"}),
    ("fleets", {"currency": "euro"}),
    ("parts", {"on_hand": "3"}),
    *(("counts", {"part": x}) for x in ("zzzz", "Pads")),
    ("receipts", {"quantity": "0"}),
]
# Corrections of the first record of a kind.
CORRECTED = [
    ("equipment", {"equipment": "008"}),
    ("equipment", {"type": "Coach"}),
    ("equipment", {"unit": "mi"}),
    ("fleets", {"timezone": "UTC"}),
    ("events", {"equipment": "L1"}),
]
# Users' names, and codes that are the same in every language.
LATIN = re.compile(r"«[^»]*»|EUR|USD|UAH|UTC|Europe/Kyiv")
NOT_FOR_A_FORM = re.compile(r"--|relstore |\w_\w|[{}`]|\b(?:file|row|column|cell|import)s?\b")


@pytest.fixture
def store(yard):
    yard.load("equipment", "equipment,type\nP1,Pump\n")
    yard.load("events", "ref,equipment,subsystem,occurred_at\nJ1,007,Doors,2024-07-01\n")
    with Store() as opened:
        yield opened


def said(store, entry):
    """In English and in Ukrainian: the field of each fault, and its words."""
    texts = []
    for language in ("en", "uk"):
        with speaking(language):
            done = submit(store, [entry], "token")
            texts.append([(x.field, in_words(x)) for x in done.faults or done.doubts])
    return texts


def test_every_fault_is_plain_in_both_languages(store):
    cases = [(Entry(kind, GOOD[kind] | bad), bad) for kind, bad in ADDED]
    with store.reading() as connection:
        for kind, bad in CORRECTED:
            cases.append((Entry(kind, bad, 1, version_of(connection, TYPED_KINDS[kind], 1)), bad))
    for entry, bad in cases:
        english, ukrainian = said(store, entry)
        assert next(iter(bad)) in dict(english), bad
        for _, text in english + ukrainian:
            assert not NOT_FOR_A_FORM.search(text), text
        for _, text in ukrainian:
            assert not re.search("[A-Za-z]", LATIN.sub("", text)), text


def test_a_field_is_named_by_its_label(store):
    early = {"repair_started_at": "2025-01-10 14:00", "restored_at": "2025-01-10 13:00"}
    english, ukrainian = said(store, Entry("events", GOOD["events"] | early))
    assert english[0][1].startswith('Must not be earlier than "Repair started".')
    assert not re.search("[A-Za-z]", ukrainian[0][1])


def test_a_name_with_braces_stays_as_it_is(yard, store):
    yard.load("equipment", "equipment,type\n{field} 1,Pump\n")
    english, ukrainian = said(store, Entry("events", {"equipment": "{field} 2"}))
    assert english == [("equipment", 'There is no such unit. Did you mean "{field} 1"?')]
    assert "«{field} 1»" in ukrainian[0][1]


def test_a_sentence_that_is_ready_is_left_alone():
    with speaking("uk"):
        assert in_words(Fault(0, "", "Показ менший за попередній.", "")) == (
            "Показ менший за попередній."
        )


def test_a_near_tag_is_offered_among_rows_of_known_units(store):
    rows = [Entry("readings", GOOD["readings"] | {"equipment": x}) for x in ("L1", "7")]
    (fault,) = submit(store, rows, "token").faults
    assert (fault.index, in_words(fault)) == (1, 'There is no such unit. Did you mean "007"?')
