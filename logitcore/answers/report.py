"""One self-contained HTML report of the present analysis."""

import html
from collections.abc import Callable
from datetime import date
from functools import partial

from plotly.offline import get_plotlyjs

from logitcore.answers import skill as skill_figures
from logitcore.answers.answer import FINE_PRINT, Answer
from logitcore.answers.caption import in_words
from logitcore.answers.explore.view import view as explore
from logitcore.answers.importance.view import view as importance
from logitcore.answers.verify import view as verify
from logitcore.archives import Archive
from logitcore.archives.findings import WARNING
from logitcore.drawing.charts import Chart
from logitcore.drawing.live import Still
from logitcore.errors import InputError
from logitcore.inputs.data_warnings import notes_and_warnings
from logitcore.inputs.setup import Setup
from logitcore.studies import reference_forecasts
from logitcore.studies.cache import cached
from logitcore.studies.shared_model import Chosen
from logitcore.validation.tuning import Tuning
from pages.shell.remedies import on_page


def report(
    archive: Archive,
    setup: Setup,
    chosen: Chosen,
    tuning: Tuning,
    over: str | None = None,
) -> str:
    """The report's HTML: the live view of the `chosen` model, and the other pages' charts.

    `over` is what Importance shows side by side.
    """

    def verified(chart: str, score: str = "ignorance") -> Answer:
        unseen = cached(verify.forecasts_of, archive, setup, tuning, None)
        return verify.askers(archive, setup, unseen, reference_forecasts.MODEL, score)[chart]()

    charts: list[Callable[[], Chart | Answer]] = [
        lambda: skill_figures.view(archive, setup, tuning, sets=setup.set_name).answers[0],
        *(
            partial(Chart, one.question, one.sentence, one.figure, one.table)
            for one in importance(archive, setup, tuning, over).answers
        ),
        lambda: verified("rivals"),
        lambda: verified("rivals", "brier"),
        *(partial(verified, chart) for chart in ("reliability", "parts", "roc", "value")),
    ]
    found, days = chosen.curve, archive.nouns.cases
    model = in_words(tuning, archive.nouns)
    facts = [
        f"Made by logitcore on {date.today()} from {archive.name}. The model gives the probability "
        f"of {setup.event.describe(archive)}, which came on {found.events:,} of the "
        f"{found.days:,} {days}. It is a logistic regression, fitted as a {model}.",
        skill_figures.skill_meaning(archive.nouns),
        "The next chart fits the inputs as the paper does, by the ridge, so its skill may differ. "
        f"All the others test the model above on {days} that it did not learn from (by "
        f"{found.method}).",
    ]
    pieces = [f"<p>{html.escape(fact)}</p>" for fact in facts]
    pieces += [f"<script>{get_plotlyjs()}</script>", *dict.fromkeys(map(_section, charts))]
    own = archive.not_among_doubts(notes_and_warnings(found.notes, found.warnings))
    said = sorted((*own, *archive.notes), key=lambda note: not note.startswith(WARNING))
    if notes := "".join(f"<li>{html.escape(note)}</li>" for note in said):
        pieces.append(f"<h2>Notes on the data</h2><ul>{notes}</ul>")
    return explore(archive, setup, tuning).to_html() + "\n".join(pieces)


def _section(build: Callable[[], Chart | Answer]) -> str:
    try:
        built = build()
    except InputError as error:
        return f"<p>{html.escape(on_page(error))}</p>"
    chart, fine_print = built, []
    if isinstance(built, Answer):
        chart = Chart(built.question, built.sentence, built.figure, built.table)
        fine_print = built.fine_print
    config = {"displayModeBar": False, "showSendToCloud": False}
    picture = chart.figure.to_html() if isinstance(chart.figure, Still) else chart.figure
    if not isinstance(picture, str):
        picture = picture.to_html(config, include_plotlyjs=False, full_html=False)
    if items := "".join(f"<li>{html.escape(paragraph)}</li>" for paragraph in fine_print):
        picture += f"<details><summary>{FINE_PRINT}</summary><ul>{items}</ul></details>"
    return f"<h2>{html.escape(chart.question)}</h2><p>{html.escape(chart.answer)}</p>{picture}"
