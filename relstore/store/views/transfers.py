"""Views of transfers."""


def definitions(dialect: str, run: str) -> dict[str, str]:
    return {}
