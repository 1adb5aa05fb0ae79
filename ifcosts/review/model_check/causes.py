"""A broken formula that also gives an error, makes a circle or reads another workbook."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ifcosts.review.model_check.model import Fault, Model


def one_for_each_cause(
    model: Model, slips: Sequence[Fault], symptoms: Iterable[Fault]
) -> Iterator[Fault]:
    """The symptom is the graver, so it takes over the slip's place, words and repair."""
    left, told = list(slips), []
    for symptom in symptoms:
        causes = [slip for slip in left if _causes(model, slip, symptom)]
        left = [slip for slip in left if slip not in causes]
        told.append(_with_causes(symptom, causes) if causes else symptom)
    yield from (*left, *told)


def _causes(model: Model, slip: Fault, symptom: Fault) -> bool:
    """Not where the sound formulas beside it have the symptom too."""
    if not set(symptom.places).issuperset(slip.places):
        return False
    others = set(symptom.places).difference(slip.places)
    if symptom.code == "model-circular":
        return not model.graph.circles(others)
    return {place[:2] for place in others}.isdisjoint(place[:2] for place in slip.places)


def _with_causes(symptom: Fault, causes: Sequence[Fault]) -> Fault:
    places = (place for fault in (*causes, symptom) for place in fault.places)
    repair = {place: text for slip in causes for place, text in slip.repair.items()}
    return replace(
        symptom,
        message=f"{causes[0].message} {symptom.message}",
        places=tuple(dict.fromkeys(places)),
        repair={}
        if symptom.code == "model-error"
        else repair,  # an error is no amount to move from
    )
