"""Steel grades and concrete classes by name, with their nominal values in MPa."""

import re
from bisect import bisect_left
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from composite_fe.arrays import FloatArray
from composite_fe.errors import InputError
from composite_fe_shared.messages import offer

__all__ = ["concrete_strength", "parabola_constants", "secant_modulus", "steel_strengths"]

_KSI = 6.894757293168361
_EN_THICKNESSES = (16.0, 40.0, 63.0, 80.0, 100.0, 150.0)
# By grade: thicknesses in mm, and the least fy and fu up to each.
_STEELS: dict[str, tuple[tuple[float, ...], ...]] = {
    # EN 10025-2.
    "S235": (_EN_THICKNESSES, (235, 225, 215, 215, 215, 195), (360, 360, 360, 360, 360, 350)),
    "S275": (_EN_THICKNESSES, (275, 265, 255, 245, 235, 225), (410, 410, 410, 410, 410, 400)),
    "S355": (_EN_THICKNESSES, (355, 345, 335, 325, 315, 295), (470, 470, 470, 470, 470, 450)),
    "S450": (_EN_THICKNESSES, (450, 430, 410, 390, 380, 380), (550, 550, 550, 550, 550, 530)),
    # The lesser of EN 10025-3 (N) and EN 10025-4 (M).
    "S420": (_EN_THICKNESSES, (420, 400, 390, 370, 360, 340), (520, 520, 500, 480, 470, 460)),
    "S460": (_EN_THICKNESSES, (460, 440, 430, 410, 400, 380), (540, 540, 530, 510, 500, 490)),
    # ASTM: the greatest thickness in inches, then fy and fu in ksi.
    **{
        name: ((25.4 * inches,), (_KSI * fy,), (_KSI * fu,))
        for name, (inches, fy, fu) in {
            "A36": (8, 36, 58),
            "A992": (inf, 50, 65),
            "A572-42": (6, 42, 60),
            "A572-50": (4, 50, 65),
            "A572-55": (2, 55, 70),
            "A572-60": (2, 60, 75),
            "A572-65": (2, 65, 80),
            "A588": (4, 50, 70),
            "A709-36": (4, 36, 58),
            "A709-50": (4, 50, 65),
            "A709-50W": (4, 50, 70),
            "A913-50": (inf, 50, 65),
            "A913-65": (inf, 65, 80),
        }.items()
    },
}
_USUAL_FY, _USUAL_FU = np.array([_STEELS[f"S{n}"][1:] for n in (235, 275, 355, 460)])[:, :, 0].T
# The letters after an EN grade give toughness and delivery condition, and leave fy alone.
_EN_GRADE = re.compile(r"(S\d{3})(?:[JK][R02O](?:G\d)?W?|[NM]L?|W)?(?:\+(?:AR|N|M))?")
# EN 1992-1-1, table 3.1: the cube strength of each class, by its cylinder strength.
_CUBES = dict(
    zip(
        (12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90),
        (15, 20, 25, 30, 37, 45, 50, 55, 60, 67, 75, 85, 95, 105),
        strict=True,
    )
)
# BS 8500 adds two classes.
_CUBES |= {28: 35, 32: 40}
_NORMAL_STRENGTH, _HIGHEST_STRENGTH = 50.0, 90.0


def steel_strengths(grade: str, thickness: float) -> tuple[float, float]:
    """The nominal yield and tensile strength of a plate or flange.

    They are the least values of EN 10025 (EN 1993-1-1, 3.2.1(1)a) or of the ASTM specification.

    Args:
        grade: Such as "S355", "S355J2", "S460M", "A992" or "ASTM A572 Grade 50".
        thickness: In mm.

    Returns:
        fy and fu in MPa.

    Raises:
        InputError: The grade is unknown, or not made so thick.

    Example:
        >>> steel_strengths("S355", 17.2)
        (345.0, 470.0)
    """
    name = re.sub(r"^ASTM|\s", "", grade.strip().upper())
    name = re.sub(r"-?GR(?:ADE)?\.?", "-", name)
    name = re.sub(r"^(A572|A709|A913)(?=\d)", r"\1-", name).replace("A992-50", "A992")
    if european := _EN_GRADE.fullmatch(name):
        name = european[1]
    if name not in _STEELS:
        raise InputError(
            f"{grade!r} is no known grade; choose from {', '.join(_STEELS)}, or give fy"
        )
    thicknesses, fy, fu = _STEELS[name]
    row = bisect_left(thicknesses, thickness)
    if row == len(thicknesses):
        raise InputError(f"{name} is listed up to a thickness of {thicknesses[-1]:g} mm; give fy")
    return float(fy[row]), float(fu[row])


def usual_tensile_strength(fy: ArrayLike) -> FloatArray:
    """The fu of a steel of which only fy is known, in MPa: an assumption.

    The ratio fu / fy is interpolated between those of S235, S275, S355 and S460, and held outside.
    """
    return np.asarray(fy * np.interp(np.asarray(fy), _USUAL_FY, _USUAL_FU / _USUAL_FY))


def hardening_strains(fy: ArrayLike, fu: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """Where hot-rolled steel leaves its yield plateau, and reaches fu: Yun and Gardner (2017)."""
    ratio = np.divide(fy, fu)
    return np.clip(0.1 * ratio - 0.055, 0.015, 0.03), np.maximum(0.6 * (1 - ratio), 0.06)


def concrete_strength(grade: str) -> float:
    """The characteristic cylinder strength of a class of EN 1992-1-1, table 3.1.

    Args:
        grade: Such as "C30/37" or "C30".

    Returns:
        fck in MPa.

    Raises:
        InputError: There is no such class.

    Example:
        >>> concrete_strength("C30/37")
        30.0
    """
    name = "".join(grade.upper().split())
    classes = {f"C{fck}/{cube}": fck for fck, cube in sorted(_CUBES.items())}
    for full, fck in classes.items():
        if name in (full, f"C{fck}"):
            return float(fck)
    cure = "for lightweight concrete give fc" if name.startswith("LC") else offer(name, classes)
    if not name.startswith(("C", "LC")):
        cure = "write it like C30/37, or give the strength as fc"
    raise InputError(f"{grade!r} is no class of normal-weight concrete; {cure}")


def secant_modulus(fck: ArrayLike) -> FloatArray:
    """E_cm of EN 1992-1-1, table 3.1.

    Args:
        fck: The characteristic cylinder strength in MPa.

    Returns:
        The modulus in MPa.

    Example:
        >>> round(float(secant_modulus(30)))
        32837
    """
    return np.asarray(22_000 * ((np.asarray(fck, dtype=float) + 8) / 10) ** 0.3)


def parabola_constants(fc: ArrayLike) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The constants of the parabola-rectangle law: EN 1992-1-1, table 3.1 and equation 3.17.

    Args:
        fc: The cylinder strength in MPa. Above 90 MPa the constants are those of C90/105.

    Returns:
        The strain at the peak ε_c2, the strain at crushing ε_cu2, and the exponent n.

    Example:
        >>> [round(float(value), 5) for value in parabola_constants(70)]
        [0.00242, 0.00266, 1.43744]
    """
    strength = np.clip(fc, _NORMAL_STRENGTH, _HIGHEST_STRENGTH)
    strong, shortfall = strength > _NORMAL_STRENGTH, ((_HIGHEST_STRENGTH - strength) / 100) ** 4
    crushing = np.where(strong, 2.6e-3 + 35e-3 * shortfall, 3.5e-3)
    peak = np.minimum(2e-3 + 0.085e-3 * (strength - _NORMAL_STRENGTH) ** 0.53, crushing)
    return peak, crushing, np.where(strong, 1.4 + 23.4 * shortfall, 2.0)
