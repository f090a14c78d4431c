"""Whether a catalogue folder is whole: its settings, and the tables that each family's method needs."""

import re
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError, did_you_mean, listed
from ..methods import method_named
from .family import Family
from .loading import COST_FILE, Catalog, faults_of, read_families
from .physics import table_faults
from .settings import CostFits, read_settings


def checked_catalog(folder: Path, base: Catalog) -> tuple[Catalog, list[str], list[InputError]]:
    """`base` with the folder on top, the ids found there, and every fault."""
    if not folder.is_dir():
        raise InputError("there is no such folder.", where=str(folder))
    faults: list[InputError] = []
    own = read_families(folder, base.families, faults)
    costs = base.own_costs
    if (folder / COST_FILE).exists():
        try:
            costs = read_settings(folder / COST_FILE, CostFits)
        except InputError as error:
            faults += faults_of(error)
    elif not own and not faults:
        raise InputError("holds no family.toml, and no folder with one.", where=str(folder))
    catalog = Catalog((base.families | own).values(), costs)
    for family in own.values():
        faults += _family_faults(family, catalog)
    for family in catalog.families.values():
        name = family.settings.cost_class
        if name and name not in catalog.costs.belts:
            where = family.folder / "family.toml" if family.id in own and family.folder else folder / COST_FILE
            cause = f"{name} has no cost formula. There are {listed(catalog.costs.belts)}."
            faults.append(InputError(cause, "cost_class", str(where)))
    return catalog, list(own), list({str(fault): fault for fault in faults}.values())


def _family_faults(family: Family, catalog: Catalog) -> list[InputError]:
    where = f"{family.folder}/family.toml"
    faults = []
    for name in family.settings.tables:
        try:
            faults += table_faults(name, family.table(name), family)
        except InputError as error:
            faults += faults_of(error)
    try:
        faults += [InputError(cause, key, where) for key, cause in _setting_faults(family, catalog)]
        if not faults:
            faults += _missing_figures(family)
    except InputError as error:
        faults.append(error.at(where, "method"))
    return faults


def _setting_faults(family: Family, catalog: Catalog) -> Iterator[tuple[str, str]]:
    settings, limits = family.settings, family.limits
    method = method_named(settings.method)
    if not re.fullmatch(r"[\w.+-]+", family.id):
        yield "id", "the folder's name is the family's id: use letters, digits, points and hyphens."
    for kind in settings.kinds:
        if kind not in method.KINDS:
            yield "kinds", f"method {settings.method} serves {listed(method.KINDS)}, not {kind}."
    for table in method.TABLES:
        if not family.has(table):
            yield f"tables.{table}", f"is missing; method {settings.method} needs it."
    for name, required in method.PARAMETERS.items():
        if required and not settings.parameters.get(name):
            yield f"parameters.{name}", f"is missing; method {settings.method} needs it."
    for name in settings.parameters.keys() - method.PARAMETERS.keys():
        yield f"parameters.{name}", f"is not a known parameter.{did_you_mean(name, method.PARAMETERS)}"
    if family.has("widths") and not settings.cost_class:
        yield "cost_class", f"is missing. Take the nearest of {listed(catalog.costs.belts, 'or')}."
    if not family.has("pulleys") and not limits.min_teeth and settings.kinds != ("motion",):
        yield "limits.min_teeth", "is missing, and there is no pulleys table."
    if (limits.min_teeth or 0) > (limits.max_teeth or 120) and not family.has("pulleys"):
        yield "limits.max_teeth", "is less than min_teeth."
    low, high = limits.min_temperature_c, limits.max_temperature_c
    if (low is None) != (high is None) or (low is not None and high is not None and low >= high):
        yield "limits.max_temperature_c", "needs a lower min_temperature_c with it."
    if "omega" in settings.kinds and not limits.omega_span_widths:
        yield "limits.omega_span_widths", "is missing; omega drives need it."
    if settings.upgrade_to and settings.upgrade_to not in catalog.families:
        yield "upgrade_to", f"is not a known family.{did_you_mean(settings.upgrade_to, catalog.families)}"
    if family.has("widths") and "{width}" not in settings.marking:
        yield "marking", "needs {width}."
    if family.has("lengths") and "{length}" not in settings.marking and "{teeth}" not in settings.marking:
        yield "marking", "needs {length}."


def _missing_figures(family: Family) -> Iterator[InputError]:
    """The cells that the family's method cannot rate without."""
    method = method_named(family.settings.method)
    for kind in family.settings.kinds:
        for name, column in method.figures_needed(kind):
            table = family.table(name) if family.has(name) else None
            for i, row in enumerate(table.rows if table else []):
                if table and column not in row:
                    yield table.fault(i, column, f"is missing; method {family.settings.method} needs it.")
