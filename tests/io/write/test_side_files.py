"""Replacing a raster clears what a GIS derived from the old one, and loses nothing else."""

import errno
import os
from pathlib import Path

import numpy as np
import pytest
import rasterio

import surfacelab as sl

AXIS = np.arange(64.0)
OLD = sl.Grid((AXIS, AXIS), np.zeros((64, 64)), tuple("xyz"))
NEW = OLD + 100
NAMED = "<PAMDataset><PAMRasterBand><Description>May</Description></PAMRasterBand></PAMDataset>"
NOTES = '<PAMDataset><Metadata><MDI key="surveyor">Ada</MDI></Metadata></PAMDataset>'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def make(*names, content="theirs"):
    for name in names:
        Path(name).write_text(content)


def test_gdal_sees_neither_the_old_overviews_nor_the_old_mask():
    OLD.save("map.tif")
    options = {"TIFF_USE_OVR": True, "GDAL_TIFF_INTERNAL_MASK": False}
    with rasterio.Env(**options), rasterio.open("map.tif", "r+") as image:
        image.write_mask(np.eye(64, dtype=bool))
        image.build_overviews([2, 4])
    assert {"map.tif.ovr", "map.tif.msk"} <= set(os.listdir())
    NEW.save("map.tif")
    with rasterio.open("map.tif") as image:
        assert (image.read(1, out_shape=(16, 16), masked=True).filled(0) == 100).all()
    assert os.listdir() == ["map.tif"]


@pytest.mark.parametrize("name", ["map.tif", "map.asc", "map.nc"])
@pytest.mark.parametrize(
    "content", [NOTES, NAMED, "<PAMDataset><SRS>EPSG:4326</SRS></PAMDataset>", "<"]
)
def test_what_someone_may_have_typed_is_renamed_and_never_written_over(name, content):
    OLD.save(name)
    make(f"{name}.aux.xml.old")
    make(f"{name}.aux.xml", content=content)
    with pytest.warns(sl.DataWarning, match=f"is now {name}.aux.xml.old2"):
        NEW.save(name)
    assert Path(f"{name}.aux.xml.old2").read_text() == content
    assert Path(f"{name}.aux.xml.old").read_text() == "theirs" and len(os.listdir()) == 3


def test_only_this_rasters_files_go():
    OLD.save("map.tif")
    others = {"map.aux", "map.qml", "map.tif.xml", "map.png", "map.wld", "map.pgw", "map.asc.ovr"}
    make(*others, "map.tfw", "map.tifw", "map.tif.OVR")
    make("map.rrd", content="EHFA_HEADER_TAG\0map.tif\0")
    NEW.save("map.tif")
    assert set(os.listdir()) == others | {"map.tif"}


def test_a_world_file_with_no_raster_is_kept_under_another_name():
    make("map.tfw")
    with pytest.warns(sl.DataWarning, match="map.tfw.old"):
        NEW.save("map.tif")
    assert set(os.listdir()) == {"map.tif", "map.tfw.old"}


def test_a_save_that_fails_leaves_the_side_files():
    make("map.asc", "map.asc.ovr")
    with pytest.raises(sl.DataError, match="one layer"):
        sl.Grid((AXIS[:2],) * 3, np.ones((2, 2, 2)), tuple("xyzv")).save("map.asc")
    assert set(os.listdir()) == {"map.asc", "map.asc.ovr"}


def test_overviews_that_cannot_be_removed_are_pointed_out(monkeypatch):
    def refuse(path):
        raise PermissionError(errno.EACCES, "Permission denied")

    make("map.nc.ovr")
    monkeypatch.setattr(Path, "unlink", refuse)
    with pytest.warns(sl.DataWarning, match="older map.nc.ovr cannot be removed"):
        NEW.save("map.nc")
