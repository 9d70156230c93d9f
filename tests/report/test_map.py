import numpy as np
import pytest

from ssp.adapters.report.frame import Frame
from ssp.adapters.sea.network import network
from ssp.domain.port import Port
from ssp.services.plans.report import sea_tracks
from tests.report.plans import trading

ON_LAND = """([x, y]) => document.querySelector('.land').isPointInFill(new DOMPoint(x, y))"""
ROUND_THE_WORLD = ("NLRTM", "SGSIN"), ("SGSIN", "USLAX"), ("USLAX", "NLRTM")


def dot(page, name):
    circle = page.locator(".map circle", has_text=name)
    return float(circle.get_attribute("cx")), float(circle.get_attribute("cy"))


def pieces(page):
    return [path.get_attribute("d").count("M") for path in page.locator(".map defs path").all()]


def test_a_pacific_trade_is_drawn_in_one_piece_across_the_date_line(view):
    page = view(trading(("JPYOK", "USLAX")))
    (west, y), (east, _) = dot(page, "Yokohama"), dot(page, "Los Angeles")
    assert 0 < west < 150 < 1050 < east < 1200
    assert pieces(page) == [1]
    assert not page.evaluate(ON_LAND, [(west + east) / 2, y])
    assert page.evaluate(ON_LAND, [east + 40, y])


def test_a_trade_round_the_world_leaves_by_one_edge_and_returns_by_the_other(view):
    assert sorted(pieces(view(trading(*ROUND_THE_WORLD)))) == [1, 1, 2]


def test_a_coastal_trade_is_zoomed_in_on(view):
    page = view(trading(("KRINC", "KRUSN")))
    (west, north), (east, south) = dot(page, "Incheon"), dot(page, "Ulsan")
    assert east - west > 150
    assert page.evaluate(ON_LAND, [(west + east) / 2, (north + south) / 2])
    assert not page.evaluate(ON_LAND, [west - 100, south])


@pytest.mark.parametrize("trades", [ROUND_THE_WORLD, [("CNSHA", "JPYOK")], [("NLRTM", "EGALY")]])
def test_land_is_drawn_where_the_routers_own_chart_has_it(view, trades):
    plan = trading(*trades)
    frame = Frame.around([np.array(track) for track in sea_tracks(plan).values()])
    places = np.random.default_rng(0).uniform(
        (frame.west, -55), (frame.west + 360, 70), (20_000, 2)
    )
    *_, pixels = frame.pixels(places)
    seen = np.flatnonzero(((pixels > 0) & (pixels < (1200, frame.height))).all(axis=1))[:200]
    drawn = view(plan).evaluate(f"points => points.map({ON_LAND})", pixels[seen].tolist())
    assert np.mean(drawn == ~network().water.covers(places[seen])) > 0.93


def test_ports_without_coordinates_are_named_and_the_rest_is_drawn(view):
    page = view(trading(("KRUSN", "OURQUAY"), distances={("KRUSN", "OURQUAY"): 100}))
    assert "for lack of coordinates: OURQUAY" in page.inner_text("#routes")
    assert page.locator(".map circle").count() == 1


def test_with_no_coordinates_at_all_there_is_no_map(view):
    page = view(trading(("A", "B"), distances={("A", "B"): 100}))
    assert "for lack of coordinates: A, B" in page.inner_text("#routes")
    assert page.locator(".map").count() == 0


def test_crowded_ports_never_have_their_names_written_over_each_other(view):
    quays = [Port(code=f"Q{n}", name=f"부두 {n}", lat=35 + n / 50, lon=129.5) for n in range(8)]
    trades = [(quay.code, "CNSHA") for quay in quays]
    page = view(trading(*trades, ports=quays, distances=dict.fromkeys(trades, 450)))
    boxes = [label.bounding_box() for label in page.locator(".map text").all()]
    assert len(boxes) > 2
    for number, one in enumerate(boxes):
        for other in boxes[:number]:
            left, right = sorted((one, other), key=lambda box: box["x"])
            assert abs(one["y"] - other["y"]) > 10 or left["x"] + left["width"] < right["x"] + 3


@pytest.mark.parametrize(("nm", "by_the_cape"), [(8300, False), (11_800, True)])
def test_a_given_distance_is_drawn_the_way_that_its_length_suggests(nm, by_the_cape):
    trade = "SGSIN", "NLRTM"
    (track,) = sea_tracks(trading(trade, distances={trade: nm})).values()
    assert (min(point.lat for point in track) < -34) == by_the_cape
    assert all(-25 < point.lon < 110 for point in track)
