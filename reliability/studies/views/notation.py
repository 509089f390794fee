"""One notation for labels, set for the terminal, figures, HTML and LaTeX.

Our own text writes a symbol as one letter and its subscript: γ_V*, P_Rd, M_pl,a,Rd. A user's text
goes through `plain_text`, which keeps it as it is, or through `user_label`, which takes $…$ as
mathematics.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from html import escape

# Private characters, which no rendering lets through, mark literal text and mathematics.
_LITERAL, _MATH = "\ue000", "\ue001"
_GREEK = "α-ωΑ-Ω"
_PIECE = re.compile(
    rf"{_LITERAL}(?P<literal>[^{_LITERAL}]*){_LITERAL}|{_MATH}(?P<math>[^{_MATH}]*){_MATH}"
    r"|(?P<code>`[^`]*`)"
    rf"|(?<![\w.])(?:d(?=[{_GREEK}]))?(?P<base>[A-Za-z{_GREEK}])_(?P<sub>[^\W_]{{1,4}}"
    r"(?:,[^\W_]{1,4}(?!\w))*)(?!\w)(?P<star>\*)?"
    rf"|(?P<letter>[α-ω]|(?<![\w/.])[A-Za-z](?= = ))"
)
# As in pandoc, the dollar signs of "$5 to $6" enclose no mathematics.
_DOLLARS = re.compile(r"\$(?=\S)([^$]*[^\s$\\])\$(?!\d)")
_TEX_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.S)
_TEX_SIGNS = {
    **{"±": r"\pm", "×": r"\times", "·": r"\cdot", "≤": r"\leq", "≥": r"\geq", "≈": r"\approx"},
    **{"∞": r"\infty", "√": r"\surd", "−": "-", "→": r"\to", "≠": r"\neq", "∂": r"\partial"},
    **{"<": "<", ">": ">", "|": "|", "⁻": "{}^{-}", "µ": r"\mu", "∑": r"\sum"},
    **{digit: f"{{}}^{{{n}}}" for n, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{digit: f"{{}}_{{{n}}}" for n, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{
        letter: "\\" + (name if letter.islower() else name.capitalize())
        for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
        for name in [unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")]
    },
    **{"ε": r"\varepsilon", "φ": r"\varphi"},
}
_SIGNS_BY_TEX = {
    **{tex: sign for sign, tex in _TEX_SIGNS.items() if tex.startswith("\\")},
    **{r"\epsilon": "ε", r"\phi": "φ", r"\le": "≤", r"\ge": "≥", r"\ast": "*", r"\sqrt": "√"},
    **{r"\,": " ", r"\;": " ", "\\ ": " ", r"\%": "%", r"\left": "", r"\right": ""},
}
_TEX_ACCENTS = {r"\bar": "\u0304", r"\overline": "\u0304", r"\hat": "\u0302", r"\tilde": "\u0303"}
_TEX_UPRIGHT = (r"\mathrm", r"\text", r"\mathit", r"\mathbf", r"\operatorname")
_TEX_TEXT = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"‰": r"\textperthousand{}", "–": "--", "…": r"\dots{}", "`": r"\textasciigrave{}"},
    **{"[": "{[}", "]": "{]}", "*": "{*}", "\n": " ", '"': "''"},
    **{sign: f"${tex}$" for sign, tex in _TEX_SIGNS.items()},
}


def plain_text(text: str) -> str:
    """A user's text inside a label. No underscore or dollar sign in it is read as notation."""
    return f"{_LITERAL}{text.replace(_LITERAL, '').replace(_MATH, '')}{_LITERAL}"


def user_label(text: str) -> str:
    """A user's label: mathematics between dollar signs, if it is valid, and otherwise text."""
    parts = _DOLLARS.split(text)
    if not all(map(_is_mathematics, parts[1::2])):
        return plain_text(text)
    return "".join(_math(p) if i % 2 else plain_text(p) for i, p in enumerate(parts) if p)


def has_bad_mathematics(text: str) -> bool:
    """Whether a label asks for mathematics that cannot be set."""
    return not all(map(_is_mathematics, _DOLLARS.findall(text)))


def symbol(text: str) -> str:
    """A symbol as notation. A lone Latin letter would otherwise pass for a word."""
    return _math(text) if re.fullmatch("[A-Za-z]", text) else text


def as_text(text: str) -> str:
    """For a terminal or a CSV file, where γ_V* stays γ_V*."""
    return "".join(_linear(part, False) if kind == "math" else part for kind, part in _split(text))


def as_html(text: str) -> str:
    """Escaped HTML, with subscripts."""
    return "".join(escape(p) if tex is None else _linear(tex, True) for p, tex in _pieces(text))


def as_latex(text: str) -> str:
    """Escaped LaTeX, which pdflatex sets without any package."""
    return "".join(
        "".join(_TEX_TEXT.get(sign, sign) for sign in part if sign.isprintable() or sign.isspace())
        if tex is None
        else "$" + re.sub(r"(?<!\\)[%#&]|[^\x00-\x7f]", _tex_sign, tex) + "$"
        for part, tex in _pieces(re.sub(r"\s+", " ", text))
    )


def as_mathtext(text: str) -> str:
    """For matplotlib."""
    parts = (p.replace("$", r"\$") if tex is None else f"${tex}$" for p, tex in _pieces(text))
    # Its raised star is too small to tell from a cross.
    return "".join(re.sub(r"(?<=\}\})\^\{\*\}\$$", "$*", part) for part in parts)


def shortened(name: str, letters: int) -> str:
    """A long name keeps its end, where those of one series tend to differ."""
    return name if len(name) <= letters else f"{name[: letters - 13]}…{name[-12:]}"


def wrapped(label: str, letters: int) -> str:
    """With line breaks between words, but none inside mathematics."""
    lines = []
    for paragraph in label.split("\n"):
        line = ""
        for word in paragraph.split(" "):
            breakable = line.count(_MATH) % 2 == 0 and word != "=" and not line.endswith("=")
            if line and breakable and len(as_text(f"{line} {word}")) > letters:
                lines.append(line)
                line = word
            else:
                line = f"{line} {word}" if line else word
        lines.append(line)
    return "\n".join(lines)


def _math(tex: str) -> str:
    return f"{_MATH}{tex}{_MATH}"


def _tex_sign(found: re.Match[str]) -> str:
    sign, gap = found[0], " " * found.string[found.end() :][:1].isalpha()
    return "\\" + sign if sign.isascii() else _TEX_SIGNS.get(sign, rf"\mbox{{{sign}}}") + gap


@cache
def _is_mathematics(tex: str) -> bool:
    """matplotlib knows only notation, so what it accepts cannot make LaTeX do anything else."""
    from matplotlib.mathtext import MathTextParser

    try:
        MathTextParser("path").parse(f"${tex}$")
    except (ValueError, RecursionError):
        return False
    return "\n" not in tex


def _split(text: str) -> Iterator[tuple[str, str]]:
    """Mathematics, and the text around it without its marks."""
    for index, part in enumerate(text.replace(_LITERAL, "").split(_MATH)):
        yield "math" if index % 2 else "text", part


def _pieces(text: str) -> Iterator[tuple[str, str | None]]:
    """Each run of text, with its TeX if it is notation."""
    end = 0
    for found in _PIECE.finditer(text):
        start = found.start("base") if found["base"] else found.start()
        yield as_text(text[end:start]), None
        end = found.end()
        if found["base"]:
            tex = rf"{found['base']}_{{\mathrm{{{found['sub']}}}}}"
            yield "", tex + "^{*}" * bool(found["star"])
        else:
            yield found["literal"] or found["code"] or "", found["math"] or found["letter"]
    yield as_text(text[end:]), None


def _linear(tex: str, html: bool) -> str:
    """TeX on one line, as HTML or as text. A fraction gets a slash."""
    tokens = _TEX_TOKEN.findall(tex)[::-1]

    def grouped(upright: bool) -> str:
        inner = item(upright)
        return inner if re.sub("<.*?>", "", inner).isalnum() else f"({inner})"

    def item(upright: bool) -> str:
        token = tokens.pop() if tokens else ""
        if token == "{":
            inner = ""
            while tokens and tokens[-1] != "}":
                inner += item(upright)
            del tokens[-1:]
            return inner
        if token in ("_", "^"):
            inner, tag = item(upright), "sub" if token == "_" else "sup"
            return inner if inner == "*" else f"<{tag}>{inner}</{tag}>" if html else token + inner
        if token in _TEX_UPRIGHT or token in _TEX_ACCENTS:
            return item(token in _TEX_UPRIGHT) + _TEX_ACCENTS.get(token, "")
        if token == r"\frac":
            return f"{grouped(upright)}/{grouped(upright)}"
        sign = _SIGNS_BY_TEX.get(token, token.lstrip("\\"))
        if token == r"\sqrt":
            return sign + grouped(upright)
        slanted = len(sign) == 1 and sign.isalpha() and not upright
        return sign if not html else f"<i>{sign}</i>" if slanted else escape(sign)

    line = ""
    while tokens:
        line += item(False)
    return line
