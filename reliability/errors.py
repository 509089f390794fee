"""The two ways in which a reliability analysis refuses to give a number.

They are apart from those of `composite_fe`, which the probability packages may not import.
"""


class ProblemError(ValueError):
    """The problem is stated wrongly. The message names the cause and the cure."""


class NoAnswerError(RuntimeError):
    """The problem is valid, but no trustworthy answer was found. The message says why."""


class WorkersDiedError(NoAnswerError):
    """Every worker of a cluster that tried a task has died. Other tasks may still finish."""
