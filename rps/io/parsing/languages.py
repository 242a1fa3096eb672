"""The words that Microsoft Project and its users write in other languages than English."""

import unicodedata

COLUMNS = {
    "id": "nr, n°, vorgang, tâche, tarea, actividad, activité",
    "name": "vorgangsname, bezeichnung, gewerk, nom, nom de la tâche, désignation, nombre, "
    "nombre de tarea, descripción",
    "after": "vorgänger, prédécesseurs, prédécesseur, predecesoras, predecesora, predecesores",
    "days": "dauer, durée, duración",
    "wage": "lohn, tageslohn, salaire, salario, jornal",
    "size": "kolonnenstärke, arbeitskräfte, effectif, effectifs, trabajadores, operarios",
    "quantity": "menge, quantité, cantidad",
    "output": "tagesleistung, rendement, rendimiento",
    "due": "stichtag, échéance, fecha límite",
    "notes": "notizen, bemerkung, bemerkungen, remarques, notas, observaciones",
}
SETTINGS = {
    "units": "einheiten, geschosse, unités, étages, unidades, plantas",
    "start": "projektanfang, anfangstermin, date de début, fecha de comienzo, fecha de inicio",
    "due": COLUMNS["due"],
    "holidays": "feiertage, jours fériés, festivos",
    "hours_per_day": "stunden pro tag, heures par jour, horas por día",
    "days_per_month": "tage pro monat, jours par mois, días por mes",
}
LINK_TYPES = {
    code: english
    for codes in ("FS SS FF SF", "EA AA EE AE", "FD DD FF DF", "FC CC FF CF")
    for code, english in zip(codes.split(), ("FS", "SS", "FF", "SF"), strict=True)
}
# Spelled out because strptime and the calendar module follow the machine's locale.
MONTHS = tuple(
    names.split()
    for names in (
        "january february march april may june july august september october november december",
        "januar februar marz april mai juni juli august september oktober november dezember",
        "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "janner - mrz",
        "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
        "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre "
        "dicembre",
        "januari februari maart april mei juni juli augustus september oktober november december",
        "- - mrt - maj",
        "- - marts - - - - augusti - - - desember",
        "styczen luty marzec kwiecien maj czerwiec lipiec sierpien wrzesien pazdziernik listopad "
        "grudzien",
        "stycznia lutego marca kwietnia maja czerwca lipca sierpnia wrzesnia pazdziernika "
        "listopada grudnia",
        "ocak subat mart nisan may\u0131s haziran temmuz agustos eylul ekim kas\u0131m aral\u0131k",
        "январь февраль март апрель маи июнь июль август сентябрь октябрь ноябрь декабрь",
        "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
        "يناير فبراير مارس أبريل مايو يونيو يوليو أغسطس سبتمبر أكتوبر نوفمبر ديسمبر",
    )
)
DAY_NAMES = tuple(
    names.split()
    for names in (
        "monday tuesday wednesday thursday friday saturday sunday",
        "montag dienstag mittwoch donnerstag freitag samstag sonntag",
        "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
        "lundi mardi mercredi jeudi vendredi samedi dimanche",
        "lunes martes miercoles jueves viernes sabado domingo",
    )
)


def plain_letters(text: str) -> str:
    """Lower case with no accents, and with the ordinary forms of full-width characters."""
    if text.isascii():
        return text.lower()
    parts = unicodedata.normalize("NFKD", text)
    bare = "".join(part for part in parts if not "\u0300" <= part <= "\u036f")
    return unicodedata.normalize("NFC", bare).casefold()
