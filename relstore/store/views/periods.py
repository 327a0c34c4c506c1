"""Views of periods."""


def definitions(dialect: str, run: str) -> dict[str, str]:
    return {}
