import json
from typing import NamedTuple

import pytest

from optimizer.cli import run


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def beltopt(capsys, tmp_path, monkeypatch):
    """The command line, run in this process and in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*args):
        status = run([str(arg) for arg in args])
        return Ran(status, *capsys.readouterr())

    return command
