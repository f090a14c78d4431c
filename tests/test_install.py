"""Installed outside the checkout, the product brings its catalogues, examples and templates."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
PROGRAM = """
import optimizer
from optimizer.web.app import create_app
print(optimizer.__file__)
client = create_app().test_client()
print([client.get(path, follow_redirects=True).status_code for path in ("/", "/static/page.js", "/report.css")])
"""


def run(*command, **more):
    return subprocess.run(command, check=True, capture_output=True, text=True, encoding="utf-8", **more).stdout


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_runs_anywhere(route, tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    for name in ("optimizer", "catalogs", "scenarios"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    if route == "wheel":
        run(*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, source)
        package = next(tmp_path.glob("beltopt-*.whl"))
    else:
        settings = ["-c", "user.name=test", "-c", "user.email=test@example.test", "-c", "commit.gpgsign=false"]
        for step in (["init"], ["add", "."], [*settings, "commit", "-m", "Copy"]):
            run("git", *step, cwd=source)
        package = f"git+{source.as_uri()}"
    run(*PIP, "install", *OFFLINE, "--target", site, package)
    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site), "PYTHONUTF8": "1"}}
    assert run(sys.executable, "-c", PROGRAM, **elsewhere) == f"{site / 'optimizer' / '__init__.py'}\n[200, 200, 200]\n"
    command = shutil.which("beltopt", path=site / "bin")
    assert "Best: 28/56 on 1600 PLT8 12" in run(command, "design", "handbook-example", **elsewhere)
    assert "out of line" in run(command, "troubleshoot", "noise", **elsewhere)
