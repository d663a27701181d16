"""Which legacy code page some bytes are in.

General detectors go by the statistics of running text, and a short list of names has none. So each
page is judged by whether its words are spelt like words, in letters that a language commonly uses.
"""

import re
import unicodedata
from collections import Counter
from contextlib import suppress

_SCORED_BYTES = 2**22  # Code pages are compared on the first words of so many bytes.
_SCORED_WORDS = 2000
# How much a word counts for a code page. Almost any bytes are letters of a script without capitals,
# so those count for less than a word whose capitals are in place.
_PROPER_WORD = 1.0
_ONE_CASE = 0.95
_IDEOGRAPHS = 0.94  # Korean bytes are common Chinese characters too, but seldom the reverse.
_MOSTLY_ACCENTS = 0.3
_UNLIKELY_WORD = 0.2
# What a page gains if all its letters are common ones. That decides between pages that both give
# words, and is too little to make up for words that are none.
_COMMON_LETTERS = 0.4

_WESTERN = ("àáâãäåæçèéêëìíîïñòóôõöøùúûüÿßœšž", "áæðéíóöúýþ")
_CENTRAL = ("ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")
# The letters that make up about nine tenths of a text.
_CYRILLIC = ("оеаинтсрвлкмдпуяіьбгч",)
# For each page, the letters beyond ASCII of the languages that it serves. The commonest page comes
# first, since it wins among equal scores.
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
    "iso8859_2": _CENTRAL,
    "cp1254": ("âçğıİöşü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp1251": _CYRILLIC,
    "koi8_r": _CYRILLIC,
    "cp866": _CYRILLIC,
    "cp1253": ("αάοόιίεέτσςνηήυύρπκμλ",),
    "cp1255": ("יוהלארתבמנשעדןםקח",),
    "cp1256": ("اليمونرتبةعدسهحفق",),
    "cp874": ("านรอกเงมยลวดทสตะปบคพชณศธ\u0e31\u0e34\u0e35\u0e38\u0e48\u0e49\u0e4c",),
}
# The East Asian standards put their common characters together: the codec that has them in two
# bytes each, and the ranges of those bytes.
_COMMON_RANGES = {
    "cp949": ("euc_kr", [(0xB0A1, 0xC8FE)]),
    "cp932": ("euc_jp", [(0xA1B9, 0xA1BC), (0xA4A1, 0xA5F6), (0xB0A1, 0xCFD3)]),
    "gbk": ("gb2312", [(0xB0A1, 0xD7F9)]),
    "euc_jp": ("euc_jp", [(0xA1B9, 0xA1BC), (0xA4A1, 0xA5F6), (0xB0A1, 0xCFD3)]),
    "cp950": ("big5", [(0xA440, 0xC67E)]),
}
_EAST_ASIAN_SCRIPTS = {"CJK", "IDEOGRAPHIC", "HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA", "HANGUL"}
_PUNCTUATION = re.compile("[\0-@[-`{-\x7f\u2013\u2014\u2018\u2019\u201c\u201d\u00a0\u3000]")


def detect_code_page(data: bytes) -> tuple[str, str]:
    """The likeliest page, and a word as that page reads it."""
    found = re.findall(rb"[@-\xff]+", data[:_SCORED_BYTES])
    # Each word counts once, or one frequent name would decide.
    words = list(dict.fromkeys(word for word in found if not word.isascii()))[:_SCORED_WORDS]
    readings = {}
    for page in (*_ALPHABETS, *_COMMON_RANGES):
        with suppress(UnicodeError):
            data.decode(page)
            readings[page] = [word.decode(page, "replace") for word in words]
    best = max(readings, key=lambda page: _score(readings[page], page))
    return best, next(iter(readings[best]), "")


def _score(words: list[str], page: str) -> float:
    if not words:
        return 0.0
    likeness = sum(map(_likeness, words)) / len(words)
    letters = Counter(sign for sign in _PUNCTUATION.sub("", "".join(words)) if not sign.isascii())
    return likeness + _COMMON_LETTERS * _count_common(letters, page) / max(letters.total(), 1)


def _count_common(letters: Counter[str], page: str) -> int:
    if page in _ALPHABETS:
        return max(
            sum(n for letter, n in letters.items() if {letter, letter.lower()} & set(alphabet))
            for alphabet in _ALPHABETS[page]
        )
    codec, ranges = _COMMON_RANGES[page]
    count = 0
    for letter, n in letters.items():
        code = int.from_bytes(letter.encode(codec, "ignore"))
        if any(first <= code <= last for first, last in ranges):
            count += n
    return count


def _likeness(word: str) -> float:
    """How much it looks like a word: letters of one script, in one case or with a capital first."""
    # Thai writes many of its vowels as marks on a letter.
    letters = re.sub("(?<=[\u0e01-\u0e2e])[\u0e31\u0e34-\u0e39\u0e47-\u0e4c]{1,2}", "", word)
    letters = _PUNCTUATION.sub("", letters)
    if not letters.isalpha():
        return 0.0 if letters else _PROPER_WORD
    scripts = {unicodedata.name(letter, "?").split()[0] for letter in letters}
    if scripts <= _EAST_ASIAN_SCRIPTS:
        if {"CJK", "HANGUL"} <= scripts:
            return _UNLIKELY_WORD
        return _IDEOGRAPHS if scripts == {"CJK"} else _ONE_CASE
    if len(scripts) > 1 or scripts == {"HALFWIDTH"}:
        return _UNLIKELY_WORD
    one_case = letters in (letters.lower(), letters.upper())
    if not one_case and not letters[1:].islower():
        return _UNLIKELY_WORD
    if scripts != {"LATIN"}:
        return _ONE_CASE if one_case else _PROPER_WORD
    n_accented = sum(not letter.isascii() for letter in letters)
    return _MOSTLY_ACCENTS if n_accented > max(2, 0.6 * len(letters)) else _PROPER_WORD
