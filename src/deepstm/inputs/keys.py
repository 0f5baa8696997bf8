"""Recognising a key however it is spelt, and suggesting one for a word that is not."""

from collections.abc import Collection, Iterable

from deepstm.inputs.fields import ALL_FIELDS, FIELDS
from deepstm.inputs.text import plain, quoted
from deepstm.members import Kind

ALIASES: dict[str, tuple[str, ...]] = {
    "name": ("Specimen", "specimen_name", "specimen_id", "beam_id"),
    "b": ("bw",),
    "fc": ("fck", "fpc"),
    "fy": ("fyk", "fsy"),
    "fyv": ("fywk", "fyt"),
    "job_no": ("job", "job_number"),
    "rho_l": ("rho", "rho_s"),
    "Av": ("Asv",),
    "Avh": ("Ash",),
    "load_plate": ("w_tp",),
    "support_plate": ("w_bp",),
    "V_exp": ("Vtest",),
}
"""Other names for keys, from published databases."""
ENTRY_ALIASES: dict[str, tuple[str, ...]] = {
    "Ru": ("reaction",),
    "fix": ("fixity",),
    "G": ("Gk",),
    "Q": ("Qk",),
    "D": ("DL",),
}
ENTRY_ALIASES |= {"wG": ("gk", "wGk"), "wQ": ("qk", "wQk"), "wD": ("wDL",), "fc": ("fck",), "fy": ("fyk",)}
"""Other names for the keys of a support, a load or a set of bars."""
_SYMBOLS = frozenset({"S", "R", "W", "E", "G", "Q", "M", "w", "y", "Gk", "Qk", "gk", "qk"})
"""Symbols that are matched only in their own letter case, since in another they mean something else."""
_WORD = 5
"""A key with fewer letters than this is a symbol."""

_MARKS = str.maketrans({"ρ": "rho", "γ": "gamma", "α": "alpha"} | dict.fromkeys(" \t\n_-'.,"))


def fold(word: str) -> str:
    """A key or a choice without what does not matter: letter case, spaces, primes and joining marks."""
    return plain(word).casefold().translate(_MARKS)


def by_alias(aliases: dict[str, tuple[str, ...]]) -> dict[str, str]:
    """The key for each folded alias."""
    return {fold(alias): key for key, names in aliases.items() for alias in names}


_KEYS = {fold(key): key for key in ALL_FIELDS}
_ALIASED = by_alias(ALIASES)
_HINTS = {
    "v": "Write Vu for a factored shear, or V_exp for a test's result.",
    "p": "Write Pu for a factored load, or D and L for service loads.",
    "w": "Write wu for a factored load, or wD and wL for service loads.",
    "height": "Give the overall depth as h.",
    "depth": "Give the overall depth as h, and the effective depth as d.",
    "thickness": "Give the thickness as b.",
    "radius": "Give its diameter.",
    "face": "Leave it out: the load's place says which face it is on.",
    "z": "Members are plane: give x and y alone.",
    "fz": "Members are plane, and y is up: give Fx and Fy.",
    "sdl": "Add it to D, or give it a case of type D.",
    "vertical": "Give the vertical web bars as stirrups.",
    "fcu": "Give the cylinder strength as fc; a cube strength is not converted.",
    "ad": "Give the shear span itself, as a.",
    "a/d": "Give the shear span itself, as a.",
}


_CORBEL_LOADS = ("g", "q", "gk", "qk", "l", "dl", "ll", "n", "nu", "hu", "pu", "ved", "hed", "fed")


def own_key(word: str) -> str | None:
    """The key of any kind of member that this word spells."""
    if word in ALL_FIELDS:
        return word
    lower = plain(word).lower()
    if lower.startswith("pub_") and lower.isidentifier():
        return lower
    return _KEYS.get(fold(word))


def aliased_key(word: str) -> str | None:
    """The key for which this word is another name."""
    return _ALIASED.get(fold(word))


def match(word: str, known: Collection[str]) -> str | None:
    """The one of the known words that this word spells."""
    if word in known:
        return word
    folded = fold(word)
    return next((each for each in known if fold(each) == folded), None)


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that this is a typing slip for, if there is exactly one.

    A symbol is never offered for another, nor a word for one with other digits: `DW` is not `D`, nor `bf` a `b`.
    """
    typed, known = fold(word[:50]), list(known)
    close = [
        each
        for each in known
        if min(len(typed) + 1, len(own := fold(each))) >= _WORD
        and list(filter(str.isdigit, own)) == list(filter(str.isdigit, typed))
        and _slips(typed, own) <= 1 + (len(own) >= 2 * _WORD and len(typed) <= len(own))
    ]
    close = close or [each for each in known if len(each) > 1 and typed == fold(each + each[-1])]
    return close[0] if len(close) == 1 else None


def _slips(one: str, other: str) -> int:
    """How many letters must be added, dropped, changed or swapped to make one word the other."""
    before: list[int] = []
    above = list(range(len(other) + 1))
    for row, letter in enumerate(one, 1):
        costs = [row]
        for column, wanted in enumerate(other, 1):
            swapped = (
                before[column - 2] + 1
                if row > 1 < column and (one[row - 2], letter) == (wanted, other[column - 2])
                else row + column
            )
            costs.append(
                min(above[column] + 1, costs[-1] + 1, above[column - 1] + (letter != wanted), swapped)
            )
        before, above = above, costs
    return above[-1]


def choose_from(word: str, choices: Collection[str]) -> str:
    """The advice for a word that is none of the choices."""
    close = nearest(word, choices)
    return (f"Did you mean {close}? " if close else "") + f"Choose from {', '.join(choices)}."


def suggestion(word: str, known: Iterable[str], otherwise: str) -> str:
    """The advice for an unknown key."""
    if plain(word)[:1].isdigit():
        return "Within { } a comma ends a value: write numbers with a decimal point and no commas."
    if ":" in word:
        return "Put a space after the colon."
    if fold(word) in _HINTS:
        return _HINTS[fold(word)]
    close = nearest(word, known)
    return f"Did you mean {close}?" if close else otherwise


def entry_advice(word: str, known: Collection[str]) -> str:
    """The advice for a word that is no key of a list's entry."""
    if word == "x" and "path" in known:
        return "Give vertical bars by their ends, as path: [[x, y], [x, y]]."
    if fold(word) in ("diameter", "radius") and "height" in known and "diameter" not in known:
        return (
            "A beam's openings are rectangles. Give the square round it, or describe the member as a region."
        )
    return suggestion(word, known, f"Its keys are {', '.join(known)}.")


def entry_key(word: str, known: Collection[str]) -> str | None:
    """The key of a list's entry that a word spells, or is another name for."""
    names = {key: key for key in known} | {name: key for key in known for name in ENTRY_ALIASES.get(key, ())}
    return names.get(word) or names.get(match(word, [name for name in names if name not in _SYMBOLS]) or "")


def unknown_key(word: str, kind: Kind) -> tuple[str, str]:
    """What is wrong with a word that is no key of this kind of member, and the advice."""
    if kind == "joint" and fold(word).rstrip("*") in ("p", "pu", "nu", "ned"):
        return "is not a key of a joint", "Give the compression in the column as N."
    owners = [other for other, fields in FIELDS.items() if own_key(word) in fields]
    if owners:
        advice = "Remove it, or set kind."
        if kind == "region" and "beam" in owners:
            advice = "Remove it: a region has its sizes in outline, and its main bars in reinforcement."
        return f"is a key of a {' or '.join(owners)}, and this is a {kind}", advice
    if kind == "corbel" and fold(word).rstrip("*") in _CORBEL_LOADS:
        return "unknown key", "A corbel takes factored loads: Vu downward, and Nuc outward."
    return "unknown key", suggestion(word, FIELDS[kind], "Remove it, or keep the text under notes.")


def label(word: str) -> str:
    """A user's word as the key in a message."""
    return word if word.isprintable() and 0 < len(word) <= 40 else quoted(word)


def infer_kind(keys: Collection[str]) -> Kind | None:
    """The kind of member that these keys point to."""
    if "nodes" in keys:
        return "truss"
    if "outline" in keys:
        return "region"
    if "column" in keys and ("Nuc" in keys or "h_tip" in keys):
        return "corbel"
    beam = sum(key in keys for key in ("a", "length", "h", "d"))
    joint = sum(key in keys for key in ("bb", "hb", "bc", "hc"))
    return "joint" if joint > beam else "beam" if beam else None
