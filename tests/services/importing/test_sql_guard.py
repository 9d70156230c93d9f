"""Only one SELECT is sent, by each database's own grammar."""

import pytest

from ssp.adapters.sql_guard import is_single_select


@pytest.mark.parametrize(
    ("dialect", "sql"),
    [
        ("mssql", "SELECT [Last Update], [Delete], [a;b], [x]]into] FROM [dbo].[Owner's ships]"),
        ("mssql", ";WITH firm AS (SELECT * FROM orders WITH (NOLOCK)) SELECT TOP 5 * FROM firm;"),
        ("mssql", "SELECT id FROM a UNION ALL SELECT id FROM b WHERE id IN (SELECT 1)"),
        ("mssql", "SELECT CASE WHEN open_at > 0 THEN N'drop' END, use_by FROM #orders"),
        ("mssql", "SELECT 1 /* old: /* note */ DELETE FROM orders */"),
        ("sqlite", "SELECT [Last Update], `delete` FROM orders -- ; then update"),
        ("postgresql", "SELECT $$it's; into$$, E'it\\'s; into', open, tags[1] FROM orders"),
        ("mariadb", "SELECT INSERT(code, 1, 1, 'it\\'s; x') FROM orders # don't update"),
    ],
)
def test_a_select_may_use_its_databases_quotes_and_comments(dialect, sql):
    assert is_single_select(sql, dialect)


@pytest.mark.parametrize(
    ("dialect", "sql"),
    [
        ("mssql", "SELECT * FROM orders DROP TABLE orders"),
        ("mssql", "SELECT * FROM orders\nTRUNCATE TABLE orders\nCOMMIT"),
        ("mssql", "SELECT 1 EXEC archive_orders"),
        ("mssql", "SELECT 1 DISABLE TRIGGER audit ON orders"),
        ("mssql", "SELECT * FROM orders SELECT * FROM fleet"),
        ("mssql", "SELECT [Owner's] FROM fleet DELETE fleet WHERE [Owner's] = 1"),
        ("mssql", "SELECT 1 /* /* */ it's */ UPDATE orders SET note = 'x'"),
        ("postgresql", "SELECT ARRAY[']']; DELETE FROM orders WHERE note = ''"),
        ("mariadb", "SELECT 1 /*! INTO OUTFILE 'orders.txt' */"),
        ("oracle", "SELECT * FROM orders FOR UPDATE"),
        ("sqlite", "-- nothing"),
    ],
)
def test_anything_more_is_refused(dialect, sql):
    assert not is_single_select(sql, dialect)
