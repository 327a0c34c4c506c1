"""Names of time zones."""

import difflib
import warnings
from functools import cache
from zoneinfo import available_timezones

from relstore.errors import RelstoreError


@cache
def _by_lower_case() -> dict[str, str]:
    # `localtime` is a link to whatever zone the machine has, so it cannot be stored.
    return {name.lower(): name for name in available_timezones() - {"localtime", "Factory"}}


def canonical(name: str) -> str:
    """The IANA spelling of a zone's name."""
    known = _by_lower_case()
    wanted = name.strip().lower().replace(" ", "_")
    if wanted in known:
        return known[wanted]
    near = [zone for zone in sorted(known) if zone.endswith(f"/{wanted}")]
    near = near or difflib.get_close_matches(wanted, known, n=1, cutoff=0.75)
    mend = f"Did you mean {known[near[0]]}?" if near else "Use a name such as Europe/Kyiv or UTC."
    raise RelstoreError(f"{name!r} is not a time zone. {mend}")


def local() -> str:
    """This machine's zone, or UTC where it has no name."""
    from tzlocal import get_localzone_name

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return canonical(get_localzone_name() or "UTC")
        except (LookupError, OSError, ValueError, RelstoreError):
            return "UTC"
