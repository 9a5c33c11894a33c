"""The published examples of the rules that join directions."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gemini_rsa import combine
from gemini_rsa.report.documents.verification import PublishedItem, Value
from gemini_rsa.verification.problem_set import ProblemSet, to_the_digit, within

_ROUNDED_INPUTS = 0.004
_EXACT = "Tolerance: the inputs are exact, so every printed digit must be met."


def spatial_checks(published: Any, _: ProblemSet) -> Iterator[PublishedItem]:
    bnl, lopez, coherency = (published[key] for key in ("percentage_rule", "two_components", "coherency"))
    rounded = f"Tolerance: {100 * _ROUNDED_INPUTS:g} %. The inputs are printed rounded, most to three digits."
    for source, subject, example, tolerance, reason, values in (
        ("BNL-91335-2010", "100-40-40", bnl, None, _EXACT, _percentage_rule),
        ("López and Hernández", "two components", lopez, _ROUNDED_INPUTS, rounded, _two_components),
        ("López and Hernández", "bounds", lopez, None, _EXACT, _bounds),
        ("100+60 % study", "coherency", coherency, None, _EXACT, _coherency),
    ):
        notes = [f"Source: {example['source']}.", reason]
        yield PublishedItem(source, subject, tolerance, list(values(example)), notes)


def _percentage_rule(example: Any) -> Iterator[Value]:
    for force, responses in example["responses_xyz"].items():
        sums = combine.permutations(*responses)
        for number, (printed, found) in enumerate(zip(example["permutations"][force], sums, strict=True), 1):
            yield to_the_digit(f"{force}, permutation {number}", str(printed), found)
        ours = {rule: float(combine.spatial(rule, *responses)) for rule in ("100-40-40", "srss")}
        ours["governing_permutation"] = int(np.argmax(sums)) + 1
        ours["percent_over_srss"] = 100 * (ours["100-40-40"] / ours["srss"] - 1)
        for key, value in ours.items():
            yield to_the_digit(f"{force}, {key.replace('_', ' ')}", str(example[key][force]), value)
    y, z = np.meshgrid(*[np.linspace(0, 1, 201)] * 2)
    percent = 100 * (combine.spatial("100-40-40", 1, y, z) / combine.spatial("srss", 1, y, z) - 1)
    for key, value in (("most", percent.max()), ("least", percent.min())):
        yield to_the_digit(f"percent over srss, at {key}", str(example["percent_over_srss"][key]), value)


def _two_components(example: Any) -> Iterator[Value]:
    for rx, ry, rxy, *printed in example["rows"]:
        for rule, published in zip(example["columns"][3:], printed, strict=True):
            ours = float(combine.spatial(rule, rx, ry, rxy=rxy, gamma=example["gamma"]))
            yield within(_ROUNDED_INPUTS, f"Rx {rx:g}, Ry {ry:g}, Rxy {rxy:g}: {rule}", published, ours)


def _bounds(example: Any) -> Iterator[Value]:
    gammas = np.linspace(example["bounds_for_gamma"][0], example["bounds_for_gamma"][1], 36)
    for rule, (least, most) in example["bounds"].items():
        lows, highs = np.array([combine.lopez_bounds(rule, gamma) for gamma in gammas]).T
        yield to_the_digit(f"{rule} over the critical response, at least", f"{least:.3f}", lows.min())
        yield to_the_digit(f"{rule} over the critical response, at most", f"{most:.3f}", highs.max())


def _coherency(example: Any) -> Iterator[Value]:
    for probability, published in example["exceeded_with_probability"].items():
        ours = combine.coherency_exceeded(float(probability))
        yield to_the_digit(f"coherency exceeded with probability {probability}", f"{published:.2f}", ours)
    for correlation, published in example["share_for_cross_correlation"].items():
        ours = combine.equivalent_percentage(float(correlation), example["response_ratio"])
        yield to_the_digit(f"share for a cross-correlation of {correlation}", str(published), ours)
