"""The models of the joint, and what each says about it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from composite_fe_shared.display import Summarised
from reliability.systems import FailureSequence

# Each model with its assumption.
JOINT_MODELS: dict[str, str] = {
    "single": "The joint fails with the reference connector, which is brittle.",
    "secant": "As single, in a linear beam with the stiffness of resistance over slip limit.",
    "series": "All connectors carry the reference force, and the first to break ends the joint.",
    "modified_series": "Each carries its own elastic force, and the first to break ends the joint.",
    "brittle": "All carry the reference force, and the survivors share a broken one's equally.",
    "plastic": "All carry the reference force, yield without limit, and are independent.",
    "plastic_correlated": "As plastic, with correlated resistances.",
    "hypercube": "Brittle connectors; the linear beam gives the forces after each set of failures.",
    "plastic_limit_state": "The plastic moment, by FORM at the nearest design point.",
    "nonlinear": "The beam model with its own laws, up to its ultimate load.",
}


if TYPE_CHECKING:
    Model = str
else:
    Model = Literal[tuple(JOINT_MODELS)]


class NotApplicableError(Exception):
    """The model says nothing about this girder, for the reason given."""


@dataclass(frozen=True, kw_only=True)
class JointResult(Summarised):
    """One model's reliability, or the `reason` why it gives none.

    `count` is the number of elements in its system. Intervals hold at 95 %. `generalised_beta`
    counts all design points of FORM. `sequences` name the beam's connectors by index.
    """

    assumption: str
    beta: float | None = None
    pf: float | None = None
    log10_pf: float | None = None
    beta_interval: tuple[float, float] | None = None
    pf_interval: tuple[float, float] | None = None
    generalised_beta: float | None = None
    method: str | None = None
    count: int | None = None
    evaluations: int | None = None
    rounding_error: float | None = None
    sequences: tuple[FailureSequence, ...] = ()
    reason: str | None = None
    warnings: tuple[str, ...] = ()
