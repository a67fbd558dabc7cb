"""Control variates."""

from mclab._core.moments import RunningMoments
from mclab._core.types import Array
from mclab._notes.shape import shape_notes


def integral_notes(centred: Array, integrals: Array, beta: Array) -> tuple[str, ...]:
    """`centred` has each control's values less its claimed integral, one control to a row."""
    notes = []
    for k, seen in enumerate(map(RunningMoments.of, centred)):
        if beta[k] and not shape_notes(seen, 0.95) and abs(seen.mean) > 6 * seen.std_error:
            notes.append(
                f"Control {k} seems to integrate to about {integrals[k] + seen.mean:.3g}, not to "
                f"{integrals[k]:g}, which would bias the estimate. Check its integral over the box."
            )
    return tuple(notes)
