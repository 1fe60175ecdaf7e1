"""Questions and warnings on the Data page, each with its remedies as buttons or controls."""

from collections.abc import Sequence

import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.findings import Doubt, Question, Remedy
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from pages.controls.data import mapping_form
from pages.shell import remedies, user_data
from pages.shell.upload import Upload

KEEP_HELP = "Changes nothing in the data. The warning moves to the notes at the foot of this page."


def reset_shown() -> None:
    """Start a run, in which each finding is shown once, at the first place that offers it."""
    st.session_state["findings-shown"] = []


def is_new(finding: object) -> bool:
    """Whether this run has yet to show the finding. From now on it counts as shown."""
    if new := finding not in st.session_state["findings-shown"]:
        st.session_state["findings-shown"].append(finding)
    return new


def ask(finding: Question | Doubt, upload: Upload | None, key: str = "") -> None:
    """Show a question or a warning, and beneath it what would settle it and nothing else.

    Without `upload`, the files are not at hand to be read again. `key` names the controls; a
    finding that has just passed `is_new` needs none.
    """
    key = key or f"finding-{len(st.session_state['findings-shown'])}"
    offered = finding.remedies if upload else ()
    buttons = [remedy for remedy in offered if remedies.is_one_click(remedy)]
    others = [remedy for remedy in offered if remedy not in buttons]
    if upload:
        pointer = remedies.directions(others, "Choose below, or use" if buttons else "Use")
        pointer = pointer or "Choose below." * bool(buttons and isinstance(finding, Question))
    else:
        pointer = "To correct it, load the files on this page." * bool(finding.remedies)
    # A lone button stands beside its warning. Between two warnings it could belong to either.
    if offered or isinstance(finding, Question):
        text = controls = st.container()
    else:
        text, controls = st.columns([5, 1], vertical_alignment="center")
    text.warning(_with_headline(finding.finding, pointer, finding.way_out))
    with controls.container(horizontal=True, vertical_alignment="bottom"):
        if upload:
            _buttons(key, buttons, upload)
            mapping_form.show_settings(key, upload, [remedy.field for remedy in others])
        if isinstance(finding, Doubt) and not any(r.meaning.startswith("Keep") for r in buttons):
            accept = user_data.current().accepted.add
            st.button("Keep it as it is", key, KEEP_HELP, accept, (finding.finding,))


def _with_headline(finding: str, *advice: str) -> str:
    """A finding and its advice as Markdown. Of several sentences, the first is bold."""
    first, stop, rest = finding.partition(". ")
    headline = f"**{plain(first.strip())}.**" if stop else plain(first)
    return f"{headline} {plain(' '.join([rest, *advice]).strip())}".strip()


def _buttons(key: str, offered: Sequence[Remedy], upload: Upload) -> None:
    for number, remedy in enumerate(offered):
        label = plain(remedies.button_label(remedy))
        st.button(label, f"{key}-{number}", on_click=upload.set, args=(remedy.field, remedy.value))


def doubts(archive: Archive, upload: Upload | None) -> None:
    """Show the archive's open doubts. `upload` holds its files, if they are at hand."""
    for doubt in user_data.open_doubts(archive):
        if is_new(doubt.finding):
            ask(doubt, upload)


def loaded_doubts(archive: Archive) -> None:
    """Show the doubts of the chosen archive, with answers if its files are at hand."""
    doubts(archive, _files_of(archive))


def loaded_warnings(archive: Archive, setup: Setup) -> None:
    """Show the chosen archive's doubts, and then what speaks against a fit of this set-up."""
    loaded_doubts(archive)
    try:
        warnings = cached(select_cases, archive, setup).warnings
    except InputError as error:
        if isinstance(error, Question) and is_new(error.finding):
            ask(error, _files_of(archive))
        warnings = () if isinstance(error, Question) else (_no_fit(archive, error),)
    for warning in filter(is_new, warnings):
        st.warning(plain(warning))


def _no_fit(archive: Archive, error: InputError) -> str:
    """A fit's refusal. Its own advice may not help while the data is in doubt."""
    first = " But first settle the warnings above, which may be the cause."
    return f"No model can be fitted yet: {error}{first * bool(user_data.open_doubts(archive))}"


def _files_of(archive: Archive) -> Upload | None:
    mine = user_data.current()
    return mine.uploads.get(mine.origin) if archive is mine.archive else None
