"""Guess the code page of a few words, which are too few for a statistical detector.

Each page gives a reading of the bytes. A reading scores by how well it keeps to one language's
alphabet and spelling, and by the words in it that are known to head columns.
"""

import re
from itertools import pairwise
from unicodedata import normalize

from surfacelab.io.read.text import vocabulary

_WESTERN = "àâçèéêëîïôùûœ äöüß áéíñóúü áàâãçéêíóôõú àèéìòù åæøé åäöé áðéíóúýþæö àçèéíïòóú"
_CYRILLIC = "оеаинтсрвлкмдпуяыгзбчйі"
# The alphabets of the languages that use a page; beyond Latin, only their commoner letters.
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíľňóôšťúýž áéíóöőúüű čćđšž ăâîşţ",
    "cp1254": "çğıİöşüâ",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž äõöüšž",
    "cp1251": _CYRILLIC,
    "cp1253": "αοιετσνηυρπκμλςάέίόήύωγδθχ",
    "cp1255": "יוהלמארתבשנעםקדחפכןג",
    "cp1256": "اليمونرتبةعدسفهكقحجطضی",
    "cp874": "านรอกเงมยลวดทสตะปบคหแพจขชณฝภศถผไใโำึิีั่้ืุู็์",
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
    "cp866": _CYRILLIC,
    "koi8_r": _CYRILLIC,
}
_RARE = ("cp850", "mac_roman", "cp866", "koi8_r")
# The two-byte codes of the characters in everyday use.
_EVERYDAY = {
    "cp932": rb"[\x81-\x83\x88-\x97].|\x98[\x40-\x72]",
    "gbk": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp949": rb"[\xa1\xb0-\xc8][\xa1-\xfe]",
    "cp950": rb"[\xa1\xa4-\xc5].",
}
_SIGNS = "°µ²³¹º±‰€£§·×–—‘’“”«»№\xa0"
# Letters that other pages spell differently, in the places where Western languages put them.
_AT_HOME = re.compile(
    r"[aeiou]ñ[aeiou]|ã[oes]|õe|[a-z]t[àù]\b|\bà\b|[a-z]è[b-z]{1,2}es?\b|ê[tmn]|[ilr]è[sv]"
    r"|[øæ][b-df-hj-np-tvy]|å|[aeo]ï|oû|aî"
)
# And in places where they never do.
_ASTRAY = re.compile(r"õ(?!e)|ø[aeiíu]|[aeiu]ø|œ(?![udi])|è[aiou]|ê[bdgkz]|^ð|\wþ|ì\w|\wý$|^ý")
_MISSPELT = re.compile(r"[ςךםןףץة]\w|^[ьыъ\u0e30-\u0e3a\u0e47-\u0e4e]|[άέίόήύώ]\w*[άέίόήύώ]")
_KNOWN = {
    word
    for words in (*sum(vocabulary.AXES.values(), ()), vocabulary.HEIGHTS, vocabulary.COORDINATE)
    for word in f"{words} {vocabulary.DIRECTED} {vocabulary.LABELS} {vocabulary.COMMON}".split()
    if not word.isascii() and len(word) > 1
}


def guess_code_page(content: bytes) -> tuple[str, str]:
    """Return the likeliest page, and a rival that reads otherwise and is about as likely, or ""."""
    # The second byte of a Chinese or Japanese character may look like a letter or a bracket.
    pieces = re.findall(rb"[A-Za-z\[-`{-~@\x80-\xff]+", content)
    words = b" ".join([piece for piece in dict.fromkeys(pieces) if not piece.isascii()][:200])
    as_utf8 = words.decode(errors="replace")
    if len(re.findall("[^\x00-\x7f\ufffd]", as_utf8)) >= 2 * as_utf8.count("\ufffd"):
        return "utf-8", ""  # with a stray byte
    readings: dict[str, tuple[float, str]] = {}
    for page in (*_ALPHABETS, *_EVERYDAY):
        try:
            text = words.decode(page)
        except UnicodeError:
            continue
        score = _score(text, page)
        if text not in readings or score > readings[text][0]:
            readings[text] = score, readings.get(text, (0, page))[1]
    (best, page), (second, rival) = sorted(readings.values(), key=lambda pair: -pair[0])[:2]
    return page, "" if best - second > 0.2 and best > 0.7 else rival


def _score(text: str, page: str) -> float:
    """Give about 1 to a reading that could be a language, and up to 1 more for known words."""
    letters = [c for c in text if not c.isascii() and c not in _SIGNS]
    words = re.findall(rf"[^ -@\[-`{{-~{_SIGNS}]+", text)
    if page in _EVERYDAY:
        fitting = sum(bool(re.fullmatch(_EVERYDAY[page], c.encode(page))) for c in letters)
        known = sum(word in text for word in _KNOWN)
    else:
        alphabets = _ALPHABETS[page].split()
        fitting = max(sum(c in a or c.lower() in a for c in letters) for a in alphabets)
        known = sum(normalize("NFC", word).lower() in _KNOWN for word in words)
    latin = page not in _EVERYDAY and _ALPHABETS[page][0] < "ɐ"
    faults = sum(_is_misspelt(word, latin) for word in words)
    faults += len(re.findall(r"[^\W\d_][³¹±£§×‰€“”«»][^\W\d_]|[a-z]{3}[³¹£§]|[¹£][a-z]", text))
    score = (fitting / len(letters) if letters else 1) - faults / max(len(words), 1)
    if page == "cp949":  # Hangul takes few codes, which Chinese keeps to only by chance
        score += 0.02 * min(fitting, 5)
    if page == "cp1252":  # by far the commonest
        score -= sum(bool(_ASTRAY.search(word.lower())) for word in words) / (len(words) + 2)
        score += 0.3 if not re.search("[^\x00-\x7f°µ²³ºäöüßéáíóúçâô\xa0]", _tame(text)) else 0.05
    return score + min(known, 2) / 2 - 0.25 * (page in _RARE)


def _tame(text: str) -> str:
    return _AT_HOME.sub("", text.lower())


def _is_misspelt(word: str, latin: bool) -> bool:
    plain = sum(c.isascii() for c in word)
    if plain == len(word):
        return False
    if latin and re.search(r"[^\x00-\x7f]{4}|^[^\x00-\x7f]{3}$", word):
        return True
    if not latin and word[:2].isupper() and word[2:].islower():
        return True
    if not latin and (plain > 1 or _MISSPELT.search(word)):
        return True
    pairs = pairwise(word)
    return any(a.islower() and b.isupper() and not b.isascii() for a, b in pairs)
