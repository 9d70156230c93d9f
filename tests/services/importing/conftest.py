import pytest

from ssp.adapters.db.database import Database
from ssp.services.context import Context
from ssp.services.importing.files import import_files
from ssp.services.importing.report import ImportRefusedError
from ssp.services.importing.requests import ImportRequest
from tests.sheets import AS_OF, write


class Desk:
    """Imports into one database. Lines of text are written to `name` first."""

    def __init__(self, folder):
        self.folder, self.database = folder, Database(folder / "ssp.db")

    def imports(self, *given, name="list.csv", dry_run=True, **settings):
        paths = [write(self.folder / name, *given)] if isinstance(given[0], str) else given
        request = ImportRequest(paths=tuple(paths), as_of=AS_OF, dry_run=dry_run, **settings)
        return import_files(Context(self.database), request)

    def stores(self, *given, **settings):
        return self.imports(*given, dry_run=False, **settings)

    def records(self, *given, **settings):
        return [change.new for change in self.imports(*given, **settings).changes]

    def warnings(self, *given, **settings):
        return "\n".join(map(str, self.imports(*given, **settings).warnings))

    def errors(self, *given, **settings):
        with pytest.raises(ImportRefusedError) as refusal:
            self.stores(*given, **settings)
        return refusal.value.report.errors

    def error(self, *given, **settings):
        [error] = self.errors(*given, **settings)
        return str(error)


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
