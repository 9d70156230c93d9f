"""What can be asked about the ways between ports."""

from typing import Annotated

from ssp.services.options.groups import AVOID
from ssp.services.options.readers import CODE
from ssp.services.options.request import Argument, Request


class DistanceRequest(Request):
    origin: Annotated[str, Argument(CODE, "A port's code or name.", placeholder="FROM")]
    destination: Annotated[str, Argument(CODE, "A port's code or name.", placeholder="TO")]
    avoid: Annotated[tuple[str, ...], AVOID] = ()
