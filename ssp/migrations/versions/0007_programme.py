"""The programme: what all the approved plans add up to, with everything counted once."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def _money(cents: str) -> str:
    return f"CAST({cents} / 100.0 AS NUMERIC(19, 2))"


# Each plan was in force until the earliest start of those approved after it.
_APPROVALS = """
    SELECT id, start, state = 'approved' AS in_force, ROW_NUMBER() OVER turns AS turn,
        LEAD(follows) OVER turns IS NOT NULL AS handed_over,
        MIN(start) OVER (turns ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING) AS until
    FROM ssp_plans WHERE state IN ('approved', 'superseded')
    WINDOW turns AS (ORDER BY state = 'approved', approved_at, id)"""

# The profit is null where a plan neither carried the cargo nor relet it.
_FATES = """
    SELECT a.turn, c.cargo, v.profit_cents
    FROM approvals a
    JOIN ssp_voyages v ON v.plan_id = a.id
    JOIN ssp_port_calls c USING (plan_id, vessel, voyage_no)
    WHERE c.action = 'load'
    UNION ALL
    SELECT a.turn, l.cargo, CASE WHEN l.outcome = 'relet' THEN l.profit_cents END
    FROM approvals a JOIN ssp_left_over l ON l.plan_id = a.id"""

_TAKEN = """
    SELECT cargo, profit_cents AS first_cents, last_turn FROM (
        SELECT cargo, profit_cents, MAX(turn) OVER (PARTITION BY cargo) AS last_turn,
            ROW_NUMBER() OVER (PARTITION BY cargo ORDER BY turn) AS place
        FROM fates WHERE profit_cents IS NOT NULL
    ) ranked WHERE place = 1"""

# A replan holds all the voyages that went before it. A plan made afresh does not, so those
# that had loaded by its start are taken from the plan that it superseded.
_VOYAGES = """
    SELECT 'voyage' AS kind, v.vessel, v.cargoes, v.begins_at, v.ends_at,
        v.kept OR NOT a.in_force AS begun, t.first_cents, v.profit_cents, v.plan_id
    FROM approvals a
    JOIN ssp_voyages v ON v.plan_id = a.id
    JOIN ssp_port_calls c USING (plan_id, vessel, voyage_no)
    JOIN taken t ON t.cargo = c.cargo
    LEFT JOIN ssp_cargoes book ON book.code = c.cargo
    WHERE c.call_no = 1 AND (a.in_force OR (
        NOT a.handed_over AND c.start < a.until AND COALESCE(book.status, '') <> 'cancelled'
        AND NOT EXISTS (
            SELECT 1 FROM ssp_port_calls part JOIN taken again ON again.cargo = part.cargo
            WHERE (part.plan_id, part.vessel, part.voyage_no) = (v.plan_id, v.vessel, v.voyage_no)
                AND again.last_turn > a.turn)))"""

# A relet is fixed once its laycan opens, unless a later plan takes the cargo up again.
_RELETS = """
    SELECT 'relet', NULL, l.cargo, book.laycan_start, COALESCE(book.laycan_end, book.laycan_start),
        NOT a.in_force, t.first_cents, l.profit_cents, l.plan_id
    FROM approvals a
    JOIN ssp_left_over l ON l.plan_id = a.id AND l.outcome = 'relet'
    JOIN ssp_cargoes book ON book.code = l.cargo AND book.status <> 'cancelled'
    JOIN taken t ON t.cargo = l.cargo
    JOIN (SELECT cargo, MAX(turn) AS turn FROM fates GROUP BY cargo) seen
        ON seen.cargo = l.cargo AND seen.turn = a.turn
    WHERE a.in_force OR book.laycan_start < a.until"""

_YARD_PASSAGES = """
    SELECT 'yard', y.vessel, NULL, y.departure, y.arrival, NOT a.in_force, NULL, y.profit_cents,
        y.plan_id
    FROM approvals a JOIN ssp_yard_passages y ON y.plan_id = a.id
    WHERE a.in_force OR (NOT a.handed_over AND y.arrival <= a.until)"""

_SPENT = """
    SELECT 'spent', s.vessel, NULL, s.begins_at, s.ends_at, TRUE, NULL, s.profit_cents, s.plan_id
    FROM approvals a JOIN ssp_spent s ON s.plan_id = a.id
    WHERE NOT a.handed_over"""

_PROGRAMME = f"""
    WITH approvals AS ({_APPROVALS}), fates AS ({_FATES}), taken AS ({_TAKEN}),
        entries AS ({_VOYAGES} UNION ALL {_RELETS} UNION ALL {_YARD_PASSAGES}
            UNION ALL {_SPENT})
    SELECT e.kind,
        CASE WHEN NOT e.begun THEN 'planned' WHEN e.ends_at <= p.start THEN 'done'
            ELSE 'under way' END AS status,
        e.vessel, e.cargoes, e.begins_at, e.ends_at, {_money("e.first_cents")} AS first_profit,
        {_money("e.profit_cents")} AS profit, e.plan_id
    FROM entries e JOIN ssp_plans p ON p.state = 'approved'"""


def _sum(condition: str) -> str:
    total = f"SUM(CASE WHEN {condition} THEN e.profit ELSE 0 END)"
    return f"CAST(ROUND({total}, 2) AS NUMERIC(19, 2))"


_PROFIT_TO_DATE = f"""
    SELECT p.id AS plan_id, p.start AS as_of, {_sum("e.status <> 'planned'")} AS profit_to_date,
        {_sum("e.status = 'planned'")} AS profit_planned
    FROM ssp_plans p LEFT JOIN ssp_view_programme e ON TRUE
    WHERE p.state = 'approved' GROUP BY p.id, p.start"""


def upgrade() -> None:
    op.create_table(
        "ssp_spent",
        sa.Column("plan_id", sa.Integer, nullable=False),
        sa.Column("stretch_no", sa.Integer, nullable=False),
        sa.Column("vessel", sa.Text, nullable=False),
        sa.Column("begins_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("ends_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("profit_cents", sa.BigInteger, nullable=False),
        sa.PrimaryKeyConstraint("plan_id", "stretch_no", name="ssp_spent_pk"),
        sa.ForeignKeyConstraint(["plan_id"], ["ssp_plans.id"], name="ssp_spent_plan_id_fk"),
    )
    op.execute(f"CREATE VIEW ssp_view_programme AS {_PROGRAMME}")
    op.execute(f"CREATE VIEW ssp_view_profit_to_date AS {_PROFIT_TO_DATE}")
