"""What every kind of study has in common."""

from abc import abstractmethod
from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field, field_validator

from composite_fe.inputs import Input
from reliability.arrays import Progress
from reliability.studies.paths import with_dotted_keys
from reliability.studies.views.notation import has_bad_mathematics

FORMAT = 1

_LONGEST_LABEL = 200


@dataclass(frozen=True)
class Context:
    """The surroundings of a run. None of them changes a number.

    `folder` anchors the study's relative paths, `workers` caps the cores (None for all), and
    `executor` takes chunks of samples to other machines. The points of a sweep and the girders of
    a family are added to the file `checkpoint` as they finish.
    """

    folder: Path = Path()
    workers: int | None = None
    executor: Executor | None = None
    progress: Progress | None = None
    warnings: list[str] = field(default_factory=list)
    checkpoint: Path | None = None

    def warn(self, *messages: str) -> None:
        self.warnings.extend(m for m in dict.fromkeys(messages) if m not in self.warnings)


class Display(Input):
    """How a result is shown. It changes no number in the result's JSON."""

    units: Literal["si", "us"] = Field(
        "si", description="Of the summary, tables, figures and report: kN and m, or kip and ft."
    )
    labels: Annotated[dict[str, str], BeforeValidator(with_dotted_keys)] = Field(
        {}, description="Names for variables, fields and results, with mathematics in `$…$`."
    )

    @field_validator("labels")
    @classmethod
    def _can_be_set(cls, labels: dict[str, str]) -> dict[str, str]:
        for path, label in labels.items():
            if not 0 < len(label.strip()) <= _LONGEST_LABEL:
                raise ValueError(f"give `{path}` a label of 1 to {_LONGEST_LABEL} letters")
            if has_bad_mathematics(label):
                raise ValueError(
                    f"the mathematics for `{path}` cannot be set; "
                    r"write it in single quotes, as in 'Slip $\delta_u$'"
                )
        return labels


class Study(Input):
    """A validated study file."""

    UNITS: ClassVar[dict[str, str]] = {"force": "N", "length": "mm", "stress": "MPa"}
    # What a sweep shows by default: dotted result keys with their units, the main one first.
    HEADLINE: ClassVar[dict[str, str]] = {}
    # Whether it uses the context's checkpoint.
    RESUMES: ClassVar[bool] = False

    kind: str
    format: Literal[1] = Field(1, description="The version of the file format.")
    title: str | None = Field(None, max_length=500, description="Heads the summary and report.")
    display: Display | None = None

    @field_validator("format", mode="before")
    @classmethod
    def _known_format(cls, stated: object) -> object:
        if stated != FORMAT:
            raise ValueError(f"this version reads format {FORMAT}, not {stated!r}; update it")
        return stated

    @classmethod
    def reads_own_law(cls, written: Mapping[str, Any]) -> bool:
        """Whether the connectors' records or plug-in are left for the kind to turn into points."""
        return False

    def check(self, context: Context) -> None:
        """Refuse what the schema cannot see, such as a wrong data file, without computing."""

    @abstractmethod
    def run(self, context: Context) -> dict[str, Any]:
        """The result's own keys, with `seed` if anything was sampled.

        Values may be numpy arrays and dataclasses. The runner makes strict JSON of them and adds
        the format, version, study, units and warnings.
        """
