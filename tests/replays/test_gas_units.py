"""The currency and unit of gas prices, as their headers and titles put them."""

import pytest

from timeline.errors import InputError
from timeline.replays.inputs.gas_units import gas_units


def units(header, title=""):
    return gas_units([header, "", title, "", "gas"], "gas.csv")


@pytest.mark.parametrize(
    "header",
    ["US/MMBtu", "Price (US)", "U.S.$ per MMBtu", "US funds", "American dollars", "PRICEUSD", "USDMMBTU", "price_usd"],
)
def test_each_way_to_say_american_dollars(header):
    assert units(header) == ("USD", "MMBtu")


@pytest.mark.parametrize("header", ["CADGJ", "PriceCAD_GJ", "C$/GJ"])
def test_each_way_to_say_gigajoules(header):
    assert units(header) == ("CAD", "GJ")


@pytest.mark.parametrize("title", ["Not in USD", "Converted from USD", "At 1.38 CAD/USD", "A decade of US gas"])
def test_a_title_that_only_mentions_a_currency_converts_nothing(title):
    assert units("Price", title) == ("CAD", "MMBtu")


@pytest.mark.parametrize("header", ["c/MMBtu", "cts/MMBtu", "USc/MMBtu"])
def test_cents_are_refused(header):
    with pytest.raises(InputError, match="is not understood"):
        units(header)
