"""`exdate review`: people's decisions."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from pipeline.cli.options import DEFAULT_DB, Db, Json, Wait, open_store, settings_of
from pipeline.cli.output import plural, print_json, say
from schemas.errors import UsageError
from schemas.limits import DEFAULT_WAIT

if TYPE_CHECKING:
    from pipeline.store.connection import Store
    from schemas.review import Decision

app = typer.Typer(no_args_is_help=True, help="Record, list, approve and withdraw decisions.")

By = Annotated[str, typer.Option("--by", metavar="WHO", help="Your name.")]
Why = Annotated[str, typer.Option("--why", metavar="TEXT", help="The reason, for the audit trail.")]
Numbers = Annotated[list[int], typer.Argument(metavar="NUMBER...", help="As `review list` shows them.")]


class Switch(StrEnum):
    on = "on"
    off = "off"


def _report(store: "Store", decisions: list["Decision"]) -> None:
    from pipeline.cli.event_text import print_decisions
    from pipeline.explain import explain

    print_decisions(decisions)
    if waiting := [str(each.decision_id) for each in decisions if each.state == "awaiting_approval"]:
        say(f"Another person must approve: exdate review approve {' '.join(waiting)} --by WHO", wrap=False)
        return
    with store.reading() as db:
        outcomes = {(o := explain(db, each.notice_no).outcome).event.name: o for each in decisions}
    for name, outcome in outcomes.items():
        status = outcome.status.replace("_", " ")
        ratio = f" with a ratio of {outcome.plan.ratio}" if outcome.plan.ratio else ""
        effect = f", for {plural(outcome.series_count, 'series')}{ratio}" if status in ("applied", "scheduled") else ""
        say(f"After the next `exdate run` or `apply`, {name} is {status}{effect}. {outcome.reason or ''}")
        for command in outcome.remedies if outcome.status != "scheduled" else ():
            say(command, 2, wrap=False)


@app.command("set")
def set_values(
    notice: Annotated[str, typer.Argument(metavar="NOTICE", help="Any notice of the event.")],
    settings: Annotated[list[str], typer.Argument(metavar="NAME=VALUE...", help="docs/review.md lists the names.")],
    by: By,
    why: Why,
    wait: Wait = DEFAULT_WAIT,
    db: Db = DEFAULT_DB,
) -> None:
    """Record a decision. The parsed value stays beside it; the next `run` or `apply` acts on it.

    NAME is a field (effective_date, ratio, isin, contracts, ...), a term (subscription_price, cum_price, ...),
    formula=policy, figures=published|computed, conditions_met=yes|no or accept=FINDING_CODE.

    Example: exdate review set CA240531DE subscription_price=11.90 --by ops --why "See the prospectus"
    """
    from pipeline import review

    asked = settings_of(settings)
    with open_store(db, wait=wait) as store:
        _report(store, review.decide(store, notice, asked, by, why, wait))


@app.command("list")
def list_decisions(
    notice: Annotated[str | None, typer.Argument(metavar="[NOTICE]", help="Only this notice's event.")] = None,
    as_json: Json = False,
    db: Db = DEFAULT_DB,
) -> None:
    """Every decision: who, when, why, and the value before and after.

    Example: exdate review list CA240531DE
    """
    from dataclasses import asdict

    from pipeline.cli.event_text import print_decisions
    from pipeline.explain import explain
    from pipeline.store.decisions import all_decisions

    with open_store(db) as store, store.reading() as connection:
        decisions = explain(connection, notice).decisions if notice else all_decisions(connection)
    if as_json:
        print_json([asdict(decision) for decision in decisions])
    elif decisions:
        print_decisions(decisions)
    else:
        say("No decisions.")


@app.command()
def approve(
    numbers: Numbers,
    by: By,
    why: Annotated[str | None, typer.Option("--why", metavar="TEXT", help="A remark for the audit trail.")] = None,
    wait: Wait = DEFAULT_WAIT,
    db: Db = DEFAULT_DB,
) -> None:
    """Approve another person's decision.

    Example: exdate review approve 7 --by supervisor
    """
    from pipeline import review

    with open_store(db, wait=wait) as store:
        _report(store, review.approve(store, numbers, by, why, wait))


@app.command()
def withdraw(numbers: Numbers, by: By, why: Why, wait: Wait = DEFAULT_WAIT, db: Db = DEFAULT_DB) -> None:
    """Withdraw a decision. It stays on record, and the next apply restates without it.

    Example: exdate review withdraw 7 --by ops --why "Wrong share class"
    """
    from pipeline import review

    with open_store(db, wait=wait) as store:
        _report(store, review.withdraw(store, numbers, by, why, wait))


@app.command("four-eyes")
def four_eyes(
    switch: Annotated[Switch | None, typer.Argument(metavar="[on|off]", help="Leave out to see the setting.")] = None,
    by: Annotated[str | None, typer.Option("--by", metavar="WHO", help="Your name.")] = None,
    wait: Wait = DEFAULT_WAIT,
    db: Db = DEFAULT_DB,
) -> None:
    """With four-eyes on, a decision counts only once another person approves it.

    Example: exdate review four-eyes on --by supervisor
    """
    from pipeline import review

    if switch and not by:
        raise UsageError("Say who switches it: --by WHO.")
    with open_store(db, create=switch is not None, wait=wait) as store:
        if switch and by:
            review.set_four_eyes(store, switch is Switch.on, by, wait)
        with store.reading() as connection:
            say(f"Four-eyes is {'on' if review.four_eyes(connection) else 'off'}.")
