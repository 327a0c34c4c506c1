"""Headings of the tables that say what there is."""

from relstore.sheets.synonyms import common
from relstore.sheets.synonyms.notation import Names

FLEETS = {
    "fleet": common.FLEET_ITSELF,
    "timezone": Names("tz, часовий/часовой пояс, часова/временная зона"),
    "currency": Names("currency code, WAERS, валюта, код валюти/валюты"),
}

EQUIPMENT = {
    "equipment": common.EQUIPMENT,
    "type": common.TYPE,
    "fleet": common.FLEET,
    "unit": common.UNIT,
    "in_service": Names(
        """in service date/since/from, date in service, commissioned on?, commissioning date,
        start_up date, INBDT, дата? введення/введено/вводу/уведення в/у експлуатацію,
        дата? ввода/ввод/введен/введено в эксплуатацию, в експлуатації з, в эксплуатации с,
        дата? початку/початок експлуатації, дата? начала/начало эксплуатации""",
        """install/installation date, installed on?, date installed,
        дата введення/вводу/ввода/встановлення/установки/монтажу/монтажа""",
        maybe="acquisition/purchase/start date, ANSDT, дата/рік/год випуску/выпуска",
    ),
    "records_from": Names(
        """records/observation start/since, observed from, облік/записи/спостереження з,
        учет/записи/наблюдение с, початок обліку/спостереження, начало учета/наблюдения"""
    ),
    "records_to": Names(
        """records/observation end/until, observed to/until, облік/записи/спостереження до/по,
        учет/наблюдение до/по, кінець обліку/спостереження, конец/окончание учета/наблюдения"""
    ),
    "retired": Names(
        """retired on/at, retirement/retired/disposal/decommissioning/decommission/scrap date,
        date retired, decommissioned on?, списано, списан, дата списання/списания/вибуття/выбытия,
        дата? виведення/виведено з експлуатації, дата? вывода/выведен из эксплуатации"""
    ),
    "original_parts": Names(
        "оригінальні/заводські деталі/вузли, оригинальные/заводские детали/узлы"
    ),
}

MTBF = """mean time between failures, середнє/середній? напрацювання/наробіток на відмову,
    средняя? наработка на отказ"""
_SERVICE = """service/maintenance/PM interval, інтервал/періодичність ТО/обслуговування,
    интервал/периодичность ТО/обслуживания"""
SUBSYSTEMS = {
    "type": common.TYPE,
    "subsystem": Names(
        *common.SUBSYSTEM.ranks,
        last="name, element, назва, название, найменування, наименование, елемент, элемент",
    ),
    "parent": Names(
        """parent subsystem/assembly/component/system, part of, входить/входит до/в/у,
        батьківський/вищий вузол, родительский/вышестоящий узел, батьківська підсистема,
        родительская подсистема, родитель""",
        maybe="system, система",
    ),
    "usual_action": Names(
        """default? action, звичайна/типова? дія, обычное/типовое? действие,
        спосіб відновлення, способ восстановления"""
    ),
    "part": common.PART,
    "mtbf": Names(MTBF),
    "mttr": Names(
        """mean time to repair/restore, mean repair time, середній час відновлення/ремонту,
        среднее время восстановления/ремонта"""
    ),
    "overhaul_life": Names(
        """overhaul interval, time between overhauls, TBO, міжремонтний/межремонтный ресурс,
        ресурс до капремонту/капремонта/капітального_ремонту/капитального_ремонта/КР""",
        maybe="life, service life, ресурс",
    ),
    "service_every": Names(_SERVICE),
    "service_every_days": Names(
        """service/maintenance/PM interval/every in? days/d, інтервал/періодичність
        ТО/обслуговування днів/дні/діб/дн, интервал/периодичность ТО/обслуживания дней/дни/сут/дн"""
    ),
    "planned_cost": Names(
        """preventive/PM/planned_replacement cost, планова вартість, плановая стоимость,
        вартість планової заміни, стоимость плановой замены, вартість/стоимость ТО"""
    ),
    "failure_cost": Names(
        """corrective/breakdown/unplanned cost, cost of failure, вартість відмови/аварійної_заміни,
        стоимость отказа/аварийной_замены"""
    ),
}

# Beside a quantity, these are its product with the price.
STOCK_VALUE = """total, total/stock/inventory? value, total cost/price, amount,
    загальна? сума, общая? сумма, загальна вартість, общая стоимость"""

PARTS = {
    "part": common.PART,
    "cost": Names(
        """unit cost/price, price, ціна/цена, ціна/вартість за одиницю/од,
        цена/стоимость за единицу/ед, ціна/цена без/з/с ПДВ/НДС""",
        "average/avg/standard/std/last/moving cost/price, VERPR, STPRS",
        # Beside a quantity, "Вартість" may be that of the whole stock: the price comes first.
        "вартість, стоимость",
    ),
    "lead_time_days": Names(
        """lead/delivery time, lead days, planned/plnd/pl delivery/deliv time, PLIFZ,
        термін/строк/час постачання/поставки/доставки, срок/время поставки/доставки"""
    ),
    "on_hand": Names(
        """quantity/qty/stock on hand, in? stock, current balance, CURBAL, unrestricted, LABST,
        залишок/остаток, залишок на складі, остаток на складе, на складі/складе, в/у наявності,
        в наличии, наявність, наличие, кінцевий залишок, конечный остаток""",
        "quantity, qty, balance, кількість, количество, кол_во",
    ),
    "counted_at": Names(
        """count/stock/stocktake/inventory date, counted on, date counted, PHYSCNTDATE,
        дата інвентаризації/инвентаризации/підрахунку/залишку/остатка, станом на,
        по состоянию на""",
        maybe="date, дата",
    ),
    "shelf_life_days": Names(
        "shelf life in days",
        # Shelf lives are given in months or years as often as in days.
        maybe="total? shelf life, MHDHB",
        measured="""total? shelf life, термін/строк зберігання/придатності,
        срок хранения/годности""",
    ),
}
