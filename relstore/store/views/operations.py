"""Views of operations."""


def definitions(dialect: str, run: str) -> dict[str, str]:
    return {}
