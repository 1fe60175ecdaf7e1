"""The DATA argument, with the options that say how to read it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import wraps
from pathlib import Path
from typing import Any

import click

from logitcore import archives
from logitcore.archives.files import Mapping
from logitcore.cli.clock import ticking
from logitcore.cli.flags import PLAIN_FIELDS, parse_setting
from logitcore.cli.output import note
from logitcore.disk import read_bytes
from logitcore.errors import InputError


@dataclass(frozen=True)
class Data:
    """The DATA argument: names of files, folders or an archive, and how to read them."""

    names: tuple[str, ...]
    mapping: Mapping

    def load(
        self, defaults: dict[str, Any] | None = None, need_observations: bool = True
    ) -> archives.Archive:
        """Read the archive and print its notes. `defaults` fill what the mapping leaves open."""
        mapping = self.mapping.with_defaults(defaults or {})
        with ticking("Reading"):
            archive = archives.load(
                *self.names, mapping=mapping, need_observations=need_observations
            )
        note(*archive.notes)
        return archive


def data(command: Callable[..., None], required: bool = True) -> Callable[..., None]:
    """Give the command one argument, `data`, for the files and how to read them."""

    @click.argument("data", nargs=-1, required=required)
    @how_to_read
    @wraps(command)
    def gathered(data: tuple[str, ...], mapping: Mapping, **others: Any) -> None:
        command(data=Data(data, mapping), **others)

    return gathered


def how_to_read(command: Callable[..., None]) -> Callable[..., None]:
    """Give the command one argument, `mapping`, in place of all of these."""

    @click.option("--mapping", type=Path, help="How to read the files, as saved on the Data page.")
    @click.option("--outcome", metavar="COLUMN", help="The column of observations.")
    @click.option("--event", metavar="VALUE", help="The value of the outcome that is the event.")
    @click.option("--ignore", multiple=True, metavar="COLUMN", help="Leave this column out.")
    @click.option("--role", multiple=True, metavar="COLUMN=ROLE", help="Such as run=member.")
    @click.option("--shift", type=int, metavar="N", help="Date the observations N days later.")
    @click.option("--units", multiple=True, metavar="NAME=UNIT", help="Such as prcp=m or t2m=K.")
    @click.option("--accumulated/--not-accumulated", default=None, help="Rain adds up over leads.")
    @click.option("--date-order", type=click.Choice(["dmy", "mdy"]), help="For 03/04/2020.")
    @click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark.")
    @click.option("--encoding", help="Of text files, such as cp1252.")
    @click.option("--sheet", help="Of a workbook.")
    @click.option(
        "--set",
        "settings",
        multiple=True,
        metavar="FIELD=VALUE",
        help="Any other field of a mapping, such as lead=24.",
    )
    @wraps(command)
    def gathered(
        mapping: Path | None,
        outcome: str | None,
        ignore: tuple[str, ...],
        role: tuple[str, ...],
        units: tuple[str, ...],
        settings: tuple[str, ...],
        **others: Any,
    ) -> None:
        saved = Mapping.from_json(read_bytes(mapping)) if mapping else Mapping()
        given = {name: value for name in PLAIN_FIELDS if (value := others.pop(name)) is not None}
        if bad := [unit for unit in units if "=" not in unit]:
            raise InputError(f"--units {bad[0]} names no variable. Write it as in --units prcp=m.")
        if bad := [pair for pair in role if "=" not in pair]:
            raise InputError(f"--role {bad[0]} needs a column and a role, as in --role run=member.")
        columns = saved.columns | dict(pair.rsplit("=", 1) for pair in role)
        given["units"] = saved.units | dict(unit.split("=", 1) for unit in units)
        given["columns"] = (
            columns | dict.fromkeys(ignore, "ignore") | ({outcome: "obs"} if outcome else {})
        )
        how = replace(saved, **given)
        for setting in settings:
            how = parse_setting(setting).applied_to(how)
        command(mapping=how, **others)

    return gathered
