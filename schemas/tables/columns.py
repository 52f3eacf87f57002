"""Column types, and shorthand that makes every column carry its description."""

from decimal import Decimal
from typing import Any, get_args

import sqlalchemy as sa
from sqlalchemy.types import TypeDecorator, TypeEngine, UserDefinedType

from schemas.limits import SIGNIFICANT_DIGITS
from schemas.numbers import printed, shortest

metadata = sa.MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
    }
)


def exact(value: float | int | str | Decimal) -> Decimal:
    """A number from either database. SQLite's doubles give back the 15 digits that went in."""
    return Decimal(f"{value:.{SIGNIFICANT_DIGITS}g}" if isinstance(value, float) else value)


class _Numeric(UserDefinedType[Any]):
    """NUMERIC without SQLAlchemy's detour through float."""

    cache_ok = True

    def get_col_spec(self, **_: object) -> str:
        return "NUMERIC"


class Exact(TypeDecorator[Decimal]):
    """Compares and sorts as a number in a plain SQL shell, and comes back as the same Decimal."""

    impl = _Numeric
    cache_ok = True

    def process_bind_param(self, value: Decimal | None, dialect: sa.Dialect) -> str | None:
        return None if value is None else shortest(value)

    def process_result_value(self, value: Any, dialect: sa.Dialect) -> Decimal | None:
        return None if value is None else exact(value)


class Printed(TypeDecorator[Decimal]):
    """A notice's figure as text, since it is checked at the precision it was printed with. Views cast it."""

    impl = sa.Text
    cache_ok = True

    def process_bind_param(self, value: Decimal | None, dialect: sa.Dialect) -> str | None:
        return None if value is None else printed(value)

    def process_result_value(self, value: Any, dialect: sa.Dialect) -> Decimal | None:
        return None if value is None else Decimal(value)


# Only a column declared INTEGER is SQLite's row id.
Whole = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
Type = type[TypeEngine[Any]] | TypeEngine[Any]


def table(name: str, description: str, *items: sa.schema.SchemaItem) -> sa.Table:
    columns_first = sorted(items, key=lambda item: not isinstance(item, sa.Column))
    return sa.Table(name, metadata, *columns_first, info={"description": description})


def key(name: str, description: str, type_: Type = Whole, refers: str | None = None) -> sa.Column[Any]:
    """Ids are given out by the one writer that holds the store's lock."""
    foreign = [sa.ForeignKey(refers)] if refers else []
    return sa.Column(name, type_, *foreign, primary_key=True, autoincrement=False, doc=description)


def required(name: str, description: str, type_: Type = sa.Text, refers: str | None = None) -> sa.Column[Any]:
    return sa.Column(name, type_, *([sa.ForeignKey(refers)] if refers else []), nullable=False, doc=description)


def optional(name: str, description: str, type_: Type = sa.Text, refers: str | None = None) -> sa.Column[Any]:
    return sa.Column(name, type_, *([sa.ForeignKey(refers)] if refers else []), doc=description)


def one_of(column: str, literal: object) -> sa.CheckConstraint:
    return sa.CheckConstraint(" OR ".join(f"{column} = '{value}'" for value in get_args(literal)), name=column)


def run_id(description: str = "The run that recorded it") -> sa.Column[Any]:
    return required("run_id", description, Whole, "runs.run_id")


def series_key() -> list[sa.Column[Any]]:
    return [
        required("market", "london, amsterdam, brussels, paris, lisbon, oslo, milan or eurex"),
        required("contract_code", "The exchange's code for the contract"),
        required("expiry", "Expiry day", sa.Date),
        optional("put_call", "C or P; null for a future"),
        optional("strike", "Exercise price; null for a future", Exact),
        optional("version", "The series' version, where the market keeps one", sa.Integer),
    ]


def series_terms() -> list[sa.Column[Any]]:
    return [
        *series_key(),
        required("kind", "option, future or dividend_future"),
        required("isin", "The underlying share"),
        required("lot_size", "Shares per contract", Exact),
        required("currency", "Currency of the strike and prices; GBX is pence"),
        optional("open_interest", "Open contracts", Whole),
    ]
