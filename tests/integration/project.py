"""The project's methods, with its integral and their variances as found by quadrature elsewhere."""

from functools import partial

from mclab import integration
from mclab.copulas import Clayton
from mclab.models import PROJECT_BOUNDS, PowerLaw, project_integrand

INTEGRAL = 1.606987742011104
UNIFORM = [PowerLaw(0, 2, 4), PowerLaw(0)]
POWERS = [PowerLaw(1, 2, 4), PowerLaw(3)]


def method(estimator, **options):
    return partial(estimator, project_integrand, PROJECT_BOUNDS, **options)


def with_copula(theta, margins=UNIFORM, **options):
    proposal = Clayton(theta).survival().with_margins(*margins)
    return method(integration.importance, proposal=proposal, **options)


VARIANCES = {
    "hit or miss": (method(integration.hit_or_miss, height=3.2), 7.702312),
    "crude": (method(integration.crude), 2.103387),
    "uniform proposal": (method(integration.importance, proposal=UNIFORM), 2.103387),
    "4y³": (method(integration.importance, proposal=POWERS), 0.481260),
    "3y²": (method(integration.importance, proposal=[POWERS[0], PowerLaw(2)]), 0.011291),
    "θ = 0.1": (with_copula(0.1), 2.005),
    "θ = 0.25": (with_copula(0.25), 2.139),
}
