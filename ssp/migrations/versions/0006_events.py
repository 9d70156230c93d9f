"""What the ships report."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

_TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.create_table(
        "ssp_events",
        sa.Column("vessel", sa.Text, nullable=False),
        sa.Column("at", _TIME, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("cargo", sa.Text),
        sa.Column("port", sa.Text),
        sa.Column("lat", sa.Double),
        sa.Column("lon", sa.Double),
        sa.Column("eta", _TIME),
        sa.Column("quantity_t", sa.Double),
        sa.PrimaryKeyConstraint("vessel", "at", name="ssp_events_pk"),
        sa.ForeignKeyConstraint(
            ["vessel"],
            ["ssp_vessels.code"],
            name="ssp_events_vessel_fk",
            deferrable=True,
            initially="DEFERRED",
        ),
    )
