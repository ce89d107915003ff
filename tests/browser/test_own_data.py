import json
import re

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely
from playwright.sync_api import expect

import surfacelab as sl
from surfacelab.cli import main
from tests.browser.support import without_pixels
from tests.io.read.support import exported
from tools.gestures import is_painted, uploading_buttons
from tools.jupyter import PANEL

HOSTILE = ("<img src=x onerror=window.attacked=1>", "<a href='//x'>$y$</a>%{x}", "=1+1")


@pytest.fixture
def run(run, tab):
    """These tests read files and words, and no picture."""
    without_pixels(tab.page)
    return run


def write_survey(path, count, padding=""):
    points = sl.datasets.random_points(count)
    table = np.column_stack([points, points @ [1, 2]])
    np.savetxt(path, table, delimiter=",", header=",".join(HOSTILE), comments="", footer=padding)
    return path


def assert_names_are_text(page, panel):
    for name, axis in zip(HOSTILE, (".xtitle", ".ytitle", ".cbtitle"), strict=True):
        expect(panel.locator(axis).last).to_have_text(name)
    assert not panel.locator("img[src=x], a[href='//x']").count()
    assert page.evaluate("window.attacked") is None


def test_upload_and_download_with_names_that_try_to_be_code(run, tmp_path):
    tab = run("sl.explore()")
    lab = tab.show(1)
    # Above the 10 MB that Jupyter takes in one message.
    survey = write_survey(tmp_path / "survey.csv", 50, ("#" + "-" * 999 + "\n") * 11_000)
    with tab.page.expect_file_chooser() as chooser:
        lab.get_by_text("Upload a file").click()
    chooser.value.set_files(survey)
    expect(lab.locator(".sl-readout")).to_contain_text("rows 50")
    lab.get_by_text("Show code").click()
    expect(lab.locator(".sl-code")).to_contain_text(HOSTILE[0])
    assert_names_are_text(tab.page, lab)

    with tab.page.expect_download() as download:
        lab.get_by_text("Download the grid").click()
    assert download.value.path().read_text().splitlines()[0].endswith(",'=1+1")
    with pytest.warns(sl.DataWarning, match="missing"):  # the nodes beyond the hull
        grid = sl.read_samples(download.value.path(), [0, 1, 2])
    assert grid.names == HOSTILE and np.allclose(grid.values, grid.points @ [1, 2])


def test_the_web_page_draws_without_a_network(tab, tmp_path):
    survey, page = write_survey(tmp_path / "survey.csv", 50), tmp_path / "survey.html"
    assert main(["grid", str(survey), "-o", str(page), "--columns", "0,1,2"]) == 0
    tab.page.set_content(page.read_text("utf-8"))
    assert_names_are_text(tab.page, tab.page.locator("body"))
    assert all(map(is_painted, tab.page.locator(".plotly-graph-div").all()))
    assert not uploading_buttons(tab.page)
    left, right = (panel.bounding_box() for panel in tab.page.locator(".svg-container").all())
    assert left["width"] > 1.2 * left["height"], "the scene would be clipped"
    assert left["x"] + left["width"] <= right["x"] + 1


def test_an_outline_is_uploaded_and_a_geotiff_comes_back_with_more_unfolded(run, tmp_path):
    corners = [[0.2, 0.2], [0.8, 0.2], [0.2, 0.6], [0.2, 0.2]]
    (shore := tmp_path / "a.json").write_text(
        json.dumps({"type": "Polygon", "coordinates": [corners]})
    )
    tab = run("p = sl.datasets.random_points(60); sl.explore(p, 5 + 0 * p[:, 0])")
    tab.page.set_viewport_size({"width": 700, "height": 768})
    lab = tab.show(1)
    lab.get_by_text("More").click()
    for section in ("Data", "Method", "Map"):
        (button := lab.get_by_role("button", name=section, exact=True)).click()
        expect(button).to_have_class(re.compile("sl-lit"))
        assert lab.bounding_box()["height"] <= 650
    with tab.page.expect_file_chooser() as chooser:
        lab.get_by_text("Upload an outline").click()
    chooser.value.set_files(shore)
    expect(lab.get_by_label("outline", exact=True)).to_have_value("a.json")
    lab.get_by_label("show the volume").click()
    expect(lab.locator(".sl-readout")).to_contain_text(re.compile(r"volume 0\.(59|6)"))
    lab.get_by_role("button", name="Download", exact=True).click()
    lab.get_by_label("format").select_option(".tif GeoTIFF")
    lab.get_by_label("CRS").fill("EPSG:32633")
    with tab.page.expect_download() as download:  # with no Enter: leaving the box must do
        lab.get_by_text("Download the grid").click()
    with rasterio.open(download.value.path()) as image:
        inside, outside = image.sample([(0.3, 0.3), (0.7, 0.5)])
        assert image.crs.to_epsg() == 32633 and np.isclose(inside, 5) and np.isnan(outside)


def choose_file(lab, label, path):
    with lab.page.expect_file_chooser() as chooser:
        lab.get_by_text(label).click()
    chooser.value.set_files(path)


def test_the_code_after_real_uploads_gives_the_grid_or_says_which_file_to_put_where(run, tmp_path):
    tab = run("lab = sl.explore(); lab", "")
    lab, folder = tab.show(1), tab.server.folder
    survey, shore = write_survey(tmp_path / "mine.csv", 50), tmp_path / "mine.json"
    shore.write_text(json.dumps([[0.2, 0.2], [0.8, 0.2], [0.2, 0.6]]))
    choose_file(lab, "Upload a file", survey)
    expect(lab.locator(".sl-readout")).to_contain_text("rows 50")
    lab.get_by_text("More").first.click()
    lab.get_by_role("button", name="Map", exact=True).click()
    choose_file(lab, "Upload an outline", shore)
    lab.get_by_text("Show code").click()
    expect(lab.locator(".sl-code")).to_contain_text("mine.json")
    with tab.page.expect_download() as download:
        lab.get_by_text("Download the grid").click()
    code = lab.locator(".sl-code").inner_text().replace("# grid.save", "grid.save")
    code = code.rstrip() + ";"  # the figure is not wanted

    def outcome():
        tab.page.evaluate(f"code => {PANEL}.model.cells.get(2).sharedModel.setSource(code)", code)
        tab.page.evaluate(f"{PANEL}.content.activeCellIndex = 2")
        tab.command("notebook:run-cell")
        return "".join(output.get("evalue", "") for output in tab.notebook()["cells"][2]["outputs"])

    for file in (survey, shore):
        assert f"There is no file {file.name} in the folder {folder}; put" in outcome()
        (folder / file.name).write_text(file.read_text().replace("2", "3"))
        assert f"{file.name} in the folder {folder} is not the one" in outcome()
        (folder / file.name).write_bytes(file.read_bytes())
    assert outcome() == ""
    assert (folder / "grid.csv").read_bytes() == download.value.path().read_bytes()


def test_a_file_that_cannot_fit_is_refused_before_it_travels_and_a_winner_is_adopted(run, tmp_path):
    tab = run("import os; os.environ['MEM_LIMIT'] = '400000000'; sl.explore()")
    lab = tab.show(1)
    (large := tmp_path / "large.csv").write_text("0.25,0.75,1.5\n" * 2_000_000)
    tab.page.evaluate(
        """() => {
            const send = WebSocket.prototype.send;
            window.sent = 0;
            WebSocket.prototype.send = function (data) {
                window.sent += data.byteLength ?? data.length;
                return send.call(this, data);
            };
        }"""
    )
    choose_file(lab, "Upload a file", large)
    expect(lab.locator(".sl-error")).to_contain_text("28 MB was not uploaded")
    assert 64_000 < tab.page.evaluate("window.sent") < 10**6

    choose_file(lab, "Upload a file", write_survey(tmp_path / "small.csv", 50))
    expect(lab.locator(".sl-readout")).to_contain_text("rows 50")
    lab.get_by_label("method", exact=True).select_option("Shepard")
    lab.get_by_label("compare the methods").click()
    expect(lab.locator(".sl-table-panel")).to_contain_text("RMS error")
    lab.get_by_role("button", name="Use the best method").click()
    expect(lab.get_by_label("method", exact=True)).not_to_have_value("Shepard")
    expect(lab.locator(".sl-readout")).not_to_contain_text("Shepard")


def test_a_zipped_shapefile_keeps_its_crs_under_an_outline_in_degrees(run, tmp_path):
    corner = np.array([500_000, 6_000_000])
    unit = sl.datasets.halton_points(50)
    places = gpd.points_from_xy(*(corner + 1000 * unit).T)
    frame = gpd.GeoDataFrame({"depth": 2 + unit[:, 0]}, geometry=places, crs=32633)
    wells = exported(tmp_path, frame, ".shp.zip")
    plot = gpd.GeoSeries([shapely.box(*corner + 200, *corner + 800)], crs=32633)
    plot.to_crs(4326).to_file(site := tmp_path / "site.gpkg")

    tab = run("sl.explore()")
    lab = tab.show(1)
    with tab.page.expect_file_chooser() as chooser:
        lab.get_by_text("Upload a file").click()
    chooser.value.set_files(wells)
    expect(lab.locator(".sl-readout")).to_contain_text("rows 50")
    lab.get_by_role("button", name="More").click()
    lab.get_by_role("button", name="Map", exact=True).click()
    with tab.page.expect_file_chooser() as chooser:
        lab.get_by_text("Upload an outline").click()
    chooser.value.set_files(site)
    lab.get_by_label("show the volume").check()
    expect(lab.locator(".sl-readout")).to_contain_text("volume 900,000")

    lab.get_by_role("button", name="Download", exact=True).click()
    lab.get_by_label("format").select_option(".tif GeoTIFF")
    expect(lab.get_by_placeholder("EPSG:32633 (data)")).to_be_visible()
    with tab.page.expect_download() as download:
        lab.get_by_text("Download the grid").click()
    with rasterio.open(download.value.path()) as image:
        assert image.crs.to_epsg() == 32633
