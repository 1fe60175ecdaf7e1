import pytest

from pages.views.data.messages import question, without_flags


@pytest.mark.parametrize(
    ("said", "shown"),
    [
        ("Name it with --outcome COLUMN, or add", "Name it in the table of columns, or add"),
        ("Moved, as --shift says.", "Moved, as the setting “Days to move observations” says."),
        ("Use --units obs=0.1mm or --units obs=in.", "Use the table of columns."),
        ("Check --date-order, or stop.", "Check the setting “Dates”, or stop."),
        ("The column 'a--b' holds '--'.", "The column 'a--b' holds '--'."),
    ],
)
def test_a_flag_becomes_its_place_on_the_page(said, shown):
    assert without_flags(said) == shown


def test_buttons_replace_the_last_sentence_of_a_question():
    said = "It may be 1.5. Say which with --decimal . or --decimal ,"
    assert question(said) == "It may be 1.5. Choose below."
    said = "None was found. Name one with --outcome COLUMN, or add a file."
    assert question(said) == "None was found. Choose below, or add a file."
