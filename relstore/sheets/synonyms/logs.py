"""Headings of the tables that record what happened."""

from relstore.sheets.synonyms import common
from relstore.sheets.synonyms.notation import Names

_WHEN = "дата/дата_і_час/дата_й_час/дата_та_час/дата_и_время/дата_час/дата_время"
_DATE = "date/datetime/date_and_time"
_FAILURE = "відмови/поломки/несправності/отказа/неисправности"
_REPAIR = "ремонту/робіт/ремонта/работ"
_START = "початку/начала"
_END = "закінчення/завершення/кінця/окончания/завершения/конца"
_STARTED = f"""start/begin {_DATE}?, started, date started, початок, начало, {_WHEN} {_START},
    початок/начало дата"""
_ENDED = f"""end/finish/completion {_DATE}?, ended, finished, date completed/finished, кінець,
    закінчення, завершення, конец, окончание, завершение, {_WHEN} {_END},
    кінець/закінчення/конец/окончание дата"""
_REPAIR_STARTED = f"""repair/work start/started {_DATE}?, actual/act start date?, GSTRI,
    початок/начало {_REPAIR}, {_WHEN} {_START} {_REPAIR}, фактичний початок,
    фактическое начало, ремонт початок/начало"""

EVENTS = common.DETAILS | {
    "ref": Names(
        """notification/notifctn/notif #?, QMNUM, work order #/id?, WO #/id?, order #, order,
        AUFNR, job/ticket/request/repair_order/work_request #/id, job card #?, ticket, наряд,
        заявка, замовлення, заказ, заказ наряд, наряд замовлення/заказ, сообщение, повідомлення,
        # наряду/наряда/заявки/замовлення/заказа/заказ_наряда/наряд_замовлення/наряду_замовлення,
        # повідомлення/сообщения, наряд/заявка/заказ #""",
        "reference #?, ref #, event/failure/incident id, # акта/акту/документа/документу",
        maybe=common.NOT_SURELY_REF,
    ),
    "equipment": common.EQUIPMENT,
    "subsystem": common.SUBSYSTEM,
    "kind": Names(
        """work/job/event/maintenance/record/WO/work_order type/kind, type/kind of work/maintenance,
        вид/тип робіт/роботи/работ/работы/події/события/обслуговування/обслуживания/ремонту/ремонта,
        вид/тип впливу/воздействия""",
        """order/notification/notifictn/notif type, AUART, QMART,
        вид/тип заказа/сообщения/замовлення/повідомлення/наряду/наряда/заявки""",
        maybe="type, typ, category, PM type, тип, вид, категорія, категория",
    ),
    "occurred_at": Names(
        "malfunct start, AUSVN",
        f"""failure/fail/fault/breakdown/event/occurrence/incident {_DATE}, occurred on?,
        date of? failure/breakdown/fault/event/occurrence/occurred/failed, failed at/on,
        malfunction/malfunct/malf/malfn start date?, start of malfunction,
        відмова/отказ дата, {_WHEN} {_FAILURE},
        {_WHEN} події/события/виникнення/возникновения/інциденту/инцидента,
        {_WHEN} виникнення/возникновения {_FAILURE}, початок/начало {_FAILURE}""",
        f"""breakdown/downtime/outage start, down at/since/from, початок простою, начало простоя,
        {_WHEN} виявлення/обнаружения/выявления {_FAILURE}?, {_WHEN} зупинки/остановки/сходу/схода,
        {_WHEN} {_START} простою/простоя""",
        f"""report/reported/notification/notif {_DATE}, date reported, reported at/on, QMDAT,
        {_WHEN} заявки/повідомлення/сообщения/звернення/обращения""",
        common.DATE,
        "basic/bas/bsc start date?, GSTRP, базисный срок начала",
        last=f"""{_REPAIR_STARTED}, {_STARTED}, repair/work/service/job/maintenance date,
        {_WHEN} {_REPAIR}, дата наряду/наряда, час/время {_FAILURE}""",
        maybe="created on/at, ERDAT, time, when, day, період, период, дата створення/создания",
    ),
    "occurred_time": Names(
        f"""time of failure/breakdown/event/day, failure/breakdown/event time, час/время {_FAILURE},
        time down, час зупинки, время остановки,
        час події, время события"""
    ),
    "meter": Names(
        f"""{common.METER}, meter/odometer/mileage/hours/km at failure,
        пробіг/пробег/напрацювання/наработка на_момент {_FAILURE}""",
        common.USAGE,
        "km, км, miles, kilometres, kilometers, reading",
        maybe="hours, hrs, години, часы, cycles",
    ),
    "action": Names(
        """action type, replace/replaced or? repair/repaired, repair/repaired or? replace/replaced,
        дія, действие, вид/тип дії/действия, спосіб усунення/відновлення,
        способ устранения/восстановления, заміна/замена чи/або/или? ремонт,
        ремонт чи/або/или? заміна/замена""",
        maybe="action taken, remedy code?, activity, вжиті заходи, принятые меры",
    ),
    "repair_started_at": Names(_REPAIR_STARTED, maybe=_STARTED),
    "repair_started_time": Names(f"repair/work start time, час/время {_START} {_REPAIR}"),
    "restored_at": Names(
        "malfunct end, AUSBS",  # beside it, SAP's "Malfunction end" is the time of day
        f"""restored on?, restored/restoration/restore {_DATE}, date restored,
        відновлення/восстановление дата,
        malfunction/malfunct/malf/malfn end date?, end of malfunction, back in service,
        return/returned to service, breakdown/downtime/outage end, відновлено, восстановлено,
        {_WHEN} відновлення/восстановления, {_WHEN} усунення/устранения {_FAILURE}?,
        кінець/конец/закінчення/окончание {_FAILURE}/простою/простоя,
        {_WHEN} {_END} простою/простоя""",
        f"""actual/act finish/end date?, GETRI, GLTRI, repair/work end/finish/finished/completed
        {_DATE}?, repaired/fixed at/on, date repaired/fixed, {_WHEN} {_END} {_REPAIR},
        кінець/конец/закінчення/окончание/завершення/завершение {_REPAIR},
        ремонт кінець/закінчення/конец/окончание""",
        f"{_ENDED}, completed at/on",
        maybe="""basic/bas/bsc finish/fin/end date?, GLTRP, closed at/on?, close/closed/repair date,
        completn date, дата закриття/закрытия/виконання/выполнения/ремонту/ремонта""",
    ),
    "restored_time": Names(
        f"time restored/up, час/время пуску/пуска, час/время {_END} {_REPAIR}/простою/простоя"
    ),
    "downtime": Names(
        """breakdown/outage/downtime duration/dur, AUSZT, down/downtime/outage hours/hrs,
        hours down,
        простій, простой, час/тривалість/години простою, время/длительность/часы простоя,
        продолжительность простоя""",
        maybe="""duration, repair time/duration, hours, тривалість ремонту?, час ремонту,
        длительность/продолжительность ремонта?, время ремонта""",
    ),
    "open": Names(
        """is/still open, still down, unresolved, не усунуто/усунено/відновлено/закрито,
        не устранено/устранен/восстановлено/закрыт, відкрито/відкрита/відкритий,
        открыто/открыт/открыта"""
    ),
    "mode": Names(
        "prob/problem/damage code text",
        f"""failure/fault mode/type, type of failure/fault, problem/damage/fault code, damage,
        FECOD, вид/характер/тип {_FAILURE}/пошкодження/повреждения/дефекту/дефекта""",
        f"failure code, symptom, код {_FAILURE}/повреждения/пошкодження",
    ),
    "cause": Names(
        f"""failure/root cause, cause of failure, cause code? text, причина {_FAILURE}?, причини,
        причины, першопричина, первопричина""",
        "cause code, URCOD, reason, код причини/причины",
    ),
    "cause_group": common.CAUSE_GROUP,
    "severity": Names(
        f"failure severity, тяжкість/тяжесть/серйозність/серьезность/критичність/критичность "
        f"{_FAILURE}?",
        maybe="criticality, effect",
    ),
    "description": Names(
        f"""failure/fault/problem/work/job/WO/defect description, description of failure/fault/work,
        original? short text, QMTXT, KTEXT, опис/описание {_FAILURE}/{_REPAIR}/дефекту/дефекта?,
        краткий/короткий текст""",
        f"""desc, descr, summary, details, problem, fault, defect, work done/performed, long text,
        long description, несправність, неисправность, дефект, зміст/содержание {_REPAIR}?,
        виконані роботи, выполненные работы""",
        """comment, comments, note, notes, remark, remarks, text, примітка, примітки, коментар,
        примечание, примечания, комментарий""",
    ),
    "cost": Names(
        f"""total actual/act? cost/costs, actual/act total? cost/costs, repair/job cost, GKSTI,
        вартість/стоимость/сума/сумма {_REPAIR}, загальна/фактична вартість/сума,
        общая/фактическая стоимость/сумма, витрати/затраты на ремонт,
        фактичні витрати, фактические затраты""",
        "costs, вартість, стоимость, витрати, затраты, сума, сумма",
        maybe="amount, total, total$, price, ціна, цена, ACTMATCOST, ACTLABCOST",
    ),
    "part": common.PART,
    "quantity": Names(
        """part/parts quantity/qty, quantity/qty used,
        кількість/количество запчастин/запчастей/деталей""",
        "qty, MENGE, ITEMQTY, кількість, к_сть, кіл_ть, количество, кол_во",
    ),
    # Alone, SAP's "Operation" and 1C's "Операция" are steps of a job.
    "operation": Names(
        """operation/transfer/bunkering ref, transfer/bunkering #/id,
        # бункерування/бункерівки/бункеровки"""
    ),
}

READINGS = common.DETAILS | {
    "equipment": common.EQUIPMENT,
    "unit": common.UNIT,
    "read_at": Names(
        f"""reading/read/measurement/meter/new_reading/meter_reading {_DATE}, read on, IDATE,
        date of? reading/measurement/read, {_WHEN} зняття/снятия? показів/показань/показників,
        {_WHEN} снятия? показаний/показания, {_WHEN} вимірювання/заміру/измерения/замера/зняття""",
        common.DATE,
        last="LASTREADINGDATE, day, період, период",
    ),
    "read_time": Names(
        "reading/measurement time, time of reading/measurement, ITIME, час/время заміру/замера"
    ),
    "value": Names(
        f"""{common.METER}, total counter reading, Meas_TotCountrRdg, CNTRR, READG, new? reading,
        meter value, показник, показники, покази, показання, показание, показания""",
        f"meter, {common.USAGE}, RECDV, measured value, measurement reading, значення, значение",
        last="LASTREADING, km, км, miles, kilometres, kilometers, cycles",
        maybe="hours, години, часы",
    ),
    "new_meter": Names(
        """meter/counter/odometer replaced/changed/reset/replacement, новий лічильник/одометр,
        новый счетчик/одометр, заміна лічильника/одометра, замена счетчика/одометра,
        лічильник замінено, счетчик заменен"""
    ),
}

_TRANSFER = "операції/операции/бункерування/бункерівки/бункеровки/перекачування/перекачки"
OPERATIONS = common.DETAILS | {
    "ref": Names(
        f"""operation/transfer/bunkering/delivery/job/order #/id/ref, reference #?, ref #, BDN #?,
        # {_TRANSFER}/накладної/накладной/заявки""",
        maybe=common.NOT_SURELY_REF,
    ),
    "equipment": Names(
        *common.EQUIPMENT.ranks,
        "bunkering/transfer? line, лінія, линия, лінія/линия бункерування/бункеровки",
        last=common.EQUIPMENT.last,
        maybe=f"{common.EQUIPMENT.maybe}, berth, barge, причал, бункерувальник, бункеровщик",
    ),
    "started_at": Names(
        f"""{_STARTED}, commenced, operation/transfer/bunkering/pumping start/started,
        початок/начало {_TRANSFER}, {_WHEN} {_START} {_TRANSFER}""",
        f"{common.DATE}, operation/transfer/bunkering/delivery date, дата {_TRANSFER}",
        last=f"start time, час/время {_START}",
    ),
    "started_time": Names(f"start time, time started, час/время {_START}"),
    "ended_at": Names(
        f"""{_ENDED}, completed at/on, operation/transfer/bunkering/pumping end/ended/finish,
        кінець/конец/закінчення/окончание {_TRANSFER}, {_WHEN} {_END} {_TRANSFER}"""
    ),
    "ended_time": Names(f"end/finish time, time ended/finished, час/время {_END}"),
    "vessel": Names(
        "ship, ship/vessel name, receiving vessel/ship, судно, назва/название/наименование судна"
    ),
    "product": Names(
        """fuel type/grade?, grade, cargo, продукт, нафтопродукт, нефтепродукт, паливо, пальне,
        топливо, вид/марка/тип/сорт палива/пального/топлива"""
    ),
    "quantity_t": Names(
        """tonnes, metric tons/tonnes, MT, тонн, тонни, тонны,
        quantity/qty/mass/кількість/количество/маса/масса t/mt/tonnes/т/тонн""",
        "quantity delivered?, qty, mass, кількість, количество, кол_во, маса, масса",
        maybe="tons, volume, amount, обсяг, об'єм, объем",
    ),
    "outcome": Names(
        f"result, результат {_TRANSFER}?, підсумок, исход", "status, статус", maybe="стан, state"
    ),
    "cause_group": Names(*common.CAUSE_GROUP.ranks, maybe="cause, reason, причина"),
    "spill_litres": Names(
        """spill/spilled/spilt/spillage litres/liters/l, litres/liters spilled/spilt,
        розлив/разлив/витік/утечка л/літрів/литров""",
        "spill volume, обсяг/об'єм/объем розливу/разлива",
        maybe="spill, spilled, spillage, розлив, разлив",
    ),
}

_CHECK = "огляду/перевірки/контролю/інспекції/випробування/осмотра/проверки/контроля/испытания"
INSPECTIONS = common.DETAILS | {
    "equipment": common.EQUIPMENT,
    "subsystem": Names(*common.SUBSYSTEM.ranks, last="element, елемент, элемент, part, деталь"),
    "inspected_at": Names(
        f"""inspection/check/test/measurement {_DATE}, date of? inspection/test/inspected/checked,
        inspected/checked/tested on/at?, IDATE, MEASUREDATE,
        {_WHEN} {_CHECK}/вимірювання/заміру/измерения/замера""",
        common.DATE,
    ),
    "inspected_time": Names("time of inspection, ITIME"),
    "parameter": Names(
        """characteristic, parameter name, ATNAM, METERNAME, параметр, характеристика,
        контрольований/контролируемый параметр, назва/наименование параметра""",
        "показник, показатель",
        maybe="measuring point, measurement, check, test",
    ),
    "value": Names(
        """measured/measurement/actual value, measurement? reading, measured, RECDV, READG,
        значення, значение, виміряне/фактичне значення, измеренное/фактическое значение,
        результат вимірювання/заміру/измерения/замера""",
        maybe="result, measurement, результат, факт",
    ),
    "limit": Names(
        """limit value, threshold, wear/rejection/reject/allowed limit, межа, границя, предел,
        поріг, порог, граничне/допустиме значення, предельное/допустимое значение""",
        maybe="upper/lower limit, tolerance, норма, допуск",
    ),
    "passed": Names(
        """pass, pass or? fail, ok, verdict, придатний, придатно, придатність, годен, годность,
        пройдено, пройден, відповідає, соответствует""",
        maybe=f"result, status, outcome, результат {_CHECK}?, висновок, заключение, статус",
    ),
}

# The field that takes the time of day, where a date has a column to itself.
TIME_FIELDS = {
    "occurred_at": "occurred_time",
    "repair_started_at": "repair_started_time",
    "restored_at": "restored_time",
    "read_at": "read_time",
    "started_at": "started_time",
    "ended_at": "ended_time",
    "inspected_at": "inspected_time",
}
# Headings of a date, and of the time that belongs to that date alone.
DATES_AND_TIMES = (
    (
        "malfunction/malfunct/malf/malfn start date?, start of malfunction, AUSVN",
        """StrtMalfn T, AUZTV, malfunction/malfunct/malf/malfn start T/time,
        start of? malfunction/malfunctn/malfn T/time, malfunction start""",
    ),
    (
        "malfunction/malfunct/malf/malfn end date?, end of malfunction, AUSBS",
        """AUZTB, malfunction/malfunct/malf/malfn end T/time,
        end of? malfunction/malfunctn/malfn T/time, malfunction end""",
    ),
    ("notification/notif date, QMDAT", "notification/notif time, MZEIT"),
    ("basic/bas/bsc start date?, GSTRP", "basic/bas/bsc start time, GSUZP"),
    ("actual/act start date?, GSTRI", "actual/act start time, GSUZI"),
    ("actual/act finish/end date?, GETRI, GLTRI", "actual/act finish/end time, GEUZI"),
)
BARE_TIME = "time, час, время"
