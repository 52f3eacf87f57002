"""`exdate show`: one event as text."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from pipeline import steps
from pipeline.cli.output import heading, plural, say, table
from pipeline.cli.parsing import cite
from pipeline.explain import Explained
from pipeline.record import adjustment_values
from schemas.expression import write
from schemas.numbers import shortest
from schemas.review import Decision
from schemas.series import PositionEffect

_SAID_IN_THE_TITLE = ("notice_no", "company", "market", "event_types", "stage", "issue_date", "references", "formulas")


def print_event(explained: Explained, asked: Mapping[str, str], most: int | None) -> None:
    outcome, event, stated = explained.outcome, explained.event, explained.event.stated
    kinds = ", ".join(stated.event_types).replace("_", " ")
    say(f"{event.name}  {stated.company or ''}  {kinds}  {stated.market or ''}", wrap=False)
    if asked:
        say(f"What if {' '.join(f'{name}={value}' for name, value in asked.items())}? Nothing is stored.")
    status = f"Status{' would be' if asked else ''}: {outcome.status if asked else explained.status}"
    say(f"{status}. {'' if outcome.blocking else outcome.reason or ''}")
    if explained.awaits_apply and not asked:
        say("New facts await `exdate apply`; this is what it will give.")
    _print_findings(explained)
    heading("Notices")
    readings = (*event.notices, *event.copies)
    table(
        None,
        [
            (
                f.name,
                f.notice.issue_date and f"issued {f.notice.issue_date}",
                f.notice.stage,
                f.carrier,
                f"source {f.sha256[:8]}",
            )
            for f in readings
        ],
        2,
    )
    _print_values(explained)
    _print_calculation(explained)
    if outcome.adjustments:
        in_force = explained.status in ("applied", "no_adjustment") and not asked and not explained.awaits_apply
        heading(f"{'Effect on' if in_force else 'Preview for'} {plural(outcome.series_count, 'series')}")
        if outcome.blocking:
            say("These figures rest on what is in doubt. Try each answer with --set NAME=VALUE.", 2)
        print_adjustments([adjustment_values(outcome, *pair) for pair in outcome.adjustments], most)
    elif outcome.status in ("applied", "scheduled") and not outcome.needs:
        heading("None of your series is affected.")
    if outcome.effects:
        heading("Positions")
        rows = [(e.account, e.series.label(), e.old_quantity, e.new_quantity, _cash(e)) for _, e in outcome.effects]
        table(("account", "series", "old", "new", "cash"), rows[:most], 2)
        _left_out(rows, most)
    if explained.decisions:
        heading("Decisions")
        print_decisions(explained.decisions, 2)


def _cash(effect: PositionEffect) -> str:
    return "not known" if effect.cash is None else f"{effect.series.currency} {shortest(effect.cash, 2)}"


def _print_findings(explained: Explained) -> None:
    if explained.findings:
        heading("Findings")
    for raised in explained.findings:
        say(f"{raised.finding.severity}: {raised.finding.code}: {raised.finding.message}", 2)
        for place in raised.finding.places[:4]:
            say(f"{raised.filed.name}, {cite(raised.filed.notice, place.evidence)}", 4, wrap=False)
    if remedies := explained.outcome.remedies:
        heading("To resolve")
        for command in remedies:
            say(command, 2, wrap=False)


def _print_values(explained: Explained) -> None:
    heading("Values")
    rows, orders = [], []
    for value in explained.values:
        if value.origin == "reviewed":
            where = f"reviewed; the notice gives {value.parsed or 'none'}"
        elif value.filed and value.evidence:
            named = f"{value.filed.name}, " if len(explained.event.notices) > 1 else ""
            where = named + cite(value.filed.notice, value.evidence[0])
        else:
            where = value.origin
        if value.path.startswith(("instructions", "package")):
            orders.append((value.text.replace("_", " "), where))
        elif value.path.partition(".")[0] not in _SAID_IN_THE_TITLE or value.origin == "reviewed":
            rows.append((value.path.removeprefix("terms."), value.text, where))
    table(None, rows, 2)
    if orders:
        heading("Orders")
        table(None, orders, 2)


def _print_calculation(explained: Explained) -> None:
    plan = explained.outcome.plan
    if (calculation := plan.calculation) is None:
        return
    heading("Calculation")
    table(None, [(each.name, each.value, each.origin) for each in steps.inputs(plan)], 2)
    for title, working in (("Printed formula", calculation.printed), ("Policy formula", calculation.policy)):
        if working:
            say(title, 2)
        for line in steps.lines(working, calculation) if working else ():
            forms = dict.fromkeys(filter(None, (write(line.expression), write(line.numbers), line.result)))
            for number, form in enumerate(forms):
                say(f"{line.name if number == 0 else ' ' * len(line.name)} = {form}", 4, wrap=False)
    if conclusion := steps.conclusion(plan):
        say(f"Ratio: {conclusion}", 2)


def print_adjustments(rows: Sequence[Mapping[str, Any]], most: int | None = None) -> None:
    """Rows with the columns of `series_adjustments`. A column that says nothing for any row is left out."""

    def moved(row: Mapping[str, Any], name: str, places: int = 0) -> str:
        old, new = (row[f"{side}_{name}"] for side in ("old", "new"))
        old, new = (shortest(value, places) if isinstance(value, Decimal) else value for value in (old, new))
        return str(old or "") if old == new or row["effect"] == "closed" else f"{old} -> {new}"

    def published(row: Mapping[str, Any]) -> str:
        figures = [row[f"published_{name}"] for name in ("strike", "lot_size", "reference_price")]
        shown = ", ".join(shortest(figure) for figure in figures if figure is not None)
        result = row["check_result"].replace("_", " ")
        return "" if result == "not published" else result if result == "matched" else f"{shown}: {result}"

    ordered = sorted(
        rows, key=lambda r: (r["old_contract_code"], r["expiry"], r["put_call"] or "", r["old_strike"] or 0)
    )
    columns: dict[str, list[Any]] = {
        "contract": [moved(row, "contract_code") for row in ordered],
        "expiry": [row["expiry"] for row in ordered],
        "C/P": [row["put_call"] for row in ordered],
        "strike": [moved(row, "strike", 2) for row in ordered],
        "lot": [moved(row, "lot_size") for row in ordered],
        "share": [moved(row, "isin") if row["new_isin"] not in (None, row["old_isin"]) else None for row in ordered],
        "positions": [f"x {row['position_factor']}" if row["position_factor"] != 1 else None for row in ordered],
        "price": [row["reference_price"] for row in ordered],
        "payment": [row["equalisation_payment"] for row in ordered],
        "effect": [row["effect"] if row["effect"] != "ratio" else None for row in ordered],
        "published": [published(row) for row in ordered],
    }
    filled = {name: cells[:most] for name, cells in columns.items() if any(cell not in (None, "") for cell in cells)}
    table(list(filled), zip(*filled.values(), strict=True), 2)
    _left_out(ordered, most)


def _left_out(rows: Sequence[object], most: int | None) -> None:
    if most and len(rows) > most:
        say(f"and {len(rows) - most:,} more: add --all", 2)


def print_decisions(decisions: Sequence[Decision], indent: int = 0) -> None:
    for each in decisions:
        change = f"{each.name}: {each.value_before or 'none'} -> {each.value}"
        say(f"{each.decision_id}  {each.notice_no}  {change}  ({each.state.replace('_', ' ')})", indent, wrap=False)
        say(f"by {each.decided_by}, {each.decided_at:%Y-%m-%d %H:%M} UTC: {each.reason}", indent + 4)
        if each.approved_by:
            say(f"approved by {each.approved_by}, {each.approved_at:%Y-%m-%d %H:%M} UTC", indent + 4)
        if each.withdrawn_by:
            say(
                f"withdrawn by {each.withdrawn_by}, {each.withdrawn_at:%Y-%m-%d %H:%M} UTC: {each.withdrawal_reason}",
                indent + 4,
            )
