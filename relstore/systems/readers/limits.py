"""How large a model file may be. docs/models.md states these figures."""

MEGABYTES = 10
NODES = 100_000  # components, blocks and gates together
DEPTH = 10_000  # blocks or gates on the way from the top down to a component
NESTING = 100  # XML elements, TOML brackets or parts of a key, one inside another
ELEMENTS = 500_000  # in an XML file
NAME_LENGTH = 200
