"""The errors that users can cause."""


class RelstoreError(Exception):
    """Refused input. The message gives the cause, the place and the mend."""
