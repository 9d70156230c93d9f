from dataclasses import replace

from ssp.domain.settings import Steering


def without_orders(snapshot):
    """So that a plan always exists."""
    cargoes = {code: replace(c, fixed_vessel=None) for code, c in snapshot.cargoes.items()}
    settings = replace(snapshot.settings, use_all_vessels=False)
    return replace(snapshot, cargoes=cargoes, settings=settings, steering=Steering())
