"""What the other browser tests rely on their tabs for."""

from tests.stand_ins import loopback


class Noting(loopback.Handler):
    def do_GET(self):
        self.server.asked.append(self.path)
        self.reply(200, b"")


def test_a_request_to_another_host_is_stopped_and_is_a_fault(visit):
    tab = visit("about:blank")
    fetches = "url => fetch(url, {mode: 'no-cors'}).then(() => true, () => false)"
    with loopback.serving(Noting) as server:
        other = f"http://localhost:{server.server_port}/other"  # The same server, by another name.
        tab.page.goto(f"{server.url}/own")
        assert tab.page.evaluate(fetches, f"{server.url}/own")
        assert not tab.page.evaluate(fetches, other)
    assert "/other" not in server.asked
    assert tab.faults == [f"asked for {other}"]
    tab.faults.clear()


def test_settling_waits_for_a_control_that_pauses_before_it_asks(server, visit):
    tab = visit(f"{server}/?data=simulated&inputs=I&period=six-months")
    tab.page.get_by_test_id("mu-slider").press("ArrowLeft")
    assert float(tab.settle().query["mu"]) == float(tab.live("position").inner_text())
