"""The words in which people state a measure, in lower case and without accents."""

from rps.io.parsing.languages import plain_letters


def _by_word(groups: dict[str, str]) -> dict[str, str]:
    return {word: key for key, words in groups.items() for word in plain_letters(words).split()}


PERIODS = _by_word(
    {
        "minute": "min mins minute minutes minuten minuto minutos",
        "hour": "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur uren "
        "\u0447 \u0447\u0430\u0441 часы часов 小时 時間 시간 ساعة ساعات saat godz "
        "ora godzin godziny часа 工时 个工时 工時 timmar timer",
        "day": "d dy dys day days wd wds workday workdays shift shifts diem t tag tage tagen at "
        "arbeitstag arbeitstage j jr jrs jour jours dia dias giorni dagen dagar "
        "дн дни день дней 天 日 일 يوم أيام gun dni "
        "giorno dag dage dager dzien dn дня 工作日 个工作日 個工作日 日間 يوما",
        "week": "w wk wks week weeks woche wochen wo sem semaine semaines semana semanas weken "
        "settimane veckor нед недели недель неделю 周 週 주 أسبوع أسابيع hafta tyg tygodnie "
        "settimana sett vecka tydz tydzien tygodni неделя 週間",
        "fortnight": "fortnight fortnights",
        "month": "mo mos mon mons mth mths month months monat monate monaten mois ms mes meses "
        "mesi maanden мес месяц месяцы месяцев месяца mese maand mies 月 个月 개월 شهر أشهر",
        "quarter": "quarter quarters qtr",
        "year": "y yr yrs year years annum jahr jahre an ans annee annees ano anos",
    }
)
SHORTHAND = {
    word: phrase
    for phrase, words in {
        "per hour": "hourly ph",
        "per day": "daily",
        "per week": "weekly pw",
        "per fortnight": "fortnightly",
        "per month": "monthly pcm",
        "per quarter": "quarterly",
        "per year": "yearly annual annually pa",
        "worker hour": "mh mhr mhrs manhour manhours",
        "worker day": "md manday mandays persondays manntag manntage personentage",
        "elapsed minute": "emin emins",
        "elapsed hour": "eh ehr ehrs ehour ehours fstd fh",
        "elapsed day": "ed edy eday edays cd ft ftag ftage kt kalendertag kalendertage je jre "
        "dt diat diast",
        "elapsed week": "ew ewk ewks eweek eweeks fw fwoche fwochen semt",
        "elapsed month": "emo emon emons emonth emonths fmonat fmonate",
    }.items()
    for word in words.split()
}
ROLES = _by_word(
    {
        "per": "per pro par por each",
        "elapsed": "elapsed calendar cal fortlaufende ecoule ecoules ecoulee ecoulees calendaire "
        "calendaires transcurrido transcurridos transcurrida transcurridas naturales calendario",
        "worker": "worker workers man men person persons people head heads operative operatives "
        "labour labor labourer labourers laborer laborers pax mann personen arbeiter ouvrier "
        "ouvriers personne personnes persona personas trabajador trabajadores",
        "crew": "crew crews gang gangs team teams kolonne equipe cuadrilla",
        "unit": "unit units floor floors storey storeys story stories level levels section "
        "sections house houses zone zones plot plots",
        "total": "total overall all cumulative lump sum",
        "filler": "in of en x the work working business ouvre ouvres ouvrables laborables habiles "
        "late delay whole one",
        # They say something of a value, but not what it is measured in.
        "remark": "approx approximate est estimate estimated planned plan original optional "
        "required avg average typical max net gross incl including excl excluding vat tax no nr "
        "number count date or and fs ss ff sf id ids lag lags names rate cost prices "
        "from start after since none full",
    }
)
FACTORS = {
    word: factor
    for factor, words in {
        100: "hundred hundreds",
        1_000: "k 000 000s 1000 1000s thousand thousands tsd tausend milliers miles",
        100_000: "lakh lakhs",
        1_000_000: "mn mio million millions millionen millones",
        10_000_000: "crore crores",
        1_000_000_000: "bn billion billions",
    }.items()
    for word in words.split()
}
SIZES = _by_word(
    {
        "m": "m lm lfm metre metres meter meters",
        "m2": "m2 sqm qm",
        "m3": "m3 cum cbm",
        "km": "km",
        "mm": "mm",
        "ha": "ha",
        "t": "t tonne tonnes ton tons",
        "kg": "kg",
        "ft": "ft lf feet",
        "ft2": "ft2 sf sqft",
        "ft3": "ft3 cf",
        "yd2": "yd2 sy",
        "yd3": "yd3 cy",
        "": "nr no ea each pcs pieces item items stk ls",
    }
)
"""What a quantity is measured in."""
CURRENCIES = {
    sign: frozenset(codes.split())
    for sign, codes in {
        "$": "usd cad aud sgd nzd hkd twd mxn brl",
        "€": "eur",
        "euro": "eur",
        "euros": "eur",
        "£": "gbp egp",
        "¥": "jpy cny",
        "₹": "inr",
        "₩": "krw",
        "₪": "ils",
        "₺": "try",
        "₽": "rub",
        "rm": "myr",
        "kr": "sek nok dkk isk",
        **{code: code for code in ("chf", "aed", "sar", "qar", "zar", "pln", "czk")},
    }.items()
}
CURRENCIES |= {code: frozenset([code]) for codes in CURRENCIES.values() for code in codes}
"""For each sign or code, the currencies that it may stand for."""
