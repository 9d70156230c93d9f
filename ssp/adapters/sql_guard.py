"""Whether a query is one SELECT, read by its own database's rules for quotes and comments.

This catches mistakes. What makes a source safe is a read-only transaction or account.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

_QUOTES = r"""'[^']*'|"[^"]*"|--[^\r\n]*"""
_BRACKETS = r"\[(?:[^\]]|\]\])*\]"
_MYSQL = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|(?:--\s|\#)[^\n]*"""
_NOT_CODE = {
    "mssql": rf"{_QUOTES}|{_BRACKETS}",
    "sqlite": rf"{_QUOTES}|{_BRACKETS}|`[^`]*`",
    "postgresql": rf"e'(?:[^'\\]|\\.|'')*'|(?P<tag>\$\w*\$).*?(?P=tag)|{_QUOTES}",
    "mysql": _MYSQL,
    "mariadb": _MYSQL,
}
_CODE = r"/\*(?!m?!)|[0-9]+|[\w@#][\w@#$]*|\S"  # MySQL runs what is in /*! ... */
_NESTS_COMMENTS = ("mssql", "postgresql")
_SAME_AS = {"sybase": "mssql"}

_WRITING = {";", "into", "delete", "merge"}
_WRITING_UNLESS_CALLED = {"insert", "update"}  # MySQL has a function INSERT()
# T-SQL needs nothing between statements. These are reserved words, so no bare name is among them.
_T_SQL_STATEMENTS = re.compile(
    "add|alter|backup|begin|checkpoint|close|commit|create|dbcc|deallocate|declare|deny|drop|dump"
    "|exec|execute|goto|grant|if|insert|kill|open|print|raiserror|reconfigure|restore|return|revert"
    "|revoke|rollback|save|set|setuser|shutdown|trigger|truncate|update|updatetext|use|waitfor"
    "|while|writetext"
)
_JOINS_SELECTS = {"union", "all", "except", "intersect"}


def is_single_select(sql: str, dialect: str) -> bool:
    """`dialect` is SQLAlchemy's name for the database."""
    dialect = _SAME_AS.get(dialect, dialect)
    code = " ".join(_tokens(sql.lower(), dialect)).strip("; ")
    words = code.split()
    if not re.match(r"[( ]*(?:select|with)\b", code) or _WRITING.intersection(words):
        return False
    if dialect == "mssql":
        return not any(map(_T_SQL_STATEMENTS.fullmatch, words)) and _outer_selects(words) <= 1
    return not any(
        word in _WRITING_UNLESS_CALLED and after != "(" for word, after in pairwise([*words, ""])
    )


def _tokens(sql: str, dialect: str) -> Iterator[str]:
    """Words and signs, without comments, strings and quoted names."""
    not_code = _NOT_CODE.get(dialect, rf"{_QUOTES}|`[^`]*`")
    token, at = re.compile(rf"{not_code}|(?P<code>{_CODE})", re.DOTALL), 0
    while found := token.search(sql, at):
        at = found.end()
        if found["code"] == "/*":
            at = _end_of_comment(sql, at, nested=dialect in _NESTS_COMMENTS)
        elif found["code"]:
            yield found["code"]


def _end_of_comment(sql: str, start: int, *, nested: bool) -> int:
    depth = 1
    for mark in re.compile(r"\*/|/\*" if nested else r"\*/").finditer(sql, start):
        depth += 1 if mark[0] == "/*" else -1
        if not depth:
            return mark.end()
    return len(sql)


def _outer_selects(words: list[str]) -> int:
    """Those that are neither in brackets nor joined to another."""
    depth = count = 0
    for before, word in pairwise(["", *words]):
        depth += (word == "(") - (word == ")")
        count += word == "select" and not depth and before not in _JOINS_SELECTS
    return count
