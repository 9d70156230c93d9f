import pytest


def imported(ssp, workplace, port):
    row = f'C1,Santos,"{port}",2027-01-10,900000'
    header = "code,load_port,discharge_port,laycan_start,freight"
    (workplace / "cargoes.csv").write_text(f"{header}\n{row}\n")
    return ssp("import", "cargoes.csv")


@pytest.mark.parametrize(
    "port",
    [
        "Qingdao, China (other ports on the same basis)",
        "Qingdao - anchorage discharge",
        "Qingdao or other ports in the range",
    ],
)
def test_terms_after_a_port_are_set_aside_with_a_warning(ssp, workplace, port):
    assert "alone" in imported(ssp, workplace, port).stderr
    assert ssp("cargo", "show", "C1", "--json").json["discharge_port"] == "CNTAO"


@pytest.mark.parametrize("port", ["Qingdao or Rotterdam", "Qingdao (Atlantis)"])
def test_a_choice_of_ports_or_an_unknown_region_is_still_refused(ssp, workplace, port):
    assert imported(ssp, workplace, port).code == 1
