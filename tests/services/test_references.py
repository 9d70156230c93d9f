from dataclasses import replace

import pytest

from ssp.domain.errors import SspError
from ssp.domain.history import Change
from ssp.services.master_data.references import reference_faults, require_unreferenced
from tests.factories import CargoFactory, VesselFactory
from tests.stored import store


def test_a_vessel_may_be_stored_or_arrive_with_the_cargo_fixed_to_it(database):
    store(database, VesselFactory(code="OLD"))
    cargoes = [CargoFactory(fixed_vessel=code) for code in ("OLD", "NEW", None, "GHOST")]
    with database.read() as uow:
        [(record, fault)] = reference_faults(uow, [*cargoes, VesselFactory(code="NEW")])
    assert (record, fault.field) == (cargoes[-1], "fixed_vessel")


def test_a_vessel_may_go_when_its_cargoes_go_or_are_freed_with_it(database):
    vessel = VesselFactory()
    first, *others = cargoes = CargoFactory.build_batch(5, fixed_vessel=vessel.code)
    store(database, vessel, *cargoes)
    with database.read() as uow:
        require_unreferenced(
            uow, [vessel, *others], [Change(first, replace(first, fixed_vessel=None))]
        )
        with pytest.raises(SspError, match="and 2 more; change or remove those first"):
            require_unreferenced(uow, [vessel])
        with pytest.raises(SspError, match="of cargo LATE;"):
            require_unreferenced(
                uow, [vessel, *cargoes], [Change(None, replace(first, code="LATE"))]
            )
