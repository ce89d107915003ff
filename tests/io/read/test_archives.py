"""One file of data is found in a .zip or a .gz, and unpacked within the size limit."""

import gzip
import io
import tarfile
import zipfile

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest

import surfacelab as sl
from surfacelab.io.read.text import decoding
from tests.io.read.support import TABLE, assert_holds, exported, heard, lines, packed, saved

TEXT = "x,y,z\n" + lines(TABLE, "{},{},{}")
PROSE = "These depths were measured from a boat on 2021-05-03, with a line of 30 m.\n" * 3


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".parquet"])
def test_any_table_in_either_kind_of_archive(tmp_path, suffix):
    frame = pd.DataFrame(TABLE, columns=[*"xyz"])
    write = {".csv": frame.to_csv, ".xlsx": frame.to_excel, ".parquet": frame.to_parquet}
    write[suffix](path := tmp_path / f"a{suffix}", index=False)
    assert_holds(sl.read_samples(saved(tmp_path, gzip.compress(path.read_bytes()))), TABLE)
    assert_holds(sl.read_samples(packed(tmp_path, {path.name: path.read_bytes()})), TABLE)


def test_what_only_accompanies_the_table_is_passed_over(tmp_path):
    others = {"survey/": "", "__MACOSX/survey/._a.csv": TEXT, "survey/.DS_Store": b"\0\1"}
    others |= {"README.txt": TEXT, "LIESMICH.txt": PROSE, "map.png": b"\x89PNG", "a.xml": TEXT}
    samples = sl.read_samples(packed(tmp_path, others | {"survey/a.csv": TEXT}))
    assert_holds(samples, TABLE)
    assert samples.notes == ("Read 'a.csv' from the archive.",)


def test_several_tables_are_named_and_one_can_be_chosen(tmp_path):
    path = packed(tmp_path, {"in/May.csv": lines(2 * TABLE), "in/June.txt": TEXT, "b": PROSE})
    assert "('in/May.csv', 'in/June.txt'); choose one, as in sheet=" in str(heard(path)[0])
    assert "2 files of data" in str(heard(path, sheet="July")[0])
    for name in ("in/June.txt", "june.txt", "June"):
        assert_holds(sl.read_samples(path, sheet=name), TABLE)


def test_the_sheet_of_a_packed_workbook(tmp_path):
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        for name, table in {"May": 2 * TABLE, "June": TABLE}.items():
            pd.DataFrame(table, columns=[*"xyz"]).to_excel(writer, sheet_name=name, index=False)
    assert_holds(
        sl.read_samples(packed(tmp_path, {"a.xlsx": book.getvalue()}), sheet="June"), TABLE
    )


def test_a_packed_grid_finds_its_prj(tmp_path):
    grid = sl.Grid((np.arange(3.0), np.arange(3.0)), np.eye(3), ("x", "y", "z"))
    grid.save(path := tmp_path / "g.asc", crs=32633)
    files = {"maps/G.ASC": path.read_bytes(), "maps/g.prj": path.with_suffix(".prj").read_bytes()}
    (tmp_path / "g.asc.gz").write_bytes(gzip.compress(path.read_bytes()))
    for archive in (packed(tmp_path, files), tmp_path / "g.asc.gz"):
        assert sl.read_grid(archive).crs == "EPSG:32633"


def test_points_and_their_boundary_in_one_archive(tmp_path):
    frame = gpd.GeoDataFrame({"z": TABLE[:, 2]}, geometry=gpd.points_from_xy(*TABLE.T[:2]))
    exported(tmp_path, frame, ".shp", "wells")
    exported(tmp_path, gpd.GeoSeries.from_xy([40], [25]).buffer(10), ".shp", "site")
    path = packed(tmp_path, {f"gis/{file.name}": file.read_bytes() for file in tmp_path.iterdir()})
    assert_holds(sl.read_samples(path), TABLE)
    assert sl.interpolate(path, "nearest").grid(5, outline=path).axes[0][[0, -1]].tolist() == [
        30,
        50,
    ]


def test_labels_are_read_as_written_from_an_archive(tmp_path):
    rows = [(*row, ["1.1", "1.10", "1.2", "1.20", "A"][i % 5]) for i, row in enumerate(TABLE)]
    path = packed(tmp_path, {"a.csv": "x,y,z,line\n" + lines(rows, "{},{},{},{}")})
    assert "5 groups" in sl.compare(path, ["nearest"], groups="line").title


def test_the_size_limit_holds_whatever_is_declared(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "MOST_BYTES", 10**6)
    large = (TEXT * 10**4).encode()
    joined = gzip.compress(large) + gzip.compress(b"\n")  # whose end declares one byte
    assert "more than 1 MB" in str(heard(saved(tmp_path, joined))[0])
    content = packed(tmp_path, {"a.csv": large}).read_bytes()
    assert "more than 1 MB" in str(heard(saved(tmp_path, content))[0])
    understated = content.replace(len(large).to_bytes(4, "little"), (999).to_bytes(4, "little"))
    assert "not a sound ZIP" in str(heard(saved(tmp_path, understated))[0])


def tar_gz():
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.csv"))
    return stream.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda folder: packed(folder, {"a.dbf": "", "a.prj": ""}), "no data, but only 'a.dbf'"),
        (lambda folder: packed(folder, {"a.gz": gzip.compress(b"1")}), "another archive"),
        (lambda folder: saved(folder, tar_gz()), "another archive"),
        (lambda folder: saved(folder, gzip.compress(TEXT.encode())[:-20]), "not a sound .gz"),
        (lambda folder: packed(folder, {"a": TEXT}, compression=zipfile.ZIP_BZIP2), "unusual"),
        (lambda folder: packed(folder, {"mimetype": "", "content.xml": ""}), "not a sound .xlsx"),
    ],
)
def test_an_archive_that_cannot_be_used(tmp_path, make, cause):
    with pytest.raises(sl.DataError, match=cause):
        sl.read_samples(make(tmp_path))
