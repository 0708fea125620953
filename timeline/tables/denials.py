"""A note may name a zone or a unit only to say that the table is not in it."""

import re

_DENIAL = (
    r"\b(?:not|(?:converted|shifted|scaled|changed|adjusted)(?: (?:in)?to \S+)? from|instead of|rather than)"
    r"(?: in| as)? +"
)
_EQUATION = re.compile(
    r"\b1 ?[a-z$]{1,4} ?= ?[\d.,]+ ?[a-z$]{1,4}|\b\d[\d.]* ?(?:cad|usd)(?: per |/)(?:cad|usd)"
    r"|\b(?:usd/?cad|cad/?usd)\b",
    re.IGNORECASE,
)


def affirmed(text: str, terms: str) -> str:
    """A text without those `terms` that it denies or was converted from, and without rates such as 1 USD = 1.38 CAD."""

    def kept(denial: re.Match[str]) -> str:
        return " ".join(["", *re.findall(r"(?i)to \S+", denial["denial"]), ""])  # what it was converted to holds

    return re.sub(rf"(?i)(?P<denial>{_DENIAL})(?:{terms})(?![a-z])", kept, _EQUATION.sub(" ", text))
