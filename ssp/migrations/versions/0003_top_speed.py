"""A vessel's top speed."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("ssp_vessels", sa.Column("speed_max_kn", sa.Double))
