"""Takes the simulated records along the same road as real ones."""

from collections.abc import Callable

from relstore.etl.analysis.run import analyze
from relstore.etl.demo import fleet
from relstore.etl.demo.folder import Folder
from relstore.etl.importing.files import import_file
from relstore.etl.models import attach
from relstore.store import migrate
from relstore.store.database import Store


def load(folder: Folder, location: str, tell: Callable[[str], None]) -> None:
    """Write, import and analyse. A second time, the import finds every row already stored."""
    migrate.create(location, fleet.TIMEZONE, simulated=True)
    folder.make()
    with Store(location) as store:
        for file, kind in folder.records.items():
            tell(f"Importing {file}")
            for warning in import_file(store, file, kind, by="demo").warnings:
                tell(warning)
        for file, type_name in folder.models.items():
            attach(store, str(file), type_name, {}, by="demo")
        tell("Analysing")
        analyze(store, fleet.LAST_DAY, tell=tell)
