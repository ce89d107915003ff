"""What the columns mean, by their names or else by their content."""

import numpy as np
import pytest

from tests.io.read.support import TABLE, assert_holds, heard, lines, saved, suggested

AXES = """
lon,lat Longitud,Latitud Este,Norte Leste,Norte Est,Nord Longitudine,Latitudine Länge,Breite
Rechtswert,Hochwert Ost,Nord Längengrad,Breitengrad geoLaenge,geoBreite Lengtegraad,Breedtegraad
Oost,Noord X-coördinaat,Y-coördinaat Coordenada_X,Coordenada_Y Xlocation,Ylocation xpos,ypos
COORDX,COORDY UTME,UTMN xutm,yutm POINT_X,POINT_Y decimalLongitude,decimalLatitude LONDD,LATDD
XLONG,XLAT sitelongitude,sitelatitude xval,yval
Abscisse,Ordonnée station_lon,station_lat well_x,well_y Y(Easting),X(Northing) E,N Долгота,Широта
"""


@pytest.mark.parametrize("pair", AXES.split())
@pytest.mark.parametrize("value", ["rain", "wind_east", "velocity_north", "x-velocity", "flux_y"])
def test_the_names_of_axes_settle_their_order(tmp_path, pair, value):
    x, y = pair.split(",")
    for form in ("{1},{0},{2}", "{2},{1},{0}"):
        samples, _ = heard(saved(tmp_path, lines([[x, y, value], *TABLE.tolist()], form)))
        assert_holds(samples, TABLE)


@pytest.mark.parametrize(
    "header",
    ["a,b,wind_east", "km,vel_north,vel_east", "lat,depth,temp", "max,my,min", "x,depth,N"],
)
def test_names_that_are_no_pair_of_axes_change_nothing(tmp_path, header):
    samples, said = heard(saved(tmp_path, f"{header}\n" + lines(TABLE, "{},{},{}")))
    assert_holds(samples, TABLE)
    assert not said


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("P,N,E,Z,D", "{i}0,{1},{0},{2},GND"),
        ("Point,Northing,Easting,Elevation,Description", "{i},{1},{0},{2},GND"),
        ("Punto,Norte,Este,Cota,Código", "{i},{1},{0},{2},TN"),
        ("Punktnummer,Hochwert,Rechtswert,Höhe", "{i},{1},{0},{2}"),
        ("shot,N,E,Z", "{i},{1},{0},{2}"),
        ("run,a,b,c", "{i}5,{},{},{}"),
        ("", "10{i},{},{},{}"),
        ("cellnumber,x-coordinate,y-coordinate,pressure,y-velocity", "{i},{},{},{},0.5"),
        ("x,y,z,nx,ny,nz", "{},{},{},0.1,0.2,0.9"),
        ("N°,Este,Norte,Cota", "{i},{},{},{}"),
        ("rain,ym,x", "{},{},{}"),
        ("sample,b,c", "{},{},{}"),
        ("p,b,c", "{},{},{}"),
        ("rain,northing,E. coli", "{},{},{}"),
        ("rain,pose,posn", "{},{},{}"),
        ("rain,longitudes,latitudes", "{},{},{}"),
        ("rain,xylene,yield", "{},{},{}"),
        ("rain,site_northing,E", "{2},{1},{0}"),
        ("rain,site_lat,x", "{2},{1},{0}"),
        ("x,lat,rain,lon", "5{i}.5,{1},{2},{0}"),
        ("ship_lon,net_lon,net_lat,rain", "5{i}.5,{0},{1},{2}"),
        ("ship_x,x,y,rain", "5{i}.5,{0},{1},{2}"),
        ("cost,x,y,rain", "5{i}.5,{0},{1},{2}"),
        ("a,b,row_count,c", "{0},{1},{i},{2}"),
        ("seq,shot,a,b,c", "{i},{i}0,{},{},{}"),
        ("lon,lat,easting,northing,rain", "{0},{1},{0}1,{1}1,{2}"),
    ],
)
def test_the_reading_or_the_call_that_is_suggested_is_right(tmp_path, header, form):
    path = saved(tmp_path, f"{header}\n" + lines(TABLE, form))
    samples, _ = heard(path)
    if isinstance(samples, Exception):
        samples, _ = heard(path, suggested(samples))
    assert_holds(samples, TABLE)


@pytest.mark.parametrize(
    ("header", "form", "names"),
    [
        ("N°,a,b,c", "{i},{},{},{}", ("a", "b", "c")),
        ("a,b,c,borehole_id", "{},{},{},7{i}", ("a", "b", "c")),
        ("acid,b,c", "{i},{},{}", ("acid", "b", "c")),
        ("p,b,c", "{i}00,{},{}", ("p", "b", "c")),
    ],
)
def test_only_labels_are_set_aside_with_no_question(tmp_path, header, form, names):
    samples, said = heard(saved(tmp_path, f"{header}\n" + lines(TABLE, form)))
    assert (samples.names, said) == (names, "")


@pytest.mark.parametrize(
    ("header", "form", "columns"),
    [
        ("x,y,z,t", "{0},{1},{2},{2}", ["x", "y", "z", "t"]),
        ("x,y,zcoord,t", "5.5,7.5,{2},{0}", ["x", "y", "zcoord", "t"]),
        ("x,y,t,s", "{i},{1},{2},{2}", ["x", "y", "t"]),
        ("depth,b,c,d", "{i},{1},{2},{2}", ["depth", "b", "c"]),
        ("z,b,c,d", "{0},{1},{2},{2}", ["z", "b", "c"]),
        ("lon,lat,x,y", "{0},{1},{2},{2}", ["lon", "lat", "x"]),
        ("a,b,c,d", "{0:.0f}{i},{1:.0f},{2},{2}", ["a", "b", "c"]),
        ("a,b,c,d", "{2:.0f},{1},{2},{0}", ["a", "b", "c"]),
        ("a,b,c,d", "-{i},{1},{2},{0}", ["a", "b", "c"]),
        ("", "{2:.0f},{1},{2},{0}", [0, 1, 2]),
    ],
)
def test_what_is_suggested_among_four_columns(tmp_path, header, form, columns):
    error, _ = heard(saved(tmp_path, f"{header}\n" + lines(TABLE, form)))
    assert suggested(error) == columns


@pytest.mark.parametrize(
    ("first", "form"),
    [
        (range(1, 25), "{},{},{}"),
        (range(5, 29), "{0},{1},{2},{2}"),
        ([0, 0, 1] * 8, "{0},{1},{2},{2}"),
    ],
)
def test_an_unnamed_x_in_whole_numbers_is_not_dropped_in_silence(tmp_path, first, form):
    rows = [(x, y, z) for x, (_, y, z) in zip(first, TABLE.tolist(), strict=True)]
    result, _ = heard(saved(tmp_path, lines(rows, form)))
    assert "4 columns" in str(result) or result.points[:, 0].tolist() == list(first)


UTM = TABLE + np.array([500_000, 6_100_000, 0])


@pytest.mark.parametrize(
    ("table", "form"),
    [
        (TABLE, "{i},{1},{0},{2},GND"),
        (TABLE, "{i}00 {1} {0} {2} edge of road"),
        (TABLE, "{i},{1},{0},{2},"),
        (UTM, "CP{i},{1},{0},{2},PIN"),
        (UTM, "{i},{1},{0},{2},7"),
    ],
)
def test_a_point_file_keeps_its_order_and_offers_the_swap(tmp_path, table, form):
    path = saved(tmp_path, lines(table, form))
    result, said = heard(path)
    if isinstance(result, Exception):
        said, (result, _) = str(result), heard(path, suggested(result))
    assert_holds(result, table[:, [1, 0, 2]])
    swapped, said_again = heard(path, suggested(said.partition("northing often comes first")[2]))
    assert_holds(swapped, table)
    assert not said_again


@pytest.mark.parametrize("form", ["{} {} {}", "{i} {} {} {}", "{} {} {} mud", "W{i} {} {} {} dry"])
def test_no_other_layout_is_warned_about_northings(tmp_path, form):
    for table in (TABLE, UTM):
        assert heard(saved(tmp_path, lines(table, form)))[1] == ""


@pytest.mark.parametrize(
    ("header", "shift", "form"),
    [
        ("id,a,b,c,soil\n", [0, 0, 0], "{i},{},{},{},mud"),
        ("", [500_000, 200_000, 0], "{i},{},{},{}"),
        ("", [2_600_000, 1_200_000, 0], "{i},{},{},{}"),
        ("", [0, 0, 0], "{i},{},{},{},7.5"),
    ],
)
def test_nor_are_named_columns_or_other_map_grids(tmp_path, header, shift, form):
    result, said = heard(saved(tmp_path, header + lines(TABLE + shift, form)))
    assert "northing" not in f"{result} {said}"


def test_one_date_for_all_rows_is_no_coordinate(tmp_path):
    assert heard(saved(tmp_path, lines(TABLE, "2021-03-04,{},{},{}")))[1] == ""


@pytest.mark.parametrize(
    "date", ["2021-03-{i:02}", "{i}/3/2021", "{i}.03.2021 12:00", "{i}-Mar-21", "10:{i:02}:00"]
)
def test_dates_earn_a_warning_unless_names_settle_the_axes(tmp_path, date):
    body = lines(TABLE, date + ",{},{},{}")
    _, said = heard(path := saved(tmp_path, "when,depth,temp,salt\n" + body))
    assert f"'when' holds text such as {date.format(i=1)!r}" in said and "dates or times" in said
    assert heard(path, suggested(said))[1] == ""
    assert heard(saved(tmp_path, "when,lon,lat,salt\n" + body))[1] == ""


@pytest.mark.parametrize(
    ("header", "form", "names"),
    [
        ("X coord Y coord depth", "{} {} {}", ("X coord", "Y coord", "depth")),
        ("East  North  Water depth", "{} {} {}", ("East", "North", "Water depth")),
        ("         East    North    Peat depth", "{i:3} {:9} {:8} {:10}", None),
        ("Well name     East    North  depth", "W{i:<8} {:8} {:8} {:6} dry", None),
        ("x    y z", "{:<4.2f}  {:5.2f}  {:5.2f}", ("x", "y", "z")),
        ("well id x y z", "W {i} {} {} {}", ("x", "y", "z")),
    ],
)
def test_names_of_two_words_are_matched_by_their_gaps(tmp_path, header, form, names):
    path = saved(tmp_path, f"{header}\n" + lines(TABLE, form))
    samples, said = heard(path)
    assert_holds(samples, TABLE)
    assert (samples.names[:2], said) == (names[:2] if names else ("East", "North"), "")


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Sample ID X Y Z", "{i} {} {} {} peat"),
        ("Date X Y Peat depth", "2020-01-01 12:{i:02} {} {} {}"),
        ("x (m) y depth", "{i} {} {} {}"),
        ("Sample no Lat Lon Zn", "{i} {} {} {} 3.3"),
        ("x y Zn ppm", "{i}7 {} {} {}"),
        ("X Y Peat depth", "{i} {} {} {}"),
        ("East North Water depth", "7{i}3 {} {} {}"),
        ("Site name East North depth", "S{i} {} {} {} 0.5"),
    ],
)
def test_names_that_agree_with_the_columns_only_in_number_are_doubted(tmp_path, header, form):
    path = saved(tmp_path, f"{header}\n" + lines(TABLE, form))
    result, said = heard(path)
    assert "two words" in f"{result} {said}"


HEADERS = {
    "cp1250": ["Wschód,Północ,Głębokość", "x,y,Mělkost", "x,y,Vízszint", "x,y,Miąższość"],
    "cp1251": ["Долгота,Широта,Глубина", "x,y,Уровень воды", "x,y,Вміст"],
    "cp1252": ["x,y,Höhe", "x,y,Año", "x,y,Salinità", "x,y,Concentração µg/m³", "x,y,Durée"],
    "cp1253": ["x,y,Βάθος", "x,y,Βροχόπτωση"],
    "cp1254": ["Doğu,Kuzey,Yükseklik", "x,y,Kalınlığı"],
    "cp1255": ["x,y,עומק", "x,y,מליחות"],
    "cp1256": ["x,y,العمق", "x,y,الملوحة"],
    "cp1257": ["x,y,Aukštis", "x,y,Dziļums", "x,y,Drėgmė"],
    "cp874": ["x,y,ความลึก", "x,y,ปริมาณฝน"],
    "cp932": ["経度,緯度,標高", "x,y,地下水位", "x,y,データ"],
    "gbk": ["经度,纬度,高程", "x,y,含水量"],
    "cp949": ["경도,위도,고도", "x,y,강수량"],
    "cp950": ["經度,緯度,高度", "x,y,雨量"],
    "cp850": ["x,y,Höhe"],
    "cp866": ["x,y,Глубина"],
}


@pytest.mark.parametrize("page", HEADERS)
def test_a_code_page_is_guessed_or_the_doubt_is_said(tmp_path, page):
    for index, header in enumerate(HEADERS[page]):
        path = saved(tmp_path, (f"{header}\n" + lines(TABLE, "{},{},{}")).encode(page))
        samples, said = heard(path)
        is_right = ",".join(samples.names) == header
        if index == 0 or page == "cp1252":  # words that it knows, and the commonest page
            assert is_right and not said, header
        assert is_right or "encoding=" in said, header
        assert heard(path, encoding=page)[1] == ""


@pytest.mark.parametrize(
    ("page", "name", "is_sure"),
    [
        ("cp1252", "µS/cm", True),
        ("cp1250", "Žula", True),
        ("cp1250", "ŠTĚRK", True),
        ("cp1251", "ГЛУБИНА", True),
        ("cp1251", "Мощность", True),
        ("cp1253", "Πίεση", True),
        ("cp949", "염분", False),
    ],
)
def test_signs_capitals_and_spelling_tell_the_code_page(tmp_path, page, name, is_sure):
    content = f"x,y,{name}\n" + lines(TABLE, "{},{},{}")
    samples, said = heard(saved(tmp_path, content.encode(page)))
    assert samples.names[2] == name
    assert (said == "") == is_sure


def test_a_doubtful_code_page_is_no_matter_if_the_names_are_plain(tmp_path):
    content = "x,y,z,site\n" + lines(TABLE, "{},{},{},Støed")
    assert heard(saved(tmp_path, content.encode("cp1252")))[1] == ""


def test_a_stray_byte_does_not_make_utf8_another_page(tmp_path):
    content = "x,y,Głębokość,note\n" + lines(TABLE, "{},{},{},dry")
    samples, _ = heard(saved(tmp_path, content.encode() + b"# 5 \xb0C\n"))
    assert samples.names[2] == "Głębokość"


@pytest.mark.parametrize(("page", "name"), [("iso8859_5", "Глубина"), ("cp1254", "DERİNLİK")])
def test_a_name_that_reads_poorly_in_every_page_is_doubted(tmp_path, page, name):
    content = f"x,y,{name}\n" + lines(TABLE, "{},{},{}")
    assert "encoding=" in heard(saved(tmp_path, content.encode(page)))[1]
