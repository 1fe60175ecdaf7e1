"""The cookie with a random secret that tells one browser from all others."""

import re
import secrets
from pathlib import Path

import streamlit as st

from pages.shell import javascript

COOKIE = "logitcore"
_SECONDS = 30 * 86_400  # It outlasts the data, so that a late visitor learns what became of it.


def secret() -> str:
    """This browser's secret: its cookie's, or a new one. It is never in the address."""
    if "secret" not in st.session_state:
        sent = st.context.cookies.get(COOKIE)
        sound = isinstance(sent, str) and re.fullmatch(r"[0-9a-f]{64}", sent)
        st.session_state["secret"] = sent if sound else secrets.token_hex(32)
    return st.session_state["secret"]


def send() -> None:
    """Set the cookie in the browser. Streamlit reads cookies, but only a script can set one."""
    # Under the key that holds the secret, a change of page would clear it with the widgets.
    mount = javascript.component("cookie", Path(__file__).with_suffix(".js"))
    mount(key="cookie", data={"name": COOKIE, "secret": secret(), "seconds": _SECONDS})
