import pytest

from ssp.domain.errors import NotFoundError
from ssp.domain.globe import ports_apart_nm
from ssp.domain.port import Port
from ssp.services.geography import ports
from ssp.services.geography.ports import AmbiguousPortError, PortBook
from tests.factories import PortFactory


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("KRPUS", "KRPUS"),
        (" kr pus ", "KRPUS"),
        ("BUSAN", "KRPUS"),
        ("Pusan", "KRPUS"),
        ("부산", "KRPUS"),
        ("울산항", "KRUSN"),
        ("Kwangyang", "KRKAN"),
        ("Antwerpen", "BEANR"),
        ("Vizag", "INVTZ"),
        ("Tubarão", "BRTUB"),
        ("Göteborg", "SEGOT"),
        ("København", "DKCPH"),
        ("Port of Santos", "BRSSZ"),
        ("Dumai", "IDDUM"),
        ("Hong Kong", "HKHKG"),
        ("Newcastle, AU", "AUNTL"),
        ("Newcastle (Australia)", "AUNTL"),
        ("Newcastle (AUNTL)", "AUNTL"),
        ("Rotterdam, The Netherlands", "NLRTM"),
        ("Newcastle, UK", "GBNCL"),
        ("Richards Bay, South Africa", "ZARCB"),
        ("Portland, OR", "USPDX"),
        ("Vancouver BC", "CAVAN"),
    ],
)
def test_a_port_is_found_as_desks_write_it(text, code):
    assert PortBook().resolve(text).code == code


@pytest.mark.parametrize(
    ("text", "lat", "lon"),
    [
        ("Hamburg", 53.5, 10.0),
        ("CNSHG", 31.4, 121.5),
        ("CNTXG", 39.0, 117.7),
        ("Amsterdam", 52.4, 4.9),
        ("Dunkirk", 51.0, 2.3),
        ("Naples", 40.8, 14.3),
        ("St. Petersburg", 59.9, 30.2),
        ("Baltimore", 39.3, -76.6),
        ("Ponta da Madeira", -2.6, -44.4),
        ("Saldanha Bay", -33.0, 18.0),
        ("Groote Eylandt", -13.9, 136.4),
        ("Ras Tanura", 26.7, 50.1),
        ("USPWM", 43.7, -70.2),
        ("USPDX", 45.6, -122.7),
    ],
)
def test_a_major_port_is_in_its_place_and_not_at_a_namesake(text, lat, lon):
    assert ports_apart_nm(PortBook().resolve(text), PortFactory(lat=lat, lon=lon)) < 15


@pytest.mark.parametrize(
    ("text", "candidates"),
    [("Newcastle", "AUNTL GBNCL CANCT"), ("Portland", "AUPTJ GBPTL USPDX USPWM")],
)
def test_an_ambiguous_name_lists_the_candidates(text, candidates):
    with pytest.raises(AmbiguousPortError) as refusal:
        PortBook().resolve(text)
    assert all(code in str(refusal.value) for code in candidates.split())


def test_a_misspelt_name_is_refused_with_a_suggestion():
    with pytest.raises(NotFoundError, match=r"did you mean NLRTM \(Rotterdam"):
        PortBook().resolve("Roterdam")


@pytest.mark.parametrize("text", ["", "?", "Rotterdam, Chile", "a," * 2000])
def test_text_that_names_no_port_is_refused(text):
    with pytest.raises(NotFoundError):
        PortBook([PortFactory(code="-")]).resolve(text)


@pytest.mark.parametrize("text", ["NTL", "ntl", "Newcastle", "coal river"])
def test_a_stored_port_answers_without_the_gazetteer(text, monkeypatch):
    monkeypatch.delattr(ports, "_gazetteer")
    own = Port(code="NTL", name="Newcastle", aliases=("Coal River",))
    assert PortBook([own]).resolve(text) == own


@pytest.mark.parametrize("own", [Port(code="KRPUS"), Port(code="P1", name="Busan")])
def test_a_variant_name_leads_to_the_stored_row(own):
    assert PortBook([own]).resolve("Pusan") == own


def test_two_stored_ports_with_one_name_are_ambiguous():
    with pytest.raises(AmbiguousPortError, match=r"N1 .* or N2"):
        PortBook([Port(code=code, name="North") for code in ("N1", "N2")]).resolve("north")


def test_completing_a_port_keeps_what_the_user_gave():
    book = PortBook()
    placed = book.complete(Port(code="NLRTM", lat=52, lon=4, max_draft_m=20))
    assert (placed.name, placed.lat, placed.max_draft_m) == ("Rotterdam", 52, 20)
    assert book.complete(Port(code="R1", name="rotterdam")).lat == book.get("NLRTM").lat


@pytest.mark.parametrize("port", [Port(code="X1"), Port(code="X1", name="Newcastle")])
def test_a_port_that_the_gazetteer_cannot_place_gets_no_coordinates(port):
    assert PortBook().complete(port) == port
