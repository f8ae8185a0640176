"""The two sorts that every rule starts from. Ties keep the jobs' given order."""

from collections.abc import Sequence

from flowshop.rules.two_machines import Order, TwoMachineJob


def yoshida_hitomi(jobs: Sequence[TwoMachineJob]) -> Order:
    """Order jobs optimally for two machines that never stop (Yoshida and Hitomi, 1979)."""
    early = [job for job in jobs if job.lead <= job.tail]
    late = [job for job in jobs if job.lead > job.tail]
    return sorted(early, key=lambda job: job.lead) + sorted(late, key=lambda job: -job.tail)


def falling_ratio(jobs: Sequence[TwoMachineJob]) -> Order:
    """Order jobs by falling (s2 + b) / (s1 + a), those with no work on M1 first."""
    free = [job for job in jobs if not job.work1]
    rest = [job for job in jobs if job.work1]
    # Unequal ratios differ by at least 1 / scale, so these whole numbers compare as they do.
    scale = max([job.work1 for job in rest], default=0) ** 2
    return free + sorted(rest, key=lambda job: -(job.work2 * scale // job.work1))


def without(order: Sequence[TwoMachineJob], job: TwoMachineJob) -> Order:
    return [other for other in order if other is not job]
