"""Friction coefficients by the names of the surfaces (MEGALINEAR handbook, Table 3)."""

from functools import cache

from ..errors import InputError, listed, quoted
from ..reading.names import look_up
from ..shipped import CATALOGS
from .tables import read_data_table


@cache
def friction_table() -> dict[str, float]:
    rows = read_data_table(CATALOGS / "friction.csv", "friction", "").rows
    return {row["surfaces"]: row["friction"] for row in rows}


def friction_between(surfaces: str) -> float:
    friction = look_up(surfaces, friction_table(), "friction")
    if friction is None:
        known = listed(friction_table(), "or")
        raise InputError(f"{quoted(surfaces)} is not a number or a listed pair: {known}.")
    return friction
