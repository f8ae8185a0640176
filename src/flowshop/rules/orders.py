"""The two sorts that every rule starts from. Ties keep the jobs' given order."""

from collections.abc import Sequence

from flowshop.rules.two_machines import Order, TwoMachineJob


def yoshida_hitomi(jobs: Sequence[TwoMachineJob]) -> Order:
    """Order jobs optimally for two machines that never stop (Yoshida and Hitomi, 1979)."""
    early = [job for job in jobs if job.lead <= job.tail]
    late = [job for job in jobs if job.lead > job.tail]
    return sorted(early, key=lambda job: job.lead) + sorted(late, key=lambda job: -job.tail)


def with_removals(
    jobs: Sequence[TwoMachineJob], first: Sequence[int], second: Sequence[int]
) -> Order:
    """Order jobs optimally for two machines that never stop, given each one's removals by job.

    This is Johnson's rule on s1 + a - s2 and b + r2 - r1. The problem is Sule and Huang's (1983);
    the rule is our own derivation, in docs/rules.md.
    """
    tail = {job.index: job.tail + second[job.index] - first[job.index] for job in jobs}
    early = [job for job in jobs if job.lead <= tail[job.index]]
    late = [job for job in jobs if job.lead > tail[job.index]]
    return sorted(early, key=lambda job: job.lead) + sorted(late, key=lambda job: -tail[job.index])


def falling_ratio(jobs: Sequence[TwoMachineJob]) -> Order:
    """Order jobs by falling (s2 + b) / (s1 + a), those with no work on M1 first."""
    free = [job for job in jobs if not job.work1]
    rest = [job for job in jobs if job.work1]
    # Unequal ratios differ by at least 1 / scale, so these whole numbers compare as they do.
    scale = max([job.work1 for job in rest], default=0) ** 2
    return free + sorted(rest, key=lambda job: -(job.work2 * scale // job.work1))


def without(order: Sequence[TwoMachineJob], job: TwoMachineJob) -> Order:
    return [other for other in order if other is not job]
