"""Brings the translation catalogues up to date with the source: `make catalogues`."""

from io import BytesIO
from pathlib import Path

from babel.messages import Catalog, pofile
from babel.messages.extract import extract_from_dir

from relstore.language import CATALOGUES, LOCALES

CHECKOUT = Path(__file__).parents[1]
TRANSLATED = [language for language in LOCALES if language != "en"]
_KEYWORDS = {
    **dict.fromkeys(("tr", "mark", "gettext")),
    **dict.fromkeys(("trn", "ngettext"), (1, 2)),
    **dict.fromkeys(("trc", "pgettext"), ((1, "c"), 2)),
}
_SOURCES = {"relstore": ("**.py", "python"), "templates": ("**.html", "jinja2.ext:babel_extract")}


def extracted():
    template = Catalog()
    for folder, method in _SOURCES.items():
        options = {method[0]: {"trimmed": "true", "silent": "false"}}
        found = extract_from_dir(CHECKOUT / folder, [method], options, _KEYWORDS)
        for _, _, message, _, context in found:
            template.add(message, context=context)
    return template


def stored(language):
    merged = Catalog(language)
    for path in sorted((CATALOGUES / language).glob("*.po")):
        for message in pofile.read_po(BytesIO(path.read_bytes())):
            if message.id and any(forms(message.string)):
                merged.delete(message.id, message.context)
                merged[message.id] = message
    return merged


def forms(text):
    return [text] if isinstance(text, str) else list(text or [""])


def update(language):
    old, new = stored(language), Catalog(language)
    for message in extracted():
        if message.id:
            had = old.get(message.id, message.context)
            added = new.add(message.id, had and had.string, context=message.context)
            if "%(" not in forms(message.id)[0]:
                added.flags.discard("python-format")
            if not had:
                print(f"To translate into {language}: {forms(message.id)[0]}")
    body = BytesIO()
    pofile.write_po(body, new, omit_header=True, no_location=True, sort_output=True, width=100)
    header = {
        "Language": language,
        "Plural-Forms": new.plural_forms,
        "Content-Type": "text/plain; charset=utf-8",
    }
    lines = ['msgid ""', 'msgstr ""', *(f'"{key}: {text}\\n"' for key, text in header.items())]
    folder = CATALOGUES / language
    folder.mkdir(exist_ok=True)
    (folder / "relstore.po").write_bytes("\n".join([*lines, "", ""]).encode() + body.getvalue())
    for merged in set(folder.glob("*.po")) - {folder / "relstore.po"}:
        merged.unlink()


if __name__ == "__main__":
    for each in TRANSLATED:
        update(each)
