"""A problem and a request to floor spectra: the mean over the sets, then each floor's envelope, then broadening."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from gemini_rsa.analysis.floor import warnings
from gemini_rsa.analysis.floor.curves import finished_spectra, grid_hz, reported_hz
from gemini_rsa.analysis.floor.direct import LEAST_DAMPING, direct_spectra
from gemini_rsa.analysis.floor.from_records import (
    RecordSet,
    RunningMean,
    SetSpectra,
    matched_records,
    set_spectra,
)
from gemini_rsa.analysis.floor.ground import GroundSpectrum, ground_remarks, ground_spectra, other_gravity
from gemini_rsa.analysis.floor.transfer import Transfer, transfer_to
from gemini_rsa.analysis.history import shaker
from gemini_rsa.analysis.response.solution import Progress, silent
from gemini_rsa.analysis.run import errors_placed_at
from gemini_rsa.model.arrays import AXES, Floats
from gemini_rsa.model.diagnostics import Diagnostic, InputError
from gemini_rsa.model.floor import FloorRequest, FloorSpectra, FloorSpectrum, GroundSummary
from gemini_rsa.model.problem import Problem
from gemini_rsa.motion.matching.target import DAMPING, Target

# Gives the answer of each call, in their order, wherever it has them made.
CallAll = Callable[[Sequence[Callable[[], SetSpectra]]], Iterable[SetSpectra]]


def one_by_one(calls: Sequence[Callable[[], SetSpectra]]) -> Iterator[SetSpectra]:
    """The CallAll that stays in this process."""
    return (call() for call in calls)


class _Found(NamedTuple):
    """What one method gives."""

    spectra: tuple[FloorSpectrum, ...] = ()
    summaries: tuple[GroundSummary, ...] = ()
    ground: Floats = np.zeros(0)  # (axes, frequencies + 1): the spectrum of its motion


def floor_spectra(
    problem: Problem,
    request: FloorRequest,
    sets: Sequence[RecordSet] = (),
    progress: Progress = silent,
    call_all: CallAll = one_by_one,
) -> FloorSpectra:
    """`sets` are the records that the request names, which act along its directions."""
    with errors_placed_at(problem):
        _refuse_unknown_nodes(problem, request)
        grounds, remarks = _grounds(problem, request) if request.matched or request.direct else ([], [])
        axes = request.directions if sets else tuple(ground.axis for ground in grounds)
        model = shaker(problem, axes, request.damping, progress)
        transfer, modal_hz = transfer_to(request.all_nodes, model), model.basis.modes.frequency_hz
        _refuse_light_damping(transfer, request)
    request, hertz = replace(request, directions=axes), grid_hz(request, modal_hz)

    targets = [ground.target() for ground in grounds] if request.matched else []
    if targets:
        sets = [partial(matched_records, targets, request.seed, n) for n in range(1, request.matched + 1)]
    direct = _direct(request, transfer, hertz, grounds) if request.direct else _Found()
    recorded = (
        _from_records(request, transfer, hertz, sets, targets, progress, call_all) if sets else _Found()
    )

    # Of the shaker's warnings, that of missing mass is put more sharply here, and so may be that of the groups.
    said_here = ("W751",) if sets and not targets else ("W750", "W751")
    ground = recorded.ground if sets and not targets else _tabled([g.target() for g in grounds], hertz)
    remarks += [remark for remark in model.diagnostics if remark.code not in said_here]
    remarks += other_gravity(problem, request.g)
    remarks += ground_remarks(problem, grounds, modal_hz[0]) if grounds else ()
    remarks += warnings.node_remarks(request, model, transfer)
    remarks += warnings.modes_left_out(model, hertz, ground)
    remarks += warnings.twisting_floors(request, model, hertz, ground)
    remarks += warnings.too_few_sets(len(sets), recorded.spectra, hertz) if sets else ()
    remarks += warnings.too_few_cycles(transfer, request.duration) if request.direct else ()
    return FloorSpectra(
        problem.title,
        request,
        modal_hz,
        model.damping,
        hertz,
        reported_hz(request, hertz),
        len(sets),
        recorded.spectra,
        direct.spectra,
        (*recorded.summaries, *direct.summaries),
        model.solution.solver,
        tuple(remarks),
    )


def _from_records(
    request: FloorRequest,
    transfer: Transfer,
    hertz: Floats,
    sets: Sequence[RecordSet],
    targets: Sequence[Target],
    progress: Progress,
    call_all: CallAll,
) -> _Found:
    axes, floors, ground = request.directions, RunningMean(), RunningMean()
    ground_dampings = [target.damping for target in targets] or [DAMPING] * len(axes)
    calls = [
        partial(set_spectra, own, transfer, hertz, request.equipment_damping, ground_dampings) for own in sets
    ]
    progress(f"0 of {len(sets)} sets of records done")
    for found in call_all(calls):
        floors.add(found.floors)
        ground.add(found.ground)
        progress(f"{floors.count} of {len(sets)} sets of records done")
    if targets:
        summaries = tuple(map(partial(_against, "matched", hertz), axes, targets, ground.mean))
    else:
        source = "synthetic records" if request.synthetic else "the records given"
        summaries = tuple(
            GroundSummary(axis, "records", source, DAMPING, zpa)
            for axis, zpa in zip(axes, ground.mean[:, -1].tolist(), strict=True)
        )
    return _Found(
        tuple(finished_spectra(request, hertz, floors.mean, floors.scatter)), summaries, ground.mean
    )


def _direct(
    request: FloorRequest, transfer: Transfer, hertz: Floats, grounds: Sequence[GroundSpectrum]
) -> _Found:
    """The directions are joined by SRSS."""
    tables, summaries = [], []
    for ground in grounds:
        column = request.directions.index(ground.axis)
        sa, fitted = direct_spectra(
            transfer, column, ground, hertz, request.equipment_damping, request.duration
        )
        tables.append(sa)
        summaries.append(_against("direct", hertz, ground.axis, ground.target(), fitted))
    return _Found(tuple(finished_spectra(request, hertz, np.linalg.norm(tables, axis=0))), tuple(summaries))


def _tabled(targets: Sequence[Target], hertz: Floats) -> Floats:
    return np.array([target(np.append(1 / hertz, 0.0)) for target in targets])


def _against(method: str, hertz: Floats, axis: int, target: Target, sa: Floats) -> GroundSummary:
    ratio = np.interp(target.hertz, hertz, sa[:-1]) / target(1 / target.hertz)
    fit = float(ratio.min()), float(ratio.max()), float(sa[-1]) / target.zpa
    return GroundSummary(axis, method, target.name, target.damping, target.zpa, fit)


def _grounds(problem: Problem, request: FloorRequest) -> tuple[list[GroundSpectrum], list[Diagnostic]]:
    """The deck's spectra along the directions asked for, with a warning of any direction that has none."""
    by_axis = {ground.axis: ground for ground in ground_spectra(problem, request.equipment_damping)}
    grounds = [by_axis[axis] for axis in request.directions or by_axis if axis in by_axis]
    lacking = " or ".join(AXES[axis] for axis in request.directions if axis not in by_axis)
    lack = f"this problem has no spectrum{' along ' + lacking if lacking else ''}"
    if not grounds:
        hint = "choose another --problem, or name records"
        raise InputError(
            Diagnostic("E791", f"--matched and --direct need the ground's spectrum, but {lack}", hint=hint)
        )
    for ground in grounds:
        ground.target().require_usable()
    return grounds, [
        Diagnostic("W797", f"{lack}, so what comes from the deck's spectra has no such motion")
    ] * bool(lacking)


def _refuse_unknown_nodes(problem: Problem, request: FloorRequest) -> None:
    count = len(problem.structure.nodes)
    for node in request.all_nodes:
        if not 1 <= node <= count:
            raise InputError(Diagnostic("E790", f"there is no node {node}: the model has {count}"))


def _refuse_light_damping(transfer: Transfer, request: FloorRequest) -> None:
    if not transfer.damping.all():
        message = "a mode has no damping, so it would ring for ever, and its floor spectrum has no meaning"
        raise InputError(Diagnostic("E791", message, hint="give --damping"))
    if request.direct and (least := min([*transfer.damping, *request.equipment_damping])) < LEAST_DAMPING:
        message = f"the direct estimate needs dampings of at least {LEAST_DAMPING:g}, not {least:g}"
        raise InputError(Diagnostic("E791", message, hint="use --matched"))
