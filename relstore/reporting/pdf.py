"""HTML to PDF, with WeasyPrint."""

import io
import warnings
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import matplotlib

_FONTS = {"font:regular": "DejaVuSans.ttf", "font:bold": "DejaVuSans-Bold.ttf"}
_FONT_FACES = """
@font-face { font-family: Report; src: url("font:regular") }
@font-face { font-family: Report; src: url("font:bold"); font-weight: bold }
"""
_INSTALL_PANGO = """\
The PDF was not written: it needs the Pango library, which could not be loaded. To install it:
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS:           brew install pango
                   (if it is still not found: export DYLD_FALLBACK_LIBRARY_PATH=/opt/homebrew/lib)
  Windows:         install MSYS2, then in its UCRT64 shell: pacman -S mingw-w64-ucrt-x86_64-pango
Meanwhile, a browser can print the HTML report."""


class PangoMissingError(Exception):
    """Its message says how to install Pango."""


class TooLongError(Exception):
    """It takes more pages than it may; the caller tries with less."""


def render(html: str, most_pages: int | None = None) -> bytes:
    try:
        # Without Pango the import prints advice, which must not get into --json output.
        with redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "No fonts configured")  # we bring our own
            import weasyprint
    except OSError:
        raise PangoMissingError(_INSTALL_PANGO) from None
    from weasyprint.text.fonts import FontConfiguration

    fetcher, fonts = _fetcher(), FontConfiguration()
    faces = weasyprint.CSS(string=_FONT_FACES, font_config=fonts, url_fetcher=fetcher)
    page = weasyprint.HTML(string=html, url_fetcher=fetcher)
    document = page.render(stylesheets=[faces], font_config=fonts)
    if most_pages and len(document.pages) > most_pages:
        raise TooLongError
    return bytes(document.write_pdf())


def _fetcher() -> Any:
    """Serves our two fonts and what the page itself embeds; no file, and nothing remote."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class Embedded(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in _FONTS:
                path = Path(matplotlib.get_data_path(), "fonts", "ttf", _FONTS[url])
                return URLFetcherResponse(url, path.read_bytes())
            return super().fetch(url, headers)

    return Embedded(allowed_protocols={"data"})
