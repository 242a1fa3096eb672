"""`rps ui` in a real browser. All that needs an MLflow server is here, to share one."""

import os
import re
import shutil
import signal
import urllib.request
from contextlib import chdir, suppress
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import expect

import rps
from rps.sweep.tracking.mlflow_store import Store
from rps.sweep.tracking.ui import has_browser, serve
from tests.browser import browser  # noqa: F401
from tests.commands import RPS, free_port, start, wait_until
from tests.sweep.helpers import census
from tests.sweep.tracking.stores import lay_first_release, sweep, sync

pytestmark = pytest.mark.slow

expect.set_options(timeout=120_000)
LABELS = {"gara1": "GARA-I", "gara2": "GARA-II", "exact": "Exact"}
SERIES = [(u, m, p) for u in (5, 20) for m in LABELS for p in (8, 40)]


def name_of(units, method, population):
    return f"{units} units, tight, {LABELS[method]}, ga.population={population}"


@pytest.fixture(scope="module")
def home(blank_store, tmp_path_factory):
    """A launch folder with a sweep of the first release and a later one. It has since moved."""
    folder = tmp_path_factory.mktemp("home") / "launch"
    (folder / "outputs").mkdir(parents=True)
    shutil.copy(blank_store, folder / "outputs")
    lay_first_release(folder)
    with chdir(folder):
        swept = "units=20,5", "method=gara2,exact,gara1", "ga.population=40,8"
        sync(sweep("-m", *swept, "seeds=3", "prove=true"))
    return folder.rename(folder.with_name("moved"))


@pytest.fixture(scope="module")
def printed(home):
    """The addresses that `rps ui` prints, by name, while it serves."""
    stand_in = "sh -c 'echo \"$0\" > opened' %s"
    server = start([*RPS, "ui", "--port", free_port()], home, BROWSER=stand_in)
    try:
        assert "mlflow.db" in server.stdout.readline()
        addresses = dict(server.stdout.readline().split() for _ in range(3))

        def answers():
            assert server.poll() is None
            with suppress(OSError), urllib.request.urlopen(site_of(addresses), timeout=5):
                return True

        wait_until(answers)
        yield addresses
    finally:
        os.killpg(server.pid, signal.SIGKILL)
        server.communicate()


def site_of(addresses):
    return addresses["Comparison"].partition("/#")[0]


@pytest.fixture(scope="module")
def page(browser, printed):  # noqa: F811
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    page.route(lambda url: not url.startswith(site_of(printed)), lambda route: route.abort())
    return page


def cells(page, column):
    """A column of the table, from the top. The page holds its rows in any order."""
    found = page.locator(f".ag-cell[col-id='{column}']").all()
    return sorted(found, key=lambda cell: cell.bounding_box()["y"])


def traces(page, chart):
    """What a chart has drawn."""
    plot = page.locator(".js-plotly-plot").nth(chart)
    plot.locator(".trace").first.wait_for(state="attached", timeout=120_000)
    return plot.evaluate("plot => plot.data")


def test_the_first_address_compares_the_latest_sweep(home, printed, page):
    assert list(printed) == ["Comparison", "Convergence", "Settings"]
    opened = home / "opened"
    wait_until(lambda: opened.exists() and opened.read_text())
    assert opened.read_text().strip() == printed["Comparison"]
    page.goto(printed["Comparison"])
    names = page.locator(".ag-cell a", has_text="units")
    expect(names).to_have_count(len(SERIES))
    expected = [name_of(*series) for series in SERIES]
    column = cells(page, "attributes.`Run Name`")
    assert [cell.locator("a").inner_text() for cell in column] == expected
    whole = """link => {
        const text = document.createRange();
        text.selectNodeContents(link);
        const right = thing => Math.round(thing.getBoundingClientRect().right);
        return right(text) <= Math.min(right(link), right(link.closest('.ag-cell')));
    }"""
    assert all(name.evaluate(whole) for name in names.all())

    results = pd.read_csv(home / "outputs/s/results.csv").sort_values(["cost", "duration"])
    best = results.groupby(["units", "method", "ga.population"]).first().loc[SERIES]
    for metric in "cost", "gap", "duration", "tardiness_cost", "idle_cost":
        column = cells(page, f"metrics.`{metric}`")
        assert [float(cell.inner_text()) for cell in column] == pytest.approx(list(best[metric]))
    expect(cells(page, "metrics.`cost`")[0]).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize("terminal", [False, True])
@pytest.mark.parametrize("display", ["", ":0"])
def test_a_browser_needs_a_terminal_and_a_desktop(monkeypatch, terminal, display):
    for name in "BROWSER", "WAYLAND_DISPLAY":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("DISPLAY", display)
    monkeypatch.setattr("sys.platform", "linux")
    monkeypatch.setattr("sys.stdout.isatty", lambda: terminal)
    assert has_browser() == (terminal and display == ":0")


def test_convergence_has_one_cell_s_curves_in_their_methods_colours(home, printed, page):
    page.goto(printed["Convergence"])
    expect(page.get_by_text("convergence_by_evaluations", exact=True).first).to_be_visible()
    curves = traces(page, 0)
    results = pd.read_csv(home / "outputs/s/results.csv").query("units == 20 and method != 'exact'")
    medians = results.groupby(["method", "ga.population"]).cost.median()
    ends = {curve["name"].split(", seed")[0]: curve["y"][-1] for curve in curves}
    assert ends == {name_of(20, *series): cost for series, cost in medians.items()}
    colours = {(curve["name"].split(", ")[2], curve["marker"]["color"][:7]) for curve in curves}
    assert len(colours) == len({colour for _, colour in colours}) == 2
    expect(page.get_by_text(curves[0]["name"]).first).to_be_visible()


def test_settings_is_in_the_menu_and_plots_cost_against_what_was_swept(home, printed, page):
    page.goto(printed["Comparison"])
    page.get_by_role("button", name="Comparison").click()
    page.get_by_role("menuitem", name=re.compile("Settings")).click()
    expect(page.locator(".ag-cell[col-id='params.`ga.population`']")).to_have_count(4)

    page.goto(printed["Settings"])
    expect(page.get_by_text("ga.population vs. cost_mean")).to_be_visible()
    points = [point for dots in traces(page, 0) for point in zip(dots["x"], dots["y"], strict=True)]
    results = pd.read_csv(home / "outputs/s/results.csv").query("units == 20 and method != 'exact'")
    means = results.groupby(["method", "ga.population"]).cost.mean()
    expected = sorted((population, round(cost, 3)) for (_, population), cost in means.items())
    assert sorted((float(x), round(y, 3)) for x, y in points) == expected


def test_artifacts_are_served_from_the_moved_folder(home, printed):
    from mlflow import MlflowClient

    for run in MlflowClient(site_of(printed)).search_runs(["1"], "tags.level = 'sweep'"):
        address = f"{site_of(printed)}/get-artifact?path=results.csv&run_uuid={run.info.run_id}"
        with urllib.request.urlopen(address) as served:
            stored = home / "outputs" / run.data.tags["sweep"] / "results.csv"
            assert served.read() == stored.read_bytes()


def test_a_server_that_is_down_then_up(printed, monkeypatch, capsys):
    from mlflow import MlflowClient

    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://127.0.0.1:{free_port()}")
    with pytest.warns(rps.RpsWarning, match="rps sync"):
        sweep("tracking.enabled=true", "tracking.experiment=served")
    Path("outputs/s/sweep_charts").mkdir()
    for name in "report.html", "sweep_charts/chart.svg":
        Path("outputs/s", name).write_text(name)
    with pytest.raises(rps.RpsError, match="cannot log to"):
        sync("outputs/s")

    monkeypatch.setenv("MLFLOW_TRACKING_URI", site_of(printed))
    assert "logged 2 new" in sync("outputs/s")
    client = MlflowClient(site_of(printed))
    assert census(client, "served")["seed FINISHED"] == 2
    summary = client.search_runs(["2"], "tags.level = 'sweep'")[0].info.run_id
    assert {"report.html", "results.csv"} < {file.path for file in client.list_artifacts(summary)}
    assert client.list_artifacts(summary, "sweep_charts")
    assert not Path("outputs/mlflow.db").exists()
    assert serve(Store.find(), 0, reset_views=False) == 0
    assert f"{site_of(printed)}/#/experiments/2/runs" in capsys.readouterr().out


def test_the_ui_needs_a_store_and_a_free_port(home, printed):
    with pytest.raises(rps.RpsError, match="no such store"):
        serve(Store.find(), 0, reset_views=False)
    assert not Path("outputs").exists()
    port = int(site_of(printed).rpartition(":")[2])
    with pytest.raises(rps.RpsError, match=f"--port {port}: cannot be used"):
        serve(Store.find(home / "outputs/mlflow.db"), port, reset_views=False)
