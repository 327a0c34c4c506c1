"""Telling the Windows code pages apart.

Statistical detectors need more text than a short table holds, so this goes by spelling: the right
code page is the one that gives words in one alphabet, with the letters of one language.
"""

import re
from collections import Counter
from itertools import islice, pairwise

_ALPHABETS = {
    "windows-1252": (
        "äöüßé",  # German
        "àâçéèêëîïôœùûü",  # French
        "áéíñóúü",  # Spanish
        "áàâãçéêíóôõú",  # Portuguese
        "àèéìòù",  # Italian
        "åäæéöø",  # Scandinavian
        "áæðéíóöúýþ",  # Icelandic
    ),
    "windows-1250": (
        "ąćęłńóśźż",  # Polish
        "áčďéěíňóřšťúůýž",  # Czech
        "áäčďéíĺľňóôŕšťúýž",  # Slovak
        "áéíóöőúüű",  # Hungarian
        "ăâîşţ",  # Romanian
        "čćđšž",  # Croatian, Slovene
    ),
    "windows-1251": ("абвгґдеєёжзиіїйклмнопрстуўфхцчшщъыьэюя",),
}
_SIGNS = "\xa0€£§°±×·«»–—‘’“”„…•©®™µ№²½¼"
_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
_PIECE = re.compile(r"[^\W\d_]+")
# These stand beside words and figures. Among letters, they are the wrong code page's noise.
_NOISE = re.compile(r"[^\W\d_²½¼µ][€£§°±©®™№²½¼µ¤¦¬¶¸¯¨´‡†‰]+[^\W\d_²½¼µ]|[¤¦¬¶¸¯¨‡†]|[§±©®№]{2}")
_RUN = re.compile(r"[^\x00-\x7f]{5}")  # no Latin word has so many accents in a row
# Western letters where no Western word has them. They are then ő, ň, č, ă, ř, ć and ě.
_MISPLACED = re.compile(
    r"õ(?!e)|[aeou]ò|ò(?=\w)|\bè(?!re|ve)\w|è[aeiouyk]|(?<![hçmlfs])ã(?![oes])"
    r"|ø[íá]|iæ\b|ì(?=\w)"
)
_WORDS_READ = 5000
_ENOUGH = 0.6  # below this share of well-spelt characters, the file is in another encoding


def guess_code_page(data: bytes) -> tuple[str, str] | None:
    """The likeliest code page and a word as it reads there; None if none gives sensible words."""
    words = Counter(match[0] for match in islice(_WORD.finditer(data), _WORDS_READ))
    total = sum(count * sum(byte > 127 for byte in word) for word, count in words.items())
    scores = {page: _score(words, page) for page in _ALPHABETS}
    best = max(scores, key=scores.__getitem__)
    if scores[best] < _ENOUGH * total:
        return None
    # Show a word that the choice affects.
    example = max(words, key=lambda w: (len({w.decode(p, "replace") for p in scores}), len(w)))
    return best, example.decode(best, "replace")


def _score(words: Counter[bytes], page: str) -> float:
    cyrillic = page == "windows-1251"
    letters: Counter[str] = Counter()
    signs = 0.0
    misplaced = 0
    for raw, count in words.items():
        word = raw.decode(page, "replace")
        if _NOISE.search(word):
            continue
        # A pound sign before letters is a Polish Ł.
        signs += count * sum(c in _SIGNS for c in re.sub(r"£(?=\w)", "", word))
        if page == "windows-1252":
            misplaced += count * len(_MISPLACED.findall(word.lower()))
        for piece in _PIECE.findall(word):
            if _well_spelt(piece, cyrillic):
                for letter in piece.lower():
                    letters[letter] += 0 if letter.isascii() else count
    fits = max(sum(letters[letter] for letter in alphabet) for alphabet in _ALPHABETS[page])
    known = set().union(*_ALPHABETS[page])
    foreign = sum(count for letter, count in letters.items() if letter in known) - fits
    # Names from a second language are likely enough, and an odd spelling only breaks a tie.
    return signs + fits + 0.7 * foreign - 0.1 * misplaced


def _well_spelt(word: str, cyrillic: bool) -> bool:
    if word[0].islower() and len(word) > 3 and word[1:].isupper():
        return False
    if cyrillic:
        if sum(a.islower() and b.isupper() for a, b in pairwise(word)) * 4 > len(word) > 3:
            return False
        # Ukrainian is often typed with a Latin i, and a long word may have any look-alike letter.
        alike = "iIaAcCeEoOpPxXyBHKMT" if _RUN.search(word) else "iI"
        latin = sum(letter.isascii() for letter in word if letter not in alike)
        return latin == 0 and sum(not c.isascii() for c in word) * 2 > len(word)
    if _RUN.search(word):
        return False
    return word == "à" or word == "è" or any(letter.isascii() for letter in word)
