"""What the API takes and gives. No field can name a path or a cluster."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, SkipValidation

from flowshop.board.solves import MOST_SECONDS
from flowshop.model.parts import Statement

_MOST_WORKERS = 64

Number = int | float
WrittenPlan = Annotated[dict[str, Any] | None, Field(description="A plan as this API gave it.")]


class Question(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)

    problem: SkipValidation[Statement]  # the library's own reader checks it
    objective: str | list[str] | None = Field(None, description="One goal, or several by rank.")
    down: list[str] | None = Field(None, description='Further stops, such as "M1=10..15".')
    now: Number | str | None = Field(None, description="What has begun by then stays.")
    freeze: Number | str | None = Field(None, description="So does what begins this soon after.")

    def keywords(self) -> dict[str, Any]:
        return {name: value for name, value in self if name != "problem" and value is not None}


class Solving(Question):
    method: str | None = Field(None, description='"auto", or the name of a rule.')
    time_limit: float | None = Field(None, ge=0, le=MOST_SECONDS, description="By default 10 s.")
    iterations: int | None = Field(None, description="A limit on work, for a repeatable plan.")
    gap: float | str | None = Field(None, description='Stop this near a proof, such as "1%".')
    seed: int | None = None
    workers: int | None = Field(None, le=_MOST_WORKERS)
    first: list[str] | None = Field(None, description="Jobs that go ahead of all others.")
    previous: WrittenPlan = None


class Evaluation(Question):
    order: list[str] | None = None
    sequences: dict[str, list[str]] | None = Field(None, description="Each machine's jobs.")
    plan: WrittenPlan = None


class Operation(BaseModel):
    model_config = ConfigDict(extra="allow")

    job: str
    machine: str
    setup_start: Number
    setup_end: Number
    start: Number
    end: Number


class Plan(BaseModel):
    """As `--json` prints it. Only a solved plan has a status and a lower bound."""

    model_config = ConfigDict(extra="allow")

    status: Literal["optimal", "feasible"] | None = None
    objective: str
    value: Number
    lower_bound: Number | None = None
    makespan: Number
    runtime: float
    order: list[str]
    sequences: dict[str, list[str]]
    operations: list[Operation]


class Fault(BaseModel):
    message: str
    place: list[str | int] = Field(description="The path to the fault in the request's body.")


class Faults(BaseModel):
    faults: list[Fault]
