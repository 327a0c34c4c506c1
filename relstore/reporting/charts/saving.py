"""A figure, saved to a file that the user names."""

import io
import os
from pathlib import Path

from matplotlib.figure import Figure

from relstore.drafts import write_whole
from relstore.errors import RelstoreError

# With no date in it, the same figure gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
_DOTS_PER_INCH = 200


def picture_format(path: str) -> str:
    """The format that the name asks for. Call it early, to refuse a bad name before the work."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in _METADATA:
        raise RelstoreError(
            f"Cannot tell what kind of picture {path!r} is. End its name in .png, .svg or .pdf."
        )
    return kind


def save(drawing: Figure, path: str) -> None:
    """Write the whole file or leave the old one. Call it inside `canvas.figure`."""
    kind, picture = picture_format(path), io.BytesIO()
    drawing.savefig(picture, format=kind, dpi=_DOTS_PER_INCH, metadata=_METADATA[kind])
    try:
        write_whole(Path(os.path.realpath(path)), picture.getvalue(), replace=True)
    except OSError as error:
        raise RelstoreError(
            f"{path} cannot be written: {error.strerror}. Name a file in a folder that exists and "
            "that you may write to, and close any program that has it open."
        ) from None
