"""The passages to a yard, which a plan pays for beside its voyages, and their view."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_TIME = sa.DateTime(timezone=True)
_MONEY = ("bunkers", "canals", "ets", "hire", "profit")


def upgrade() -> None:
    op.create_table(
        "ssp_yard_passages",
        sa.Column("plan_id", sa.Integer, nullable=False),
        sa.Column("vessel", sa.Text, nullable=False),
        sa.Column("passage_no", sa.Integer, nullable=False),
        sa.Column("vessel_name", sa.Text),
        sa.Column("from_port", sa.Text, nullable=False),
        sa.Column("to_port", sa.Text, nullable=False),
        sa.Column("passages", sa.Text, nullable=False),
        sa.Column("departure", _TIME, nullable=False),
        sa.Column("arrival", _TIME, nullable=False),
        sa.Column("days", sa.Double, nullable=False),
        sa.Column("nm", sa.Double, nullable=False),
        sa.Column("speed_kn", sa.Double, nullable=False),
        sa.Column("fuel_t", sa.Double, nullable=False),
        sa.Column("co2_t", sa.Double, nullable=False),
        *(sa.Column(f"{name}_cents", sa.BigInteger, nullable=False) for name in _MONEY),
        sa.PrimaryKeyConstraint("plan_id", "vessel", "passage_no", name="ssp_yard_passages_pk"),
        sa.ForeignKeyConstraint(["plan_id"], ["ssp_plans.id"], name="ssp_yard_passages_plan_id_fk"),
    )
    money = ", ".join(f"CAST(t.{n}_cents / 100.0 AS NUMERIC(19, 2)) AS {n}" for n in _MONEY)
    op.execute(
        f"""CREATE VIEW ssp_view_yard_passages AS
        SELECT t.plan_id, p.state AS plan_state, t.vessel, t.vessel_name, t.passage_no,
            t.from_port, t.to_port, t.departure, t.arrival, t.days, t.nm, t.speed_kn, t.passages,
            t.fuel_t, t.co2_t, {money}
        FROM ssp_yard_passages t JOIN ssp_plans p ON p.id = t.plan_id"""
    )
