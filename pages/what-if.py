import streamlit as st

from logitcore.models.setup import gather
from logitcore.studies import what_if
from pages.drawing import charts
from pages.drawing.text import percent, plain
from pages.shell import bound, choices, jobs, sidebar
from pages.views.what_if import day_controls, figures, pin

archive, setup = sidebar.show()
model = bound.announce(archive, setup).model
training = jobs.cached(gather, archive, setup)
issued = day_controls.starting_day(archive, setup, model)

left, right = st.columns([1, 2.3], gap="medium")
with left, st.container(border=True):
    now = day_controls.changes(archive, setup, model, issued)
with right:
    before, after = (model.predict(day)[0] for day in (issued, now))
    obs = issued["obs"].to_numpy()
    happened = "yes" if setup.event.happens(obs)[0] else "no"
    outcome = f"{obs[0]:.3g} {archive.about(archive.observed).unit}: {happened}"
    with st.container(horizontal=True):
        st.metric("Probability as issued", percent(before))
        moved = f"{100 * (after - before):+.1f} points" if after != before else None
        st.metric("With your changes", percent(after), moved, delta_color="off")
        st.metric(
            "What happened", plain(outcome) if issued["obs"].notna().all() else "Not observed"
        )
    if beyond := what_if.beyond_training(training, now):
        st.warning(
            plain(f"Outside the range of the training data, so the model is guessing: {beyond}.")
        )
    charts.show(*figures.waterfall(archive, model, issued, now))
    if chart := figures.ensemble(archive, what_if.dials(archive, model), issued, now):
        charts.show(*chart)
    else:
        st.caption(
            "These inputs come with no runs or members to draw. Their values are on the left."
        )

st.divider()
options = what_if.quantities(model)
used = sorted(options, key=lambda key: -abs(model.fit.coef[options[key][1]]).sum())
default = "mslp" if "mslp" in options else used[0]
key = choices.one(
    "Variable", "effect", list(options), default, format_func=lambda key: options[key][0], width=380
)
charts.show(*figures.effect(model, training, *options[key]))
caption = "Plain, squared and root terms together, with all other inputs held still."
if what_if.following_shares(model, options[key][1]):
    caption += " The shares of wet members follow the amount, as in an ensemble of usual spread."
st.caption(caption)

st.divider()
st.markdown("##### Compare two set-ups")
pin.show(archive, setup)
