"""The words for coded values, under the word that each stands for."""

_YES = "yes, y, true, t, 1, x, +, ✓, ✔, так, да, д, істина, истина"
_NO = "no, n, false, f, 0, ні, нет, н, хибність, хиба, ложь"
FLAGS = {"yes": _YES, "no": _NO}

PASSED = {
    "yes": f"""{_YES}, good, accepted, acceptable, satisfactory, serviceable, придатний, придатно,
    придатна, пройдено, пройшов, норма, в/у нормі, справний, відповідає, задовільно, годен, годно,
    годный, пройден, прошел, в норме, исправен, соответствует, удовлетворительно""",
    # "H" may be "high", and "F" is "fail".
    "no": """f, ні, нет, ложь, хибність, not ok, NOK, bad, rejected, unsatisfactory, unserviceable,
    not passed, брак, не придатний/придатно/придатна/пройдено/пройшов/справний/відповідає,
    не задовільно/норма/годен/годно/годный/пройден/прошел/исправен/соответствует,
    не удовлетворительно""",
}

KINDS = {
    "failure": """failed, fault, breakdown, malfunction report?, CM, EM, BM, M2,
    corrective/emergency/unplanned/unscheduled/reactive/breakdown maintenance/repair/work?,
    відмова, поломка, несправність, аварія, отказ, неисправность, авария,
    аварійний/позаплановий/неплановий/аварийный/внеплановый/неплановый ремонт?,
    аварійна/аварійне/аварійні/позапланова/позапланове/позапланові,
    аварийная/аварийное/аварийные/внеплановая/внеплановое/внеплановые,
    усунення відмови/несправності, устранение отказа/неисправности""",
    "preventive": """preventive/preventative/planned/scheduled/routine maintenance/service/work?,
    PM, PPM, ТО 1/2/3/4?, ЩО, ЩТО, ЕО, ЕТО, ППР, профілактика, профилактика, регламент,
    плановий/плановый/профілактичний/профилактический ремонт?, планове/плановое ТО?,
    планова/плановая заміна/замена?, планові/плановые/регламентні/регламентные роботи/работы?,
    технічне/планове/сезонне/тех обслуговування, техническое/плановое/сезонное/тех обслуживание,
    планово попереджувальний/запобіжний/предупредительный ремонт""",
}

ACTIONS = {
    "replace": """replaced, replacement, renew, renewed, renewal, exchange, exchanged, swap,
    swapped, заміна, замінено, замінити, замінений, замена, заменено, заменен, заменить""",
    "repair": """repaired, fix, fixed, adjust, adjusted, adjustment, ремонт, відремонтовано,
    відремонтувати, ремонтувати, регулювання, отремонтировано, отремонтирован, отремонтировать,
    ремонтировать, регулировка""",
}

# "High", "major" and priorities are scales of a site's own.
SEVERITIES = {
    "critical": """critical failure, критична/повна відмова?, критичний, критично,
    критический/полный отказ?, критическая, критичный, критичная""",
    "degraded": """degraded failure, degradation, partial, часткова відмова?, частковий, погіршення,
    деградація, частичный отказ?, частичная, ухудшение, деградация""",
    "incipient": """incipient failure, початкова/зароджувана відмова?, початковий, зародження,
    начальный/зарождающийся отказ?, начальная, зарождающаяся""",
}

CAUSE_GROUPS = {
    "equipment": """equipment failure, technical, mechanical, відмова? обладнання, устаткування,
    технічна, оборудование, отказ оборудования, техническая""",
    "human": """human error/factor, operator error?, personnel, персонал, людина, человек,
    людський фактор/чинник, человеческий фактор, помилка/ошибка персоналу/персонала/оператора""",
    "fuel_quality": """off_spec fuel?, bad fuel, якість палива/пального, качество топлива,
    неякісне паливо/пальне, некачественное топливо""",
    "incompatible": """incompatibility, несумісність обладнання?, несумісне обладнання,
    несовместимость оборудования?, несовместимое оборудование""",
    "no_fuel": """fuel shortage, out of fuel, немає/нема/відсутність/брак палива/пального,
    нет/отсутствие/нехватка топлива""",
    "weather": """bad weather, storm, погода, негода, непогода, шторм, погодні умови,
    погодные условия""",
    "other": "others, misc, інше, інша, інші, другое, другая, другие, прочее, прочие, иное",
}

OUTCOMES = {
    "completed": """complete, done, finished, success, successful, ok, COMP, завершено, завершена,
    виконано, виконана, успішно, выполнено, выполнена, завершен, успешно""",
    "aborted": """abort, interrupted, перервано, перервана, припинено, прервано, прервана,
    прекращено""",
    "cancelled": """canceled, cancel, CAN, скасовано, скасована, відмінено, отменено, отменена,
    отменен, отмена""",
}

UNITS = {
    "km": "kms, kilometre/kilometres/kilometer/kilometers, кілометр/кілометри/километр/километры",
    "mi": "mile, miles, миля, милі, миль, мили",
    "h": """hr, hrs, hour, hours, engine/operating/running hours, год, година, години, годин,
    мотогодина/мотогодини/мотогодин/мотогод, м_год, м_г, ч, час, часы, часов,
    моточас/моточасы/моточасов/моточ, м_ч, маш_год, маш_ч""",
    "cycles": "cycle, cyc, цикл, цикли, циклів, циклы, циклов",
    "d": "day, calendar? days, д, дн, день, дні, днів, доба, доби, діб, дни, дней, сут, сутки",
}

STANDBY = {
    "hot": "hot standby, гарячий/горячий/навантажений/нагруженный резерв?, гаряче, горячее",
    "cold": "cold standby, холодний/холодный/ненавантажений/ненагруженный резерв?, холодне",
}

_FAILED = """f, failed, failure, fail, broken, breakdown, event, yes, y, true, +, відмова, відмовив,
    відмовила, відмовило, поломка, подія, так, отказ, отказал, отказала, отказало, событие, да"""
_SUSPENDED = """s, suspended, suspension, right? censored, survived, running, working, in service,
    still running/working, no failure, no, n, false, призупинено, призупинення, цензуровано,
    цензурування, працює, справний, без відмови/відмов, ні, приостановлено, приостановка,
    цензурировано, цензурирование, работает, исправен, без отказа/отказов, нет"""
LIFE_STATUSES = {"failed": _FAILED, "suspended": _SUSPENDED}
TREND_STATUSES = {
    "1": f"{_FAILED}, repair, ремонт",
    "0": f"""{_SUSPENDED}, end of observation, кінець спостереження?, конец наблюдения?,
    окончание наблюдения?""",
}

# A field takes the first whose words are all among its choices.
CHOICES = (
    PASSED,
    KINDS,
    ACTIONS,
    SEVERITIES,
    CAUSE_GROUPS,
    OUTCOMES,
    UNITS,
    STANDBY,
    LIFE_STATUSES,
    TREND_STATUSES,
)
