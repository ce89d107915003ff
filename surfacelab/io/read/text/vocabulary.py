"""Words that head columns, in the languages that files come in. Accents and case do not matter."""

# Within a family, the first words name x and the second y.
AXES = {
    "letter": ("x abscissa abscisse abscisa ascissa", "y ordinate ordonnée ordenada ordinata"),
    "globe": (
        "lon long lng longitude longitud longitudine länge laenge längengrad laengengrad lengte "
        "lengtegraad oosterlengte długość délka dĺžka dolžina dužina hosszúság boylam ilguma "
        "garums pikkuskraad pituusaste lengdegrad længdegrad долгота довгота дължина μήκος "
        "経度 東経 经度 东经 經度 경도 ลองจิจูด",
        "lat latitude latitud latitudine breite breitengrad breedte breedtegraad noorderbreedte "
        "szerokość šířka šírka širina szélesség enlem platuma platums laiuskraad leveysaste "
        "breddegrad широта ширина πλάτος 緯度 北緯 纬度 北纬 위도 ละติจูด",
    ),
    "map": (
        "easting eastings rechtswert ostwert rechts östlig itäkoordinaatti",
        "northing northings hochwert nordwert hoch nordlig pohjoiskoordinaatti",
    ),
    "compass": (
        "east este leste est ost oost øst öst wschód východ kelet doğu rytai itä восток схід "
        "ανατολή 東 东",
        "north norte nord noord norr północ sever észak kuzey šiaurė pohjoinen север північ "
        "βορράς 北",
    ),
    "initial": ("e", "n"),
}

HEIGHTS = (
    "z depth elev elevation alt altitude height level profundidad profundidade profondeur "
    "profondità tiefe teufe diepte elevación elevação altitud altitudine altura cota cote quota "
    "höhe hoehe hoogte głębokość wysokość hloubka výška mélység magasság derinlik yükseklik "
    "dybde djup høyde højde höjd gylis aukštis dziļums sügavus kõrgus adâncime глубина высота "
    "отметка глибина висота βάθος υψόμετρο ύψος 標高 深度 水深 高程 海拔 高度 고도 깊이 수심 "
    "עומק גובה العمق عمق الارتفاع ارتفاع ความลึก ความสูง"
)

# These say only that the column is a coordinate, or give its system or its unit.
COORDINATE = (
    "coord coords coor coordinate coordinates coordenada coordenadas coordonnée coordonnées "
    "coordinata koordinate koord coördinaat location loc position pos posición posição posizione "
    "positie axis eje eixo axe achse asse wert value val point points centroid center centre utm "
    "gps wgs nad etrs gda mga osgb bng lambert gk rd geo geog geogr geographic geografische "
    "geographische geográfica geograficzna proj projected map grid local world decimal dec dd deg "
    "degree degrees grad grados graus degrés gradi graden m km cm mm ft feet meter meters metre "
    "metres metros in en de 坐标 座標 좌표"
)

# These make "east" or "x" the direction of something that was measured.
DIRECTED = (
    "wind vel velocity speed current flow flux gradient slope displacement disp offset shift force "
    "stress momentum acceleration accel error err sigma std sd dev uncertainty residual normal "
    "component delta diff viento vento vent velocidad velocidade vitesse velocità corriente "
    "corrente courant geschwindigkeit strömung snelheid stroming"
)

LABELS = (
    "id fid oid objectid index idx no nr num number row rownames unnamed name label station site "
    "well hole drillhole point pt pnt sample node vertex record identification identifier punto "
    "ponto punkt pkt punt número nummer estación estação stazione pozo poço puits pozzo muestra "
    "amostra échantillon campione"
)

# These head a column that holds a whole position in each cell.
POSITIONS = (
    "geometry geom geo wkt wkb geojson shape coord coords coordinate coordinates coordenadas "
    "coordonnées koordinaten coördinaten latlon latlng latlong lonlat lnglat xy xyz gps gridref "
    "ngr osgr mgrs utm geohash"
)

# These head free text, codes, or the names of wells.
REMARKS = (
    "remark remarks comment comments note notes description desc code type flag observaciones "
    "observações comentario remarque remarques commentaire bemerkung bemerkungen kommentar "
    "opmerking opmerkingen borehole boring bore wellbore piezometer bohrung brunnen forage sondeo "
    "sondagem api uwi plot"
)

# These head an angle from north.
DIRECTIONS = (
    "direction dir wdir winddir wd drct azimuth azi bearing heading aspect strike cog dirección "
    "direção direzione rumbo azimut richtung windrichtung richting windrichting 風向 风向"
)

# Other words that are common in headers. They only help to tell one code page from another.
COMMON = (
    "año señal tamaño concentração precipitação pressão média région données numéro température "
    "densità umidità quantità località mètres nedbør måling værdi år wartość stężenie ciśnienie "
    "rzędna współrzędna souřadnice "
    "měření teplota srážky číslo hőmérséklet érték sıcaklık değer yağış temperatūra температура "
    "значение давление скважина номер θερμοκρασία τιμή γεωγραφικό 温度 気温 水温 降水量 濃度 浓度 "
    "溫度 온도 기온 אורך רוחב טמפרטורה الطول العرض الحرارة อุณหภูมิ"
)
