import re

import pytest


def test_the_examples_run_and_do_what_the_page_says(pytestconfig):
    page = (pytestconfig.rootpath / "docs/python.md").read_text("utf-8")
    made = {}
    for example in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(example, made)
    own, rows, table = made["own"], made["rows"], made["table"]
    assert own.simulated and own.rows("Mockford", 48)["date"].equals(rows["date"])
    assert made["y"].tolist() == (rows["obs"] > 0).tolist()
    assert made["X"].index.tolist() == rows["date"].tolist()
    assert made["study"].skill()["loo_score"].item() == pytest.approx(made["fit"].loo_score)
    assert table["loo_score"].min() == pytest.approx(made["fit"].loo_score)
    assert list(table)[7:] == list(made["X"])
    assert made["search"].classes_.tolist() == ["dry", "wet"]
