"""Reads a price list: a table with `part` and `price`, and optionally `stock` and `currency`."""

import re
import unicodedata
from collections.abc import Iterator
from typing import TypeVar

from ..catalog.loading import Catalog
from ..catalog.markings import read_marking
from ..errors import InputError, listed, quoted
from ..keys import read_quantity
from ..reading.numerals import DecimalMark, plain
from ..reading.tables import Cell, Column, Row, Table, cell_text, read_table, snake_case, split_unit
from ..reading.text import Source
from ..reading.units import INCH_MM
from ..reading.user_columns import near_miss
from . import Listing, pulley_name, sold_by_the_metre
from .price_list import BeltKey, PriceList

_COLUMNS = {
    "part": "part part_number part_no part_name",
    "price": "price unit_price",
    "stock": "stock in_stock",
    "currency": "currency",
}
_HEADINGS = {heading: name for name, headings in _COLUMNS.items() for heading in headings.split()}
_SIGNS = {"€": "EUR", "£": "GBP", "US$": "USD", "₹": "INR", "ZŁ": "PLN", "KČ": "CZK", "FR": "CHF", "EURO": "EUR"}
_CODES = "EUR USD GBP CHF JPY CNY RMB CAD AUD NZD SEK NOK DKK PLN CZK HUF RON INR BRL MXN ZAR TRY KRW SGD HKD KR"
_DOLLARS = {"USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN"}
_NO_PRICE = {"", "-", "n/a", "na", "poa", "p.o.a.", "on request", "tbd", "call"}

Key = TypeVar("Key")


def _recognise(heading: str) -> Column:
    name, unit = split_unit(heading)
    words = snake_case(name)
    if words.startswith("price_") and _currency(words[6:]):
        words, unit = "price", words[6:]
    elif not unit:
        unit = "".join(char for char in heading if unicodedata.category(char) == "Sc")
    return Column(heading, _HEADINGS.get(words), unit)


def _currency(text: str) -> str | None:
    word = text.strip(" .").upper()
    if word in _SIGNS or word in _CODES.split():
        return _SIGNS.get(word, word)
    return word if re.fullmatch(r"[A-Z]{0,2}\W", word) and unicodedata.category(word[-1]) == "Sc" else None


def _price(cell: Cell, mark: DecimalMark) -> tuple[float, str | None]:
    currency = None
    if isinstance(cell, str):
        match = re.fullmatch(r"(-?)([^\d-]*?)(-?[.,]?\d(?:.*\d)?)(?:[.,]-)?(\D*)", plain(cell)[:100])
        sign = (match[2] + match[4]).strip() if match else ""
        currency = _currency(sign)
        if not match or (sign and not currency):
            raise InputError(f"{quoted(cell)} is not a price.")
        cell = match[1] + match[3]
    price = read_quantity(cell, mark=mark)
    if price < 0:
        raise InputError(f"must be at least 0, not {price:g}.")
    return price, currency


def read_price_list(source: Source, catalog: Catalog) -> PriceList:
    table = read_table(source, _recognise, "the columns part and price")
    for column in table.columns:
        if not column.name and (meant := near_miss(column.heading, [c for c in _COLUMNS if table.index(c) is None])):
            raise InputError(f"the column {quoted(column.heading)} looks like {meant}. Rename it.", where=table.name)
    for name in ("part", "price"):
        if table.index(name) is None:
            raise InputError("this column is missing.", name, table.name)
    prices = PriceList(notes=list(table.notes))
    profiles = _pulley_profiles(catalog)
    pulleys: dict[tuple[str, int, float], Listing] = {}
    unmatched, unpriced, doubled, currencies = [], [], [], {}
    for row, part, price, stock, signs in _lines(table):
        belts = list(_belts(part, catalog))
        pulley = None if belts else _pulley(part, profiles, catalog)
        if not belts and not pulley:
            unmatched.append(f"{quoted(part)} (row {row.number})")
            continue
        if price is None:
            unpriced.append(f"{quoted(part)} (row {row.number})")
            continue
        currencies |= {sign: row for sign in signs if sign not in currencies}
        prices.limits_stock |= stock is not None
        again = [_enter(prices.belts, key, Listing(part, price, key[2], stock)) for key in belts]
        if pulley:
            again.append(_enter(pulleys, pulley[0], Listing(pulley[1], price, pulley[0][2], stock)))
        if any(again):
            doubled.append(f"{quoted(part)} (row {row.number})")
    for (profile, teeth, _), listing in sorted(pulleys.items(), key=lambda item: (item[1].price, item[0])):
        prices.listed_pulleys.setdefault((profile, teeth), []).append(listing)
    prices.currency = _one_currency(currencies, table)
    for lines, what in (
        (unmatched, "match no part"),
        (unpriced, "have no price, so their parts are not offered"),
        (doubled, "repeat a part, which takes its lowest price"),
    ):
        if lines:
            more = f", and {len(lines) - 3} more" if len(lines) > 3 else ""
            prices.notes.append(f"{table.name}: {len(lines)} line(s) {what}: {', '.join(lines[:3])}{more}.")
    if not prices.belts:
        example = f" The first line that matches no part is {unmatched[0]}." if unmatched else ""
        raise InputError(f"prices no known belt. Name belts as 1600 PLT8 12.{example}", where=table.name)
    if not pulleys:
        prices.notes.append(f"{table.name} lists no pulleys, so cost is that of the belt alone.")
    return prices


def _lines(table: Table) -> Iterator[tuple[Row, str, float | None, float | None, list[str]]]:
    mark = table.decimal_mark(lambda name: name in ("price", "stock"))
    places = {name: table.index(name) for name in _COLUMNS}
    headed = _currency(table.columns[places["price"] or 0].unit)
    for row in table.rows:
        cells = {name: "" if i is None else row.cells[i] for name, i in places.items()}
        part, key = cell_text(cells["part"]), None
        price, stock, sign = None, None, None
        try:
            if row.fault:
                raise InputError(row.fault)
            key = "price"
            if cell_text(cells[key]).lower() not in _NO_PRICE and re.search(r"\d", part):
                price, sign = _price(cells[key], mark)
            key = "stock"
            if cells[key] != "" and price is not None and (stock := read_quantity(cells[key], mark=mark)) < 0:
                raise InputError(f"must be at least 0, not {stock:g}.")
        except InputError as error:
            raise error.at(table.place(row), key) from None
        named = cell_text(cells["currency"])
        yield row, part, price, stock, [x for x in (headed, sign, _currency(named) or named.upper()[:12]) if x]


def _one_currency(rows: dict[str, Row], table: Table) -> str:
    if _DOLLARS & rows.keys():
        rows.pop("$", None)
    if len(rows) > 1:
        raise InputError(f"the list mixes {listed(rows)}.", "currency", table.place(list(rows.values())[1]))
    return next(iter(rows), "")


def _enter(listings: dict[Key, Listing], key: Key, listing: Listing) -> bool:
    """Keeps the cheaper of two lines for one part, and says whether there were two."""
    old = listings.get(key)
    if old and old.price == listing.price and old.stock is not None and listing.stock is not None:
        listings[key] = old._replace(stock=old.stock + listing.stock)
    elif old is None or (listing.stock == 0, listing.price) < (old.stock == 0, old.price):
        listings[key] = listing
    return old is not None


def _belts(part: str, catalog: Catalog) -> Iterator[BeltKey]:
    try:
        marking = read_marking(part, catalog)
    except InputError:
        return
    for family in filter(marking.names, marking.families):
        try:
            teeth, width = marking.size(family)
        except InputError:
            continue
        if width and (teeth is None) == sold_by_the_metre(family):
            yield from ((family.id, teeth, width, joined) for joined in (False, True) if marking.suits(family, joined))


def _pulley_profiles(catalog: Catalog) -> dict[str, str]:
    """For each way of writing a pulley's profile, a family that runs on it."""
    profiles: dict[str, str] = {}
    for names in ("pulley_profile", "codes", "generic_codes"):
        for family in catalog.families.values():
            value = getattr(family.settings, names)
            for code in [value] if isinstance(value, str) else value:
                profiles.setdefault(code.upper().replace(" ", ""), family.id)
    return profiles


def _pulley(part: str, profiles: dict[str, str], catalog: Catalog) -> tuple[tuple[str, int, float], str] | None:
    match = re.fullmatch(r"(\d{1,3})(?:[TZ](?=[\s-]))?[\s-]*(.+?)[\s-]+(\d{1,3}(?:[.,]\d+)?)", plain(part[:99]).upper())
    id = match and profiles.get(re.sub(r"[\s-]", "", match[2]).replace(",", "."))
    if not match or not id:
        return None
    family, teeth, width = catalog.families[id], int(match[1]), float(match[3].replace(",", "."))
    if family.settings.inch_codes and len(match[3]) == 3 and match[3].isdigit():
        width = min(family.widths_mm, key=lambda standard: abs(standard - width * INCH_MM / 100))
    profile = family.settings.pulley_profile
    if not any(f.settings.pulley_profile == profile and teeth in f.pulley_teeth for f in catalog.families.values()):
        return None
    return (profile, teeth, width), pulley_name(family, teeth, width)
