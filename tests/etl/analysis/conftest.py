import pytest


class Depot:
    """A store, with short ways to fill it and to read its results."""

    def __init__(self, site):
        self.run, self.load, self.rows, self.row = site.run, site.load, site.rows, site.row

    def buses(self, *tags, unit="km", in_service="2024-01-01"):
        lines = [f"{tag},Bus,{unit},{in_service}" for tag in tags]
        self.load("equipment", "\n".join(["equipment,type,unit,in_service", *lines]))

    def parts(self, **usual_actions):
        lines = [f"Bus,{name},{action}" for name, action in usual_actions.items()]
        self.load("subsystems", "\n".join(["type,subsystem,usual_action", *lines]))

    def monthly(self, tag, values, new_meter=()):
        """Readings on the first of each month, from January 2024."""
        lines = [
            f"{tag},{2024 + i // 12}-{i % 12 + 1:02}-01,{value},{'yes' * (i in new_meter)}"
            for i, value in enumerate(values)
            if value is not None
        ]
        self.load("readings", "\n".join(["equipment,read_at,value,new_meter", *lines]))

    def analyze(self, as_of="2024-12-31"):
        return self.run(f"analyze --as-of {as_of} --json").json

    def indicator(self, subsystem=None):
        which = f"= '{subsystem}'" if subsystem else "is null"
        return self.row(f"select * from v_indicators where subsystem {which}")

    def fit(self, subsystem, distribution="weibull"):
        which = f"= '{subsystem}'" if subsystem else "is null"
        return self.row(
            f"select * from v_fits where subsystem {which} and distribution = '{distribution}'"
        )

    def found(self, code):
        return self.rows(f"select * from v_findings where code = '{code}'")


@pytest.fixture
def depot(site):
    return Depot(site)
