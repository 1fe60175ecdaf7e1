"""Try each service with one small request, and report what it found.

Nothing is cached or asked twice. The ensemble may take three minutes to answer.
"""

import click

from logitcore.archives.services import health_checks
from logitcore.cli.output import echo
from logitcore.errors import InputError


@click.command()
def check() -> None:

    def announce(started: health_checks.HealthCheck) -> None:
        echo(f"{started.title}, at {started.service.address}")
        echo(f"  expected  {started.expected}")

    verdicts: dict[str, list[str]] = {"ok": [], "unsure": [], "failed": []}
    for result in health_checks.results(announce):
        echo(f"  found     {result.found}")
        echo(f"  {result.verdict:9} after {result.seconds:.1f} s")
        verdicts[result.verdict].append(result.check.title)
    total = len(health_checks.CHECKS)
    if failed := verdicts["failed"]:
        raise InputError(f"{len(failed)} of {total} checks failed: {'; '.join(failed)}.")
    unsure = " The rest answered, but lack the example asked for." * bool(verdicts["unsure"])
    echo(f"{len(verdicts['ok'])} of {total} checks passed.{unsure}")
