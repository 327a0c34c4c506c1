"""Headings of the tables that `fit`, `trend` and `allocate` read."""

from relstore.sheets.synonyms import common
from relstore.sheets.synonyms.notation import Names
from relstore.sheets.synonyms.registers import MTBF

_TIME = Names(
    """time/hours/cycles/km/miles/days to failure, TTF, failure time/age, age at failure/event,
    event time, напрацювання/наробіток/час/пробіг до відмови, наработка/время/пробег до отказа""",
    f"age, life, lifetime, usage, час, время, вік, возраст, ресурс, {common.USAGE}",
    last=f"""hours, hrs, days, months, years, cycles, km, miles, kilometres, kilometers, distance,
    duration, t, meter, години, часы, дні, дни, цикли, циклы, км, {common.METER}""",
)
_STATUS = Names(
    """failed, failure, event, event type, F or? S, failed/failure or? suspended/suspension,
    відмова, відмовив, отказ, отказал, подія, событие, статус""",
    "state, стан, состояние",
    # Under "Censored", 1 means the opposite.
    maybe="censored, censoring, suspended, type, result, outcome, цензуровано, тип, результат",
)
_COUNT = Names(
    "quantity, qty, frequency, freq, number of units, number in state, кількість, к_сть, "
    "количество, кол_во",
    maybe="n, units, failures, events",
)

FIT = {
    "time": Names(*_TIME.ranks, last=f"{_TIME.last}, time lower/from, lower time/bound"),
    "status": _STATUS,
    "count": _COUNT,
    "entry": Names(
        """entry age/time, age at entry, left truncation, truncation age/time,
        початкове напрацювання, начальная наработка, початок спостереження, начало наблюдения"""
    ),
    "time_upper": Names(
        "upper time/bound/age, верхня межа, верхняя граница", maybe="upper, right, end, to"
    ),
}

TREND = {
    "equipment": Names(
        *common.EQUIPMENT.ranks,
        last=f"{common.EQUIPMENT.last}, system id/#?, система",
        maybe=common.EQUIPMENT.maybe,
    ),
    "time": _TIME,
    "status": _STATUS,
    "count": Names(*_COUNT.ranks, "number of events/failures", maybe=_COUNT.maybe),
}

ALLOCATE = {
    "subsystem": Names(
        *common.SUBSYSTEM.ranks, last="name, stage, element, назва, название, елемент, элемент"
    ),
    "choice": Names("option, alternative, variant, варіант, вариант", maybe="model, модель"),
    "failure_rate": Names(
        "hazard rate, lambda, λ, інтенсивність відмов, интенсивность отказов", maybe="rate"
    ),
    "mtbf": Names(f"{MTBF}, MTTF, mean life, mean time to failure"),
    "reliability": Names(
        """надійність, надежность, ймовірність/імовірність безвідмовної роботи,
        вероятность безотказной работы, ВБР, ІБР"""
    ),
    "scale": Names(
        "weibull scale, eta, η, characteristic life, параметр масштабу/масштаба, масштаб"
    ),
    "shape": Names("weibull shape, beta, β, параметр форми/формы, форма"),
    "cost": Names("unit cost, вартість, стоимость", "unit price, ціна, цена", maybe="price"),
    "standby": Names(
        """standby/redundancy type/mode, резерв, резервування, резервирование,
        вид/тип резерву/резерва/резервування/резервирования"""
    ),
}
