"""What ssp needs of a PostgreSQL session, whatever the server's own settings are.

A pooler may give each transaction another session. So nothing here outlasts a transaction.
"""

from urllib.parse import quote

from sqlalchemy import URL, Connection, text

from ssp.adapters.db.location import Location
from ssp.adapters.db.schema import VERSION_TABLE
from ssp.domain.errors import StorageError

CONNECT_SECONDS = 10
_LIBPQ = {
    "connect_timeout": CONNECT_SECONDS,
    "client_encoding": "utf8",  # or an SQL_ASCII database would give bytes for text
    # The system would wait two hours before it asks whether a silent server is still there.
    "keepalives_idle": 30,
    "keepalives_interval": 10,
}
# psycopg reads times only in ISO's style. The order of day and month in a query is left alone.
PLAIN_OUTPUT = "SET LOCAL DateStyle = ISO; SET LOCAL extra_float_digits = 3"
_HOMES = f"""
    SELECT nspname, pg_table_is_visible(pg_class.oid) AS visible
    FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE relname = '{VERSION_TABLE}' ORDER BY nspname
"""
_PUT_FIRST = """
    SELECT set_config(name, quote_ident(:home) || ',' || setting, true)
    FROM pg_settings WHERE name = 'search_path'
"""
_CHOSEN_BY_CLIENT = "SELECT source = 'client' FROM pg_settings WHERE name = 'search_path'"


def connect_options(url: URL) -> dict[str, object]:
    """For the driver, where the URL does not say otherwise."""
    driver = url.get_driver_name()
    if not driver.startswith("psycopg"):
        return {}
    options: dict[str, object] = {name: v for name, v in _LIBPQ.items() if name not in url.query}
    if driver == "psycopg":
        options["prepare_threshold"] = None  # a prepared statement stays behind in its session
    return options


def settle(connection: Connection, location: Location) -> None:
    """Have values printed plainly, and new tables made in the schema of those that exist."""
    connection.exec_driver_sql(PLAIN_OUTPUT)
    homes = {row.nspname: row.visible for row in connection.exec_driver_sql(_HOMES)}
    if home := next(filter(homes.get, homes), None):
        connection.execute(text(_PUT_FIRST), {"home": home})
    elif homes and not connection.exec_driver_sql(_CHOSEN_BY_CLIENT).scalar():
        first = connection.dialect.identifier_preparer.quote(next(iter(homes)))
        raise StorageError(
            f"database {location} has ssp's tables in the schema {' and in '.join(homes)}, which "
            "this role's search_path leaves out or the role may not use; add the option "
            f"options=-csearch_path%3D{quote(first)} to the URL, or name another schema there "
            "to start a second set"
        )
