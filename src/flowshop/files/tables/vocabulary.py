"""The words that tables use, in the form that `words` gives: no case, accents or punctuation."""

import re
import unicodedata
from functools import lru_cache

from flowshop.files.tables.sheet import Cell, Verbatim

_LONGEST_LABEL = 200


def words(cell: Cell) -> str:
    """Fold a label for comparison: "Due_Date", "dueDate" and "DUE DATE:" are all "due date"."""
    return _fold(cell[:_LONGEST_LABEL]) if type(cell) is str else ""


def key(name: str) -> str:
    """Fold a name so that any spelling of it finds it."""
    folded = "" if isinstance(name, Verbatim) else words(name).replace(" ", "")
    return folded or name


@lru_cache(maxsize=4096)
def _fold(text: str) -> str:
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).replace("#", " no ")
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text.casefold()))


def phrases(text: str) -> tuple[str, ...]:
    """Fold a list of phrases with commas between them."""
    return tuple(map(_fold, text.split(",")))


def _set(text: str) -> frozenset[str]:
    return frozenset(phrases(text))


IDENTIFIER = _set("id, no, nr, num, number, name, code, ref, reference, nummer, index, key")

# The earlier a word stands, the better its column names the jobs.
JOB = phrases(
    "job, jobs, order, orders, work order, production order, shop order, sales order, wo, po, "
    "auftrag, auftrags, auftragsnummer, auftragsnr, fertigungsauftrag, commande, ordre, of, "
    "pedido, orden, ordem, ordine, commessa, zlecenie, zadanie, zakázka, opdracht, sipariş, "
    "заказ, работа, 订单, 工件, 作业, ジョブ, 작업, task, tâche, tarea, tarefa, trabajo, lavoro, "
    "name, nom, nombre, nome, nazwa, id, ticket, lot, batch, item, product, part, article, sku, "
    "artikel, teil, produkt, produit, producto, j, no, nr, num, number, nummer, lp, pos"
)
MACHINE = phrases(
    "machine, machines, maschine, máquina, macchina, maszyna, stroj, станок, 机器, work center, "
    "work centre, workcenter, workstation, arbeitsplatz, resource, station, equipment, stage, "
    "poste, operation, op, process, step, arbeitsgang"
)
STEP = _set("step, sequence, seq, position, pos, operation, op, stage, op seq, arbeitsgang")
FIELDS = {
    "family": _set(
        "family, job family, product family, setup family, setup group, changeover family, "
        "familie, famille, familia, famiglia, rodzina"
    ),
    "release": _set(
        "release, released, ready, arrival, available, available from, earliest start, "
        "not before, r j, rj, releasedate, freigabe, frühester start"
    ),
    "due": _set(
        "due, duedate, deadline, delivery date, ship date, ship by, need by, d j, dj, fällig, "
        "fälligkeit, termin, liefertermin, lieferdatum, échéance, date limite, fecha de entrega, "
        "scadenza, prazo, срок, 交期, 納期"
    ),
    "weight": _set("weight, weights, job weight, priority weight, w j, wj, gewichtung"),
}
FIELD_ENDINGS = _set("date, dates, time, times, datetime, date time, at, by, on, id, name")
FIELD_OWNERS = _set("job, order, customer, requested, promised, planned, material, part")

SETUP = phrases(
    "setup time, setup times, set up time, setuptime, setup, setups, set up, make ready, "
    "changeover time, changeover, rüstzeit, ruestzeit, rüsten, réglage, przezbrojenie, наладка, "
    "s/u, omsteltijd, ställtid, attrezzaggio, seřízení"
)
PROCESSING = phrases(
    "processing time, processing times, process time, proc time, run time, operation time, "
    "cycle time, runtime, processing, process, proc, run, duration, time, times, "
    "bearbeitungszeit, bearbeitung, dauer, zeit, durée, temps, duración, tiempo, tempo, czas, "
    "время, pt, p, t"
)

TOTAL = _set(
    "total, totals, grand total, subtotal, sub total, sum, sums, summe, gesamt, gesamtsumme, "
    "gesamtzeit, zwischensumme, gesamtergebnis, ergebnis, totaal, totale, totalt, totaux, somme, "
    "suma, summa, soma, razem, celkem, összesen, toplam, итого, всего, 合计, 总计, 合計, 합계, Σ"
)
STATISTIC = _set(
    "average, avg, mean, median, min, max, minimum, maximum, count, std, stdev, all, overall, "
    "load, makespan, durchschnitt, mittelwert, anzahl, moyenne, promedio"
)
REMARK = _set(
    "note, notes, remark, remarks, comment, comments, source, exported, printed, generated, "
    "created, updated, prepared, approved, author, page, rows, records, end, eof, hinweis, stand"
)

# A header that ends in one of these is no machine, whatever comes first.
NO_MACHINE_ENDING = (
    (IDENTIFIER - {"key"})
    | TOTAL
    | _set("quantity, qty, count, price, cost, costs, amount, value, date, size, pcs, priority")
    | _set("speed, rate, temperature")
)
# A header made only of these is no machine.
NO_MACHINE = (
    NO_MACHINE_ENDING
    | STATISTIC - {"load"}
    | REMARK
    | frozenset(JOB) - {"j"}
    | _set(
        "customer, client, supplier, description, status, type, category, colour, color, material, "
        "pieces, units, unit, copies, pages, sheets, length, width, height, depth, thickness, "
        "diameter, area, volume, mass, kg, week, year, month, day, shift, prio, rank, sequence, "
        "seq, position, row, line, level, unnamed, start, completion, finished, lateness, "
        "tardiness, slack, lead, flow, revenue, profit, margin, discount, zip, postcode, phone, "
        "parts, items, pallets, boxes, cartons, sq, ft, urgency, importance, penalty, rush, "
        "late, days, temp, scrap, yield, "
        "version, revision, rev, drawing, per, ordered, net, gross, demand, stock, done, group, "
        "menge, stück, stückzahl, losgröße, preis, kunde, kundennummer, artikelnummer, kw, "
        "priorität, gewicht, bemerkung, quantité, qté, prix, cantidad, precio, cliente, quantità, "
        "quantidade, aantal, antal, ilość, cena, množství, počet, adet, количество, 数量, 수량"
    )
)

UNITS = {
    word: seconds
    for seconds, names in {
        0.001: "ms, msec, milliseconds",
        1: "s, sec, secs, second, seconds, sek, sekunden, secondes, segundos, сек, 秒",
        60: "m, min, mins, minute, minutes, minuten, minutos, minuti, minuty, mn, мин, 分, 分钟",
        3600: "h, hr, hrs, hour, hours, std, stunden, heures, horas, ore, godz, hod, ч, 小时, 時間",
        86400: "d, day, days, tage, jours, días",
        604800: "weeks, wochen, semaines, semanas",
    }.items()
    for word in phrases(names)
}
CLOCKS = dict.fromkeys(phrases("h:mm, hh:mm, h:mm:ss, hh:mm:ss, h:min, h:m"), "h:mm") | (
    dict.fromkeys(phrases("m:ss, mm:ss, min:sec, min:s, m:s"), "m:ss")
)
OTHER_UNITS = frozenset(
    re.findall(r"\S+", "kg g t lb lbs mm cm m2 m3 l ml pcs pc pieces stk units % € $ £ eur usd gbp")
)

# What exports write for "nothing here", and what people write for "not known yet".
NOTHING = frozenset(
    {"", "-", "--", "\u2013", "\u2014", "na", "n/a", "nan", "nat", "<na>", "none", "null", "\\n"}
)
UNKNOWN = frozenset({"tbd", "tbc", "tba", "todo", "?", "??", "???", "inf", "-inf", "infinity"})
