"""Picking inputs and months in the sidebar."""


def test_a_pick_for_winter_holds_on_every_page_and_in_the_link(visit, server):
    tab = visit(f"{server}/verify?data=simulated&inputs=II&sets=I,II&period=six-months")
    tab.page.get_by_text("Months and single inputs").click()
    tab.choose("Months", "Dec–Feb").choose("Use only", "Pressure: both inputs")
    tab.page.keyboard.press("Escape")
    assert (tab.query["months"], tab.query["only"]) == ("1,2,12", "mslp")
    tab.reload().shows("Dec–Feb · only Pressure")
    tab.shows("of 2 inputs")
    tab.go("Skill").shows("Your pick")
    tab.shows("II has 8 inputs")
    tab.press("Use the whole set").lacks("Your pick")
    assert "only" not in tab.query
