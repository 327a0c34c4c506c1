import pytest

from relstore.sheets.compact import CompactTexts


@pytest.mark.parametrize("texts", [[], [""], ["", "1,5", "", "Ї😀\n", "2024-03-25", ""]])
def test_compact_texts_read_as_the_list_does(texts):
    compact = CompactTexts(texts)
    assert (list(compact), len(compact)) == (texts, len(texts))
    assert [compact[-n] for n in range(1, len(texts) + 1)] == compact[::-1] == texts[::-1]
    with pytest.raises(IndexError):
        compact[len(texts)]
