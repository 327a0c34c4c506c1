"""`relstore importing`"""


def import_file() -> None:
    raise NotImplementedError
