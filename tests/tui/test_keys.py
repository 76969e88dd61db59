import pytest
from hypothesis import given
from hypothesis import strategies as st

from fielddiag._tui.keys import NOT_ESCAPE, Decoder, Key


def typed(*chunks):
    """With a long pause after each chunk."""
    decoder = Decoder()
    return [key for chunk in chunks for key in decoder.feed(chunk) + decoder.time_out()]


@pytest.mark.parametrize(
    "sequence", [b"\x1b[15~", b"\x1b[<35;12;7M", b"\x1b[1;5C", b"\x1b[[E", b"\x1bOQ"]
)
def test_a_sequence_split_anywhere_types_nothing(sequence):
    for at in range(1, len(sequence)):
        keys = typed(b"4", sequence[:at], sequence[at:], b"2")
        names = [key.name for key in keys]
        assert "".join(key.text for key in keys) == "42"
        assert names.count("escape") == names.count(NOT_ESCAPE)


@pytest.mark.parametrize("chunks", [[b"20\xb0C"], ["20°C".encode()], [b"20\xc2", b"\xb0C"]])
def test_a_degree_sign_in_either_encoding(chunks):
    assert "".join(key.text for key in typed(*chunks)) == "20°C"


def test_keys_as_putty_and_the_console_send_them():
    keys = typed(b"\x1b[11~\x1b[[A\x1b[1~\x1bOA\x1bOu\r\n\x08\x1bp")
    assert [key.name for key in keys] == [
        "f1",
        "f1",
        "home",
        "up",
        "5",
        "enter",
        "backspace",
        "escape",
        "p",
    ]


def test_a_paste_is_one_key():
    assert typed(b"\x1b[200~8\t6", b"0\x1b[201~") == [Key("paste", "8\t60")]


@given(st.binary(max_size=30), st.integers(0, 30))
def test_how_bytes_are_cut_into_reads_does_not_matter(data, at):
    whole, parts = Decoder(), Decoder()
    assert parts.feed(data[:at]) + parts.feed(data[at:]) == whole.feed(data)
