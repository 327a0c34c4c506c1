"""Each module is a blueprint, with its templates in the folder of its name."""

from relstore.web.pages import (
    accounts,
    analysis,
    failure,
    failures,
    home,
    language,
    readings,
    records,
    repairs,
    reports,
    setup,
    units,
    upload,
    work,
)

BLUEPRINTS = (
    accounts.blueprint,
    analysis.blueprint,
    failure.blueprint,
    failures.blueprint,
    home.blueprint,
    language.blueprint,
    readings.blueprint,
    records.blueprint,
    repairs.blueprint,
    reports.blueprint,
    setup.blueprint,
    units.blueprint,
    upload.blueprint,
    work.blueprint,
)
