"""`fielddiag history` and `report`."""

import json
from argparse import Namespace
from itertools import islice
from pathlib import Path

from fielddiag._cli.context import Context
from fielddiag._errors import InputError, quoted
from fielddiag._present.chart import PRINTED_HEIGHT, trend_chart
from fielddiag._present.lines import fit
from fielddiag._records.listing import visit_rows
from fielddiag._records.visits import Visits
from fielddiag._workbench.outputs import export_history, history_json, write_report

_LISTED = 30


def history(arguments: Namespace, context: Context) -> int:
    console, site = context.console, context.site
    visits, tag = Visits(site.key), arguments.tag
    # A pump that has left the site file still has its visits.
    if tag and (tag in site.pumps or not visits.count(tag)):
        tag = site.pump(tag).tag
    if arguments.limit is not None and not 0 < arguments.limit < 10**9:
        raise InputError("must be a count above 0", field="limit")
    if arguments.baseline:
        console.say(_mark_baseline(arguments.baseline, tag, context))
    elif arguments.out:
        count = export_history(Path(arguments.out), site, tag, context.units)
        console.say(f"Wrote {count} visits to {arguments.out}.")
    elif arguments.json:
        opening = "["
        for visit in islice(visits.all(tag), arguments.limit):
            console.out.write(f"{opening}\n{json.dumps(history_json(visit))}")
            opening = ","
        console.out.write("[]\n" if opening == "[" else "\n]\n")
    else:
        _list(visits, tag, arguments, context)
    return 0


def _list(visits: Visits, tag: str | None, arguments: Namespace, context: Context) -> None:
    console = context.console
    if arguments.chart and not tag:
        raise InputError("a trend is of one pump: give its TAG", field="chart")
    listed, total = visits.newest(tag, arguments.limit or _LISTED), visits.count(tag)
    if not listed:
        console.say("No visits are saved. Save one with 'check --save', or Ctrl+S in the app.")
        return
    baselines = {pump: visits.baseline(pump) for pump in {visit.pump for visit in listed}}
    for row in visit_rows(listed, {marked.listed.id for marked in baselines.values() if marked}):
        console.say(fit(row, console.width if console.out.isatty() else 300).rstrip())
    if total > len(listed):
        console.say(f"The newest {len(listed)} of {total:,}; --limit shows more.")
    if arguments.chart and tag:
        marked = baselines[tag]
        time = marked.listed.time.timestamp() if marked else None
        console.show([[], *trend_chart(visits.trend(tag), time, console.width, PRINTED_HEIGHT - 6)])


def _mark_baseline(given: str, tag: str | None, context: Context) -> str:
    if given.casefold() == "none" and tag:
        context.bench.clear_baseline(tag)
        return f"{tag} has no baseline now."
    if not (given.isascii() and given.isdigit() and len(given) < 19):
        message = (
            f"{quoted(given)} is not a visit's number. To clear one: history TAG --baseline none"
        )
        raise InputError(message, field="baseline")
    if tag and context.bench.visits.with_settings(int(given))[0].listed.pump != tag:
        raise InputError(f"visit {given} is not of {tag}", field="baseline")
    return f"Visit {given} is now the baseline of {context.bench.mark_baseline(int(given))}."


def report(arguments: Namespace, context: Context) -> int:
    write_report(Path(arguments.out), arguments.visit)
    context.console.say(f"Wrote {arguments.out}.")
    return 0
