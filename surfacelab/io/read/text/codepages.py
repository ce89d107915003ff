"""Guess the code page of a few words, which are too few for a statistical detector.

Each page gives a reading of the bytes. A reading scores by how well it keeps to one language's
alphabet and spelling, and by the words in it that are known to head columns.
"""

import re
from itertools import chain, pairwise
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
_SIGN_IN_WORD = re.compile(r"[^\W\d_][³¹±£§×‰€“”«»][^\W\d_]|[a-z]{3}[³¹£§]|[¹£][a-z]")
_ACCENTS_IN_A_ROW = re.compile(r"[^\x00-\x7f]{4}|^[^\x00-\x7f]{3}$")
_UNUSUAL_IN_THE_WEST = re.compile("[^\x00-\x7f°µ²³ºäöüßéáíóúçâô\xa0]")
_WORD = re.compile(rf"[^ -@\[-`{{-~{_SIGNS}]+")
_FIRST_BEYOND_LATIN = "ɐ"  # in the order of Unicode

_ALL_WORDS = " ".join(
    [
        *chain.from_iterable(vocabulary.AXES.values()),
        vocabulary.HEIGHTS,
        vocabulary.COORDINATE,
        vocabulary.DIRECTED,
        vocabulary.LABELS,
        vocabulary.COMMON,
    ]
)
_KNOWN = {word for word in _ALL_WORDS.split() if not word.isascii() and len(word) > 1}

_MOST_WORDS = 200  # that are scored
_SOUND_PER_STRAY = 2  # a text with so many characters of UTF-8 for each stray byte is UTF-8

# A reading that could be a language scores about 1. These are added to that, or taken from it.
_KNOWN_WORD_BONUS = 0.5
_MOST_KNOWN_WORDS = 2
_RARE_PAGE_PENALTY = 0.25
_WESTERN_BONUS = 0.05  # cp1252 is by far the commonest page
_USUAL_WESTERN_BONUS = 0.3  # instead, if it has only its usual letters, in their usual places
_HANGUL_BONUS = 0.02  # for each letter: Hangul takes few codes, which Chinese keeps to by chance
_MOST_HANGUL = 5
# The best reading has no rival if it scores more than this, and leads by more than that.
_SURE_SCORE = 0.7
_SURE_LEAD = 0.2


def guess_code_page(content: bytes) -> tuple[str, str]:
    """Return the likeliest page, and a rival that reads otherwise and is about as likely, or ""."""
    # The second byte of a Chinese or Japanese character may look like a letter or a bracket.
    pieces = re.findall(rb"[A-Za-z\[-`{-~@\x80-\xff]+", content)
    foreign = [piece for piece in dict.fromkeys(pieces) if not piece.isascii()]
    words = b" ".join(foreign[:_MOST_WORDS])
    if _is_mostly_utf8(words):
        return "utf-8", ""

    # Pages that give the same reading count as one, under the first of their names.
    pages: dict[str, str] = {}
    scores: dict[str, float] = {}
    for page in (*_ALPHABETS, *_EVERYDAY):
        try:
            reading = words.decode(page)
        except UnicodeError:
            continue
        score = _score(reading, page)
        pages.setdefault(reading, page)
        scores[reading] = max(score, scores.get(reading, score))
    best, second, *_ = sorted(scores, key=lambda reading: -scores[reading])
    if scores[best] > _SURE_SCORE and scores[best] - scores[second] > _SURE_LEAD:
        return pages[best], ""
    return pages[best], pages[second]


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode(errors="replace")
    stray = text.count("\ufffd")
    sound = len(re.findall("[^\x00-\x7f\ufffd]", text))
    return sound >= _SOUND_PER_STRAY * stray


def _score(text: str, page: str) -> float:
    """Give about 1 to a reading that could be a language, and up to 1 more for known words."""
    letters = [letter for letter in text if not letter.isascii() and letter not in _SIGNS]
    words = _WORD.findall(text)
    if page in _EVERYDAY:
        is_latin = False
        fitting = sum(_is_everyday(letter, page) for letter in letters)
        known = sum(word in text for word in _KNOWN)  # these scripts need no spaces between words
    else:
        alphabets = _ALPHABETS[page]
        is_latin = alphabets[0] < _FIRST_BEYOND_LATIN
        fitting = max(_count_within(letters, alphabet) for alphabet in alphabets.split())
        known = sum(normalize("NFC", word).lower() in _KNOWN for word in words)
    faults = sum(_is_misspelt(word, is_latin) for word in words)
    faults += len(_SIGN_IN_WORD.findall(text))

    score = fitting / len(letters) if letters else 1.0
    score -= faults / max(len(words), 1)
    if page == "cp949":
        score += _HANGUL_BONUS * min(fitting, _MOST_HANGUL)
    if page == "cp1252":
        astray = [word for word in words if _ASTRAY.search(word.lower())]
        score -= len(astray) / (len(words) + 2)  # so a lone word loses a third, and not all
        score += _western_bonus(text)
    score += _KNOWN_WORD_BONUS * min(known, _MOST_KNOWN_WORDS)
    if page in _RARE:
        score -= _RARE_PAGE_PENALTY
    return score


def _is_everyday(letter: str, page: str) -> bool:
    return bool(re.fullmatch(_EVERYDAY[page], letter.encode(page)))


def _count_within(letters: list[str], alphabet: str) -> int:
    return sum(letter in alphabet or letter.lower() in alphabet for letter in letters)


def _western_bonus(text: str) -> float:
    not_at_home = _AT_HOME.sub("", text.lower())
    if _UNUSUAL_IN_THE_WEST.search(not_at_home):
        return _WESTERN_BONUS
    return _USUAL_WESTERN_BONUS


def _is_misspelt(word: str, is_latin: bool) -> bool:
    if word.isascii():
        return False
    for letter, following in pairwise(word):
        if letter.islower() and following.isupper() and not following.isascii():
            return True
    if is_latin:
        return bool(_ACCENTS_IN_A_ROW.search(word))
    has_two_capitals = word[:2].isupper() and word[2:].islower()
    mixes_scripts = sum(letter.isascii() for letter in word) > 1
    return has_two_capitals or mixes_scripts or bool(_MISSPELT.search(word))
