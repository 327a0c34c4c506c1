"""Slows down the guessing of passwords."""

import hashlib
import ipaddress
import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

from relstore.store.vocabulary import name_key

WINDOW_S = 300
_PER_NAME_AT_ADDRESS = 5
_PER_NAME = 20
_PER_ADDRESS = 30


@dataclass(frozen=True, slots=True)
class Attempt:
    name: bytes
    address: str
    # From a browser in which this user has logged in before. Such attempts are counted apart,
    # so strangers cannot lock people out of their own phones.
    familiar: bool

    @classmethod
    def of(cls, name: str, address: str, familiar: bool) -> "Attempt":
        digest = hashlib.sha256(name_key(name).encode()).digest()
        return cls(digest, "" if familiar else _network(address), familiar)


class Throttle:
    """Kept in memory, so that a stranger cannot make the server write to the store."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._recent: deque[tuple[float, Attempt]] = deque()

    def admit(self, attempt: Attempt) -> bool:
        """It counts as failed until `succeeded`, so that guesses sent together gain nothing."""
        with self._lock:
            now = self._clock()
            while self._recent and self._recent[0][0] <= now - WINDOW_S:
                self._recent.popleft()
            alike = [x for _, x in self._recent if x.familiar == attempt.familiar]
            by_address = 0 if attempt.familiar else sum(x.address == attempt.address for x in alike)
            if (
                alike.count(attempt) >= _PER_NAME_AT_ADDRESS
                or sum(x.name == attempt.name for x in alike) >= _PER_NAME
                or by_address >= _PER_ADDRESS
            ):
                return False
            self._recent.append((now, attempt))
            return True

    def succeeded(self, attempt: Attempt) -> None:
        with self._lock:
            self._recent = deque(x for x in self._recent if x[1] != attempt)


def _network(address: str) -> str:
    """One IPv6 subscriber has a whole /64 to choose from."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))
