"""Headings of the fields that several kinds of table share."""

from relstore.sheets.synonyms.notation import Names

_OF_UNIT = """обладнання/устаткування/техніки/машини/автомобіля/автобуса/тз/оборудования/техники/\
автомобиля/тс/транспортного_засобу/транспортного_средства"""

EQUIPMENT = Names(
    f"""equipment/equip/eqpt/asset/machine/vehicle/unit/bus/truck #/id/tag/code, EQUNR,
    fleet/garage/plant #, tag #/id, гаражний/гаражный/гар/бортовий/бортовой/борт #,
    #/код {_OF_UNIT}, одиниця обладнання, единица/ед оборудования""",
    """asset, machine, vehicle, tag, equip, eqpt, обладнання, устаткування, оборудование, техніка,
    техника, машина, автомобіль, автомобиль, автобус, тролейбус, троллейбус, тз, тс,
    транспортний засіб, транспортное средство, об'єкт/объект ремонту/ремонта/эксплуатации,
    інвентарний/инвентарный/інв/инв #, inventory #""",
    f"""equipment/asset/machine/vehicle name, назва/найменування/наименование {_OF_UNIT},
    державний/держ/государственный/гос/реєстраційний/регистрационный #, номерний знак,
    registration/reg #, license/licence/number plate, TechIdentNo, TIDNR""",
    last="""functional/funct/func location/loc, FLOC, TPLNR, технічне місце, техническое место,
    unit, bus, truck, агрегат, об'єкт, объект, установка, основное средство, основний засіб""",
    maybe="location, id, name, item, system, serial #, VIN, заводський/заводской #, назва",
)
_TYPES = f"""equipment/asset/machine/vehicle/object/unit type/class, type of equipment/vehicle,
    EQART, тип/вид {_OF_UNIT}, тип/вид об'єкта/объекта, вид технического объекта"""
_MODELS = f"""equipment/asset/machine/vehicle model, модель/марка {_OF_UNIT}, make and? model,
    марка і/та/и? модель"""
TYPE = Names(_TYPES, _MODELS, last="model, модель, марка, тип, model #, TYPBZ", maybe="class, вид")
_FLEETS = "fleet name, парк, автопарк, назва/название парку/парка"
_PLACES = """depot, site, SITEID, maintenance/maint plant, SWERK, депо, автоколона, автоколонна,
    підрозділ, подразделение, філія, филиал"""
# A site or a department may or may not be what its owner calls a fleet.
FLEET = Names(_FLEETS, "depot, депо, автоколона, автоколонна", maybe=_PLACES)
FLEET_ITSELF = Names(_FLEETS, last=f"{_PLACES}, name, назва, название, найменування, наименование")
_METER_UNITS = """meter/usage/counter unit/units, одиниця/одиниці/од напрацювання/наробітку,
    единица/единицы/ед наработки"""
UNIT = Names(
    _METER_UNITS,
    """units, unit of measure/measurement, UOM, MEASUREUNITID, одиниця/одиниці,
    одиниця/одиниці/од виміру/вимірювання/вим, единица, единица/единицы/ед измерения/изм""",
)
# In a log, "Type" and "Unit of measure" are as likely to describe the job or the part.
DETAILS = {
    "type": Names(_TYPES, _MODELS, "model, модель", maybe="марка"),
    "fleet": Names(_FLEETS),
    "unit": Names(_METER_UNITS),
}

SUBSYSTEM = Names(
    """subsystem name, підсистема, подсистема, assembly, BAUTL, subassembly, вузол, узел,
    вузол/узел і/та/и/або/или? агрегат/система, агрегат/система вузол/узел,
    failed component/assembly/system/subsystem, maintainable item, subunit,
    несправний вузол, вузол що відмовив, отказавший/неисправный узел,
    назва/найменування/наименование/название вузла/узла/підсистеми/подсистемы""",
    """component, component name, object part, ObjPartCodeText, компонент, агрегат,
    складова частина, составная часть, складальна одиниця, сборочная единица""",
    "system, система",
    maybe="element, елемент, элемент, OTEIL, failure class",
)
PART = Names(
    """part/material/item/stock/catalog/catalogue #/code/id, MATNR, SKU, P_N, артикул,
    каталожний/каталожный/номенклатурний/номенклатурный #,
    #/код запчастини/запчасти/деталі/детали""",
    """spare part?, part name/used, parts used, запчастина, запчасть, запасна частина,
    запасная часть, деталь, номенклатура, назва/найменування/наименование/название
    запчастини/запчасти/деталі/детали""",
    last="material, item, матеріал, материал, name, назва, название, найменування, наименование",
    maybe="material, item, parts, матеріал, материал, запчастини, запчасти",
)
CAUSE_GROUP = Names(
    """cause category/class/type, група/категорія/группа/категория причин/причини/причины"""
)
METER = """odometer/odo reading?, hour meter reading?, meter/counter reading, SMU, SMR,
    одометр, спідометр, спидометр, показник/показники/покази/показання/показание/показания
    одометра/спідометра/спидометра/лічильника/счетчика"""
USAGE = """mileage, kilometrage, engine/operating/running/run/machine hours/hrs, counter,
    пробіг, пробег, кілометраж, километраж, напрацювання, наробіток, наработка, мотогодини,
    мотогодин, моточасы, моточасов, лічильник, счетчик, загальний пробіг, общий пробег"""
DATE = "date, date and/&? time, timestamp, дата, дата і/й/та/и? час/время"
# Cells and titles hold these words too, so they are no sign of the header.
ALSO_IN_CELLS = """автобус, тролейбус, троллейбус, bus, truck, fuel,
    паливо, пальне, топливо, damage, defect, дефект, problem, text, note, notes, примітка,
    примечание, summary, details"""
# "No." and "ID" may count the rows of one file, and the next file would overwrite them.
NOT_SURELY_REF = "id, record id, document, документ, номер"
