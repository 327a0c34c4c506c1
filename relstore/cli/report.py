"""`relstore report`"""


def report() -> None:
    raise NotImplementedError
