"""The names of months and weekdays in English, Ukrainian and Russian."""

import re

_NAMES = (
    "january січень січня январь января",
    "february лютий лютого февраль февраля",
    "march березень березня март марта",
    "april квітень квітня апрель апреля",
    "may травень травня май мая",
    "june червень червня июнь июня",
    "july липень липня июль июля",
    "august серпень серпня август августа",
    "september вересень вересня сентябрь сентября",
    "october жовтень жовтня октябрь октября",
    "november листопад листопада ноябрь ноября",
    "december грудень грудня декабрь декабря",
)
# No two months begin with the same three letters, so any longer start of a name will do.
MONTHS = {
    name[:length]: number
    for number, names in enumerate(_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_WEEKDAY = (
    "(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|пн|вт|ср|чт|пт|сб|нд|вс"
    "|понеділок|вівторок|середа|четвер|п['’ʼ]?ятниця|субота|неділя"
    "|понедельник|вторник|среда|четверг|пятница|суббота|воскресенье"
)
# What a date can do without: its weekday, the word for "year", and quotes around the day.
ORNAMENTS = re.compile(
    rf"^(?:{_WEEKDAY})\.?,? |,? \(?(?:{_WEEKDAY})\b\.?\)?"
    r"|(?<=\d\d) ?(?:року|рік|года|год|р|г)\b\.?|[«»\"“”]|(?<=\d)-(?:го|е)\b"
)
