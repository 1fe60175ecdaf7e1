"""The parts of the Data page."""

from dataclasses import replace
from typing import Any

import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.files import EXAMPLES, sources_at
from logitcore.archives.findings import WARNING
from logitcore.models import saved
from logitcore.models.setup import Setup, gather
from logitcore.studies import describe
from logitcore.tables import to_csv
from pages.drawing import charts
from pages.drawing.palette import BLUE, GREY, ORANGE
from pages.drawing.text import plain
from pages.shell import bound, choices, jobs, own, progress, sidebar, sources
from pages.views.data import uploads
from pages.views.data.report import report


def own_files() -> None:
    archive = uploads.show(
        "own",
        "Your forecasts and observations, in one file or several: CSV or other text (also "
        "gzipped), Excel, Parquet, R data, NetCDF or verif. Only this browser sees them; they are "
        "kept for a day.",
    )
    if archive is not None and not (upload := own.mine().uploads["own"]).adopted:
        upload.adopted = True
        sources.adopt(archive, "own")
    with st.expander("A template and examples (simulated)"):
        wide = EXAMPLES[1][0]
        st.button(
            f"Try it with {wide.name}", on_click=lambda: uploads.give("own", sources_at([wide]))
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


def contents(archive: Archive, setup: Setup) -> None:
    st.markdown(f"##### Now loaded: {plain(archive.name)}")
    st.markdown(sidebar.heading(archive, setup))
    with progress.section():
        for warning in jobs.cached(gather, archive, setup).warnings:
            st.warning(plain(warning))
    with progress.section():
        table = jobs.cached(describe.coverage_over_time, archive, setup)
        fig = charts.figure("Month" if archive.dated else "Row", "Days", 230, barmode="stack")
        fig.update_layout(showlegend=True, legend={"orientation": "h", "y": 1, "yanchor": "bottom"})
        for name, shade in zip(describe.FATES, (BLUE, ORANGE, GREY), strict=True):
            fig.add_bar(x=table["from"], y=table[name], name=name.capitalize(), marker_color=shade)
        used, unobserved, lacking = (int(table[name].sum()) for name in describe.FATES)
        answer = (
            f"{used:,} days are used. {unobserved:,} have no observation, and {lacking:,} lack one "
            "of the chosen inputs. Gaps are days that the data does not have."
        )
        charts.show("Which days can be used?", answer, fig, table)
    lines = [*jobs.cached(describe.summary_lines, archive, (setup,)), *archive.notes]
    st.markdown("\n".join(f"- {plain(line)}" for line in lines))


def take_away(archive: Archive, setup: Setup) -> None:
    model = None
    with progress.section():
        chosen, recipe = bound.announce(archive, setup), bound.recipe()
        records = {setup: saved.record(archive, setup, chosen.model, chosen.sweep.judge)}
        leads = archive.leads(setup.station)
        scopes = {"one": f"{setup.lead} h only", "all": "Every lead time"}
        if (
            len(leads) > 1
            and choices.one(
                "The model is for", "scope", list(scopes), buttons=True, format_func=scopes.get
            )
            == "all"
        ):
            others = [replace(setup, lead=lead) for lead in leads if lead != setup.lead]
            calls = [(one, recipe.penalty, recipe.bound, "ignorance") for one in others]
            found = progress.results("Fitting", saved.fit_record, archive, calls)
            records |= {one: record for one, (record, _) in found.items()}
        model = saved.to_json(sorted(records.values(), key=lambda record: record["lead_h"]))
        with st.container(horizontal=True):
            style: dict[str, Any] = {"on_click": "ignore", "icon": ":material/download:"}
            st.download_button(
                "Save the model", model, "model.json", "application/json", type="primary", **style
            )
            st.download_button(
                "Report",
                lambda: report(archive, setup, chosen, recipe),
                "report.html",
                "text/html",
                **style,
            )
        st.caption(
            "The model is readable JSON: run it with `logitcore predict model.json FILES`. The "
            "report is one HTML file with the charts, the set-up and the credit; it takes a moment."
        )

    st.markdown("##### Apply a model to new forecasts")
    file = st.file_uploader("A saved model (leave empty for the one above)", "json")
    if file:
        models = saved.from_json(file.getvalue(), file.name)
    elif model:
        models = saved.from_json(model.encode(), "The model")
    else:
        return
    new = uploads.show("new", "New forecasts; they need no observations", saved.defaults(models))
    if new is not None:
        table, notes = saved.predictions(models, new)
        warnings = [note for note in notes if note.startswith(WARNING)]
        st.info(plain(" ".join(note for note in notes if note not in warnings)))
        for warning in warnings:
            st.warning(plain(warning.removeprefix(WARNING)))
        st.caption(plain(" ".join(new.notes)))
        st.download_button(
            "Download the probabilities",
            to_csv(table),
            "probabilities.csv",
            "text/csv",
            on_click="ignore",
        )
        bar = st.column_config.ProgressColumn(format="percent", min_value=0, max_value=1)
        st.dataframe(table, hide_index=True, column_config={"probability": bar})
