"""Damaged input gives members or an input error, and never anything else."""

import random
import re

import pytest

from deepstm.errors import InputError
from deepstm.inputs import dump, from_text, validate
from deepstm.inputs.fields import ALL_FIELDS

TABLE = (
    "Tests\nSpecimen,kind,units,b,h,d,a (mm),fc,As,Av,sv,fyv,concrete,V\n,,,mm,mm,mm,,MPa,mm2,mm2,mm,MPa,,kN\n"
    'B1,beam,SI,300,"1,200",1080,1400,32.5,4 T25,157,150,400,normal,900\nB2,,,250,900,800,1100,28,2500,-,,0,,640\n'
)
PIECES = [
    *",;:\t\n\"'#&*!|>%[]{}-+./ 0e\0\r\x85\ufeff\u2028²½۳",
    *("", "0", "-1", "1e308", "1e-320", "9" * 400, ".nan", "inf", "~", "[]", "{}", "[[1]]", "{a: 1}", "<<: ", "? "),
    *("&x ", "*x", "!!binary ", "---\n", "6 #8", "5'-6\"", "1/0 in", "1,200", "true", "joint", "truss", "US"),
]  # fmt: skip


def mutated(text, draw):
    for _ in range(draw.choice((1, 1, 2, 4))):
        words = re.split(r"([\w.]+)", text)
        lines = text.split("\n")
        at, line, word = draw.randrange(len(text)), draw.randrange(len(lines)), draw.randrange(len(words))
        match draw.randrange(6):
            case 0:
                text = text[:at] + draw.choice(PIECES) + text[at + draw.randrange(3) :]
            case 1 | 2:
                words[word | 1 if word + 1 < len(words) else word] = draw.choice(
                    draw.choice((PIECES, list(ALL_FIELDS)))
                )
                text = "".join(words)
            case 3:
                lines.insert(line, f"{draw.choice(list(ALL_FIELDS))}: {draw.choice((0, 0.5, 30, 400, 5000))}")
                text = "\n".join(lines)
            case 4:
                lines[line : line + 1] = draw.choice(([], [lines[line]] * 2))
                text = "\n".join(lines)
            case 5:
                text = text[: at + 1]
        text = text or " "
    return text


@pytest.mark.parametrize("sample", ["beam", "girder", "truss", "joint", "members", "csv", "semicolons"])
def test_mutated_input_gives_sound_members_or_an_input_error(samples, reading, sample, rounds=250):
    draw = random.Random(sample)
    listed = "fy: 420\nmembers:\n" + "".join(
        "- " + samples.text(name).strip().replace("\n", "\n  ") + "\n" for name in ("beam", "joint")
    )
    others = {"members": listed, "csv": TABLE, "semicolons": TABLE.replace(",", ";").replace("1;200", "1200")}
    original = others.get(sample) or samples.text(sample)
    assert from_text(original).members
    outcomes = set()
    for _ in range(rounds):
        data = mutated(original, draw).encode(draw.choice(("utf-8", "utf-8", "utf-16", "cp1252")), "replace")
        try:
            members = reading(data, "input.txt", skip_invalid=draw.random() < 0.5).members
        except InputError as error:
            assert error.problems
            assert str(error).replace("\n", "").isprintable()
            outcomes.add("refused")
            continue
        outcomes.add("read")
        for member in members:
            validate(member)
            assert dump(from_text(dump(member)).members[0]) == dump(member)
    assert outcomes == {"read", "refused"}
