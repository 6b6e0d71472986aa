import pytest

from netlift.errors import NetliftError
from netlift.sync.pairing_link import address_and_code, pairing_link


@pytest.mark.parametrize(
    ("address", "short"),
    [
        ("https://nets.example.org", "nets.example.org"),
        ("https://example.org/fish/netlift1", "example.org/fish/netlift1"),
        ("http://192.168.1.20:8750", "192.168.1.20:8750"),
        ("http://office-pc:8750", "office-pc:8750"),
        ("http://[::1]:8750", "[::1]:8750"),
        ("http://nets.example.org", "http://nets.example.org"),
        ("https://nets.example.org:8443", "https://nets.example.org:8443"),
        ("https://10.0.0.5", "https://10.0.0.5"),
    ],
)
def test_a_link_is_as_short_as_it_can_be_and_gives_back_the_address(address, short):
    assert pairing_link(f"{address}/", "7KQ2-M9XD") == f"{short}/7KQ2-M9XD"
    assert address_and_code(f"{short}/7KQ2-M9XD") == (address, "7KQ2-M9XD")


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        (" Https://nets.example.org/7kq2m9xd\n", "7kq2m9xd"),
        ("https://nets.example.org/  7KQ2-M9XD", "7KQ2-M9XD"),
        ("nets.example.org 7KQ2 M9XD", "7KQ2 M9XD"),
        ("nets.example.org/7KQ2-M9XD.", "7KQ2-M9XD"),
    ],
)
def test_a_link_may_be_typed_loosely(typed, code):
    assert address_and_code(typed) == ("https://nets.example.org", code)


@pytest.mark.parametrize("typed", ["", "7KQ2-M9XD", "https://nets.example.org", "http://fishdesk", "a.org/7KQ2-M9X"])
def test_half_a_link_is_refused_with_an_example(typed):
    with pytest.raises(NetliftError, match="address and then the code, such as"):
        address_and_code(typed)


def test_a_code_alone_is_for_the_server_already_paired():
    assert address_and_code("7KQ2-M9XD ", "https://old.example.org") == ("https://old.example.org", "7KQ2-M9XD")
    assert address_and_code("new.example.org/7KQ2-M9XD", "https://old.example.org")[0] == "https://new.example.org"
