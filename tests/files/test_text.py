"""Telling the encoding of a text."""

import pytest

from flowshop import InputError
from flowshop.files.options import ReadOptions
from flowshop.files.text import decoded


def decode(data, options):
    return decoded(data, "a.csv", options)[0]


def table(words):
    return f"job;{words}\nA;12;7\nB;4;15\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_needs_no_guess(encoding):
    text = table("Säge;钻孔")
    assert decoded(text.encode(encoding), "a.csv", ReadOptions()) == (text, None)


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1252", "Sägen;Fräsen"),
        ("cp1252", "Découpe;Perçage"),
        ("cp1252", "Señal;Impresión"),
        ("cp1252", "Größe;Café Niño"),
        ("cp1252", "Oven 200°C;Price €"),
        ("cp1250", "Cięcie;Łączenie"),
        ("cp1250", "Řezání;Vrtání"),
        ("cp1254", "Taşlama;Dövme ağ"),
        ("cp850", "Sägen;Prüfen"),
        ("mac-roman", "Sägen;Prüfen"),
        ("cp1251", "Резка;Сверление"),
        ("cp1253", "Κοπή;Διάτρηση"),
        ("cp932", "切断;穴あけ"),
        ("gbk", "切割;钻孔"),
        ("cp949", "절단;드릴"),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_told(encoding, words):
    text, note = decoded(table(words).encode(encoding), "a.csv", ReadOptions())
    assert text == table(words)
    assert "--encoding" in note


def test_a_stray_byte_does_not_spoil_the_rest():
    assert decode("Säge;Prüfen;".encode() + b"Caf\xe9", ReadOptions()) == "Säge;Prüfen;Café"


def test_the_option_overrides_the_guess():
    assert decode("Gięcie".encode("cp1250"), ReadOptions(encoding="cp1250")) == "Gięcie"


@pytest.mark.parametrize(
    ("data", "encoding", "said"),
    [
        (b"a\nS\xe4ge", "utf-8", "line 2"),
        (b"a", "klingon", "unknown"),
        (b"a", "base64", "unknown"),
        (bytes(range(32)) * 9, None, "not a text file"),
    ],
)
def test_what_cannot_be_decoded_is_refused(data, encoding, said):
    with pytest.raises(InputError, match=said):
        decode(data, ReadOptions(encoding=encoding))
