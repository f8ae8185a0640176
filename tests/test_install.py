"""The command works when installed outside the checkout. Its dependencies are those at hand."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from boards import Served

ROOT = Path(__file__).parents[1]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", "--no-cache-dir"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    shutil.copytree(ROOT / "src", folder / "src", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


def install(what, site):
    subprocess.run([*PIP, "install", *OFFLINE, "--no-compile", "--target", site, what], check=True)


def place_of(site):
    environment = os.environ | {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
    environment |= dict.fromkeys(("HOME", "XDG_CACHE_HOME"), str(site.parent / "home"))
    environment.pop("NUMBA_CACHE_DIR", None)
    return {"cwd": site.parent, "env": environment}


def run(site, *arguments):
    return subprocess.check_output([sys.executable, *arguments], text=True, **place_of(site))


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder) for path in paths}


def test_a_wheel_works_from_a_read_only_folder(source, tmp_path):
    subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, source], check=True)
    site = tmp_path / "site"
    install(next(tmp_path.glob("*.whl")), site)
    installed = files_in(site)
    assert files_in(site / "flowshop") == files_in(source / "src/flowshop")
    for path in [site, *site.rglob("*")]:
        path.chmod(0o555)
    assert run(site, "-c", "import flowshop; print(flowshop.__file__)").startswith(str(site))
    command = site / "bin/flowshop"
    assert "Makespan 33" in run(site, command, "solve", ROOT / "examples/paper-example-1.json")
    # Of all the commands that need a kernel, this one compiles soonest.
    study = run(site, command, "study", "--jobs=6", "--runs=2", "--workers=1", "--json")
    assert json.loads(study)["rows"][0]["proven"] == 2
    assert list((tmp_path / "home").rglob("*.nbc"))
    with Served(tmp_path / "board", command=(sys.executable, command), **place_of(site)) as served:
        assert served.client.post("/board/example").json()["plan"]["lanes"]
        assert served.client.get(f"/static/{served.token}/board/assets/main.js").is_success
        assert "importmap" in served.client.get("/board/download/plan.html").text
    # The superuser may write anyway, so look for traces as well.
    assert files_in(site) == installed


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_git_url_works(source, tmp_path):
    clone = shutil.copytree(source, tmp_path / "clone")
    # Under a git hook, these variables would point at the checkout.
    environment = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in ("init -q", "add .", "commit -q --no-verify --no-gpg-sign -m source"):
        subprocess.run([*git, *step.split()], cwd=clone, env=environment, check=True)
    site = tmp_path / "site"
    install(f"git+{clone.as_uri()}", site)
    assert files_in(site / "flowshop") == files_in(source / "src/flowshop")
    out = run(site, site / "bin/flowshop", "solve", ROOT / "examples/paper-example-1.json")
    assert "Makespan 33, proven optimal" in out
