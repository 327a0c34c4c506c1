from datetime import UTC, datetime
from hashlib import blake2b

from hypothesis import given
from hypothesis import strategies as st

from relstore.store.vocabulary import name_key
from relstore.store.write.fingerprints import fingerprints
from relstore.store.write.rows import name_keys


def test_the_recipe_of_fingerprints_stays_as_stores_hold_it():
    columns = {
        "meter": ("number", [12.0, 0.5], None),
        "kind": ("choice", ["failure", "preventive"], "failure"),
        "equipment": ("name", ["Bus  7", "B2"], None),
        "mode": ("text", [None, "Leak"], None),
        "at": ("instant", [datetime(1970, 1, 2), datetime(1970, 1, 1, 0, 1, tzinfo=UTC)], None),
    }
    texts = [
        b"at=86400\0equipment=bus 7\0meter=12\0",
        b"at=60Z\0equipment=b2\0kind=preventive\0meter=0.5\0mode=Leak\0",
    ]
    digests = [blake2b(text, digest_size=8).digest() for text in texts]
    assert fingerprints(columns) == [int.from_bytes(x, "big", signed=True) for x in digests]


@given(st.lists(st.text("aZ1- \t\x1fЯ", min_size=1, max_size=3), max_size=4))
def test_keys_of_a_column_are_those_of_each_name(names):
    assert name_keys(names) == [name_key(name) for name in names]
