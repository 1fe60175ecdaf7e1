"""The Data page's sections: upload files, a summary of the data, and save, report and predict."""

from functools import partial
from typing import Any

import streamlit as st

from logitcore.answers import report
from logitcore.answers.data import figures
from logitcore.answers.importance.change_sentences import NOUNS
from logitcore.answers.note import view as note
from logitcore.archives import Archive
from logitcore.archives.files import EXAMPLES, sources_at
from logitcore.archives.findings import WARNING
from logitcore.drawing.text import plain
from logitcore.inputs.setup import Setup
from logitcore.models import saved
from logitcore.models.template import template
from logitcore.studies import describe
from logitcore.studies.cache import cached
from logitcore.tables import to_csv
from pages.controls.data import file_form, model_form, notes, place_form, questions
from pages.shell import bound, choices, data_source, grouping, measure, progress, sidebar, user_data
from pages.shell.figures import show as show_answer
from pages.shell.remedies import on_page
from pages.shell.upload import Upload


def apply_corrections() -> None:
    """Read the chosen data's files again if a doubt was answered, even where they are hidden."""
    mine = user_data.current()
    if upload := mine.uploads.get(mine.origin):
        file_form.read_if_changed(upload)
        if upload.gauge:
            place_form.rejoin_gauge(upload)
        else:
            _use_upload(upload)


def _use_upload(upload: Upload) -> None:
    if upload.archive is not None and not upload.adopted:
        upload.adopted = True
        user_data.current().read_from = [source.name for source in upload.sources], upload.mapping
        data_source.use_archive(upload.archive, "own")


def upload_section() -> None:
    """Show the uploader and the examples. Files that can be read become the visitor's data."""
    label = (
        "Forecasts and observations, in one file or several: CSV or text, Excel, Parquet, R data, "
        "NetCDF, verif or Open-Meteo's exports, also as zip or gzip. They are kept for a day, for "
        "this browser only."
    )
    if file_form.show("own", label) is not None:
        _use_upload(user_data.current().uploads["own"])
    with st.expander("A template and examples (simulated)"):
        wide = EXAMPLES[1][0]
        st.button(
            f"Try it with {wide.name}",
            on_click=lambda: file_form.set_files("own", sources_at([wide])),
        )
        for path, about in EXAMPLES:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.download_button(
                    path.name,
                    path.read_bytes,
                    path.name,
                    on_click="ignore",
                    icon=":material/download:",
                    width=250,
                )
                st.caption(plain(about))


def has_pending_upload() -> bool:
    """Whether the visitor's latest files are unread or refused, and so are not the loaded data."""
    upload = user_data.current().uploads.get("own")
    return upload is not None and (upload.archive is None or not upload.adopted)


def summary_section(archive: Archive, setup: Setup) -> None:
    """Show what is loaded: any warnings not yet shown, its lost rows, two charts and its notes."""
    st.markdown(f"##### Now loaded: {plain(archive.name)}")
    st.markdown(sidebar.heading(archive, setup))
    questions.loaded_warnings(archive, setup)
    notes.show_losses(archive)
    drawings = (figures.observed_against_forecast, figures.usable_days)
    for column, drawing in zip(st.columns(2, gap="medium"), drawings, strict=True):
        with column, progress.section():
            show_answer(drawing(archive, setup))
    notes.show(archive, cached(describe.summary_lines, archive, (setup,)))


def export_section(archive: Archive, setup: Setup) -> None:
    """Offer the set-up's model and report as files, and apply a model to new forecasts."""
    model = None
    with progress.section():
        chosen, tuning = bound.announce(archive, setup), bound.tuning()
        model = model_form.model_file(archive, setup, chosen.model)
        over = choices.get("over") if choices.get("over") in NOUNS else None
        read_as: dict[str, Any] = {"measure": measure.chosen(), "groups": grouping.chosen(archive)}
        build_report = partial(report.view, archive, setup, tuning, over, **read_as)
        with st.container(horizontal=True):
            style: dict[str, Any] = {"on_click": "ignore", "icon": ":material/download:"}
            st.download_button(
                "Save the model", model, "model.json", "application/json", type="primary", **style
            )
            st.download_button(
                "One-page note",
                lambda: note.view(archive, setup, tuning, **read_as).to_html(),
                "note.html",
                "text/html",
                **style,
            )
            st.download_button(
                "Report",
                lambda: build_report().to_html(),
                "report.html",
                "text/html",
                **style,
            )
        st.caption(
            "The model is readable JSON: run it with `logitcore predict model.json FILES`. The "
            "note prints on one page. The report adds all charts and the equation, in a moment."
        )

    st.markdown("##### Apply a model to new forecasts")
    file = st.file_uploader("A saved model (leave empty for the one above)", "json")
    if file:
        models = saved.from_json(file.getvalue(), file.name)
    elif model:
        models = saved.from_json(model.encode(), "The model")
    else:
        return
    blank = template(models)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.download_button(
            "Template for this model",
            blank.csv,
            "new-forecasts-template.csv",
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
        )
        st.caption(plain(blank.advice))
    new = file_form.show("new", "New forecasts; they need no observations", models)
    if new is not None:
        table, said = saved.predictions(models, new)
        warnings = [note for note in said if note.startswith(WARNING)]
        for warning in warnings:
            st.warning(plain(on_page(warning).removeprefix(WARNING)))
        st.info(plain(" ".join(on_page(note) for note in said if note not in warnings)))
        notes.show(new)
        st.download_button(
            "Download the probabilities",
            to_csv(table).encode("utf-8-sig"),  # By the mark, Excel knows that it is UTF-8.
            "probabilities.csv",
            "text/csv",
            on_click="ignore",
        )
        bar = st.column_config.ProgressColumn(format="percent", min_value=0, max_value=1)
        keys = {
            "station": new.dated or len(new.stations) > 1,
            "date": new.dated,
            "lead_h": new.has_leads,
        }
        shown = table[[name for name in table if keys.get(str(name), True)]]
        each = table["threshold"].nunique() if "threshold" in table else 1
        shown.index = (shown.index // each + 1).rename("row")
        st.dataframe(shown, hide_index=new.dated, column_config={"probability": bar})
